//! The saturation loop.
//!
//! An iteration has three phases. All rules look for equalities side by side: rewrites in the e-graph,
//! and passes in their seeds. What they found goes into the e-graph in the order of the rules. Then
//! the cheapest term is extracted, and it and the forms just made seed the next iteration.
//!
//! egg's own runner checks its limits only between rules, and this one between matches.

mod bounds;
mod credit;
mod engine;
mod fresh;
mod tracker;

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use egg::Id;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

pub(super) use self::bounds::Bounds;
use self::bounds::Fence;
pub(super) use self::engine::Engine;
use self::engine::Round;
use self::fresh::Form;
pub(super) use self::tracker::Tracker;
use super::facts::{BY_VALUE, SAME_VALUE};
use super::pass::Subterms;
use super::{Context, EGraph, Effort, Iteration, Progress, RuleReport, Seeds, StopReason};
use crate::equiv::Relations;
use crate::random::Rng;
use crate::shorten::extract::Choice;
use crate::work::Budget;

/// A rule, with what it has done so far.
struct Member {
    engine: Engine,
    report: RuleReport,
    /// Its own, so that its draws do not depend on the other rules.
    rng: Rng,
    /// Of the last iteration: the classes that it changed, and the programs that it proposed.
    changed: Vec<Id>,
    proposals: Vec<Choice>,
}

/// The e-nodes that one rule added in one iteration.
struct Batch {
    member: usize,
    ids: Range<usize>,
}

/// A search under way.
pub(super) struct Saturation<'a> {
    pub(super) egraph: EGraph,
    pub(super) tracker: Tracker<'a>,
    pub(super) iterations: Vec<Iteration>,
    members: Vec<Member>,
    bounds: Bounds,
    fence: Fence,
    relations: Arc<Relations>,
    batches: Vec<Batch>,
    subterms: Option<Arc<Subterms>>,
    subterms_seen: FxHashSet<u64>,
    forms: Vec<Form>,
}

impl<'a> Saturation<'a> {
    pub(super) fn new(
        mut egraph: EGraph,
        tracker: Tracker<'a>,
        engines: Vec<Engine>,
        bounds: Bounds,
        relations: Arc<Relations>,
        seed: u64,
    ) -> Self {
        egraph.rebuild();
        let member = |engine: Engine| Member {
            rng: Rng::for_name(seed, &engine.name()),
            report: RuleReport::new(engine.name()),
            engine,
            changed: Vec::new(),
            proposals: Vec::new(),
        };
        Self {
            egraph,
            tracker,
            iterations: Vec::new(),
            members: engines.into_iter().map(member).collect(),
            fence: Fence::new(bounds.deadline.clone()),
            bounds,
            relations,
            batches: Vec::new(),
            subterms: None,
            subterms_seen: FxHashSet::default(),
            forms: Vec::new(),
        }
    }

    pub(super) fn reports(&self) -> Vec<RuleReport> {
        self.members.iter().map(|member| member.report.clone()).collect()
    }

    /// Why it stopped, or `None` if it has arrived: `proceed` sees each finished iteration, and says
    /// whether to go on.
    pub(super) fn run(
        &mut self,
        proceed: &dyn Fn(&EGraph, &Iteration) -> bool,
    ) -> Option<StopReason> {
        let started = Instant::now();
        self.tracker.improve(&self.egraph, &[]);
        self.fence.time_extraction(started, &self.egraph, &self.tracker.best);
        let reason = self.run_at(self.bounds.effort.min(Effort::Normal), proceed)?;
        let is_cut_short = matches!(reason, StopReason::TimeLimit | StopReason::Interrupted);
        if self.bounds.effort <= Effort::Normal || is_cut_short {
            return Some(reason);
        }
        // With more work, the passes may make more of the seeds that they have had.
        (self.subterms, self.subterms_seen) = Default::default();
        self.run_at(self.bounds.effort, proceed)
    }

