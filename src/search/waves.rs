//! Refining many problems at once, in waves of moves that run side by side.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::memo::{EntryId, Estimate};
use super::{Search, Space};
use crate::work::Budget;

/// A wave aims at this much work, about 3 ms: long enough to hide the waking of threads, and short
/// enough that the most urgent problems still come first.
const WAVE_WORK: u64 = 200_000;
/// Bounds on its number of moves.
pub(super) const SMALLEST_WAVE: usize = 8;
const LARGEST_WAVE: usize = 256;
/// The work of scheduling one move.
const WORK_PER_JOB: u64 = 10;

/// A problem on the way from its present strength to `goal`.
pub(super) struct Task<S: Space> {
    problem: S::Problem,
    goal: u32,
    phase: Phase,
    /// How many of its parts have yet to reach the strength that it asked for.
    awaited: usize,
    /// The problems that it is a part of, and the strength that each waits for.
    waiting: Vec<(EntryId, u32)>,
}

/// The stages of one strength.
#[derive(Clone, Copy)]
enum Phase {
    /// Making more moves, and then refining the best of them.
    Widen,
    /// Giving a rival the leader's strength. It has the cost that the leader had before, and its branch.
    Challenge(f64, usize),
    Close,
}

/// One move of one problem.
struct Job<M> {
    id: EntryId,
    how: M,
    /// For a move made before: its branch, and the strength that its parts are to reach.
    trial: Option<(usize, u32)>,
}

enum Outcome<S: Space> {
    /// A new move's own cost and its parts.
    Estimates(f64, Vec<Estimate<S>>),
    Parts(Vec<S::Problem>),
}

impl<S: Space> Search<S> {
    /// Searches until the budget is spent or everything is solved.
    pub(crate) fn run(&mut self, budget: &mut Budget) {
        self.wake_weakest_roots();
        while budget.left() > 0 && !budget.is_stopped() && !self.memo.is_full() {
            if self.ready.is_empty() && !self.wake_weakest_roots() {
                break;
            }
            let work = self.wave(budget);
            _ = budget.spend(work);
        }
        // What unfinished parts have gained passes up to the roots.
        let mut unfinished: Vec<EntryId> = self.ready.clone();
        let mut visited = FxHashSet::default();
        while let Some(id) = unfinished.pop() {
            if self.memo.refresh(id) | visited.insert(id) {
                unfinished.extend(self.tasks[&id].waiting.iter().map(|&(whole, _)| whole));
            }
        }
    }

    /// Asks the unsolved roots of the least strength for one more. Returns `false` if there are none.
    fn wake_weakest_roots(&mut self) -> bool {
        let open = self.roots.iter().filter(|root| self.memo.needs(root.1, u32::MAX));
        let Some(least) = open.map(|root| self.memo[root.1].strength).min() else { return false };
        for index in (0..self.roots.len()).rev() {
            let id = self.roots[index].1;
            if self.memo.needs(id, least + 1) && !self.tasks.contains_key(&id) {
                self.request(id, self.roots[index].0.clone(), least + 1);
            }
        }
        true
    }

    fn request(&mut self, id: EntryId, problem: S::Problem, goal: u32) -> &mut Task<S> {
        let task = self.tasks.entry(id).or_insert_with(|| {
            self.ready.push(id);
            Task { problem, goal, phase: Phase::Widen, awaited: 0, waiting: Vec::new() }
        });
        task.goal = task.goal.max(goal);
        task
    }

    /// Makes the moves that the most urgent problems ask for, and returns the work done.
    fn wave(&mut self, budget: &Budget) -> u64 {
        let mut jobs = Vec::new();
        while jobs.len() < self.wave_size
            && let Some(id) = self.ready.pop()
        {
            self.advance(id, &mut jobs);
        }
        let outcomes: Vec<(Option<Outcome<S>>, u64)> = (jobs.par_iter().with_max_len(4))
            .map(|job| {
                let mut work = WORK_PER_JOB;
                ((!budget.is_stopped()).then(|| self.make(job, &mut work)).flatten(), work)
            })
            .collect();
        let work = 1 + outcomes.iter().map(|outcome| outcome.1).sum::<u64>();
        let affordable = (jobs.len() as u64 * WAVE_WORK / work) as usize;
        self.wave_size = affordable.clamp(SMALLEST_WAVE, LARGEST_WAVE);

        let mut trials = Vec::new();
        for (job, (outcome, _)) in jobs.iter().zip(outcomes) {
            trials.push(match outcome {
                Some(Outcome::Estimates(own_cost, parts)) => {
                    self.memo.add_branch(job.id, job.how, own_cost, parts);
                    Vec::new()
                }
                Some(Outcome::Parts(parts)) => parts,
                None => Vec::new(),
            });
        }
        // Backwards, so that the most urgent come out on top again.
        for (position, (job, parts)) in jobs.iter().zip(trials).enumerate().rev() {
            if let Some((branch, goal)) = job.trial {
                self.await_parts(job.id, branch, goal, parts);
            }
            let is_its_first = position == 0 || jobs[position - 1].id != job.id;
            self.ready.extend((is_its_first && self.tasks[&job.id].awaited == 0).then_some(job.id));
        }
        work
    }

