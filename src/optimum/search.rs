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
//!
//! A long search is shared among a fixed number of *lanes*, each with its own stack of partial splits.
//! In a wave they run side by side and only read the memo. What they have learnt then goes into it in
//! their order, so threads change nothing. Where one bound is too much for a wave, all lanes turn to it.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::incidence::Incidence;
use super::memo::{Bound, Memo};
use super::rows::Rows;
use super::schedule::{Turn, schedule};
use crate::work::Budget;

/// With these, `fib:11` takes 6% more steps than in a single lane, and two threads each take 54% of them.
/// Twice the lanes, or a fifth of the steps, waste twice as much.
const LANES: usize = 8;
/// A lane begins no deal after this many steps of a wave, about 4 ms, and gives one up after as many more.
const WAVE_STEPS: u64 = 20_000;

/// What is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Count {
    /// The rank of a set is the number of its variables.
    Terms,
    /// The rank of a set is one more than its dimension.
    Plus,
}

impl Count {
    fn rank<const W: usize>(self, table: &Incidence<W>, rows: Rows<W>) -> u32 {
        match self {
            Self::Terms => table.variables_in(rows),
            Self::Plus => table.rank_of(rows),
        }
    }
}

/// The rows dealt to one side so far.
#[derive(Clone, Copy)]
struct Side<const W: usize> {
    rows: Rows<W>,
    rank: u32,
    /// No more than the side's excess in the end, whatever else it is dealt.
    excess: u32,
}

/// A partial split, and the side that is to get the row of this turn.
#[derive(Clone, Copy)]
struct Deal<const W: usize> {
    turn: usize,
    sides: [Side<W>; 2],
    receiver: usize,
}

/// A set to be split within an excess, and the order in which its rows are dealt.
#[derive(Clone, Copy)]
struct Goal<'a, const W: usize> {
    table: &'a Incidence<W>,
    turns: &'a [Turn<W>],
    allowed: u32,
}

/// How a lane's part in a wave ended.
enum Halt<const W: usize> {
    /// It has one side of a split.
    Found(Rows<W>),
    /// Its next deal needs a bound that is too much for a wave.
    Blocked,
    Paused,
}

/// The whole search, or one lane of it. Its methods return `None` if the budget ran out.
pub(super) struct Solver<'a, const W: usize> {
    pub(super) budget: Budget,
    whole: &'a Incidence<W>,
    count: Count,
    memo: Memo<W>,
    /// For a lane, the memo of the whole search.
    shared: Option<&'a Memo<W>>,
}

impl<'a, const W: usize> Solver<'a, W> {
    pub(super) fn new(whole: &'a Incidence<W>, count: Count, budget: Budget) -> Self {
        Self { budget, whole, count, memo: Memo::default(), shared: None }
    }

    pub(super) fn table(&self, rows: Rows<W>) -> Incidence<W> {
        Incidence::new(rows, &self.whole.columns)
    }

    /// The excess if that is at most `cap`, and otherwise a lower bound on it above `cap`.
    pub(super) fn excess(&mut self, rows: Rows<W>, cap: u32) -> Option<u32> {
        // Two monomials are their common factor times a sum of the rest.
        if rows.len() <= 2 {
            return Some(0);
        }
        let known = self.bound(rows);
        if known.is_exact || known.least > cap {
            return Some(known.least);
        }
        let table = self.table(rows);
        self.budget.spend(u64::from(rows.len()) * step_size(self.whole))?;
        let least = if let Some([one, other]) = table.factors() {
            let first = self.excess(one, cap)?;
            first + cap.checked_sub(first).map_or(Some(0), |rest| self.excess(other, rest))?
        } else {
            match self.first_of_its_kind(&table) {
                twin if twin != rows => self.excess(twin, cap)?,
                _ => self.excess_as_sum(&table, known.least, cap)?,
            }
        };
        self.memo.bounds.insert(rows, Bound { least, is_exact: least <= cap });
        Some(least)
    }

    /// One side of a best split of a set that is no product.
    pub(super) fn best_split(&mut self, table: &Incidence<W>) -> Option<Rows<W>> {
        let excess = self.excess(table.rows, u32::MAX - 1)?;
        self.split(Goal { table, turns: &self.turns(table), allowed: excess })?
    }

    fn bound(&self, rows: Rows<W>) -> Bound {
        let known = self.memo.bounds.get(&rows).or_else(|| self.shared?.bounds.get(&rows));
        known.copied().unwrap_or_default()
    }

    fn turns(&self, table: &Incidence<W>) -> Vec<Turn<W>> {
        schedule(table, |rows| self.count.rank(table, rows))
    }

    fn first_of_its_kind(&mut self, table: &Incidence<W>) -> Rows<W> {
        let canonical = table.canonical();
        let hash = FxBuildHasher.hash_one(&canonical);
        let first = self.shared.and_then(|shared| shared.kinds.get(&hash));
        let first = *first.unwrap_or_else(|| self.memo.kinds.entry(hash).or_insert(table.rows));
        let is_twin = first != table.rows && self.table(first).canonical() == canonical;
        if is_twin { first } else { table.rows }
    }

