//! Exact division.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use num_rational::BigRational;
use num_traits::Zero;

use super::{Monomial, Polynomial, add_numbers};
use crate::expr::Budget;

/// What is left to account for in a long division, ready to give up its greatest term.
pub(super) struct Remainder(BTreeMap<Monomial, BigRational>);

impl Remainder {
    pub(super) fn new(start: Polynomial) -> Self {
        Self(start.into_terms().into_iter().collect())
    }

    pub(super) fn leading(&self) -> Option<(&Monomial, &BigRational)> {
        self.0.last_key_value()
    }

    /// `None` beyond the budget or [`Monomial::MAX_EXPONENT`].
    pub(super) fn add(&mut self, summand: Polynomial, budget: &mut Budget) -> Option<()> {
        budget.spend(2 * summand.weight())?;
        summand.powers().all(|power| power.1 <= Monomial::MAX_EXPONENT).then_some(())?;
        for (monomial, value) in summand.into_terms() {
            match self.0.entry(monomial) {
                Entry::Vacant(entry) => drop(entry.insert(value)),
                Entry::Occupied(mut entry) => match add_numbers(entry.get(), &value) {
                    sum if sum.is_zero() => drop(entry.remove()),
                    sum => drop(entry.insert(sum)),
                },
            }
        }
        Some(())
    }
}

/// `None` if there is a remainder, the divisor is zero, or the budget ends.
pub(crate) fn divide_exactly(
    dividend: &Polynomial,
    divisor: &Polynomial,
    budget: &mut Budget,
) -> Option<Polynomial> {
    let (first, last) = (divisor.terms().first()?, divisor.terms().last()?);
    let Some(dividend_last) = dividend.terms().last() else { return Some(Polynomial::default()) };
    // The least terms multiply too, which says where the quotient must end.
    let least = dividend_last.0.over(&last.0)?;
    dividend.terms()[0].0.over(&first.0)?;
    budget.spend(dividend.weight())?;
    let (mut remainder, mut quotient) = (Remainder::new(dividend.clone()), Vec::new());
    while let Some((monomial, value)) = remainder.leading() {
        let monomial = monomial.over(&first.0).filter(|monomial| *monomial >= least)?;
        let value = value / &first.1;
        remainder.add(divisor.scaled(&monomial, &-&value), budget)?;
        quotient.push((monomial, value));
    }
    Some(Polynomial::from_terms(quotient))
}
