//! The little arithmetic that solving relations needs. It shares nothing with the searches' polynomials.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::equiv::algebra::{Algebra, Budget, Halt};
use crate::equiv::rationals::Rationals;
use crate::expr::{ExprBuilder, NodeId, VarId};

/// The steps that all relations together may take: under a second.
const STEPS: u64 = 2_000_000;

/// The exponent of each variable.
type Exponents = Vec<u32>;

/// No coefficient is zero.
#[derive(Clone, Debug, Default)]
pub(super) struct Polynomial(BTreeMap<Exponents, BigRational>);

impl Polynomial {
    pub(super) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn degree(&self, variable: VarId) -> u32 {
        self.0.keys().map(|exponents| exponents[variable.index()]).max().unwrap_or(0)
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = VarId> {
        let count = self.0.keys().next().map_or(0, Vec::len);
        (0..count).map(VarId::new).filter(|&variable| self.degree(variable) > 0)
    }

    pub(super) fn coefficient(&self, variable: VarId, exponent: u32) -> Self {
        let terms = self.0.clone().into_iter().filter_map(|(mut exponents, number)| {
            (std::mem::take(&mut exponents[variable.index()]) == exponent)
                .then_some((exponents, number))
        });
        Self(terms.collect())
    }

    fn as_number(&self) -> Option<&BigRational> {
        self.0.values().next().filter(|_| self.variables().next().is_none())
    }

    /// Whether the highest power of the variable has a number as its coefficient.
    pub(super) fn is_monic_in(&self, variable: VarId) -> bool {
        self.coefficient(variable, self.degree(variable)).as_number().is_some()
    }

    /// Whether it is a·v + b, where a and b plainly have no common factor.
    pub(super) fn is_irreducibly_linear_in(&self, variable: VarId) -> bool {
        let [rest, factor] = [0, 1].map(|exponent| self.coefficient(variable, exponent));
        let is_coprime_term = |term: &Self, other: &Self| {
            term.0.len() == 1 && term.variables().all(|it| !other.coefficient(it, 0).is_zero())
        };
        self.degree(variable) == 1
            && (is_coprime_term(&factor, &rest) || is_coprime_term(&rest, &factor))
    }

    pub(super) fn write(&self, builder: &mut ExprBuilder) -> NodeId {
        let terms = self.0.iter().map(|(exponents, number)| {
            let powers = exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0);
            let number = builder.constant(number);
            powers.fold(number, |product, (index, &exponent)| {
                let variable = builder.variable(VarId::new(index));
                let power = builder.pow(variable, exponent.into());
                builder.times(product, power)
            })
        });
        let terms: Vec<NodeId> = terms.collect();
        builder.sum(terms)
    }
}

pub(super) struct Ring {
    variables: usize,
    numbers: Rationals,
}

impl Ring {
    pub(super) fn new(variables: usize) -> Self {
        Self { variables, numbers: Rationals { budget: Budget(STEPS) } }
    }

    pub(super) fn variable(&self, id: VarId) -> Polynomial {
        let exponents = (0..self.variables).map(|index| u32::from(index == id.index())).collect();
        Polynomial([(exponents, BigRational::one())].into())
    }

    /// Adds `number` times the monomial `shift` times `summand`.
    fn add_multiple(
        &mut self,
        sum: &mut Polynomial,
        (shift, number): (&Exponents, &BigRational),
        summand: &Polynomial,
    ) -> Result<(), Halt> {
        for (exponents, coefficient) in &summand.0 {
            self.numbers.budget.spend(1 + self.variables as u64 / 16)?;
            let exponents =
                exponents.iter().zip(shift).map(|(a, b)| a.checked_add(*b).ok_or(Halt::Exhausted));
            let exponents: Exponents = exponents.collect::<Result<_, _>>()?;
            let product = self.numbers.mul(number, coefficient)?;
            let total =
                self.numbers.add(&sum.0.remove(&exponents).unwrap_or_default(), &product)?;
            sum.0.extend((!total.is_zero()).then_some((exponents, total)));
        }
        Ok(())
    }

    /// Leaves the remainder of division by a polynomial that is monic in the variable.
    pub(super) fn reduce(
        &mut self,
        dividend: &mut Polynomial,
        divisor: &Polynomial,
        variable: VarId,
    ) -> Result<(), Halt> {
        let degree = divisor.degree(variable);
        let leading = divisor.coefficient(variable, degree);
        let scale = -leading.as_number().ok_or(Halt::Undefined)?.recip();
        while let Some(excess) = dividend.degree(variable).checked_sub(degree) {
            self.numbers.budget.spend(dividend.0.len() as u64)?;
            for (mut shift, number) in dividend.coefficient(variable, degree + excess).0 {
                shift[variable.index()] = excess;
                self.add_multiple(dividend, (&shift, &(number * &scale)), divisor)?;
            }
        }
        Ok(())
    }
}

/// Only constants have an inverse.
impl Algebra for Ring {
    type Value = Polynomial;

    fn constant(&mut self, value: &BigRational) -> Result<Polynomial, Halt> {
        let term = (!value.is_zero()).then(|| (vec![0; self.variables], value.clone()));
        Ok(Polynomial(term.into_iter().collect()))
    }

    fn neg(&mut self, value: &Polynomial) -> Result<Polynomial, Halt> {
        self.integer(-1).and_then(|minus_one| self.mul(&minus_one, value))
    }

    fn add(&mut self, left: &Polynomial, right: &Polynomial) -> Result<Polynomial, Halt> {
        self.numbers.budget.spend(left.0.len() as u64)?;
        let mut sum = left.clone();
        self.add_multiple(&mut sum, (&vec![0; self.variables], &BigRational::one()), right)?;
        Ok(sum)
    }

    fn mul(&mut self, left: &Polynomial, right: &Polynomial) -> Result<Polynomial, Halt> {
        let mut product = Polynomial::default();
        left.0.iter().try_for_each(|term| self.add_multiple(&mut product, term, right))?;
        Ok(product)
    }

    fn invert(&mut self, value: &Polynomial) -> Result<Polynomial, Halt> {
        self.constant(&value.as_number().ok_or(Halt::Undefined)?.recip())
    }
}
