//! Expanded polynomials with rational coefficients, in commuting variables.

use std::hash::{Hash, Hasher};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::Monomial;
use crate::expr::{Budget, VarId};

/// Terms with distinct monomials, the greatest first, and no zero coefficient. The default is 0.
///
/// The variables are those of the expression it came from, whose names the caller keeps.
#[derive(Clone, Debug, Default)]
pub(crate) struct Polynomial(Vec<(Monomial, BigRational)>);

impl Polynomial {
    pub(crate) fn constant(value: BigRational) -> Self {
        Self::from_terms(vec![(Monomial::default(), value)])
    }

    pub(crate) fn one() -> Self {
        Self::constant(BigRational::one())
    }

    pub(crate) fn variable(variable: VarId) -> Self {
        Self(vec![(Monomial::power(variable, 1), BigRational::one())])
    }

    /// The sum of any terms. Sorted runs among them are merged in linear time.
    pub(crate) fn from_terms(mut terms: Vec<(Monomial, BigRational)>) -> Self {
        terms.sort_by(|left, right| right.0.cmp(&left.0));
        terms.dedup_by(|later, kept| {
            let alike = later.0 == kept.0;
            if alike {
                kept.1 = add_numbers(&kept.1, &later.1);
            }
            alike
        });
        terms.retain(|term| !term.1.is_zero());
        Self(terms)
    }

    pub(crate) fn terms(&self) -> &[(Monomial, BigRational)] {
        &self.0
    }

    pub(crate) fn into_terms(self) -> Vec<(Monomial, BigRational)> {
        self.0
    }

    /// The number of terms.
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn as_constant(&self) -> Option<BigRational> {
        match self.terms() {
            [] => Some(BigRational::zero()),
            [(monomial, value)] if monomial.is_one() => Some(value.clone()),
            _ => None,
        }
    }

    /// Every variable of every term, with its exponent there.
    pub(crate) fn powers(&self) -> impl Iterator<Item = (VarId, u32)> {
        self.0.iter().flat_map(|term| term.0.powers()).copied()
    }

    /// The variables that occur, ascending.
    pub(crate) fn variables(&self) -> Vec<VarId> {
        let mut variables: Vec<VarId> = self.powers().map(|power| power.0).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// The work of one pass over the terms, in the units of a [`Budget`].
    pub(crate) fn weight(&self) -> u64 {
        let variables: u64 = self.0.iter().map(|term| term.0.powers().len() as u64).sum();
        variables + self.words()
    }

    /// The cost of the coefficients. A fraction counts many times over, as it must be reduced.
    fn words(&self) -> u64 {
        let words = |value: &BigRational| match value.is_integer() {
            true => 1 + value.numer().bits() / 64,
            false => 4 + (value.numer().bits() + value.denom().bits()) / 8,
        };
        self.0.iter().map(|term| words(&term.1)).sum()
    }

    pub(crate) fn negated(self) -> Self {
        Self(self.0.into_iter().map(|(monomial, value)| (monomial, -value)).collect())
    }

    pub(crate) fn plus(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        Self::from_terms(self.0)
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    /// The product with one term.
    pub(crate) fn scaled(&self, monomial: &Monomial, factor: &BigRational) -> Self {
        let scale = |term: &(Monomial, _)| (term.0.times(monomial), mul_numbers(&term.1, factor));
        if factor.is_zero() { Self::default() } else { Self(self.0.iter().map(scale).collect()) }
    }

    /// `None` beyond the budget or [`Monomial::MAX_EXPONENT`].
    pub(crate) fn times(&self, other: &Self, budget: &mut Budget) -> Option<Self> {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        budget.spend(short.weight().saturating_mul(long.len() as u64))?;
        budget.spend(long.weight().saturating_mul(short.len() as u64))?;
        budget.spend(short.words().saturating_mul(long.words()) / 16)?;
        // Like terms are collected whenever the list has doubled, which bounds the memory.
        let (mut terms, mut collected) = (Vec::new(), long.len());
        for (monomial, factor) in short.terms() {
            terms.extend(long.scaled(monomial, factor).0);
            if terms.len() > 2 * collected {
                terms = Self::from_terms(terms).0;
                collected = collected.max(terms.len());
            }
        }
        let product = Self::from_terms(terms);
        let fits = product.powers().all(|power| power.1 <= Monomial::MAX_EXPONENT);
        fits.then_some(product)
    }

    /// `None` beyond the budget or [`Monomial::MAX_EXPONENT`].
    pub(crate) fn pow(&self, exponent: u64, budget: &mut Budget) -> Option<Self> {
        if self.len() > 1 {
            // Squaring a sum in several variables costs more than multiplying by it again and again.
            return (0..exponent).try_fold(Self::one(), |power, _| power.times(self, budget));
        }
        (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(Self::one(), |power, bit| {
            let square = power.times(&power, budget)?;
            if exponent >> bit & 1 == 1 { square.times(self, budget) } else { Some(square) }
        })
    }

    /// The terms in a form that compares and hashes without the divisions of `BigRational`.
    fn keys(&self) -> impl Iterator<Item = (&Monomial, &BigInt, &BigInt)> {
        self.0.iter().map(|(monomial, value)| (monomial, value.numer(), value.denom()))
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.keys().eq(other.keys())
    }
}

impl Eq for Polynomial {}

impl Hash for Polynomial {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.keys().for_each(|key| key.hash(state));
    }
}

// `BigRational` takes a gcd at every step, even between integers.

pub(crate) fn add_numbers(left: &BigRational, right: &BigRational) -> BigRational {
    match left.is_integer() && right.is_integer() {
        true => BigRational::from_integer(left.numer() + right.numer()),
        false => left + right,
    }
}

pub(crate) fn mul_numbers(left: &BigRational, right: &BigRational) -> BigRational {
    match left.is_integer() && right.is_integer() {
        true => BigRational::from_integer(left.numer() * right.numer()),
        false => left * right,
    }
}
