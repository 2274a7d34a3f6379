//! The cofactor split as a rewrite: a polynomial equals `x·f₁ + f₀` or `kernel·quotient + remainder`,
//! and each part is taken apart into factors and summands that share no variable.

mod horner;
mod puzzle;
mod recipe;
mod views;

use self::puzzle::Cofactors;
use self::recipe::Step;
use self::views::View;
use super::strategy::{Start, Strategy};
use super::writer::{Scaled, Writer};
use crate::graph::{Formulas, Measure};
use crate::search::Search;
use crate::shorten::extract::Best;
use crate::shorten::{Cost, Effort, Rewrite};

pub(crate) fn cofactor_split(start: &Start<'_>) -> Option<Rewrite> {
    let strategy = CofactorSplit {
        measure: start.cost.measure(),
        effort: start.effort,
        views: None,
        search: Search::new(Cofactors::new(start.cost.measure())),
    };
    (start.reorders && start.cost != Cost::Operations)
        .then(|| strategy.into_rewrite("cofactor-split"))?
}

struct CofactorSplit {
    measure: Measure,
    effort: Effort,
    /// Each with the cost at which it was last written; `None` before the first iteration.
    views: Option<Vec<(View, f64)>>,
    search: Search<Cofactors>,
}

impl Strategy for CofactorSplit {
    fn apply(&mut self, best: &Best, mut writer: Writer<'_>) {
        let round = writer.round();
        let stop = || round.alarm.has_rung();
        let search = &mut self.search;
        let views = self.views.get_or_insert_with(|| {
            let views = views::of_term(best, self.measure, self.effort, &stop);
            views
                .iter()
                .flat_map(View::primes)
                .take_while(|_| !stop())
                .for_each(|prime| search.add_root(prime.clone()));
            views.into_iter().map(|view| (view, f64::INFINITY)).collect()
        });
        search.run(round.work, &stop);
        round.unfinished |= !search.is_solved();

        for (view, last_written) in views {
            let planned = view.primes().map(|prime| search.cost(prime).unwrap_or(f64::INFINITY));
            let cost = planned.sum::<f64>() + recipe::own_cost(&view.recipe, self.measure);
            if cost < *last_written && cost <= view.worthwhile_cost {
                let Some(formula) = write(view, search, &mut writer) else {
                    writer.round().unfinished = true;
                    return;
                };
                writer.offer(view.class, &formula);
                *last_written = cost;
            }
        }
    }
}

/// Writes the best formula known for a view, unless the e-graph fills up.
fn write(view: &View, search: &Search<Cofactors>, writer: &mut Writer<'_>) -> Option<Scaled> {
    let mut steps: Vec<Step> = view.recipe.iter().rev().cloned().collect();
    let mut values: Vec<Scaled> = Vec::new();
    while let Some(step) = steps.pop() {
        let value = match step {
            _ if writer.is_full() => return None,
            Step::Term(monomial, number) => monomial.powers().iter().fold(
                Scaled::number(number),
                |product, &(atom, exponent)| {
                    let power = writer.pow(&Scaled::class(view.atoms[atom.index()]), exponent);
                    writer.times(&product, &power)
                },
            ),
            Step::Power(exponent) => writer.pow(&values.pop()?, exponent),
            Step::Product | Step::Sum => {
                let (right, left) = (values.pop()?, values.pop()?);
                if matches!(step, Step::Sum) {
                    writer.plus(&left, &right)
                } else {
                    writer.times(&left, &right)
                }
            }
            Step::Prime(prime) => {
                let best_move = search.plan(&prime, 1).and_then(|plan| plan.moves.first().copied());
                let split =
                    best_move.and_then(|how| how.recipe(&prime, &mut puzzle::allowance(&prime)));
                steps.extend(split.unwrap_or_else(|| horner::recipe(&prime)).into_iter().rev());
                continue;
            }
        };
        values.push(value);
    }
    values.pop()
}
