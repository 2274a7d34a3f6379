//! The cofactor split as a rewrite: a polynomial equals `x·f₁ + f₀` or `kernel·quotient + remainder`,
//! and each part is taken apart into factors and summands that share no variable.

mod atoms;
mod horner;
mod puzzle;
mod recipe;
mod views;
mod write;

use self::puzzle::Cofactors;
use self::views::{Brackets, MAX_VIEWS, View};
use self::write::write;
use super::strategy::{Start, Strategy};
use super::writer::Writer;
use crate::expr::Expr;
use crate::graph::Measure;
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
