//! A polynomial as one in a main variable, whose coefficients have the others.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::Zero;

use super::work::Meter;
use super::{Failure, Monomial, Polynomial, add_numbers, mul_numbers};
use crate::expr::VarId;
use crate::work::Budget;

impl Polynomial {
    pub(crate) fn degree_in(&self, main: VarId) -> u32 {
        self.terms().iter().map(|term| term.0.exponent(main)).max().unwrap_or(0)
    }

    /// The powers that occur, the highest first, each with its coefficient.
    pub(crate) fn coefficients_in(&self, main: VarId) -> Vec<(u32, Self)> {
        let mut terms: BTreeMap<u32, Vec<_>> = BTreeMap::new();
        for (monomial, number) in self.terms() {
            let rest = monomial.restricted(|variable| variable != main);
            terms.entry(monomial.exponent(main)).or_default().push((rest, number.clone()));
        }
        terms.into_iter().rev().map(|(power, terms)| (power, Self::from_sorted(terms))).collect()
    }

    pub(super) fn derivative(&self, main: VarId) -> Self {
        let once = Monomial::power(main, 1);
        let lower = |(monomial, number): &(Monomial, BigRational)| {
            let exponent = BigRational::from_integer(monomial.exponent(main).into());
            Some((monomial.over(&once)?, mul_numbers(number, &exponent)))
        };
        Self::from_sorted(self.terms().iter().filter_map(lower).collect())
    }

    /// What is left once no term is a multiple of the divisor's leading term, which is the first of
    /// those with the highest power of `main`.
    pub(super) fn remainder(
        &self,
        divisor: &Self,
        main: VarId,
        budget: &mut Budget,
    ) -> Result<Self, Failure> {
        budget.terms(2 * self.weight())?;
        let key = |monomial: Monomial| (monomial.exponent(main), monomial);
        let leading = divisor.terms().iter().max_by_key(|term| (term.0.exponent(main), &term.0));
        let Some((leading, leading_number)) = leading else { return Ok(self.clone()) };
        let (inverse, weight) = (-leading_number.recip(), divisor.weight());
        let mut open: BTreeMap<_, _> =
            self.terms().iter().map(|it| (key(it.0.clone()), it.1.clone())).collect();
        let mut left = Vec::new();
        while let Some(((_, monomial), number)) = open.pop_last() {
            let Some(multiple) = monomial.over(leading).filter(|_| !number.is_zero()) else {
                left.push((monomial, number));
                continue;
            };
            let step = Self::term(multiple, mul_numbers(&number, &inverse));
            budget.terms(2 * (weight + step.weight() * divisor.len() as u64))?;
            let (multiple, factor) = &step.terms()[0];
            for (other, value) in divisor.terms().iter().filter(|term| term.0 != *leading) {
                let product = Some(other.times(multiple)).filter(Monomial::is_in_range);
                let sum = open.entry(key(product.ok_or(Failure::DegreeTooHigh)?)).or_default();
                *sum = add_numbers(sum, &mul_numbers(value, factor));
            }
        }
        Ok(Self::from_terms(left))
    }
}
