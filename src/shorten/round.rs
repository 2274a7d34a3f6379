//! What the runner and the built-in rewrites tell each other during one iteration.

use std::sync::Arc;
use std::time::Duration;

use super::control::Alarm;
use super::extract::Best;

#[derive(Clone, Debug, Default)]
pub(crate) struct Round {
    /// The cheapest term when the iteration began.
    pub(crate) best: Option<Arc<Best>>,
    /// Whole programs for the input's class that this iteration has added, for `Cost::Operations`.
    pub(crate) proposals: Vec<Arc<Best>>,
    /// How much each searching rewrite may do, in units of about three nanoseconds.
    pub(crate) work: u64,
    pub(crate) alarm: Alarm,
    /// How long it last took to rebuild and extract, which a time limit must leave room for.
    pub(crate) wrap_up_per_node: Duration,
    /// The e-graph is at its node limit once it has handed out this many ids.
    pub(crate) id_limit: usize,
    /// Set by a rewrite that has more to try, so that a quiet iteration is not taken for saturation.
    pub(crate) unfinished: bool,
    /// What an explanation calls a merge by value, while a rule is writing terms.
    pub(crate) value_reason: Option<egg::Symbol>,
}

impl Round {
    /// Whether an e-graph of so many nodes can no longer be finished in time. Checking and printing a
    /// term take about as long again as extracting it.
    pub(crate) fn is_overdue(&self, nodes: usize) -> bool {
        let needed = || self.wrap_up_per_node.mul_f64(2.0 * nodes as f64);
        self.alarm.time_left().is_some_and(|left| left <= needed())
    }
}
