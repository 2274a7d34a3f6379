//! The saturation loop. egg's own checks its limits only between rules, and this one between matches.

use std::sync::Arc;
use std::time::{Duration, Instant};

use egg::SearchMatches;

use super::control::Alarm;
use super::extract::Best;
use super::facts::BY_VALUE;
use super::{EGraph, Iteration, Rewrite, RuleReport, StopReason, Term};
use crate::expr::Size;

/// A rule with more matches than this applies none and sits out some iterations, so that it cannot crowd out the
/// rest. The allowance and the pause both double each time.
const FIRST_MATCH_LIMIT: usize = 2000;
const FIRST_PAUSE: usize = 2;

/// When to stop.
#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    pub(crate) nodes: usize,
    pub(crate) iterations: usize,
    pub(crate) work_per_iteration: u64,
    pub(crate) alarm: Alarm,
}

struct Scheduled {
    rewrite: Rewrite,
    times_paused: usize,
    paused_until: usize,
}

pub(crate) struct Runner {
    pub(crate) egraph: EGraph,
    pub(crate) reports: Vec<RuleReport>,
    pub(crate) iterations: Vec<Iteration>,
    rules: Vec<Scheduled>,
    bounds: Bounds,
    /// When this iteration began to apply its matches, if they are so many that egg has much to rebuild.
    applying_since: Option<Instant>,
}

/// What the caller of [`Runner::run`] does between iterations.
pub(crate) trait Observer {
    /// The cheapest term so far, looked for anew if the e-graph has `changed`.
    fn best(&mut self, egraph: &EGraph, changed: bool) -> (Arc<Best>, Size);

    /// Hears of a finished iteration, and says whether to go on.
    fn proceed(&mut self, egraph: &EGraph, iteration: &Iteration) -> bool;
}

impl Runner {
    pub(crate) fn new(mut egraph: EGraph, rewrites: Vec<Rewrite>, bounds: Bounds) -> Self {
        egraph.rebuild();
        let report = |rewrite: &Rewrite| RuleReport {
            name: rewrite.name.to_string(),
            matches: 0,
            applied: 0,
            time: Duration::ZERO,
        };
        Self {
            egraph,
            reports: rewrites.iter().map(report).collect(),
            iterations: Vec::new(),
            rules: rewrites
                .into_iter()
                .map(|rewrite| Scheduled { rewrite, times_paused: 0, paused_until: 0 })
                .collect(),
            bounds,
            applying_since: None,
        }
    }

    /// Why it stopped, or `None` if the observer said to.
    pub(crate) fn run(&mut self, observer: &mut dyn Observer) -> Option<StopReason> {
        let started = Instant::now();
        let mut best = observer.best(&self.egraph, true).0;
        self.note_wrap_up(started);
        loop {
            let nodes = self.egraph.total_number_of_nodes();
            if self.rules.is_empty() {
                return Some(StopReason::Saturated);
            } else if nodes >= self.bounds.nodes {
                return Some(StopReason::NodeLimit);
            } else if self.iterations.len() >= self.bounds.iterations {
                return Some(StopReason::IterLimit);
            }
            let started = Instant::now();
            let before = (self.egraph.nodes().len(), self.egraph.number_of_classes());
            self.egraph.analysis.round.best = Some(best);
            let alarm = self.early_alarm();
            let round = &mut self.egraph.analysis.round;
            round.work = self.bounds.work_per_iteration;
            round.alarm = alarm;
            round.id_limit = before.0.saturating_add(self.bounds.nodes - nodes);
            round.unfinished = false;
            round.proposals.clear();

            let applied = self.search_and_apply(nodes);
            let (cut_short, was_full) = (self.reason_to_stop(), is_full(&self.egraph));
            let changed = before != (self.egraph.nodes().len(), self.egraph.number_of_classes());
            let wrapping_up = Instant::now();
            // A union that joins nothing new still marks the e-graph as unfit to be searched.
            if changed || !self.egraph.clean {
                self.egraph.rebuild();
            }
            let size;
            // A formula that time cut off half written is not worth extracting from.
            let is_abandoned = cut_short == Some(StopReason::TimeLimit) && applied == 0;
            (best, size) = observer.best(&self.egraph, changed && !is_abandoned);
            if changed {
                self.note_wrap_up(wrapping_up);
            }

            let (nodes, classes) =
                (self.egraph.total_number_of_nodes(), self.egraph.number_of_classes());
            let iteration = Iteration { nodes, classes, best: size, time: started.elapsed() };
            let proceed = observer.proceed(&self.egraph, &iteration);
            self.iterations.push(iteration);
            if !proceed || cut_short.is_some() {
                return cut_short.filter(|_| proceed);
            }
            // Rebuilding merges equal nodes, which may free enough room to be worth another pass.
            if was_full && nodes >= self.bounds.nodes - self.bounds.nodes / 10 {
                return Some(StopReason::NodeLimit);
            }
            if !changed && !self.resume_paused_rules() && !self.egraph.analysis.round.unfinished {
                return Some(StopReason::Saturated);
            }
        }
    }

