//! From a view's recipe to terms of the e-graph.

use egg::Id;
use num_traits::Signed;

use super::atoms::Atom;
use super::horner;
use super::puzzle::{Cofactors, allowance};
use super::recipe::Step;
use super::views::View;
use crate::graph::Formulas;
use crate::search::Search;
use crate::shorten::Term;
use crate::shorten::rewrites::writer::{Scaled, Writer};

/// A formula whose divisors are held apart, so that a product divides once, at its end.
struct Ratio {
    above: Scaled,
    below: Option<Id>,
}

impl From<Scaled> for Ratio {
    fn from(above: Scaled) -> Self {
        Self { above, below: None }
    }
}

impl Ratio {
    fn power(atom: Atom<Id>, exponent: u32, writer: &mut Writer<'_>) -> Self {
        let power = writer.pow(&Scaled::class(atom.part), exponent);
        if atom.is_divisor {
            Self { above: Scaled::one(), below: power.class }
        } else {
            power.into()
        }
    }

    fn times(&self, other: &Self, writer: &mut Writer<'_>) -> Self {
        Self {
            above: writer.times(&self.above, &other.above),
            below: writer.product(self.below, other.below),
        }
    }

    fn divided(self, writer: &mut Writer<'_>) -> Scaled {
        let Some(below) = self.below else { return self.above };
        let is_negative = self.above.number.is_negative();
        let above = writer.finish(&self.above.negated_if(is_negative));
        Scaled::class(writer.add(Term::Div([above, below]))).negated_if(is_negative)
    }
}

/// Writes the best formula known for a view, unless the e-graph fills up.
pub(super) fn write(
    view: &View,
    search: &Search<Cofactors>,
    writer: &mut Writer<'_>,
) -> Option<Scaled> {
    let mut steps: Vec<Step> = view.recipe.iter().rev().cloned().collect();
    let mut values: Vec<Ratio> = Vec::new();
    while let Some(step) = steps.pop() {
        let value = match step {
            _ if writer.is_full() => return None,
            Step::Term(monomial, number) => monomial.powers().iter().fold(
                Ratio::from(Scaled::number(number)),
                |product, &(atom, exponent)| {
                    product.times(&Ratio::power(view.atoms[atom.index()], exponent, writer), writer)
                },
            ),
            Step::Power(exponent) => {
                let base = values.pop()?.divided(writer);
                writer.pow(&base, exponent).into()
            }
            Step::Product => {
                let (right, left) = (values.pop()?, values.pop()?);
                left.times(&right, writer)
            }
            Step::Sum => {
                let (right, left) = (values.pop()?.divided(writer), values.pop()?.divided(writer));
                writer.plus(&left, &right).into()
            }
            Step::Prime(prime) => {
                let best_move = search.plan(&prime, 1).and_then(|plan| plan.moves.first().copied());
                let split = best_move.and_then(|how| how.recipe(&prime, &mut allowance(&prime)));
                steps.extend(split.unwrap_or_else(|| horner::recipe(&prime)).into_iter().rev());
                continue;
            }
        };
        values.push(value);
    }
    Some(values.pop()?.divided(writer))
}
