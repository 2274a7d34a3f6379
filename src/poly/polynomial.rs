//! Expanded polynomials with rational coefficients, in commuting variables.

use std::hash::{Hash, Hasher};

use dashu_int::IBig;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use super::Monomial;
use super::arithmetic::{power, product};
use super::integer::{from_num, ratio};
use crate::expr::VarId;
use crate::work::Budget;

/// Terms with distinct monomials, the greatest first, and no zero coefficient. The default is 0.
///
/// The variables are those of the expression it came from, whose names the caller keeps.
#[derive(Clone, Debug, Default)]
pub(crate) struct Polynomial(Vec<(Monomial, BigRational)>);

impl Polynomial {
    pub(crate) fn constant(value: BigRational) -> Self {
        Self::term(Monomial::default(), value)
    }

    pub(crate) fn term(monomial: Monomial, value: BigRational) -> Self {
        Self(if value.is_zero() { Vec::new() } else { vec![(monomial, value)] })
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

    /// The monomials descend, and no coefficient is zero.
    pub(super) fn from_sorted(terms: Vec<(Monomial, BigRational)>) -> Self {
        debug_assert!(terms.is_sorted_by(|left, right| left.0 > right.0));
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

    pub(crate) fn is_one(&self) -> bool {
        matches!(self.terms(), [(monomial, value)] if monomial.is_one() && value.is_one())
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

    /// Each variable to the highest power that it has.
    pub(crate) fn degrees(&self) -> Monomial {
        let mut degrees: FxHashMap<VarId, u32> = FxHashMap::default();
        for (variable, exponent) in self.powers() {
            degrees.entry(variable).and_modify(|it| *it = exponent.max(*it)).or_insert(exponent);
        }
        Monomial::from_unsorted(degrees.into_iter().collect())
    }

    /// The bits of the longest coefficient.
    pub(crate) fn height(&self) -> usize {
        let bits = |value: &BigRational| value.numer().bits() + value.denom().bits() - 1;
        self.0.iter().map(|term| bits(&term.1) as usize).max().unwrap_or(0)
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
        product(self, other, budget).ok()
    }

    /// `None` beyond the budget or [`Monomial::MAX_EXPONENT`].
    pub(crate) fn pow(&self, exponent: u64, budget: &mut Budget) -> Option<Self> {
        power(self, exponent, budget).ok()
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

// `BigRational` takes a slow gcd at every step, even between integers.

pub(crate) fn add_numbers(left: &BigRational, right: &BigRational) -> BigRational {
    match left.is_integer() && right.is_integer() {
        true => BigRational::from_integer(left.numer() + right.numer()),
        false => {
            let ([a, b], [c, d]) = (parts(left), parts(right));
            ratio(&(a * &d + c * &b), &(b * d))
        }
    }
}

pub(crate) fn mul_numbers(left: &BigRational, right: &BigRational) -> BigRational {
    match left.is_integer() && right.is_integer() {
        true => BigRational::from_integer(left.numer() * right.numer()),
        false => {
            let ([a, b], [c, d]) = (parts(left), parts(right));
            ratio(&(a * c), &(b * d))
        }
    }
}

fn parts(value: &BigRational) -> [IBig; 2] {
    [value.numer(), value.denom()].map(from_num)
}
