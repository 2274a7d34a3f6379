//! Annealing several programs side by side, and going on with the most promising.

use rayon::prelude::*;

use super::allowance::Allowance;
use super::objective::Objective;
use super::walk::Walk;
use crate::expr::Expr;
use crate::work::{Context, Effort};

/// The walks in a round. The number is fixed, so that the result does not depend on the threads.
const WALKS: usize = 4;

/// The work of a cycle for each operation of the program. Below the shortest, copying the program and
/// extracting it from the e-graph take as long as the search. Beyond the longest, more cycles do better.
const SHORTEST_CYCLE: u64 = 2_000;
const LONGEST_CYCLE: u64 = 60_000;

/// What a large program gets in the place of the shortest at quick effort: some ten trials for each gate.
const HASTY_CYCLE: u64 = 250;

/// A program of more operations is large, and gets two long walks in the place of four short ones.
const LARGE: u64 = 4_000;

/// A program of more operations gets one walk, in windows. Below this a walk on the whole gains more,
/// since it can share parts from anywhere; above it, the circuit no longer fits in the cache.
const HUGE: u64 = 40_000;

/// A walk is dropped if its outlook is above the least cost by one part in this many.
const MARGIN: u64 = 10;

/// The annealing of all the programs that are entered.
pub(crate) struct Tournament {
    objective: Objective,
    walks: Vec<Walk>,
    /// The least cost of a program that has been entered or returned.
    least: u64,
    /// Whether this is the first round, and starts are being made beside it.
    awaits_starts: bool,
    allowance: Allowance,
}

impl Tournament {
    pub(crate) fn new(objective: Objective) -> Self {
        let awaits_starts = !objective.keeps_order;
        Self {
            awaits_starts,
            objective,
            walks: Vec::new(),
            least: u64::MAX,
            allowance: Allowance::default(),
        }
    }

    /// Whether a program is cheaper than all so far.
    pub(crate) fn is_beaten_by(&self, program: &Expr) -> bool {
        self.objective.costs.of(program) < self.least
    }

    pub(crate) fn enter(&mut self, program: &Expr) {
        let program = self.objective.priced(program.clone());
        if program.cost < self.least {
            self.least = program.cost;
            self.allowance.note_gain();
        }
        if !self.walks.iter().any(|walk| walk.current.program == program.program) {
            self.walks.push(Walk::new(program));
        }
    }

    pub(crate) fn is_finished(&self, context: &Context) -> bool {
        self.least == 0 || !self.allowance.permits(2 * context.work_left(), context)
    }

    /// Gives the leading walks a cycle each. Returns a program that equals `best` and is cheaper than
    /// all so far, if one is found.
    pub(crate) fn round(&mut self, best: &Expr, context: &mut Context) -> Option<Expr> {
        let size = self.select()?;
        // The first starts are often several times as short as a large input, and take far less work.
        if std::mem::take(&mut self.awaits_starts) && size > LARGE {
            return None;
        }
        let ordinary = 2 * context.work_left() / self.walks.len() as u64;
        let is_hasty = context.effort() == Effort::Quick && size > LARGE;
        let shortest = if is_hasty { HASTY_CYCLE } else { SHORTEST_CYCLE };
        let work = ordinary.clamp(shortest * size, LONGEST_CYCLE * size);
        self.allowance.count_round(work.max(ordinary) * self.walks.len() as u64);
        let contexts: Vec<Context> = self.walks.iter().map(|_| context.fork(work)).collect();
        let jobs = self.walks.par_iter_mut().zip(contexts).with_max_len(1);
        jobs.for_each(|(walk, mut context)| match size > HUGE {
            true => walk.cycle_in_windows(&self.objective, &mut context),
            false => walk.cycle(&self.objective, &mut context),
        });

        self.walks.sort_by_key(|walk| walk.current.cost);
        while let Some(Walk { current, .. }) =
            self.walks.first().filter(|it| it.current.cost < self.least)
        {
            if self.objective.are_equal(best, &current.program) {
                self.least = current.cost;
                self.allowance.note_gain();
                return Some(current.program.clone());
            }
            self.walks.remove(0);
        }
        if self.walks.is_empty() {
            self.enter(best);
        }
        None
    }

    /// Keeps the cheapest walk and those with the best outlook, fills up with copies of the first of
    /// those, and returns its size.
    fn select(&mut self) -> Option<u64> {
        self.walks.sort_by_key(Walk::outlook);
        let leader = self.walks.first()?.clone();
        let size = leader.current.size;
        let cheapest = (0..self.walks.len()).min_by_key(|&at| self.walks[at].current.cost)?;
        self.walks[..=cheapest].rotate_right(1);
        self.walks.retain(|walk| walk.outlook() <= self.least + self.least / MARGIN);
        let count = if size > HUGE {
            1
        } else if size > LARGE {
            2
        } else {
            WALKS
        };
        self.walks.resize(count, leader);
        Some(size)
    }
}