    fn run_at(
        &mut self,
        effort: Effort,
        proceed: &dyn Fn(&EGraph, &Iteration) -> bool,
    ) -> Option<StopReason> {
        let node_limit = self.bounds.nodes(effort);
        loop {
            let room = node_limit.saturating_sub(self.egraph.total_number_of_nodes());
            if self.members.is_empty() {
                return Some(StopReason::Saturated);
            } else if room == 0 {
                return Some(StopReason::NodeLimit);
            } else if self.iterations.len() >= self.bounds.iterations(effort) {
                return Some(StopReason::IterLimit);
            }
            let started = Instant::now();
            let extent = |egraph: &EGraph| (egraph.nodes().len(), egraph.number_of_classes());
            let before = extent(&self.egraph);
            self.fence.id_limit = before.0.saturating_add(room);

            let progress = self.find(effort, room);
            self.commit();
            let cut_short = self.fence.reason_to_stop(&self.egraph);
            let was_full = self.fence.is_full(&self.egraph);
            let changed = before != extent(&self.egraph);
            let improved_by = self.extract(before.0, changed, cut_short);

            let (nodes, classes) =
                (self.egraph.total_number_of_nodes(), self.egraph.number_of_classes());
            let best = self.tracker.size.clone();
            let iteration =
                Iteration { nodes, classes, best, improved_by, time: started.elapsed() };
            let goes_on = proceed(&self.egraph, &iteration);
            self.iterations.push(iteration);
            if !goes_on || cut_short.is_some() {
                return cut_short.filter(|_| goes_on);
            }
            // Rebuilding merges equal nodes, which may free enough room to be worth another iteration.
            let is_full = was_full && nodes >= node_limit - node_limit / 10;
            if is_full || self.members.iter().any(|member| member.engine.lacked_room()) {
                return Some(StopReason::NodeLimit);
            }
            if !changed && !self.resume_paused_rules() && progress == Progress::Done {
                return Some(StopReason::Saturated);
            }
        }
    }

    /// Lets every rule look for equalities, side by side.
    fn find(&mut self, effort: Effort, room: usize) -> Progress {
        let seeds = self.seeds();
        let deadline = self.fence.early_deadline(&self.egraph);
        let budget = Budget::until(self.bounds.work(effort), deadline.clone());
        let (egraph, iteration) = (&self.egraph, self.iterations.len());
        let input_nodes = self.iterations.first().map_or(egraph.total_size(), |first| first.nodes);
        let members = self.members.par_iter_mut().zip(seeds).with_max_len(1);
        let unfinished = members.map(|(member, seeds)| {
            let started = Instant::now();
            let context = Context { effort, ..Context::new(member.rng.next_u64(), budget.clone()) };
            let deadline = deadline.clone();
            let round = Round { egraph, iteration, input_nodes, room, deadline, seeds, context };
            let (matches, progress) = member.engine.find(round);
            member.report.matches += matches;
            member.report.time += started.elapsed();
            usize::from(progress == Progress::Unfinished)
        });
        if unfinished.sum::<usize>() > 0 { Progress::Unfinished } else { Progress::Done }
    }

    /// For each rule, the best term and what the other rules have just made.
    fn seeds(&mut self) -> Vec<Seeds> {
        let best_is_new = self.subterms.is_none();
        let subterms = self.subterms.get_or_insert_with(|| {
            Arc::new(Subterms::new(&self.tracker.best.expr, &mut self.subterms_seen))
        });
        let for_member = |(index, member): (usize, &Member)| {
            let forms = self.forms.iter().filter(|form| form.member != index);
            let others = self.members.iter().enumerate().filter(|(other, _)| *other != index);
            let proposals = others.flat_map(|(_, other)| &other.proposals);
            Seeds {
                subterms: Arc::clone(subterms),
                relations: Arc::clone(&self.relations),
                best_is_new,
                rewritten: forms.map(|form| form.term.expr.clone()).collect(),
                proposals: proposals.map(|proposal| proposal.expr.clone()).collect(),
                has_improved: member.report.improvements > 0,
            }
        };
        self.members.iter().enumerate().map(for_member).collect()
    }

