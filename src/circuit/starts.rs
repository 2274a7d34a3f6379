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
use super::system::{Kept, Substitutions, System};
use super::walk::Walk;
use super::{adjoint, horner};
use crate::expr::Expr;
use crate::random::Rng;
use crate::work::Context;

/// The starts in a round. The number is fixed, so that the result does not depend on the threads.
const STARTS: usize = 4;

/// How many of those are passed on, at most.
const PASSED_ON: usize = 2;

/// The least work for each node of the source: to multiply it out and factor it, to change variables,
/// and to order them. These suffice for an expanded polynomial with a few dozen variables.
const READING_WORK: u64 = 64;
const CHANGING_WORK: u64 = 500;
const NESTING_WORK: u64 = 200;

/// A first cycle is given only if it would have this much work for each operation, and at most that.
const SHORTEST_CYCLE: u64 = 300;
const LONGEST_CYCLE: u64 = 20_000;

/// A start that costs this many times as much as the best has no prospect of catching up.
const HOPELESS: u64 = 3;

/// The reaches that are tried when accumulating in reverse. It pays only where few outputs share a part.
const REACHES: [u32; 5] = [1, 2, 3, 6, 12];

/// A way to write a program anew.
#[derive(Clone, Copy, Debug)]
enum Recipe {
    /// The input multiplied out, then with changes of variable if given, as a Horner scheme.
    Expanded(Option<Substitutions>),
    /// The same for the best program so far, with some of its parts kept.
    Renested(Kept, Option<Substitutions>),
    /// The best program so far, accumulated in reverse.
    Reversed,
}

impl Recipe {
    const FIRST: [Self; STARTS] = [
        Self::Expanded(Some(Substitutions {
            least_gain: 3,
            drops_directions: true,
            favours_powers: false,
            piecemeal: false,
        })),
        Self::Expanded(None),
        Self::Renested(Kept::Brackets, None),
        Self::Reversed,
    ];

    fn random(rng: &mut Rng) -> Self {
        let wanted = Substitutions {
            least_gain: 2 << rng.below(3),
            drops_directions: rng.below(2) == 0,
            favours_powers: rng.below(2) == 0,
            piecemeal: rng.below(2) == 0,
        };
        let changes = (rng.below(3) > 0).then_some(wanted);
        match rng.below(8) {
            0 => Self::Reversed,
            1 => Self::Renested(Kept::Brackets, changes),
            2 => Self::Renested(Kept::Shared(2 + rng.below(3) as u32), changes),
            3 => Self::Renested(Kept::Nothing, changes),
            _ => Self::Expanded(changes),
        }
    }
}

/// The search for starts. Factors must commute.
pub(crate) struct Starts {
    objective: Objective,
    /// The input's nodes, once it has been seen.
    input_nodes: u64,
    /// The input multiplied out, unless that is too large.
    expanded: Option<System>,
    /// The least cost that a start has had, and its recipe.
    record: Option<(u64, Recipe)>,
    allowance: Allowance,
}

impl Starts {
    pub(crate) fn new(objective: Objective) -> Self {
        Self {
            objective,
            input_nodes: 0,
            expanded: None,
            record: None,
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
            self.expanded = self.read(&source.program, Kept::Nothing, context);
        }
        let least_work = STARTS as u64 * NESTING_WORK * self.input_nodes;
        self.allowance.count_round(context.work_left().max(least_work));

        let share = context.work_left() / STARTS as u64;
        let job = |place: usize| {
            let recipe = match self.record {
                _ if is_first => Recipe::FIRST[place],
                Some((_, recipe)) if place == 0 => recipe,
                _ => Recipe::random(&mut context.rng),
            };
            (recipe, context.fork(share))
        };
        let jobs: Vec<(Recipe, Context)> = (0..STARTS).map(job).collect();
        let made = jobs.into_par_iter().with_max_len(1).filter_map(|(recipe, mut context)| {
            let start = self.follow(recipe, &source, &mut context)?;
            let start = self.screen(start, &source, &mut context)?;
            Some((start, recipe))
        });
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

    fn follow(&self, recipe: Recipe, best: &Priced, context: &mut Context) -> Option<Priced> {
        let finish = |program: Expr| Some(self.objective.priced(tidy(&program, &self.objective)?));
        let (mut system, changes, nodes) = match (recipe, &self.expanded) {
            (Recipe::Expanded(changes), Some(system)) => {
                (system.clone(), changes, self.input_nodes)
            }
            (Recipe::Expanded(_), None) => return None,
            (Recipe::Renested(kept, changes), _) => {
                (self.read(&best.program, kept, context)?, changes, best.size / 4)
            }
            (Recipe::Reversed, _) => {
                let outputs = best.program.items(best.program.root()).len();
                let reaches = REACHES
                    .into_iter()
                    .take_while(|&it| it as usize <= outputs && !context.is_stopped());
                let programs = reaches.filter_map(|reach| adjoint::reversed(&best.program, reach));
                return programs.filter_map(finish).min_by_key(|program| program.cost);
            }
        };
        let share = context.work_left();
        if let Some(wanted) = changes {
            system.change_variables(
                wanted,
                &mut context.fork((share / 2).max(CHANGING_WORK * nodes)),
            );
        }
        finish(horner::nest(&system, &mut context.fork((share / 4).max(NESTING_WORK * nodes)))?)
    }

    /// The start after a first cycle, if there is work enough for one. `None` if it is hopeless.
    fn screen(&self, start: Priced, best: &Priced, context: &mut Context) -> Option<Priced> {
        let work = (context.work_left() / 2).min(LONGEST_CYCLE * start.size);
        if start.cost > HOPELESS * best.cost || context.is_stopped() {
            return None;
        } else if work < SHORTEST_CYCLE * start.size {
            return Some(start);
        }
        let mut walk = Walk::new(start);
        walk.cycle(&self.objective, &mut context.fork(work));
        Some(walk.current)
    }

    fn read(&self, program: &Expr, kept: Kept, context: &Context) -> Option<System> {
        let work = context.work_left() / 2 + READING_WORK * program.nodes().len() as u64;
        System::new(program, kept, &self.objective.relations, &mut context.budget.portion(work))
    }
}
