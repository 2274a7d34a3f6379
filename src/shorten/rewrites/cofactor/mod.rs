//! The cofactor split as a rewrite: a polynomial equals `x·f₁ + f₀` or `kernel·quotient + remainder`,
//! and each part is taken apart into factors and summands that share no variable.

mod atoms;
mod horner;
mod puzzle;
mod recipe;
mod views;

use self::puzzle::Cofactors;
use self::recipe::Step;
use self::views::{Brackets, MAX_VIEWS, View};
use super::strategy::{Start, Strategy};
use super::writer::{Scaled, Writer};
use crate::expr::Expr;
use crate::graph::{Formulas, Measure};
use crate::search::Search;
use crate::shorten::extract::Best;
use crate::shorten::{Cost, Effort, Rewrite};

/// A formula this many times dearer than the subterm it came from is not worth its nodes.
const WORTHWHILE_RATIO: f64 = 1.5;

pub(crate) fn cofactor_split(start: &Start<'_>) -> Option<Rewrite> {
    let measure = start.cost.measure();
    let search = Search::new(Cofactors::new(measure));
    let strategy =
        CofactorSplit { measure, effort: start.effort, last_read: None, views: Vec::new(), search };
    (start.reorders && start.cost != Cost::Operations)
        .then(|| strategy.into_rewrite("cofactor-split"))?
}

struct CofactorSplit {
    measure: Measure,
    effort: Effort,
    last_read: Option<Expr>,
    views: Vec<View>,
    search: Search<Cofactors>,
}

impl CofactorSplit {
    /// Multiplying out a later term would only give the first one's polynomials again.
    fn read(&mut self, best: &Best, stop: &dyn Fn() -> bool) {
        if self.last_read.as_ref() == Some(&best.expr) || self.views.len() >= 2 * MAX_VIEWS {
            return;
        }
        let brackets =
            self.last_read.replace(best.expr.clone()).map_or(Brackets::Open, |_| Brackets::Shut);
        let views = views::of_term(best, brackets, self.measure, self.effort, stop);
        let primes = views.iter().flat_map(View::primes).take_while(|_| !stop());
        primes.for_each(|prime| self.search.add_root(prime.clone()));
        self.views.extend(views);
    }
}

impl Strategy for CofactorSplit {
    fn apply(&mut self, best: &Best, mut writer: Writer<'_>) {
        let round = writer.round();
        let stop = || round.alarm.has_rung();
        self.read(best, &stop);
        self.search.run(round.work, &stop);
        round.unfinished |= !self.search.is_solved();

        for view in &mut self.views {
            let planned =
                view.primes().map(|prime| self.search.cost(prime).unwrap_or(f64::INFINITY));
            let cost = planned.sum::<f64>() + recipe::own_cost(&view.recipe, self.measure);
            if cost < view.offered_cost && cost <= WORTHWHILE_RATIO * view.written_cost {
                let Some(formula) = write(view, &self.search, &mut writer) else {
                    writer.round().unfinished = true;
                    return;
                };
                writer.offer(view.class, &formula);
                view.offered_cost = cost;
            }
        }
        self.views.retain(|view| view.primes().next().is_some());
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
