//! Seeded random numbers whose sequence is the same on every platform and in every release.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng as _, SeedableRng};

/// A fast generator for searches and random weights. It is not cryptographic.
#[derive(Clone, Debug)]
pub(crate) struct Rng(Xoshiro256PlusPlus);

/// One random word for each seed, by SplitMix64's mixing step. It is far quicker than a new [`Rng`].
#[inline]
pub(crate) fn scramble(seed: u64) -> u64 {
    let word = seed.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

impl Rng {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A generator of its own for each name, so that a variable's draws do not depend on its neighbours.
    pub(crate) fn for_name(seed: u64, name: &str) -> Self {
        let mix = |state: u64, byte: u8| {
            let wide = u128::from(state ^ u64::from(byte)) * 0x9e37_79b9_7f4a_7c15;
            (wide as u64 ^ (wide >> 64) as u64).wrapping_add(1)
        };
        Self::new(name.bytes().fold(Self::new(seed).next_u64(), mix))
    }

    pub(crate) fn next_u64(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number in `0..bound`, or 0 if that is empty.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.next_u64()) * bound as u128) >> 64) as usize
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
