//! Polynomials in a main variable over the field of rational functions of the others, where division
//! with remainder is always possible.

use num_rational::BigRational;
use num_traits::One;

use super::work::Meter;
use super::{Failure, Fraction, Monomial, Polynomial};
use crate::expr::VarId;
use crate::work::Budget;

/// The coefficients in the main variable, from the constant up. The last is not zero.
type Coefficients = Vec<Fraction>;

pub(super) struct Ring<'a> {
    pub(super) main: VarId,
    pub(super) budget: &'a mut Budget,
}

impl Ring<'_> {
    pub(super) fn split(&mut self, polynomial: &Polynomial) -> Result<Coefficients, Failure> {
        let length = polynomial.degree_in(self.main) as usize + 1;
        self.budget.terms(polynomial.weight() + 8 * length as u64)?;
        let mut coefficients = vec![Fraction::default(); length];
        for (power, coefficient) in polynomial.coefficients_in(self.main) {
            coefficients[power as usize] = coefficient.into();
        }
        Ok(trimmed(coefficients))
    }

    /// The quotient as one fraction, unless it is zero.
    pub(super) fn over(
        &mut self,
        above: &[Fraction],
        below: Polynomial,
    ) -> Result<Option<Fraction>, Failure> {
        let term = |(coefficient, exponent): (&Fraction, u32)| {
            let power = Polynomial::term(Monomial::power(self.main, exponent), BigRational::one());
            coefficient.times(&power.into(), self.budget)
        };
        let terms = above.iter().zip(0..).map(term).collect::<Result<_, _>>()?;
        let quotient = Fraction::sum(terms, self.budget)?.over(&below.into(), self.budget)?;
        Ok(quotient.filter(|quotient| !quotient.is_zero()))
    }

    /// Takes `factor` times `other` from the start of `target`.
    fn subtract(
        &mut self,
        target: &mut [Fraction],
        factor: &Fraction,
        other: &[Fraction],
    ) -> Result<(), Failure> {
        for (own, other) in target.iter_mut().zip(other).filter(|pair| !pair.1.is_zero()) {
            *own = own.plus(&factor.times(other, self.budget)?.negated(), self.budget)?;
        }
        Ok(())
    }

    pub(super) fn minus_product(
        &mut self,
        mut target: Coefficients,
        left: &[Fraction],
        right: &[Fraction],
    ) -> Result<Coefficients, Failure> {
        target.resize(target.len().max(left.len() + right.len()), Fraction::default());
        for (power, factor) in left.iter().enumerate() {
            self.subtract(&mut target[power..], factor, right)?;
        }
        Ok(trimmed(target))
    }

    /// The quotient and the remainder.
    pub(super) fn divided(
        &mut self,
        dividend: &[Fraction],
        divisor: &[Fraction],
    ) -> Result<(Coefficients, Coefficients), Failure> {
        let (mut quotient, mut rest) = (Vec::new(), dividend.to_vec());
        let Some((leading, lower)) = divisor.split_last() else { return Ok((quotient, rest)) };
        let inverse = leading.inverse().unwrap_or_default();
        self.budget.terms(8 * dividend.len() as u64)?;
        while rest.len() > lower.len()
            && let Some(top) = rest.pop()
        {
            let (factor, start) = (top.times(&inverse, self.budget)?, rest.len() - lower.len());
            self.subtract(&mut rest[start..], &factor, lower)?;
            quotient.push(factor);
        }
        quotient.reverse();
        Ok((quotient, trimmed(rest)))
    }

    pub(super) fn product_modulo(
        &mut self,
        left: &[Fraction],
        right: &[Fraction],
        modulus: &[Fraction],
    ) -> Result<Coefficients, Failure> {
        let residue = self.divided(left, modulus)?.1;
        let negated = self.minus_product(Vec::new(), &residue, right)?;
        Ok(self.divided(&negated, modulus)?.1.into_iter().map(Fraction::negated).collect())
    }

    /// The inverse of `value` modulo a polynomial, by Euclid's algorithm. Zero if they are not coprime.
    pub(super) fn inverse(
        &mut self,
        value: &[Fraction],
        modulus: &[Fraction],
    ) -> Result<Coefficients, Failure> {
        // Each remainder is its multiplier times the value, modulo the modulus.
        let mut earlier = (modulus.to_vec(), Vec::new());
        let mut later = (self.divided(value, modulus)?.1, vec![Polynomial::one().into()]);
        while later.0.len() > 1 {
            let (quotient, remainder) = self.divided(&earlier.0, &later.0)?;
            let multiplier = self.minus_product(earlier.1, &quotient, &later.1)?;
            earlier = std::mem::replace(&mut later, (remainder, multiplier));
        }
        Ok(self.divided(&later.1, &later.0)?.0)
    }
}

fn trimmed(mut coefficients: Coefficients) -> Coefficients {
    while coefficients.pop_if(|last| last.is_zero()).is_some() {}
    coefficients
}
