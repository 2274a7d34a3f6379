//! When a search stops: the limits of each effort, and the time to keep back for finishing.

use std::time::{Duration, Instant};

use super::engine::FIRST_MATCH_LIMIT;
use crate::shorten::extract::Choice;
use crate::shorten::{EGraph, Effort, StopReason};
use crate::work::Deadline;

/// The work of a pass in one iteration at normal effort: 0.1 to 0.2 s, so that a search takes a few seconds.
const NORMAL_WORK: u64 = 6_000_000;
/// An input of this many operations gets all of that, and a smaller one less by the square of its size.
const FULL_WORK_SIZE: u64 = 55;
/// Inputs up to this size are treated alike: a pass that uses all its work is done in a quarter of a second.
const SMALLEST_SIZE: u64 = 17;

/// A dense graph needs more room: the best formula for `complete:100` has 57 nodes for each edge.
const NODES_PER_EDGE: usize = 60;
const MOST_NODES_FOR_EDGES: usize = 300_000;

/// The limits of one search.
pub(in crate::shorten) struct Bounds {
    pub(in crate::shorten) effort: Effort,
    pub(in crate::shorten) node_limit: Option<usize>,
    pub(in crate::shorten) iter_limit: Option<usize>,
    pub(in crate::shorten) deadline: Deadline,
    pub(in crate::shorten) input_nodes: usize,
    pub(in crate::shorten) input_operations: u64,
    /// Of the graph, or 0 if there is none.
    pub(in crate::shorten) edges: usize,
}

impl Effort {
    /// Counted from the start of the search.
    pub(crate) fn iterations(self) -> usize {
        match self {
            Self::Quick => 10,
            Self::Normal => 30,
            Self::Thorough => 100,
        }
    }
}

/// Each takes the effort that the search has come to.
impl Bounds {
    pub(super) fn iterations(&self, effort: Effort) -> usize {
        match self.iter_limit {
            Some(limit) if effort == self.effort => limit,
            Some(limit) => limit.min(effort.iterations()),
            None => effort.iterations(),
        }
    }

    pub(super) fn nodes(&self, effort: Effort) -> usize {
        let new_nodes = match effort {
            Effort::Quick => 200_000,
            Effort::Normal => 500_000,
            Effort::Thorough => 3_000_000,
        };
        let for_graph = (NODES_PER_EDGE * self.edges).min(MOST_NODES_FOR_EDGES);
        self.node_limit.unwrap_or(self.input_nodes + new_nodes + for_graph)
    }

    /// The work of each pass in one iteration.
    pub(super) fn work(&self, effort: Effort) -> u64 {
        let size = self.input_operations.clamp(SMALLEST_SIZE, FULL_WORK_SIZE);
        let normal = NORMAL_WORK * size.pow(2) / FULL_WORK_SIZE.pow(2);
        match effort {
            Effort::Quick => normal * 2 / 5,
            Effort::Normal => normal,
            Effort::Thorough => 4 * NORMAL_WORK,
        }
    }
}

/// Tells when to stop adding to the e-graph, so that the search can still end within its limits.
pub(super) struct Fence {
    /// The e-graph is at its node limit once it has handed out this many ids.
    pub(super) id_limit: usize,
    deadline: Deadline,
    /// How long it last took to rebuild and extract.
    time_per_node: Duration,
    /// The nodes of the term that will have to be checked.
    best_nodes: usize,
    /// When this iteration began to apply its matches, if they are so many that egg has much to rebuild.
    applying_since: Option<Instant>,
}

impl Fence {
    pub(super) fn new(deadline: Deadline) -> Self {
        let time_per_node = Duration::ZERO;
        Self { id_limit: 0, deadline, time_per_node, best_nodes: 0, applying_since: None }
    }

    pub(super) fn time_extraction(&mut self, started: Instant, egraph: &EGraph, best: &Choice) {
        // The fixed costs of a tiny e-graph say nothing about a large one.
        const FEWEST_TELLING: usize = 1000;
        let nodes = egraph.nodes().len().max(FEWEST_TELLING);
        self.time_per_node = started.elapsed().div_f64(nodes as f64);
        self.best_nodes = best.expr.nodes().len();
    }

    pub(super) fn start_applying(&mut self, matches: usize) {
        self.applying_since = (matches >= FIRST_MATCH_LIMIT).then(Instant::now);
    }

    pub(super) fn is_full(&self, egraph: &EGraph) -> bool {
        egraph.nodes().len() >= self.id_limit
    }

    /// The deadline, brought forward by the time it takes to finish with what has been added so far.
    pub(super) fn early_deadline(&self, egraph: &EGraph) -> Deadline {
        let by_nodes = self.time_per_node.mul_f64((egraph.nodes().len() + self.best_nodes) as f64);
        // A rebuild cannot be interrupted, and takes about as long as making its unions did.
        let by_unions = self.applying_since.map_or(Duration::ZERO, |since| since.elapsed());
        self.deadline.brought_forward(by_nodes + by_unions)
    }

    /// Whether the e-graph can no longer be finished with in time, even in the deadline's grace.
    /// Checking and printing a term take about as long again as extracting it.
    pub(super) fn is_overdue(&self, egraph: &EGraph) -> bool {
        let needed = || self.time_per_node.mul_f64(2.0 * egraph.nodes().len() as f64);
        self.deadline.time_left().is_some_and(|left| left <= needed())
    }

    pub(super) fn reason_to_stop(&self, egraph: &EGraph) -> Option<StopReason> {
        if self.deadline.is_interrupted() {
            return Some(StopReason::Interrupted);
        }
        let is_late = self.early_deadline(egraph).has_passed() || self.is_overdue(egraph);
        is_late.then_some(StopReason::TimeLimit)
    }
}
