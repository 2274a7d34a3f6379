//! Cheap random choices.

use crate::circuit::gates::Signal;
use crate::random::Rng;

/// The choices of one move, all cut from one random word.
pub(in crate::circuit::gates) struct Choices(u64);

impl Choices {
    pub(in crate::circuit::gates) fn new(rng: &mut Rng) -> Self {
        Self(rng.next_u64())
    }

    pub(in crate::circuit::gates) fn below(&mut self, bound: usize) -> usize {
        let wide = u128::from(self.0) * bound as u128;
        self.0 = wide as u64;
        (wide >> 64) as usize
    }

    pub(super) fn flip(&mut self) -> bool {
        self.below(2) == 1
    }

    pub(super) fn shuffled(&mut self, first: Signal, second: Signal) -> (Signal, Signal) {
        if self.flip() { (second, first) } else { (first, second) }
    }

    pub(super) fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).copied()
    }
}
