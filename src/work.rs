//! What every search carries with it: work, a deadline and randomness.
//!
//! Searches count work and not time, and draw on seeded generators, so a run repeats exactly on any
//! number of threads. There is one unit of work: a look at one variable of a monomial, or at one word
//! of a number, which takes about 15 ns. Only a [`Deadline`] lets the clock in.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::random::Rng;

/// A [`Budget`] looks at its deadline once in so many units, or about every millisecond.
const POLL_INTERVAL: u64 = 1 << 16;

/// How much work a search may do. It is counted in steps and not in seconds, so a run repeats exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// Under a second.
    Quick,
    /// A few seconds.
    #[default]
    Normal,
    /// Up to about a minute. It carries on where `Normal` stops, and so is never worse.
    Thorough,
}

/// The reasons from outside to stop at once: a time limit, and a flag that another thread may set.
#[derive(Clone, Debug, Default)]
pub(crate) struct Deadline {
    at: Option<Instant>,
    /// How long after that the work in hand may still be finished.
    grace: Duration,
    interrupt: Option<Arc<AtomicBool>>,
}

impl Deadline {
    /// The time limit counts from now.
    pub(crate) fn new(time_limit: Option<Duration>, interrupt: Option<Arc<AtomicBool>>) -> Self {
        let at = time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { at, grace: time_limit.unwrap_or_default() / 10, interrupt }
    }

    /// An earlier deadline whose grace ends at the same time.
    pub(crate) fn brought_forward(&self, by: Duration) -> Self {
        match self.at.and_then(|at| at.checked_sub(by)) {
            Some(at) => Self { at: Some(at), grace: self.grace.saturating_add(by), ..self.clone() },
            None => self.clone(),
        }
    }

    /// The time until the grace ends, if there is a time limit.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        Some(self.at?.checked_add(self.grace)?.saturating_duration_since(Instant::now()))
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Whether the time is up or the flag is set.
    pub(crate) fn has_passed(&self) -> bool {
        self.is_interrupted() || self.at.is_some_and(|at| Instant::now() >= at)
    }
}

/// Units of work left. They are all lost when the deadline passes.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    left: u64,
    deadline: Deadline,
}

impl Budget {
    /// A budget with no deadline.
    pub(crate) fn new(units: u64) -> Self {
        Self::until(units, Deadline::default())
    }

    pub(crate) fn until(units: u64, deadline: Deadline) -> Self {
        Self { left: units, deadline }
    }

    /// A new budget with the same deadline. What it spends is not taken from this one.
    pub(crate) fn portion(&self, units: u64) -> Self {
        Self::until(units, self.deadline.clone())
    }

    pub(crate) fn left(&self) -> u64 {
        self.left
    }

    /// Whether the caller wants the best answer so far, whatever work is left.
    pub(crate) fn is_stopped(&self) -> bool {
        self.deadline.has_passed()
    }

    /// `None` if too little is left, and then nothing is.
    #[must_use]
    pub(crate) fn spend(&mut self, units: u64) -> Option<()> {
        let is_poll_due = |left: u64| left / POLL_INTERVAL != self.left / POLL_INTERVAL;
        let left = self.left.checked_sub(units);
        let left = left.filter(|&left| !(is_poll_due(left) && self.is_stopped()));
        self.left = left.unwrap_or(0);
        left.map(drop)
    }
}

/// The work, the deadline and the random numbers for one run of a [`Pass`](crate::shorten::Pass).
#[derive(Clone, Debug)]
pub struct Context {
    pub(crate) budget: Budget,
    pub(crate) rng: Rng,
    pub(crate) effort: Effort,
}

impl Context {
    pub(crate) fn new(seed: u64, budget: Budget) -> Self {
        Self { budget, rng: Rng::new(seed), effort: Effort::default() }
    }

    /// The effort that the search has come to. A thorough search is a normal one at first.
    pub fn effort(&self) -> Effort {
        self.effort
    }

    /// The work that may still be done, in units of about 15 ns.
    pub fn work_left(&self) -> u64 {
        self.budget.left()
    }

    /// Counts work as done. Returns `false` once it is used up, and soon after [`Self::is_stopped`].
    #[must_use]
    pub fn spend(&mut self, units: u64) -> bool {
        self.budget.spend(units).is_some()
    }

    /// Whether the time is up or the search was interrupted.
    pub fn is_stopped(&self) -> bool {
        self.budget.is_stopped()
    }

    /// The next of a sequence of random numbers that depends only on the search's seed.
    pub fn random(&mut self) -> u64 {
        self.rng.next_u64()
    }

    /// A context for another thread, with this much work, the same deadline, and its own random numbers.
    #[must_use]
    pub fn fork(&mut self, units: u64) -> Self {
        Self { effort: self.effort, ..Self::new(self.random(), self.budget.portion(units)) }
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

/// Runs `job` on a pool of so many threads, or else on rayon's current pool.
pub(crate) fn on_threads<T: Send>(threads: Option<usize>, job: impl FnOnce() -> T + Send) -> T {
    let is_current =
        |count| rayon::current_thread_index().is_some() && rayon::current_num_threads() == count;
    let threads = threads.filter(|&count| !is_current(count));
    // No result depends on the threads, so where none can be had the current pool will do.
    match threads.and_then(|count| rayon::ThreadPoolBuilder::new().num_threads(count).build().ok())
    {
        Some(pool) => pool.install(job),
        None => rayon::scope(|_| job()),
    }
}
