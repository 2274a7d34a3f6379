//! What the exact search remembers of the sets that it has met.

use rustc_hash::FxHashMap;

use super::rows::Rows;

/// When so many sets are remembered, all are forgotten, which keeps memory under 2 GB.
const MOST_REMEMBERED: usize = 14_000_000;

/// What is known of a set's excess. The greater of two says more.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bound {
    pub(super) least: u32,
    pub(super) is_exact: bool,
}

#[derive(Default)]
pub(super) struct Memo<const W: usize> {
    pub(super) bounds: FxHashMap<Rows<W>, Bound>,
    /// The first set seen of each kind, by the hash of its canonical table.
    pub(super) kinds: FxHashMap<u64, Rows<W>>,
}

impl<const W: usize> Memo<W> {
    pub(super) fn absorb(&mut self, other: Self) {
        if self.bounds.len() + other.bounds.len() > MOST_REMEMBERED {
            self.bounds.clear();
            self.kinds.clear();
        }
        for (rows, bound) in other.bounds {
            let known = self.bounds.entry(rows).or_default();
            *known = bound.max(*known);
        }
        for (hash, rows) in other.kinds {
            self.kinds.entry(hash).or_insert(rows);
        }
    }
}