    /// Puts what the rules found into the e-graph, in their order.
    fn commit(&mut self) {
        let matches = self.members.iter().map(|member| member.engine.pending_matches()).sum();
        self.fence.start_applying(matches);
        for (index, member) in self.members.iter_mut().enumerate() {
            let (started, first_id) = (Instant::now(), self.egraph.nodes().len());
            self.egraph.analysis.value_reason =
                Some(format!("{}{BY_VALUE}", member.report.name).into());
            (member.changed, member.proposals) =
                member.engine.commit(&mut self.egraph, &self.fence);
            member.report.applied += member.changed.len();
            member.report.time += started.elapsed();
            let ids = first_id..self.egraph.nodes().len();
            self.batches.extend((!ids.is_empty()).then_some(Batch { member: index, ids }));
        }
        self.egraph.analysis.value_reason = None;
        self.fence.start_applying(0);
    }

    /// Rebuilds, looks for a cheaper term, and picks the forms for the next iteration. Returns the
    /// names of the rules behind an improvement. This iteration's nodes begin at `first_id`.
    fn extract(
        &mut self,
        first_id: usize,
        changed: bool,
        cut_short: Option<StopReason>,
    ) -> Vec<String> {
        let started = Instant::now();
        // A union that joins nothing new still marks the e-graph as unfit to be searched.
        if changed || !self.egraph.clean {
            self.egraph.rebuild();
        }
        let earlier_forms = std::mem::take(&mut self.forms);
        // A formula that time cut off half written is not worth extracting from.
        let is_abandoned = cut_short == Some(StopReason::TimeLimit)
            && self.members.iter().all(|member| member.changed.is_empty());
        let proposals: Vec<_> = self.members.iter().flat_map(|member| &member.proposals).collect();
        if (!changed && proposals.is_empty()) || is_abandoned {
            return Vec::new();
        }
        let beaten = self.tracker.improve(&self.egraph, &proposals);
        self.fence.time_extraction(started, &self.egraph, &self.tracker.best);
        if cut_short.is_none() && self.members.iter().any(|member| member.engine.is_pass()) {
            let latest = self.batches.iter().filter(|batch| batch.ids.start >= first_id);
            let latest = latest.map(|batch| (batch, self.members[batch.member].engine.is_pass()));
            self.forms = fresh::forms(&self.egraph, &self.tracker, &earlier_forms, latest);
        }
        let Some(beaten) = beaten else { return Vec::new() };
        self.subterms = None;
        self.credit(&beaten)
    }

    /// Credits the rules behind the best term, and returns their names. If it has no nodes that the
    /// term that it has beaten lacks, it came of unions alone.
    fn credit(&mut self, beaten: &Choice) -> Vec<String> {
        let mut authors = credit::authors(&self.egraph, &self.tracker, beaten, &self.batches);
        if authors.is_empty() {
            let classes = self.tracker.best.nodes_by_class(&self.egraph);
            let is_in_best = |&id: &Id| classes.contains_key(&self.egraph.find(id));
            let has_part = |&index: &usize| self.members[index].changed.iter().any(is_in_best);
            authors.extend((0..self.members.len()).filter(has_part));
        }
        authors.iter().for_each(|&index| self.members[index].report.improvements += 1);
        let names = authors.iter().map(|&index| self.members[index].report.name.clone());
        if authors.is_empty() { vec![SAME_VALUE.to_owned()] } else { names.collect() }
    }

    /// Returns `true` if any rule was paused.
    fn resume_paused_rules(&mut self) -> bool {
        let finished = self.iterations.len();
        self.members.iter_mut().fold(false, |any, member| member.engine.resume(finished) | any)
    }
}
