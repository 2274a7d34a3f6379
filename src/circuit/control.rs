//! What every search carries with it.

use crate::random::Rng;

pub(crate) struct Control<'a> {
    pub(super) rng: Rng,
    stop: &'a dyn Fn() -> bool,
}

impl<'a> Control<'a> {
    pub(crate) fn new(seed: u64, stop: &'a dyn Fn() -> bool) -> Self {
        Self { rng: Rng::new(seed), stop }
    }

    /// Whether the caller wants the best answer so far.
    pub(super) fn is_stopped(&self) -> bool {
        (self.stop)()
    }
}
