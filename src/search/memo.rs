//! What the search knows of each problem that it has met.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use super::Space;

/// The search ends when its memo holds about this many bytes, so that two passes fit in 2 GB.
const MEMO_BYTES: usize = 700 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct EntryId(u32);

/// A move that has been made, and the parts that it left.
pub(super) struct Branch<M> {
    pub(super) how: M,
    own_cost: f64,
    pub(super) parts: Box<[EntryId]>,
    /// The sum of the parts' ids, which tells most branches apart.
    signature: u32,
}

pub(super) struct Entry<S: Space> {
    /// Of the best solution known.
    pub(super) cost: f64,
    lower_bound: f64,
    pub(super) fallback: S::Fallback,
    pub(super) fallback_cost: f64,
    /// The highest strength that has been completed.
    pub(super) strength: u32,
    /// The least promising first; `None` until the moves are listed.
    untried: Option<Vec<S::Move>>,
    first_breadth: usize,
    pub(super) branches: Vec<Branch<S::Move>>,
}

/// A look at one problem, made without changing the memo.
pub(super) enum Estimate<S: Space> {
    /// With a second opinion, if that is better.
    Known(EntryId, Option<(f64, S::Fallback)>),
    New {
        fingerprint: u64,
        lower_bound: f64,
        solution: (f64, S::Fallback),
    },
}

pub(super) struct Memo<S: Space> {
    entries: Vec<Entry<S>>,
    by_fingerprint: FxHashMap<u64, EntryId>,
    bytes: usize,
}

impl<S: Space> Default for Memo<S> {
    fn default() -> Self {
        Self { entries: Vec::new(), by_fingerprint: FxHashMap::default(), bytes: 0 }
    }
}

impl<S: Space> Memo<S> {
    pub(super) fn is_full(&self) -> bool {
        self.bytes >= MEMO_BYTES
    }

    pub(super) fn find(&self, fingerprint: u64) -> Option<EntryId> {
        self.by_fingerprint.get(&fingerprint).copied()
    }

    /// Whether a problem is unsolved and has yet to reach a strength.
    pub(super) fn needs(&self, id: EntryId, goal: u32) -> bool {
        self[id].strength < goal && self[id].lower_bound < self[id].cost
    }

    pub(super) fn estimate(&self, space: &S, problem: &S::Problem, work: &mut u64) -> Estimate<S> {
        let fingerprint = S::fingerprint(problem);
        let Some(id) = self.find(fingerprint) else {
            let (lower_bound, solution) =
                (space.lower_bound(problem), space.fallback(problem, work));
            return Estimate::New { fingerprint, lower_bound, solution };
        };
        let opinion = self[id].untried.is_none().then(|| space.second_opinion(problem, work));
        Estimate::Known(id, opinion.flatten().filter(|(cost, _)| *cost < self[id].cost))
    }

    pub(super) fn enter(&mut self, estimate: Estimate<S>) -> EntryId {
        let (id, (cost, fallback)) = match estimate {
            Estimate::Known(id, None) => return id,
            Estimate::Known(id, Some(solution)) => (id, solution),
            Estimate::New { fingerprint, lower_bound, solution: (cost, fallback) } => {
                let next = EntryId(self.entries.len() as u32);
                let id = *self.by_fingerprint.entry(fingerprint).or_insert(next);
                if id == next {
                    self.bytes += 2 * size_of::<Entry<S>>() + S::heap_bytes(&fallback);
                    self.entries.push(Entry {
                        cost,
                        lower_bound,
                        fallback,
                        fallback_cost: cost,
                        strength: 0,
                        untried: None,
                        first_breadth: 0,
                        branches: Vec::new(),
                    });
                    return id;
                }
                (id, (cost, fallback))
            }
        };
        // Once the moves are listed, what they leave depends on the fallback.
        let entry = &mut self[id];
        if entry.untried.is_none() && cost < entry.cost {
            (entry.cost, entry.fallback_cost, entry.fallback) = (cost, cost, fallback);
        }
        id
    }

