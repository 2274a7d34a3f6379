//! From a view's recipe to a term.

use super::atoms::Atom;
use super::horner;
use super::recipe::SplitStep;
use super::space::{Cofactors, allowance};
use super::views::View;
use crate::expr::NodeId;
use crate::search::Search;
use crate::shorten::Equalities;
use crate::shorten::passes::writer::Scaled;

/// A formula whose divisors are held apart, so that a product divides once, at its end.
struct Ratio {
    above: Scaled,
    below: Option<NodeId>,
}

impl From<Scaled> for Ratio {
    fn from(above: Scaled) -> Self {
        Self { above, below: None }
    }
}

impl Ratio {
    fn power(atom: Atom, exponent: u32, found: &mut Equalities) -> Self {
        let power = found.pow(&Scaled::node(atom.part), exponent);
        if atom.is_divisor {
            Self { above: Scaled::one(), below: power.node }
        } else {
            power.into()
        }
    }

    fn times(&self, other: &Self, found: &mut Equalities) -> Self {
        Self {
            above: found.times(&self.above, &other.above),
            below: found.product(self.below, other.below),
        }
    }

    fn divided(self, found: &mut Equalities) -> Scaled {
        match self.below {
            Some(below) => found.over(self.above, below),
            None => self.above,
        }
    }
}

/// Writes the best formula known for a view, unless the e-graph fills up.
pub(super) fn write(
    view: &View,
    search: &Search<Cofactors>,
    found: &mut Equalities,
) -> Option<Scaled> {
    let mut steps: Vec<SplitStep> = view.recipe.iter().rev().cloned().collect();
    let mut values: Vec<Ratio> = Vec::new();
    while let Some(step) = steps.pop() {
        let value = match step {
            _ if found.is_full() => return None,
            SplitStep::Leaf((monomial, number)) => monomial.powers().iter().fold(
                Ratio::from(Scaled::number(number)),
                |product, &(atom, exponent)| {
                    product.times(&Ratio::power(view.atoms[atom.index()], exponent, found), found)
                },
            ),
            SplitStep::Power(exponent) => {
                let base = values.pop()?.divided(found);
                found.pow(&base, exponent).into()
            }
            SplitStep::Product => {
                let (right, left) = (values.pop()?, values.pop()?);
                left.times(&right, found)
            }
            SplitStep::Sum => {
                let (right, left) = (values.pop()?.divided(found), values.pop()?.divided(found));
                found.plus(&left, &right).into()
            }
            SplitStep::Prime(prime) => {
                let best_move = search.plan(&prime, 1).and_then(|plan| plan.moves.first().copied());
                let split = best_move.and_then(|how| how.recipe(&prime, &mut allowance(&prime)));
                steps.extend(split.unwrap_or_else(|| horner::recipe(&prime)).into_iter().rev());
                continue;
            }
        };
        values.push(value);
    }
    Some(values.pop()?.divided(found))
}
