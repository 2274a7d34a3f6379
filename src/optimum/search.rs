//! Branch and bound over the ways to split a set of monomials in two.
//!
//! The search measures a set by its *excess*: the least cost of a formula for it, less the cost
//! that its rank alone demands. `docs/optimum.md` proves the three facts that it rests on:
//!
//! - A face has no more excess than the whole.
//! - The excess of a product is the sum of its factors'.
//! - Any other set's is the least, over its splits into A and B, of their excesses plus their
//!   overlap, `rank(A) + rank(B) - rank(A ∪ B)`, which never falls as A and B grow.
//!
//! Calls nest only on ever smaller sets, so no deeper than a table has rows.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::rows::Rows;
use super::schedule::{Turn, schedule};
use super::table::Table;
use crate::work::Budget;

/// When so many sets are remembered, all are forgotten, which keeps memory under 2 GB.
const MOST_REMEMBERED: usize = 14_000_000;

/// What is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Count {
    /// The rank of a set is the number of its variables.
    Terms,
    /// The rank of a set is one more than its dimension.
    Plus,
}

impl Count {
    fn rank<const W: usize>(self, table: &Table<W>, rows: Rows<W>) -> u32 {
        match self {
            Self::Terms => table.variables_in(rows),
            Self::Plus => table.rank_of(rows),
        }
    }
}

/// What is known of a set's excess.
#[derive(Clone, Copy, Default)]
struct Bound {
    least: u32,
    is_exact: bool,
}

/// The rows dealt to one side so far.
#[derive(Clone, Copy)]
struct Side<const W: usize> {
    rows: Rows<W>,
    rank: u32,
    /// No more than the side's excess in the end, whatever else it is dealt.
    excess: u32,
}

/// Its methods return `None` if the budget ran out.
pub(super) struct Search<const W: usize> {
    pub(super) budget: Budget,
    whole: Table<W>,
    count: Count,
    bounds: FxHashMap<Rows<W>, Bound>,
    /// The first set seen of each kind, with the hash of its canonical table.
    kinds: HashTable<(u64, Rows<W>)>,
}

impl<const W: usize> Search<W> {
    pub(super) fn new(whole: Table<W>, count: Count, budget: Budget) -> Self {
        Self { budget, whole, count, bounds: FxHashMap::default(), kinds: HashTable::new() }
    }

    pub(super) fn table(&self, rows: Rows<W>) -> Table<W> {
        Table::new(rows, &self.whole.columns)
    }

    /// The excess if that is at most `cap`, and otherwise a lower bound on it above `cap`.
    pub(super) fn excess(&mut self, rows: Rows<W>, cap: u32) -> Option<u32> {
        // Two monomials are their common factor times a sum of the rest.
        if rows.len() <= 2 {
            return Some(0);
        }
        let known = self.bounds.get(&rows).copied().unwrap_or_default();
        if known.is_exact || known.least > cap {
            return Some(known.least);
        }
        let table = self.table(rows);
        self.budget.spend(u64::from(rows.len()) * step_size(&self.whole))?;
        let least = if let Some([one, other]) = table.factors() {
            let first = self.excess(one, cap)?;
            first + cap.checked_sub(first).map_or(Some(0), |rest| self.excess(other, rest))?
        } else {
            match self.first_of_its_kind(&table) {
                twin if twin != rows => self.excess(twin, cap)?,
                _ => self.excess_as_sum(&table, known.least, cap)?,
            }
        };
        if self.bounds.len() >= MOST_REMEMBERED {
            self.bounds.clear();
            self.kinds.clear();
        }
        self.bounds.insert(rows, Bound { least, is_exact: least <= cap });
        Some(least)
    }

    /// One side of a best split of a set that is no product.
    pub(super) fn best_split(&mut self, table: &Table<W>) -> Option<Rows<W>> {
        let excess = self.excess(table.rows, u32::MAX - 1)?;
        self.split(table, &self.turns(table), excess)?
    }

    fn turns(&self, table: &Table<W>) -> Vec<Turn<W>> {
        schedule(table, |rows| self.count.rank(table, rows))
    }

    fn first_of_its_kind(&mut self, table: &Table<W>) -> Rows<W> {
        let canonical = table.canonical();
        let hash = FxBuildHasher.hash_one(&canonical);
        let is_twin = |rows| Table::new(rows, &self.whole.columns).canonical() == canonical;
        let is_same = |&(other, rows): &_| other == hash && (rows == table.rows || is_twin(rows));
        self.kinds.entry(hash, is_same, |kind| kind.0).or_insert((hash, table.rows)).get().1
    }

    fn excess_as_sum(&mut self, table: &Table<W>, known: u32, cap: u32) -> Option<u32> {
        let faces = table.columns.iter().flat_map(|column| [column.rows, table.rows - column.rows]);
        let bounds = faces.filter_map(|face| self.bounds.get(&face));
        let mut least = bounds.map(|bound| bound.least).fold(known, u32::max);
        if least <= cap {
            let turns = self.turns(table);
            while least <= cap && self.split(table, &turns, least)?.is_none() {
                least += 1;
            }
        }
        Some(least)
    }

    /// One side of a split that comes to at most the `allowed` excess, if there is one.
    fn split(
        &mut self,
        table: &Table<W>,
        turns: &[Turn<W>],
        allowed: u32,
    ) -> Option<Option<Rows<W>>> {
        let nothing = Side { rows: Rows::EMPTY, rank: 0, excess: 0 };
        // The sides are alike, so the first row need only be tried on one.
        let mut choices = vec![(0, [nothing; 2], 0)];
        while let Some((turn, mut sides, receiver)) = choices.pop() {
            self.budget.spend(step_size(table))?;
            let side = &mut sides[receiver];
            side.rows = side.rows | turns[turn].row;
            side.rank = self.count.rank(table, side.rows);
            if side.rows == table.rows || !self.fits(&mut sides, turns[turn], allowed)? {
                continue;
            }
            if turn + 1 == turns.len() {
                return Some(Some(sides[0].rows));
            }
            choices.extend([(turn + 1, sides, 1), (turn + 1, sides, 0)]);
        }
        Some(None)
    }

    /// Raises each side's bound to the excess of its part of the newly completed face, and says
    /// whether the split can still come within the `allowed` excess.
    fn fits(&mut self, sides: &mut [Side<W>; 2], turn: Turn<W>, allowed: u32) -> Option<bool> {
        let overlap = sides[0].rank + sides[1].rank - turn.dealt_rank;
        let mut total = overlap + sides[0].excess + sides[1].excess;
        // The smaller part is the cheaper to settle, and it lowers the cap for the other.
        let smaller =
            usize::from((sides[1].rows & turn.face).len() < (sides[0].rows & turn.face).len());
        for index in [smaller, 1 - smaller] {
            let Some(slack) = allowed.checked_sub(total) else { break };
            let side = &mut sides[index];
            let found = self.excess(side.rows & turn.face, side.excess + slack)?;
            total += found.saturating_sub(side.excess);
            side.excess = side.excess.max(found);
        }
        Some(total <= allowed)
    }
}

/// The steps that a pass over the columns counts as.
fn step_size<const W: usize>(table: &Table<W>) -> u64 {
    1 + table.columns.len() as u64 / 32
}
