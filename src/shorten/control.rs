//! How a caller stops a search, and follows it.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::StopReason;

/// Reasons from outside to stop at once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alarm {
    pub(crate) deadline: Option<Instant>,
    /// How long after the deadline the work in hand may still be finished.
    pub(crate) grace: Duration,
    pub(crate) interrupt: Option<Arc<AtomicBool>>,
}

impl Alarm {
    /// The time limit counts from now.
    pub(crate) fn new(time_limit: Option<Duration>, interrupt: Option<Arc<AtomicBool>>) -> Self {
        let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { deadline, grace: time_limit.unwrap_or_default() / 10, interrupt }
    }

    /// The time until the grace ends, if there is a time limit.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        Some(self.deadline?.checked_add(self.grace)?.saturating_duration_since(Instant::now()))
    }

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

/// A caller's function that hears of progress.
pub(crate) struct Listener<T>(Arc<dyn Fn(&T) + Send + Sync>);

impl<T> Listener<T> {
    pub(crate) fn new(listener: impl Fn(&T) + Send + Sync + 'static) -> Self {
        Self(Arc::new(listener))
    }

    pub(crate) fn tell(&self, news: &T) {
        (self.0)(news);
    }
}

impl<T> Clone for Listener<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T> fmt::Debug for Listener<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Listener")
    }
}