    /// Takes up to `most` of the moves that the problem's next strength has yet to look at.
    pub(super) fn take_moves(
        &mut self,
        space: &S,
        id: EntryId,
        problem: &S::Problem,
        most: usize,
    ) -> Vec<S::Move> {
        let entry = &mut self.entries[id.0 as usize];
        let untried = entry.untried.get_or_insert_with(|| {
            let (mut moves, breadth) = space.moves(problem, &entry.fallback);
            entry.first_breadth = breadth;
            self.bytes += moves.len() * size_of::<S::Move>();
            moves.reverse();
            moves
        });
        let breadth = entry.first_breadth << entry.strength.min(16);
        let count = breadth.saturating_sub(entry.branches.len()).min(most).min(untried.len());
        untried.drain(untried.len() - count..).rev().collect()
    }

    pub(super) fn add_branch(
        &mut self,
        id: EntryId,
        how: S::Move,
        own_cost: f64,
        parts: Vec<Estimate<S>>,
    ) {
        let parts: Box<[EntryId]> = parts.into_iter().map(|part| self.enter(part)).collect();
        let signature = parts.iter().fold(0, |sum: u32, part| sum.wrapping_add(part.0));
        let sorted = |parts: &[EntryId]| {
            let mut parts = parts.to_vec();
            parts.sort_unstable();
            parts
        };
        // Moves that mirror each other would take up the places of real rivals.
        let is_same = |other: &Branch<S::Move>| {
            (other.signature, other.own_cost) == (signature, own_cost)
                && sorted(&other.parts) == sorted(&parts)
        };
        if !self[id].branches.iter().any(is_same) {
            self.bytes += 2 * size_of::<Branch<S::Move>>() + size_of_val(&*parts);
            self[id].branches.push(Branch { how, own_cost, parts, signature });
        }
    }

    /// Whether refining a branch's parts to this strength could improve on the best solution.
    pub(super) fn is_worth_refining(&self, id: EntryId, branch: usize, goal: u32) -> bool {
        let branch = &self[id].branches[branch];
        self.total(branch, |part| part.lower_bound) <= self[id].cost
            && branch.parts.iter().any(|&part| self.needs(part, goal))
    }

    /// Brings an entry's bounds up to date with those of its parts. Returns `true` if its cost fell.
    pub(super) fn refresh(&mut self, id: EntryId) -> bool {
        let entry = &self[id];
        let least = |of: fn(&Entry<S>) -> f64| {
            entry.branches.iter().map(|branch| self.total(branch, of)).fold(entry.cost, f64::min)
        };
        let cost = least(|part| part.cost);
        let lower_bound = match &entry.untried {
            Some(untried) if untried.is_empty() => least(|part| part.lower_bound),
            _ => entry.lower_bound,
        };
        let entry = &mut self[id];
        entry.lower_bound = entry.lower_bound.max(lower_bound);
        std::mem::replace(&mut entry.cost, cost) > cost
    }

    /// The cost and position of each branch, the cheapest first.
    pub(super) fn ranked(&self, id: EntryId) -> Vec<(f64, usize)> {
        let costs = self[id].branches.iter().map(|branch| self.total(branch, |part| part.cost));
        let mut ranked: Vec<(f64, usize)> = costs.zip(0..).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked
    }

    fn total(&self, branch: &Branch<S::Move>, of: fn(&Entry<S>) -> f64) -> f64 {
        branch.parts.iter().fold(branch.own_cost, |total, &part| total + of(&self[part]))
    }
}

impl<S: Space> Index<EntryId> for Memo<S> {
    type Output = Entry<S>;

    fn index(&self, id: EntryId) -> &Entry<S> {
        &self.entries[id.0 as usize]
    }
}

impl<S: Space> IndexMut<EntryId> for Memo<S> {
    fn index_mut(&mut self, id: EntryId) -> &mut Entry<S> {
        &mut self.entries[id.0 as usize]
    }
}
