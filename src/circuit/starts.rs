//! Fresh programs to anneal.
//!
//! Annealing changes a program in one place at a time, and does not leave the valley that it starts
//! in. So each round writes the program anew in several ways: a fixed list at first, and then ways at
//! random, or the one that has done best. Each is annealed briefly, since its cost as written says
//! little about where it will end.

use rayon::prelude::*;

use super::allowance::Allowance;
use super::gates::tidy;
use super::objective::{Objective, Priced};
use super::recipe::Recipe;
use super::system::{Kept, System};
use super::walk::Walk;
use super::{adjoint, horner};
use crate::expr::Expr;
use crate::random::Rng;
use crate::work::{Budget, Context, Effort};

/// The starts in a round. The number is fixed, so that the result does not depend on the threads.
const STARTS: usize = Recipe::FIRST.len();

/// How many of those are passed on, at most.
const PASSED_ON: usize = 2;

/// The least work for each node of the source: to multiply it out and factor it, to change variables,
/// and to order them. These suffice for an expanded polynomial with a few dozen variables.
const READING_WORK: u64 = 64;
const CHANGING_WORK: u64 = 1200;
const NESTING_WORK: u64 = 200;

/// At quick effort a larger source gets no more work than one of this many nodes: about half a second.
const QUICK_NODES: u64 = 20_000;

/// A first cycle is given only if it would have this much work for each operation, and at most that.
const SHORTEST_CYCLE: u64 = 300;
const LONGEST_CYCLE: u64 = 20_000;

/// A start that costs this many times as much as the best has no prospect of catching up.
const HOPELESS: u64 = 3;

/// A kind of start that takes long to make is given up if it costs this many per cent
/// more than the record. Starts of one kind were seen to differ by up to 17%.
const DISMISSED_PERCENT: u64 = 30;

/// How often a recipe is drawn in search of a kind that has not been given up.
const DRAWS: usize = 16;

/// The reaches that are tried when accumulating in reverse. It pays only where few outputs share a part.
const REACHES: [u32; 5] = [1, 2, 3, 6, 12];

/// The search for starts. Factors must commute.
pub(crate) struct Starts {
    objective: Objective,
    /// The input's nodes, once it has been seen.
    input_nodes: u64,
    /// The input multiplied out, unless that is too large.
    expanded: Option<System>,
    /// The least cost that a start has had, and its recipe.
    record: Option<(u64, Recipe)>,
    /// The kinds of recipe that have been given up.
    dismissed: Vec<Recipe>,
    allowance: Allowance,
}

impl Starts {
    pub(crate) fn new(objective: Objective) -> Self {
        Self {
            objective,
            input_nodes: 0,
            expanded: None,
            record: None,
            dismissed: Vec::new(),
            allowance: Allowance::default(),
        }
    }

    pub(crate) fn is_finished(&self, context: &Context) -> bool {
        !self.allowance.permits(context.work_left(), context)
    }

    /// Some promising programs that equal `best`, which in the first round is the input.
    pub(crate) fn round(&mut self, best: &Expr, context: &mut Context) -> Vec<Expr> {
        let is_first = self.input_nodes == 0;
        let tidied = tidy(best, &self.objective);
        let source = self.objective.priced(tidied.unwrap_or_else(|| best.clone()));
        if is_first {
            self.input_nodes = best.nodes().len() as u64;
            let mut budget = context.budget.portion(reading_work(&source.program, context));
            self.expanded = self.read(&source.program, Kept::Nothing, &mut budget);
        }

        let share = context.work_left() / STARTS as u64;
        let job = |place: usize| {
            let recipe = match self.record {
                _ if is_first => Recipe::FIRST[place],
                Some((_, recipe)) if place == 0 => recipe,
                _ => self.draw(&mut context.rng),
            };
            Job { recipe, context: context.fork(share), spent: 0, start: None }
        };
        let mut jobs: Vec<Job> = (0..STARTS).map(job).collect();
        jobs.par_iter_mut().with_max_len(1).for_each(|job| {
            job.start = self.follow(job, &source).map(|start| self.screen(start, &source, job));
        });
        self.allowance.count_round(context.work_left().max(jobs.iter().map(|job| job.spent).sum()));
        self.dismiss(&jobs, share);

        let made = jobs.into_iter().filter_map(|job| Some((job.start?, job.recipe)));
        let mut made: Vec<(Priced, Recipe)> = made.collect();
        made.sort_by_key(|start| start.0.cost);
        let Some((Priced { cost, .. }, recipe)) = made.first() else { return Vec::new() };
        if self.record.is_none_or(|record| *cost < record.0) {
            self.record = Some((*cost, *recipe));
            self.allowance.note_gain();
        }
        let least = source.cost.min(*cost);
        let promising =
            made.into_iter().take(PASSED_ON).filter(|it| it.0.cost <= least + least / 3);
        promising.map(|it| it.0.program).filter(|it| self.objective.are_equal(best, it)).collect()
    }

