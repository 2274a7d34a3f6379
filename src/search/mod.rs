//! An anytime look-ahead search over problems that split into independent smaller ones.
//!
//! Every problem has a cheap fallback solution and a list of moves, each of which leaves parts
//! whose costs add up. This is limited discrepancy search with a memo. At strength t the best move
//! of a problem has its parts searched at strength t, its nearest rival at t-1, the next two at
//! t-2, the next four at t-3, and so on; strength 0 is the fallback. Raising the strength without
//! end tries everything, and lower bounds tell when nothing is left to try.
//!
//! Nearly all the time goes into making moves and estimating their parts. So many problems are refined
//! at once, and their moves are made in waves: a wave runs on all threads while the memo is only read,
//! and its results are entered in a fixed order. The number of threads therefore changes nothing.

mod memo;
pub(crate) mod recipe;
mod waves;

use rustc_hash::{FxHashMap, FxHashSet};

use self::memo::{EntryId, Memo};
use self::waves::Task;

/// How many moves strength 1 usually looks at. Each further strength doubles it.
pub(crate) const FIRST_BREADTH: usize = 12;

/// A kind of problem, and the moves that split one. Its methods add the work they do to `work`.
pub(crate) trait Space: Sync {
    type Problem: Clone + Send + Sync;
    type Move: Copy + Send + Sync;
    type Fallback: Send + Sync;

    /// Equal for problems with the same moves and costs. A collision may cost quality and nothing else.
    fn fingerprint(problem: &Self::Problem) -> u64;

    fn lower_bound(&self, problem: &Self::Problem) -> f64;

    /// A solution without search, and its cost.
    fn fallback(&self, problem: &Self::Problem, work: &mut u64) -> (f64, Self::Fallback);

    /// Another such solution for a problem seen before, if this copy of it suggests one.
    fn second_opinion(&self, _: &Self::Problem, _work: &mut u64) -> Option<(f64, Self::Fallback)> {
        None
    }

    /// Bytes that a fallback holds on the heap.
    fn heap_bytes(_fallback: &Self::Fallback) -> usize {
        0
    }

    /// Every move, the most promising first, and how many of them strength 1 looks at.
    fn moves(&self, problem: &Self::Problem, fallback: &Self::Fallback)
    -> (Vec<Self::Move>, usize);

    /// What the move itself costs and the strictly smaller parts it leaves, if it applies.
    fn split(
        &self,
        problem: &Self::Problem,
        fallback: &Self::Fallback,
        how: Self::Move,
        work: &mut u64,
    ) -> Option<(f64, Vec<Self::Problem>)>;
}

/// The best known way to solve a problem.
pub(crate) struct Plan<'a, S: Space> {
    pub(crate) fallback: &'a S::Fallback,
    /// The best first; empty if none is as good as the fallback.
    pub(crate) moves: Vec<S::Move>,
}

/// A search that can be paused and resumed.
pub(crate) struct Search<S: Space> {
    space: S,
    memo: Memo<S>,
    roots: Vec<(S::Problem, EntryId)>,
    is_root: FxHashSet<EntryId>,
    /// The problems being refined.
    tasks: FxHashMap<EntryId, Task<S>>,
    /// Those of them that wait for no part, the most urgent last.
    ready: Vec<EntryId>,
    /// How many moves the next wave makes.
    wave_size: usize,
}

impl<S: Space> Search<S> {
    pub(crate) fn new(space: S) -> Self {
        let (memo, roots, is_root, tasks, ready) = Default::default();
        Self { space, memo, roots, is_root, tasks, ready, wave_size: waves::SMALLEST_WAVE }
    }

    pub(crate) fn space(&self) -> &S {
        &self.space
    }

    /// Asks for a problem to be solved.
    pub(crate) fn add_root(&mut self, problem: S::Problem) {
        let id = self.memo.enter(self.memo.estimate(&self.space, &problem, &mut 0));
        if self.is_root.insert(id) {
            self.roots.push((problem, id));
        }
    }

    /// An upper bound on what following the plans for a problem costs, if the search has met it.
    pub(crate) fn cost(&self, problem: &S::Problem) -> Option<f64> {
        self.memo.find(S::fingerprint(problem)).map(|id| self.memo[id].cost)
    }

    /// Whether no sequence of moves can improve any root.
    pub(crate) fn is_solved(&self) -> bool {
        self.roots.iter().all(|root| !self.memo.needs(root.1, u32::MAX))
    }

    /// The plan for a problem that the search has met, with at most `count` moves.
    pub(crate) fn plan(&self, problem: &S::Problem, count: usize) -> Option<Plan<'_, S>> {
        let id = self.memo.find(S::fingerprint(problem))?;
        let (entry, mut ranked) = (&self.memo[id], self.memo.ranked(id));
        let beats_fallback = ranked.first().is_some_and(|best| best.0 <= entry.fallback_cost);
        ranked.truncate(if beats_fallback { count } else { 0 });
        let moves = ranked.iter().map(|&(_, branch)| entry.branches[branch].how).collect();
        Some(Plan { fallback: &entry.fallback, moves })
    }
}
