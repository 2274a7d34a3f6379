//! The cofactor split: a polynomial equals `x·f₁ + f₀` or `kernel·quotient + remainder`.
//!
//! Each sum of a seed is viewed as a polynomial in its atoms, both multiplied out and with its brackets
//! shut. Every polynomial is taken apart into factors and summands that share no variable, and what
//! will not come apart, a prime, is split. The splits are chosen by a look-ahead [`Search`] whose
//! estimate is Horner's rule. There are exponentially many, so it runs for as long as it has work.

mod atoms;
mod horner;
mod recipe;
mod space;
mod views;
mod write;

use self::space::Cofactors;
use self::views::{Brackets, MAX_VIEWS, View};
use self::write::write;
use super::split::is_mostly_path_sums;
use crate::graph::Measure;
use crate::search::Search;
use crate::search::recipe::own_cost;
use crate::shorten::pass::Setting;
use crate::shorten::{Context, Cost, Effort, Equalities, Pass, Progress, Seeds};

/// A formula this many times dearer than the subterm it came from is not worth its nodes.
const WORTHWHILE_RATIO: f64 = 1.5;
/// The work of reading one node. An input that is already multiplied out gets this, however long it is.
const READING_WORK: u64 = 100;

/// The search rests after this much work without a cheaper term, times the square of that term's
/// operations: a tenth of a second at 20 operations, and a whole normal search at 120.
const PATIENCE: u64 = 12_000;
/// While the pass has improved nothing, some other form of the input suits it better. Then it has this
/// patience, and rests after so many iterations in any case.
const PATIENCE_WHEN_BEHIND: u64 = 1500;
const ITERATIONS_WHEN_BEHIND: u64 = 8;

/// A path sum is left to the vertex split, which reaches in milliseconds what takes this pass seconds.
/// Letting factors commute pays only on small ones, so below thorough effort an iteration has this much
/// work. After the first, the pass searches only when other rules have made new forms.
const PATH_SUM_WORK: u64 = 1_500_000;

pub(super) fn cofactor_split(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    let measure = setting.cost.measure();
    let search = Search::new(Cofactors { measure });
    let pass = CofactorSplit {
        measure,
        opened_at: None,
        views: Vec::new(),
        search,
        idle_work: 0,
        has_path_sum: false,
    };
    (setting.reorders && setting.cost != Cost::Operations).then(|| Box::new(pass) as _)
}

struct CofactorSplit {
    measure: Measure,
    /// The effort at which the best term was last multiplied out.
    opened_at: Option<Effort>,
    views: Vec<View>,
    search: Search<Cofactors>,
    /// The work since the best term last changed.
    idle_work: u64,
    /// Whether the input is mostly path sums.
    has_path_sum: bool,
}

impl CofactorSplit {
    fn read(&mut self, seeds: &Seeds, context: &Context, found: &mut Equalities) {
        let work = context.work_left();
        let best = seeds.best_is_new().then(|| {
            // Multiplying out a later term would only give the first one's polynomials again.
            let is_first = self.opened_at.replace(context.effort()) != Some(context.effort());
            (seeds.best(), if is_first { Brackets::Open } else { Brackets::Shut }, work + work / 4)
        });
        let share = work / (4 * seeds.rewritten().len().max(1) as u64);
        let rewritten = seeds.rewritten().iter().map(|form| (form, Brackets::Open, share));
        for (expr, brackets, work) in best.into_iter().chain(rewritten) {
            if self.views.len() >= 2 * MAX_VIEWS {
                return;
            }
            let allowance = context.budget.portion(work + READING_WORK * expr.nodes().len() as u64);
            let views = views::of_term(&found.place(expr), brackets, self.measure, &allowance);
            let primes = views.iter().flat_map(View::primes).take_while(|_| !context.is_stopped());
            primes.for_each(|prime| self.search.add_root(prime.clone()));
            self.views.extend(views);
        }
    }

    fn patience(seeds: &Seeds, context: &Context) -> u64 {
        let square = seeds.best().operations().saturating_pow(2);
        match context.effort() {
            Effort::Thorough => u64::MAX,
            _ if seeds.has_improved() => square.saturating_mul(PATIENCE),
            _ => square
                .saturating_mul(PATIENCE_WHEN_BEHIND)
                .min(ITERATIONS_WHEN_BEHIND * context.work_left()),
        }
    }
}

impl Pass for CofactorSplit {
    fn name(&self) -> &str {
        "cofactor-split"
    }

    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress {
        if self.opened_at.is_none() {
            self.has_path_sum = is_mostly_path_sums(seeds.best(), context);
        }
        let defers = self.has_path_sum && context.effort() < Effort::Thorough;
        let only_reads = defers && self.opened_at.is_some() && seeds.rewritten().is_empty();
        if defers {
            let work = if only_reads { PATH_SUM_WORK / 8 } else { PATH_SUM_WORK };
            context.budget = context.budget.portion(work.min(context.work_left()));
        }
        self.read(seeds, context, found);
        if seeds.best_is_new() {
            self.idle_work = 0;
        }
        let patience = Self::patience(seeds, context);
        if self.idle_work <= patience && !only_reads {
            self.idle_work += context.work_left();
            self.search.run(&mut context.budget);
        }

        for view in &mut self.views {
            let planned =
                view.primes().map(|prime| self.search.cost(prime).unwrap_or(f64::INFINITY));
            let cost = planned.sum::<f64>() + own_cost(&view.recipe, self.measure);
            if cost < view.offered_cost && cost <= WORTHWHILE_RATIO * view.written_cost {
                let Some(formula) = write(view, &self.search, found) else {
                    return Progress::Unfinished;
                };
                (view.node, view.offered_cost) = (found.offer(view.node, &formula), cost);
            }
        }
        self.views.retain(|view| view.primes().next().is_some());
        let is_done = defers || self.search.is_solved() || self.idle_work > patience;
        if is_done { Progress::Done } else { Progress::Unfinished }
    }
}
