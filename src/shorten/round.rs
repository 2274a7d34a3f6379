//! What the runner and the built-in rewrites tell each other during one iteration.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::StopReason;
use super::extract::Best;

/// Reasons from outside to stop at once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alarm {
    pub(crate) deadline: Option<Instant>,
    pub(crate) interrupt: Option<Arc<AtomicBool>>,
}

impl Alarm {
    pub(crate) fn reason(&self) -> Option<StopReason> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Some(StopReason::Interrupted);
        }
        self.deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
            .then_some(StopReason::TimeLimit)
    }

    pub(crate) fn has_rung(&self) -> bool {
        self.reason().is_some()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Round {
    /// The cheapest term when the iteration began.
    pub(crate) best: Option<Arc<Best>>,
    /// Whole programs for the input's class that this iteration has added, for `Cost::Operations`.
    pub(crate) proposals: Vec<Arc<Best>>,
    /// How much each searching rewrite may do, in units of about three nanoseconds.
    pub(crate) work: u64,
    pub(crate) alarm: Alarm,
    /// The e-graph is at its node limit once it has handed out this many ids.
    pub(crate) id_limit: usize,
    /// Set by a rewrite that has more to try, so that a quiet iteration is not taken for saturation.
    pub(crate) unfinished: bool,
    /// What an explanation calls a merge by value, while a rule is writing terms.
    pub(crate) value_reason: Option<egg::Symbol>,
}