    fn excess_as_sum(&mut self, table: &Incidence<W>, known: u32, cap: u32) -> Option<u32> {
        let faces = table.columns.iter().flat_map(|column| [column.rows, table.rows - column.rows]);
        let mut least = faces.map(|face| self.bound(face).least).fold(known, u32::max);
        if least <= cap {
            let turns = &self.turns(table);
            while least <= cap && self.split(Goal { table, turns, allowed: least })?.is_none() {
                least += 1;
            }
        }
        Some(least)
    }

    /// One side of a split that meets the goal, if there is one.
    fn split(&mut self, goal: Goal<'_, W>) -> Option<Option<Rows<W>>> {
        let nothing = Side { rows: Rows::EMPTY, rank: 0, excess: 0 };
        // The sides are alike, so the first row need only be tried on one.
        let mut deals = vec![Deal { turn: 0, sides: [nothing; 2], receiver: 0 }];
        if self.shared.is_none() {
            return self.split_in_waves(goal, deals);
        }
        while !deals.is_empty() {
            if let Some(side) = self.deal(goal, &mut deals)? {
                return Some(Some(side));
            }
        }
        Some(None)
    }

    fn split_in_waves(
        &mut self,
        goal: Goal<'_, W>,
        deals: Vec<Deal<W>>,
    ) -> Option<Option<Rows<W>>> {
        let mut lanes = vec![deals];
        while !lanes.is_empty() {
            share_out(&mut lanes);
            // While some lanes are idle, the others stop early to share again.
            let steps = if lanes.len() < LANES { WAVE_STEPS / 8 } else { WAVE_STEPS };
            let runs = lanes.par_iter_mut().with_max_len(1);
            let runs: Vec<_> = runs.map(|deals| self.run_lane(goal, deals, steps)).collect();
            let mut halts = Vec::new();
            for (halt, memo, spent) in runs {
                self.memo.absorb(memo);
                self.budget.spend(spent)?;
                if let Halt::Found(side) = halt {
                    return Some(Some(side));
                }
                halts.push(halt);
            }
            for (halt, deals) in halts.into_iter().zip(&mut lanes) {
                if matches!(halt, Halt::Blocked)
                    && let Some(side) = self.deal(goal, deals)?
                {
                    return Some(Some(side));
                }
            }
            lanes.retain(|deals| !deals.is_empty());
        }
        Some(None)
    }

    /// Deals for about so many steps. Returns why it stopped, what it learnt, and the steps taken.
    fn run_lane(
        &self,
        goal: Goal<'_, W>,
        deals: &mut Vec<Deal<W>>,
        steps: u64,
    ) -> (Halt<W>, Memo<W>, u64) {
        let mut lane = Solver::new(self.whole, self.count, Budget::new(steps + WAVE_STEPS));
        lane.shared = Some(&self.memo);
        let halt = loop {
            if deals.is_empty() || lane.budget.left() < WAVE_STEPS {
                break Halt::Paused;
            }
            match lane.deal(goal, deals) {
                None => break Halt::Blocked,
                Some(Some(side)) => break Halt::Found(side),
                Some(None) => {}
            }
        };
        (halt, lane.memo, steps + WAVE_STEPS - lane.budget.left())
    }

    /// Replaces the last deal by those that may follow it. Returns one side if it completes a split.
    fn deal(&mut self, goal: Goal<'_, W>, deals: &mut Vec<Deal<W>>) -> Option<Option<Rows<W>>> {
        let Goal { table, turns, allowed } = goal;
        let Some(&Deal { turn, mut sides, receiver }) = deals.last() else { return Some(None) };
        self.budget.spend(step_size(table))?;
        let side = &mut sides[receiver];
        side.rows = side.rows | turns[turn].row;
        side.rank = self.count.rank(table, side.rows);
        let fits = side.rows != table.rows && self.fits(&mut sides, turns[turn], allowed)?;
        deals.pop();
        if fits && turn + 1 < turns.len() {
            deals.extend([1, 0].map(|receiver| Deal { turn: turn + 1, sides, receiver }));
        }
        Some((fits && turn + 1 == turns.len()).then_some(sides[0].rows))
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

/// Gives each idle lane the oldest deal of the longest stack, which has the most below it.
fn share_out<T>(lanes: &mut Vec<Vec<T>>) {
    while lanes.len() < LANES
        && let Some(longest) = lanes.iter_mut().max_by_key(|deals| deals.len())
        && longest.len() > 1
    {
        let oldest = longest.remove(0);
        lanes.push(vec![oldest]);
    }
}

/// The steps that a pass over the columns counts as.
fn step_size<const W: usize>(table: &Incidence<W>) -> u64 {
    1 + table.columns.len() as u64 / 32
}
