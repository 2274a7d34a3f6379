//! Partial fractions in one variable, with rational functions of the others as coefficients.
//!
//! Let the denominator be `gᵉ·c` with g irreducible. The numerator over `gᵉ` is `a = n/c mod g`, and
//! `(n − a·c)/g` is the numerator of what is left, over `gᵉ⁻¹·c`. So the powers come off one by one,
//! and the polynomial part remains.

use num_rational::BigRational;
use num_traits::One;

use super::arithmetic::{power, quotient};
use super::work::Meter;
use super::{Factored, Failure, Fraction, Monomial, Polynomial};
use crate::expr::VarId;
use crate::work::Budget;

/// Summands of `whole`: its polynomial part in `main`, and then the fractions over the powers of each
/// factor of the denominator that has `main`. None is zero.
pub(crate) fn partial_fractions(
    whole: &Fraction,
    denominator: &Factored,
    main: VarId,
    budget: &mut Budget,
) -> Result<Vec<Fraction>, Failure> {
    let mut ring = Ring { main, budget };
    let (mut above, mut below) = (ring.split(whole.numerator())?, whole.denominator().clone());
    let mut parts = Vec::new();
    for (base, exponent) in denominator.powers.iter().filter(|it| it.0.degree_in(main) > 0) {
        let raised = power(base, exponent.unsigned_abs(), ring.budget)?;
        below = quotient(&below, &raised, ring.budget)?.unwrap_or(below);
        let (factor, cofactor) = (ring.split(base)?, ring.split(&below)?);
        let inverse = ring.inverse(&cofactor, &factor)?;
        for exponent in (1..=exponent.unsigned_abs()).rev() {
            let residue = ring.divided(&above, &factor)?.1;
            let negated = ring.minus_product(Vec::new(), &residue, &inverse)?;
            let digit: Vec<_> =
                ring.divided(&negated, &factor)?.1.into_iter().map(Fraction::negated).collect();
            let rest = ring.minus_product(above, &digit, &cofactor)?;
            above = ring.divided(&rest, &factor)?.0;
            let raised = power(base, exponent, ring.budget)?;
            parts.extend(ring.over(&digit, raised)?);
        }
    }
    Ok(ring.over(&above, below)?.into_iter().chain(parts).collect())
}

/// The coefficients in the main variable, from the constant up. The last is not zero.
type Coefficients = Vec<Fraction>;

struct Ring<'a> {
    main: VarId,
    budget: &'a mut Budget,
}

impl Ring<'_> {
    fn split(&mut self, polynomial: &Polynomial) -> Result<Coefficients, Failure> {
        let length = polynomial.degree_in(self.main) as usize + 1;
        self.budget.terms(polynomial.weight() + 8 * length as u64)?;
        let mut coefficients = vec![Fraction::default(); length];
        for (power, coefficient) in polynomial.coefficients_in(self.main) {
            coefficients[power as usize] = coefficient.into();
        }
        Ok(trimmed(coefficients))
    }

    /// The quotient as one fraction, unless it is zero.
    fn over(&mut self, above: &[Fraction], below: Polynomial) -> Result<Option<Fraction>, Failure> {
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

    fn minus_product(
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
    fn divided(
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

    /// The inverse of `value` modulo a polynomial to which it is coprime, by Euclid's algorithm.
    fn inverse(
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
