//! The forms of a fraction as one quotient, or as a sum of partial fractions.

use num_traits::Signed;

use super::forms::Forms;
use super::reading::at_most;
use crate::expr::{NodeId, VarId};
use crate::poly::{Fraction, divide_exactly, partial_fractions};

/// How many variables partial fractions are tried in.
const VARIABLES: usize = 4;
/// Of more partial fractions than this, only those over powers of one factor are merged again.
const MOST_MERGED: usize = 8;

impl Forms<'_> {
    pub(super) fn as_fractions(&mut self, whole: &Fraction, levels: u8) -> NodeId {
        let plain = self.writer.fraction(whole);
        let Some(below) = levels.checked_sub(1) else { return plain };
        let parts =
            [whole.numerator(), whole.denominator()].map(|it| self.of_polynomial(it, levels));
        let quotient = self.writer.builder.div(parts[0], parts[1]);
        let mut form = self.cheaper(plain, quotient);
        let mut degrees = whole.denominator().degrees().powers().to_vec();
        degrees.sort_by_key(|power| std::cmp::Reverse(power.1));
        for (main, _) in degrees.into_iter().take(VARIABLES) {
            if let Some(sum) = self.apart(whole, main, below) {
                form = self.cheaper(form, sum);
            }
        }
        form
    }

    fn apart(&mut self, whole: &Fraction, main: VarId, levels: u8) -> Option<NodeId> {
        let factors = self.factors_of(whole.denominator())?;
        let parts = at_most(self.budget.left() / 2, self.budget, |budget| {
            partial_fractions(whole, &factors, main, budget)
        })?;
        let parts = self.without_new_divisors(whole, parts)?;
        (parts.len() > 1).then_some(())?;
        let write = |forms: &mut Self, parts: &[Fraction]| forms.sum_of(parts, levels);
        let are_few = parts.len() <= MOST_MERGED;
        let merge = |forms: &mut Self, left: &Fraction, right: &Fraction| {
            // The higher power comes first.
            if !are_few {
                divide_exactly(left.denominator(), right.denominator(), forms.budget)?;
            }
            left.plus(right, forms.budget).ok()
        };
        Some(self.merge_greedily(parts, merge, write))
    }

    /// The parts, with those that divide by something that `whole` does not added up. Their sum does not.
    fn without_new_divisors(
        &mut self,
        whole: &Fraction,
        parts: Vec<Fraction>,
    ) -> Option<Vec<Fraction>> {
        let (mut kept, others): (Vec<_>, Vec<_>) = parts.into_iter().partition(|part| {
            divide_exactly(whole.denominator(), part.denominator(), self.budget).is_some()
        });
        (!kept.is_empty()).then_some(())?;
        kept.extend(Some(Fraction::sum(others, self.budget).ok()?).filter(|sum| !sum.is_zero()));
        Some(kept)
    }

    /// The sum of the cheapest form of each part, with one that is positive first.
    pub(super) fn sum_of(&mut self, parts: &[Fraction], levels: u8) -> NodeId {
        let first = parts.iter().position(|part| !is_negative(part)).unwrap_or(0);
        let parts = parts[first..].iter().take(1).chain(&parts[..first]).chain(&parts[first + 1..]);
        let sum = parts.fold(None, |sum, part| Some(self.plus(sum, part, levels)));
        sum.unwrap_or_else(|| self.writer.builder.integer(0))
    }

    /// Adds the cheapest form of `part` to a sum, or starts one.
    pub(super) fn plus(&mut self, sum: Option<NodeId>, part: &Fraction, levels: u8) -> NodeId {
        let subtracts = sum.is_some() && is_negative(part);
        let form = match subtracts {
            true => self.of_fraction(&part.clone().negated(), levels),
            false => self.of_fraction(part, levels),
        };
        self.writer.joined(sum, form, subtracts)
    }
}

fn is_negative(fraction: &Fraction) -> bool {
    fraction.numerator().terms().first().is_some_and(|term| term.1.is_negative())
}
