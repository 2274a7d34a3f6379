//! The passes for the fewest operations. Each proposes whole programs.

use crate::Limits;
use crate::circuit::{Horner, Walk};
use crate::expr::Expr;
use crate::graph::Dag;
use crate::methods::{End, sweep};
use crate::shorten::pass::Setting;
use crate::shorten::{Context, Cost, Effort, Equalities, Pass, Progress, Seeds};

/// An iteration's work, divided by these, gives each search's share in its own units.
const HORNER_DIVISOR: u64 = 2;
const REGROUP_DIVISOR: u64 = 6;

/// Work on one cycle of annealing, for each operation of the program. A cycle shorter than the fair
/// length spends as long on copying and extraction as on its search.
const SHORTEST_CYCLE: u64 = 20;
const FAIR_CYCLE: u64 = 500;
const LONGEST_CYCLE: u64 = 10_000;

/// A program this many times as long as the best has no prospect of catching up.
const HOPELESS: u64 = 3;

/// Saves up the work of several iterations for a step too large for one.
#[derive(Default)]
struct Allowance {
    debt: u64,
}

impl Allowance {
    /// The work to do now, if any: this iteration's share, or `least` on credit.
    fn draw(&mut self, share: u64, least: u64) -> Option<u64> {
        if self.debt >= share {
            self.debt -= share;
            return None;
        }
        self.debt += least.saturating_sub(share);
        Some(share.max(least))
    }
}

/// On a graph: one pass from each end, which keeps factors in path order.
pub(super) fn vertex_sweep(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    let graph = setting.graph.filter(|_| setting.cost == Cost::Operations)?;
    Some(Box::new(Sweep(Some(graph.clone()))))
}

struct Sweep(Option<Dag>);

impl Pass for Sweep {
    fn name(&self) -> &str {
        "vertex-sweep"
    }

    fn run(&mut self, _: &Seeds, _: &mut Context, found: &mut Equalities) -> Progress {
        let Some(graph) = self.0.take() else { return Progress::Done };
        let passes = [End::Sink, End::Source].map(|end| sweep(&graph, end, &Limits::default()));
        passes.into_iter().flatten().for_each(|program| found.propose(program));
        Progress::Done
    }
}

/// Where factors commute: Horner schemes of the input, as bracketed and as multiplied out.
pub(super) fn horner(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    (setting.cost == Cost::Operations && !setting.keeps_order)
        .then(|| Box::new(Nesting::default()) as _)
}

#[derive(Default)]
struct Nesting {
    forms: Option<Vec<Horner>>,
    rounds: u64,
    allowance: Allowance,
}

/// Whether the circuit searches can read a term.
fn is_arithmetic(expr: &Expr) -> bool {
    !expr.has_calls() && expr.items(expr.root()).len() == 1
}

impl Pass for Nesting {
    fn name(&self) -> &str {
        "horner"
    }

    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress {
        let rounds = match context.effort() {
            Effort::Quick => 2,
            Effort::Normal => 5,
            Effort::Thorough => 16,
        };
        if self.rounds >= rounds || !is_arithmetic(seeds.best()) {
            return Progress::Done;
        }
        self.rounds += 1;
        let share = context.work_left() / HORNER_DIVISOR;
        let forms =
            self.forms.get_or_insert_with(|| Horner::for_forms(seeds.best(), share, context));
        let least = forms.iter().map(Horner::least_work).sum();
        let Some(work) = self.allowance.draw(share, least) else { return Progress::Unfinished };

        let each = work / forms.len().max(1) as u64;
        let programs: Vec<Expr> = forms.iter_mut().map(|form| form.search(each, context)).collect();
        let fewest = programs.iter().chain([seeds.best()]).map(Expr::operations).min().unwrap_or(0);
        let mut programs = programs.into_iter();
        forms.retain(|_| {
            let promising = programs.next().filter(|it| it.operations() <= HOPELESS * fewest);
            promising.map(|program| found.propose(program)).is_some()
        });
        Progress::Unfinished
    }
}

/// Annealing by the laws of a ring, from the input and from each program that another pass finds.
pub(super) fn regroup(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    let regroup = Regroup {
        waiting: Vec::new(),
        walked: Vec::new(),
        fewest: u64::MAX,
        idle_cycles: 0,
        allowance: Allowance::default(),
        keeps_order: setting.keeps_order,
    };
    (setting.cost == Cost::Operations).then(|| Box::new(regroup) as _)
}

/// A tournament: every walk has a cycle, the better half go on, and so on until one is left.
struct Regroup {
    /// Those yet to have their cycle, the next last.
    waiting: Vec<Walk>,
    walked: Vec<Walk>,
    /// The operations of the best program that any walk has had.
    fewest: u64,
    idle_cycles: usize,
    allowance: Allowance,
    keeps_order: bool,
}

impl Regroup {
    fn enter(&mut self, program: &Expr) {
        if program.operations() < self.fewest {
            (self.fewest, self.idle_cycles) = (program.operations(), 0);
        }
        if !self.waiting.iter().any(|walk| walk.best() == program) {
            self.waiting.push(Walk::new(program.clone(), self.keeps_order));
        }
    }

    fn next_walk(&mut self) -> Option<Walk> {
        self.waiting.retain(|walk| walk.best().operations() <= HOPELESS * self.fewest);
        if self.waiting.is_empty() {
            self.walked.sort_by_key(|walk| walk.best().operations());
            self.walked.truncate(self.walked.len().div_ceil(2));
            std::mem::swap(&mut self.waiting, &mut self.walked);
        }
        self.waiting.sort_by_key(|walk| std::cmp::Reverse(walk.best().operations()));
        self.waiting.pop()
    }
}

impl Pass for Regroup {
    fn name(&self) -> &str {
        "regroup"
    }

    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress {
        if !is_arithmetic(seeds.best()) {
            return Progress::Done;
        }
        // The input, or what the extractor has made of the proposals and of other rules' work.
        if seeds.best().operations() < self.fewest {
            self.enter(seeds.best());
        }
        seeds.proposals().iter().for_each(|proposal| self.enter(proposal));
        let patience = context.effort().iterations() / 2;
        if self.idle_cycles >= patience || self.fewest == 0 {
            return Progress::Done;
        }
        let share = context.work_left() / REGROUP_DIVISOR;
        let half_of_run = share * patience as u64;
        let least = half_of_run.clamp(SHORTEST_CYCLE * self.fewest, FAIR_CYCLE * self.fewest);
        let Some(work) = self.allowance.draw(share, least) else { return Progress::Unfinished };
        let Some(mut walk) = self.next_walk() else { return Progress::Unfinished };

        walk.cycle(work.min(LONGEST_CYCLE * self.fewest), context);
        self.idle_cycles += 1;
        if walk.best().operations() < self.fewest {
            (self.fewest, self.idle_cycles) = (walk.best().operations(), 0);
            found.propose(walk.best().clone());
        }
        self.walked.push(walk);
        Progress::Unfinished
    }
}