    /// Gives the number of applications that changed the e-graph.
    fn search_and_apply(&mut self, nodes: usize) -> usize {
        let iteration = self.iterations.len();
        let rewrites: Vec<Rewrite> = self.rules.iter().map(|rule| rule.rewrite.clone()).collect();
        let mut found = Vec::with_capacity(rewrites.len());
        for ((rewrite, rule), report) in rewrites.iter().zip(&mut self.rules).zip(&mut self.reports)
        {
            let started = Instant::now();
            let mut matches = Vec::new();
            if iteration >= rule.paused_until {
                let doubled = |first: usize| first << rule.times_paused.min(20);
                // A large input is no sign of a greedy rule.
                let limit = doubled(
                    FIRST_MATCH_LIMIT
                        .max(self.iterations.first().map_or(nodes, |first| first.nodes)),
                );
                let count;
                (matches, count) = search(&self.egraph, rewrite, limit);
                report.matches += count;
                if count >= limit {
                    rule.paused_until = iteration + 1 + doubled(FIRST_PAUSE);
                    rule.times_paused += 1;
                    matches.clear();
                }
            }
            report.time += started.elapsed();
            found.push(matches);
        }
        let count: usize = found.iter().flatten().map(|matches| matches.substs.len()).sum();
        self.applying_since = (count >= FIRST_MATCH_LIMIT).then(Instant::now);
        let mut total = 0;
        for (index, (rewrite, matches)) in rewrites.iter().zip(found).enumerate() {
            let started = Instant::now();
            self.egraph.analysis.round.value_reason =
                Some(format!("{}{BY_VALUE}", rewrite.name).into());
            let applied = self.apply(rewrite, matches);
            self.reports[index].applied += applied;
            total += applied;
            self.egraph.analysis.round.value_reason = None;
            self.reports[index].time += started.elapsed();
        }
        self.applying_since = None;
        total
    }

    fn apply(&mut self, rewrite: &Rewrite, matches: Vec<SearchMatches<'_, Term>>) -> usize {
        let mut applied = 0;
        for SearchMatches { eclass, substs, ast } in matches {
            for subst in substs {
                self.egraph.analysis.round.alarm = self.early_alarm();
                if is_full(&self.egraph) || self.egraph.analysis.round.alarm.has_rung() {
                    return applied;
                }
                let one = SearchMatches { eclass, substs: vec![subst], ast: ast.clone() };
                applied += rewrite.apply(&mut self.egraph, &[one]).len();
            }
        }
        applied
    }

    /// Says whether there were any.
    fn resume_paused_rules(&mut self) -> bool {
        let finished = self.iterations.len();
        let paused = self.rules.iter_mut().map(|rule| std::mem::take(&mut rule.paused_until));
        paused.filter(|&until| until >= finished).count() > 0
    }

    fn reason_to_stop(&self) -> Option<StopReason> {
        let round = &self.egraph.analysis.round;
        let is_overdue = round.is_overdue(self.egraph.nodes().len());
        round.alarm.reason().or(is_overdue.then_some(StopReason::TimeLimit))
    }

    fn note_wrap_up(&mut self, started: Instant) {
        // The fixed costs of a tiny e-graph say nothing about a large one.
        const FEWEST_TELLING: usize = 1000;
        let (time, nodes) = (started.elapsed(), self.egraph.nodes().len());
        self.egraph.analysis.round.wrap_up_per_node =
            time.div_f64(nodes.max(FEWEST_TELLING) as f64);
    }

    /// The alarm, set forward by the time it takes to finish with what has been added so far.
    fn early_alarm(&self) -> Alarm {
        let (alarm, round) = (&self.bounds.alarm, &self.egraph.analysis.round);
        let checked = round.best.as_ref().map_or(0, |best| best.expr.nodes().len());
        let by_nodes = round.wrap_up_per_node.mul_f64((self.egraph.nodes().len() + checked) as f64);
        // A rebuild cannot be interrupted, and takes about as long as making its unions did.
        let by_unions = self.applying_since.map_or(Duration::ZERO, |since| since.elapsed());
        let reserve = by_nodes + by_unions;
        match alarm.deadline.and_then(|deadline| deadline.checked_sub(reserve)) {
            Some(early) => Alarm {
                deadline: Some(early),
                grace: alarm.grace.saturating_add(reserve),
                ..alarm.clone()
            },
            None => alarm.clone(),
        }
    }
}

pub(crate) fn is_full(egraph: &EGraph) -> bool {
    egraph.nodes().len() >= egraph.analysis.round.id_limit
}

/// Up to `limit` matches, and their number.
fn search<'a>(
    egraph: &EGraph,
    rewrite: &'a Rewrite,
    limit: usize,
) -> (Vec<SearchMatches<'a, Term>>, usize) {
    let (mut found, mut count) = (Vec::new(), 0);
    let classes = egraph.classes().map(|class| class.id);
    for (position, class) in classes.enumerate() {
        if count >= limit || (position % 64 == 0 && egraph.analysis.round.alarm.has_rung()) {
            break;
        }
        if let Some(matches) =
            rewrite.searcher.search_eclass_with_limit(egraph, class, limit - count)
        {
            count += matches.substs.len();
            found.push(matches);
        }
    }
    (found, count)
}
