//! Rational functions in lowest terms.
//!
//! Sums and products follow Henrici: the gcds are taken between the operands' parts, which are smaller
//! than the result's and mostly coprime.

use num_rational::BigRational;
use num_traits::One;

use super::arithmetic::{power, product};
use super::work::Meter;
use super::{Content, Failure, Gcd, Monomial, Polynomial, gcd, split_content};
use crate::work::Budget;

/// Two coprime polynomials. The denominator has coprime integer coefficients, the first positive, so
/// equal functions are equal fractions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fraction {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Polynomial::one() }
    }
}

impl Default for Fraction {
    fn default() -> Self {
        Polynomial::default().into()
    }
}

impl Fraction {
    pub(crate) fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    pub(crate) fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    pub(crate) fn into_polynomial(self) -> Option<Polynomial> {
        self.denominator.is_one().then_some(self.numerator)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub(crate) fn negated(self) -> Self {
        Self { numerator: self.numerator.negated(), ..self }
    }

    /// `None` for zero.
    pub(crate) fn inverse(&self) -> Option<Self> {
        let Content { number, monomial, primitive } = split_content(&self.numerator);
        (!self.is_zero()).then(|| Self {
            numerator: self.denominator.scaled(&Monomial::default(), &number.recip()),
            denominator: primitive.scaled(&monomial, &BigRational::one()),
        })
    }

    pub(crate) fn times(&self, other: &Self, budget: &mut Budget) -> Result<Self, Failure> {
        if self.is_zero()
            || other.is_zero()
            || (self.denominator.is_one() && other.denominator.is_one())
        {
            return product(&self.numerator, &other.numerator, budget).map(Self::from);
        }
        let [a, d] = gcd(&self.numerator, &other.denominator, budget)?.cofactors;
        let [c, b] = gcd(&other.numerator, &self.denominator, budget)?.cofactors;
        Ok(Self { numerator: product(&a, &c, budget)?, denominator: product(&b, &d, budget)? })
    }

    /// `None` if the divisor is zero.
    pub(crate) fn over(
        &self,
        divisor: &Self,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Failure> {
        divisor.inverse().map(|inverse| self.times(&inverse, budget)).transpose()
    }

    pub(crate) fn pow(&self, exponent: u64, budget: &mut Budget) -> Result<Self, Failure> {
        let numerator = power(&self.numerator, exponent, budget)?;
        if self.denominator.is_one() {
            return Ok(numerator.into());
        }
        Ok(Self { numerator, denominator: power(&self.denominator, exponent, budget)? })
    }

    pub(crate) fn plus(&self, other: &Self, budget: &mut Budget) -> Result<Self, Failure> {
        if self.denominator.is_one() && other.denominator.is_one() {
            budget.terms(self.numerator.weight() + other.numerator.weight() + 4)?;
            return Ok(self.numerator.clone().plus(other.numerator.clone()).into());
        }
        let Gcd { common, cofactors: [b, d] } = gcd(&self.denominator, &other.denominator, budget)?;
        let left = product(&self.numerator, &d, budget)?;
        let numerator = left.plus(product(&other.numerator, &b, budget)?);
        budget.terms(numerator.weight())?;
        if numerator.is_zero() {
            return Ok(numerator.into());
        }
        let [numerator, common] = gcd(&numerator, &common, budget)?.cofactors;
        Ok(Self { numerator, denominator: product(&product(&b, &d, budget)?, &common, budget)? })
    }

    /// Adds neighbours in rounds, so that the operands of each sum are of like size.
    pub(crate) fn sum(mut summands: Vec<Self>, budget: &mut Budget) -> Result<Self, Failure> {
        while summands.len() > 1 {
            let add = |pair: &[Self]| match pair {
                [left, right] => left.plus(right, budget),
                _ => Ok(pair[0].clone()),
            };
            summands = summands.chunks(2).map(add).collect::<Result<_, _>>()?;
        }
        Ok(summands.pop().unwrap_or_default())
    }
}