    fn draw(&self, rng: &mut Rng) -> Recipe {
        let mut recipes =
            std::iter::repeat_with(|| Recipe::random(self.input_nodes, rng)).take(DRAWS);
        recipes.find(|it| !self.dismissed.contains(&it.kind())).unwrap_or(Recipe::Reversed)
    }

    /// Gives up the kinds that took more than their share of work, and came to nothing or to far more
    /// than the best.
    fn dismiss(&mut self, jobs: &[Job], share: u64) {
        let costs = jobs.iter().filter_map(|job| Some(job.start.as_ref()?.cost));
        let Some(least) = costs.chain(self.record.map(|record| record.0)).min() else { return };
        let is_poor = |start: &Priced| start.cost - least > least * DISMISSED_PERCENT / 100;
        let wasted = jobs
            .iter()
            .filter(|job| job.spent > 2 * share && job.start.as_ref().is_none_or(is_poor));
        self.dismissed.extend(wasted.map(|job| job.recipe.kind()));
    }

    fn follow(&self, job: &mut Job, best: &Priced) -> Option<Priced> {
        let finish = |program: Expr| Some(self.objective.priced(tidy(&program, &self.objective)?));
        let (mut system, changes, nodes) = match job.recipe {
            Recipe::Expanded(changes) => (self.expanded.clone()?, changes, self.input_nodes),
            Recipe::Renested(kept, changes) => {
                let work = reading_work(&best.program, &job.context);
                let system =
                    job.step(work, |context| self.read(&best.program, kept, &mut context.budget));
                (system?, changes, best.size / 4)
            }
            Recipe::Reversed => {
                let outputs = best.program.items(best.program.root()).len();
                let reaches = REACHES
                    .into_iter()
                    .take_while(|&it| it as usize <= outputs && !job.context.is_stopped());
                let programs = reaches.filter_map(|reach| {
                    job.spent += READING_WORK * best.size;
                    adjoint::reversed(&best.program, reach)
                });
                return programs.filter_map(finish).min_by_key(|program| program.cost);
            }
        };
        let share = job.context.work_left();
        let nodes =
            if job.context.effort() == Effort::Quick { nodes.min(QUICK_NODES) } else { nodes };
        if let Some(wanted) = changes {
            let work = (share / 2).max(CHANGING_WORK * nodes);
            job.step(work, |context| system.change_variables(wanted, context));
        }
        let work = (share / 4).max(NESTING_WORK * nodes);
        finish(job.step(work, |context| horner::nest(&system, context))?)
    }

    /// The start after a first cycle, if it has any prospect and there is work enough for one.
    fn screen(&self, start: Priced, best: &Priced, job: &mut Job) -> Priced {
        let work = (job.context.work_left() / 2).min(LONGEST_CYCLE * start.size);
        if start.cost > HOPELESS * best.cost || work < SHORTEST_CYCLE * start.size {
            return start;
        }
        let mut walk = Walk::new(start);
        walk.cycle(&self.objective, &mut job.context.fork(work));
        job.spent += work;
        walk.current
    }

    fn read(&self, program: &Expr, kept: Kept, budget: &mut Budget) -> Option<System> {
        System::new(program, kept, &self.objective.relations, budget)
    }
}

fn reading_work(program: &Expr, context: &Context) -> u64 {
    context.work_left() / 2 + READING_WORK * program.nodes().len() as u64
}

/// The making of one start.
struct Job {
    recipe: Recipe,
    /// Its work is the job's share of a round, which the steps exceed on a large program.
    context: Context,
    spent: u64,
    start: Option<Priced>,
}

impl Job {
    /// Runs a step with this much work, and counts what it uses.
    fn step<T>(&mut self, work: u64, step: impl FnOnce(&mut Context) -> T) -> T {
        let mut context = self.context.fork(work);
        let result = step(&mut context);
        self.spent += work - context.work_left();
        result
    }
}
