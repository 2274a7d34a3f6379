//! The rewrites for the fewest operations. Each proposes whole programs for the input's class.

use super::strategy::{Start, Strategy};
use super::writer::Writer;
use crate::Limits;
use crate::circuit::{Control, Horner, Walk};
use crate::expr::Expr;
use crate::graph::Dag;
use crate::methods::{End, sweep};
use crate::shorten::extract::Best;
use crate::shorten::{Cost, Effort, Rewrite};

/// An iteration's work, divided by these, gives each search's share in its own units.
const HORNER_DIVISOR: u64 = 8;
const REGROUP_DIVISOR: u64 = 30;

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
pub(crate) fn vertex_sweep(start: &Start<'_>) -> Option<Rewrite> {
    let graph = start.graph.filter(|_| start.cost == Cost::Operations)?;
    Sweep(Some(graph.clone())).into_rewrite("vertex-sweep")
}

struct Sweep(Option<Dag>);

impl Strategy for Sweep {
    fn apply(&mut self, best: &Best, mut writer: Writer<'_>) {
        let Some(graph) = self.0.take() else { return };
        let passes = [End::Sink, End::Source].map(|end| sweep(&graph, end, &Limits::default()));
        let mut programs: Vec<Expr> = passes.into_iter().flatten().collect();
        programs.sort_by_key(Expr::operations);
        programs.iter().for_each(|program| writer.propose(best.root(), program));
    }
}

/// Where factors commute: Horner schemes of the input, as bracketed and as multiplied out.
pub(crate) fn horner(start: &Start<'_>) -> Option<Rewrite> {
    let rounds = match start.effort {
        Effort::Quick => 2,
        Effort::Normal => 5,
        Effort::Thorough => 16,
    };
    let nesting = Nesting {
        forms: None,
        rounds_left: rounds,
        allowance: Allowance::default(),
        seed: start.seed,
    };
    (start.cost == Cost::Operations && !start.keeps_order)
        .then(|| nesting.into_rewrite("horner"))?
}

struct Nesting {
    forms: Option<Vec<Horner>>,
    rounds_left: u64,
    allowance: Allowance,
    seed: u64,
}

impl Strategy for Nesting {
    fn apply(&mut self, best: &Best, mut writer: Writer<'_>) {
        let Some(rounds_left) = self.rounds_left.checked_sub(1) else { return };
        self.rounds_left = rounds_left;
        let round = writer.round();
        round.unfinished = true;
        let (share, alarm) = (round.work / HORNER_DIVISOR, round.alarm.clone());
        let stop = || alarm.has_rung();
        let mut control = Control::new(self.seed ^ rounds_left, &stop);
        let forms =
            self.forms.get_or_insert_with(|| Horner::for_forms(&best.expr, share, &control));
        let least = forms.iter().map(Horner::least_work).sum();
        let Some(work) = self.allowance.draw(share, least) else { return };

        let each = work / forms.len().max(1) as u64;
        let programs: Vec<Expr> =
            forms.iter_mut().map(|form| form.search(each, &mut control)).collect();
        let fewest = programs.iter().chain([&best.expr]).map(Expr::operations).min().unwrap_or(0);
        let mut programs = programs.into_iter();
        forms.retain(|_| {
            let promising = programs.next().filter(|it| it.operations() <= HOPELESS * fewest);
            promising.inspect(|program| writer.propose(best.root(), program)).is_some()
        });
    }
}

/// Annealing by the laws of a ring, from the input and from each program that another rewrite finds.
pub(crate) fn regroup(start: &Start<'_>) -> Option<Rewrite> {
    let regroup = Regroup {
        waiting: Vec::new(),
        walked: Vec::new(),
        fewest: u64::MAX,
        idle_cycles: 0,
        patience: start.effort.iterations() / 2,
        allowance: Allowance::default(),
        seed: !start.seed,
    };
    (start.cost == Cost::Operations).then(|| regroup.into_rewrite("regroup"))?
}

/// A tournament: every walk has a cycle, the better half go on, and so on until one is left.
struct Regroup {
    /// Those yet to have their cycle, the next last.
    waiting: Vec<Walk>,
    walked: Vec<Walk>,
    /// The operations of the best program that any walk has had.
    fewest: u64,
    idle_cycles: usize,
    patience: usize,
    allowance: Allowance,
    seed: u64,
}

impl Regroup {
    fn enter(&mut self, program: &Expr, keeps_order: bool) {
        if program.operations() < self.fewest {
            (self.fewest, self.idle_cycles) = (program.operations(), 0);
        }
        if !self.waiting.iter().any(|walk| walk.best() == program) {
            self.waiting.push(Walk::new(program.clone(), keeps_order));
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

impl Strategy for Regroup {
    fn apply(&mut self, best: &Best, mut writer: Writer<'_>) {
        let keeps_order = writer.keeps_order();
        let round = writer.round();
        // The input, or what the extractor has made of the proposals and of other rules' work.
        if best.expr.operations() < self.fewest {
            self.enter(&best.expr, keeps_order);
        }
        round.proposals.iter().for_each(|proposal| self.enter(&proposal.expr, keeps_order));
        if self.idle_cycles >= self.patience || self.fewest == 0 {
            return;
        }
        round.unfinished = true;
        let share = round.work / REGROUP_DIVISOR;
        let half_of_run = share * self.patience as u64;
        let least = half_of_run.clamp(SHORTEST_CYCLE * self.fewest, FAIR_CYCLE * self.fewest);
        let Some(work) = self.allowance.draw(share, least) else { return };
        let Some(mut walk) = self.next_walk() else { return };

        let alarm = round.alarm.clone();
        let stop = || alarm.has_rung();
        self.seed = self.seed.wrapping_add(1);
        walk.cycle(work.min(LONGEST_CYCLE * self.fewest), &mut Control::new(self.seed, &stop));
        self.idle_cycles += 1;
        if walk.best().operations() < self.fewest {
            (self.fewest, self.idle_cycles) = (walk.best().operations(), 0);
            writer.propose(best.root(), walk.best());
        }
        self.walked.push(walk);
    }
}