    fn make(&self, job: &Job<S::Move>, work: &mut u64) -> Option<Outcome<S>> {
        let (problem, fallback) = (&self.tasks[&job.id].problem, &self.memo[job.id].fallback);
        let (own_cost, parts) = self.space.split(problem, fallback, job.how, work)?;
        if job.trial.is_some() {
            return Some(Outcome::Parts(parts));
        }
        let estimates = parts.iter().map(|part| self.memo.estimate(&self.space, part, work));
        Some(Outcome::Estimates(own_cost, estimates.collect()))
    }

    fn await_parts(&mut self, id: EntryId, branch: usize, goal: u32, parts: Vec<S::Problem>) {
        let ids = self.memo[id].branches[branch].parts.clone();
        for (problem, part) in parts.into_iter().zip(ids) {
            if self.memo.needs(part, goal) && part != id {
                self.request(part, problem, goal).waiting.push((id, goal));
                self.tasks.entry(id).and_modify(|task| task.awaited += 1);
            }
        }
    }

    /// Takes a problem through its phases until it has moves to make, which are appended, or is done.
    fn advance(&mut self, id: EntryId, jobs: &mut Vec<Job<S::Move>>) {
        let first_job = jobs.len();
        while jobs.len() == first_job
            && let Some(task) = self.tasks.get_mut(&id)
        {
            let strength = self.memo[id].strength + 1;
            let mut trials: Vec<(usize, u32)> = Vec::new();
            match task.phase {
                Phase::Widen => {
                    let room = (self.wave_size - first_job).max(SMALLEST_WAVE);
                    let moves = self.memo.take_moves(&self.space, id, &task.problem, room);
                    if !moves.is_empty() {
                        return jobs.extend(moves.into_iter().map(|how| Job {
                            id,
                            how,
                            trial: None,
                        }));
                    }
                    let ranked = self.memo.ranked(id);
                    let handicap = |rank: usize| usize::BITS - rank.leading_zeros();
                    let goals = (0..).map(|rank| strength.saturating_sub(handicap(rank)));
                    let branches = ranked.iter().map(|&(_, branch)| branch);
                    trials.extend(branches.zip(goals.take_while(|&goal| goal > 0)));
                    let challenge = |&(cost, leader)| Phase::Challenge(cost, leader);
                    task.phase = ranked.first().map_or(Phase::Close, challenge);
                }
                Phase::Challenge(cost_before, leader) => {
                    // The leader has had one strength more, so a rival is measured against its earlier cost.
                    let rival = self.memo.ranked(id).into_iter().find(|rival| rival.1 != leader);
                    let rival = rival.filter(|rival| rival.0 < cost_before);
                    trials.extend(rival.map(|(_, branch)| (branch, strength)));
                    task.phase = Phase::Close;
                }
                Phase::Close => {
                    task.phase = Phase::Widen;
                    self.complete(id, strength);
                }
            }
            trials.retain(|&(branch, goal)| self.memo.is_worth_refining(id, branch, goal));
            let job = |trial: (usize, u32)| Job {
                id,
                how: self.memo[id].branches[trial.0].how,
                trial: Some(trial),
            };
            jobs.extend(trials.into_iter().map(job));
        }
    }

    /// Records that a problem has reached a strength, and wakes the problems that waited only for that.
    fn complete(&mut self, id: EntryId, strength: u32) {
        self.memo.refresh(id);
        self.memo[id].strength = strength;
        let Some(mut task) = self.tasks.remove(&id) else { return };
        task.waiting.retain(|&(whole, goal)| {
            let still_waits = self.memo.needs(id, goal);
            if let Some(waiter) = self.tasks.get_mut(&whole).filter(|_| !still_waits) {
                waiter.awaited -= 1;
                self.ready.extend((waiter.awaited == 0).then_some(whole));
            }
            still_waits
        });
        if self.memo.needs(id, task.goal) {
            self.tasks.insert(id, task);
        }
    }
}
