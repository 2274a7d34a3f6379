//! A set of small numbers in a fixed number of words.

use std::ops::{BitAnd, BitOr, BitXor, Sub};

/// A set of rows of an [`Incidence`](super::incidence::Incidence). `-` is the difference of sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Rows<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Rows<WORDS> {
    pub(super) const CAPACITY: usize = 64 * WORDS;
    pub(super) const EMPTY: Self = Self([0; WORDS]);

    pub(super) fn is_empty(self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub(super) fn len(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    pub(super) fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub(super) fn insert(&mut self, position: usize) {
        self.0[position / 64] |= 1 << (position % 64);
    }

    /// The set of the lowest row alone.
    pub(super) fn first(self) -> Self {
        self.positions().take(1).collect()
    }

    pub(super) fn positions(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let (index, word) = self.0.iter_mut().enumerate().find(|(_, word)| **word != 0)?;
            let bit = word.trailing_zeros() as usize;
            *word &= *word - 1;
            Some(64 * index + bit)
        })
    }

    fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|index| combine(self.0[index], other.0[index])))
    }
}

impl<const WORDS: usize> FromIterator<usize> for Rows<WORDS> {
    fn from_iter<I: IntoIterator<Item = usize>>(positions: I) -> Self {
        let mut rows = Self::EMPTY;
        positions.into_iter().for_each(|position| rows.insert(position));
        rows
    }
}

impl<const WORDS: usize> BitAnd for Rows<WORDS> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        self.zip(other, u64::bitand)
    }
}

impl<const WORDS: usize> BitOr for Rows<WORDS> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.zip(other, u64::bitor)
    }
}

impl<const WORDS: usize> BitXor for Rows<WORDS> {
    type Output = Self;

    fn bitxor(self, other: Self) -> Self {
        self.zip(other, u64::bitxor)
    }
}

impl<const WORDS: usize> Sub for Rows<WORDS> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip(other, |kept, removed| kept & !removed)
    }
}
