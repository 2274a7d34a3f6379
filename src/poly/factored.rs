//! A rational function as a product of powers.

use std::cmp::Ordering;

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::arithmetic::power;
use super::work::Meter;
use super::{Content, Failure, Fraction, Polynomial, factor_fully, mul_numbers, split_content};
use crate::work::Budget;

/// A number times powers of distinct irreducible polynomials.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Factored {
    pub(crate) number: BigRational,
    /// Each base is a variable or is primitive, and no exponent is 0. The simplest come first.
    pub(crate) powers: Vec<(Polynomial, i64)>,
}

impl Factored {
    pub(crate) fn of_polynomial(whole: &Polynomial, budget: &mut Budget) -> Result<Self, Failure> {
        budget.terms(2 * whole.weight())?;
        let Content { number, monomial, primitive } = split_content(whole);
        let variables = monomial.powers().iter().map(|it| (Polynomial::variable(it.0), it.1));
        let powers = variables.chain(factor_fully(primitive, budget)?);
        let mut powers: Vec<_> = powers.map(|(base, exponent)| (base, exponent.into())).collect();
        powers.sort_by(|left, right| simplest_first(&left.0, &right.0));
        Ok(Self { number, powers })
    }

    pub(crate) fn of_fraction(whole: &Fraction, budget: &mut Budget) -> Result<Self, Failure> {
        let above = Self::of_polynomial(whole.numerator(), budget)?;
        let below = Self::of_polynomial(whole.denominator(), budget)?;
        Self::product([(&above, 1), (&below, -1)], budget)
    }

    /// The product of these powers, which is zero if a base is.
    pub(crate) fn product<'a>(
        factors: impl IntoIterator<Item = (&'a Self, i64)>,
        budget: &mut Budget,
    ) -> Result<Self, Failure> {
        let (mut number, mut all) = (BigRational::one(), Vec::new());
        for (factor, exponent) in factors {
            if factor.number.is_zero() {
                return Ok(factor.clone());
            }
            let own = if exponent < 0 { factor.number.recip() } else { factor.number.clone() };
            let raised = power(&Polynomial::constant(own), exponent.unsigned_abs(), budget)?;
            let so_far = (number.numer().bits() + number.denom().bits()) as usize;
            budget.integer_products(1, [so_far, raised.height()])?;
            number = mul_numbers(&number, &raised.as_constant().unwrap_or_default());
            for (base, inner) in &factor.powers {
                budget.terms(4 * base.weight())?;
                all.push((base, i128::from(*inner) * i128::from(exponent)));
            }
        }
        all.sort_by(|left, right| simplest_first(left.0, right.0));
        let mut powers = Vec::new();
        for alike in all.chunk_by(|left, right| left.0 == right.0) {
            let total = alike.iter().try_fold(0i128, |total, power| total.checked_add(power.1));
            let total =
                total.and_then(|total| i64::try_from(total).ok()).filter(|&it| it > i64::MIN);
            let total = total.ok_or(Failure::DegreeTooHigh)?;
            powers.extend((total != 0).then(|| (alike[0].0.clone(), total)));
        }
        Ok(Self { number, powers })
    }
}

/// Variables, and then by degree, by length, and as a dictionary would.
fn simplest_first(left: &Polynomial, right: &Polynomial) -> Ordering {
    let size = |of: &Polynomial| (of.terms().iter().map(|term| term.0.degree()).max(), of.len());
    let pairs = || left.terms().iter().zip(right.terms());
    let monomials = pairs().map(|(left, right)| right.0.cmp(&left.0));
    let numbers = pairs().map(|(left, right)| left.1.numer().cmp(right.1.numer()));
    let first_difference = || monomials.chain(numbers).find(|order| order.is_ne());
    size(left).cmp(&size(right)).then_with(|| first_difference().unwrap_or(Ordering::Equal))
}
