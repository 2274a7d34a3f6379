//! An anytime search over problems that split into independent smaller ones.
//!
//! Every problem has a cheap fallback solution and a list of moves, each of which leaves parts
//! whose costs add up. This is limited discrepancy search with a memo. At strength t the best move
//! of a problem has its parts searched at strength t, its nearest rival at t-1, the next two at
//! t-2, the next four at t-3, and so on; strength 0 is the fallback. Raising the strength without
//! end tries everything, and lower bounds tell when nothing is left to try.

use rustc_hash::FxHashMap;

/// How many moves strength 1 usually looks at. Each further strength doubles it.
pub(crate) const FIRST_BREADTH: usize = 12;
/// The search ends when its memo holds about this many bytes.
const MEMO_BYTES: usize = 700 << 20;

/// A kind of problem. Its methods count their work, which is what budgets are measured in.
pub(crate) trait Puzzle {
    type Problem;
    type Move: Copy;
    type Fallback;

    /// Equal for problems with the same moves and costs. A collision may cost quality and nothing else.
    fn fingerprint(problem: &Self::Problem) -> u64;

    fn lower_bound(&self, problem: &Self::Problem) -> f64;

    /// A solution without search, and its cost.
    fn fallback(&mut self, problem: &Self::Problem) -> (f64, Self::Fallback);

    /// Another such solution for a problem seen before, if this copy of it suggests one.
    fn second_opinion(&mut self, _problem: &Self::Problem) -> Option<(f64, Self::Fallback)> {
        None
    }

    /// Bytes that a fallback holds on the heap.
    fn heap_bytes(_fallback: &Self::Fallback) -> usize {
        0
    }

    /// Every move, the most promising first, and how many of them strength 1 looks at.
    fn moves(
        &mut self,
        problem: &Self::Problem,
        fallback: &Self::Fallback,
    ) -> (Vec<Self::Move>, usize);

    /// What the move itself costs and the strictly smaller parts it leaves, if it applies.
    fn split(
        &mut self,
        problem: &Self::Problem,
        fallback: &Self::Fallback,
        how: Self::Move,
    ) -> Option<(f64, Vec<Self::Problem>)>;

    fn work_done(&self) -> u64;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct EntryId(u32);

fn sorted(ids: &[EntryId]) -> Vec<EntryId> {
    let mut ids = ids.to_vec();
    ids.sort_unstable();
    ids
}

struct Choice<M> {
    how: M,
    own_cost: f64,
    parts: Box<[EntryId]>,
}

struct Entry<P: Puzzle> {
    cost: f64,
    lower_bound: f64,
    fallback: P::Fallback,
    fallback_cost: f64,
    /// The highest strength that has been completed.
    strength: u32,
    /// The least promising first; `None` until the moves are listed.
    untried: Option<Vec<P::Move>>,
    first_breadth: usize,
    choices: Vec<Choice<P::Move>>,
}

#[derive(Clone, Copy)]
enum Phase {
    Widen,
    /// The cost that the best choice had before this strength refined it, and that choice.
    Challenge(f64, usize),
    Close,
}

/// A problem on the way from its present strength to `goal`.
struct Frame<P: Puzzle> {
    id: EntryId,
    problem: P::Problem,
    goal: u32,
    phase: Phase,
    /// Choices to refine and at what strength, the next one last.
    trials: Vec<(usize, u32)>,
    /// What is left of the trial under way.
    parts: Vec<(P::Problem, EntryId, u32)>,
}

/// The best known way to solve a problem.
pub(crate) struct Plan<'a, P: Puzzle> {
    pub(crate) fallback: &'a P::Fallback,
    /// The best first; empty if none is as good as the fallback.
    pub(crate) moves: Vec<P::Move>,
}

/// A search that can be paused and resumed.
pub(crate) struct Search<P: Puzzle> {
    puzzle: P,
    entries: Vec<Entry<P>>,
    by_fingerprint: FxHashMap<u64, EntryId>,
    roots: Vec<(P::Problem, EntryId)>,
    stack: Vec<Frame<P>>,
    memo_bytes: usize,
}

impl<P: Puzzle<Problem: Clone>> Search<P> {
    pub(crate) fn new(puzzle: P) -> Self {
        Self {
            puzzle,
            entries: Vec::new(),
            by_fingerprint: FxHashMap::default(),
            roots: Vec::new(),
            stack: Vec::new(),
            memo_bytes: 0,
        }
    }

    /// Asks for a problem to be solved.
    pub(crate) fn add_root(&mut self, problem: P::Problem) {
        let id = self.enter(&problem);
        if self.roots.iter().all(|root| root.1 != id) {
            self.roots.push((problem, id));
        }
    }

    /// An upper bound on what following the plans for all roots costs.
    pub(crate) fn total_cost(&self) -> f64 {
        self.roots.iter().map(|root| self.entry(root.1).cost).sum()
    }

    /// The same for one problem, if the search has met it.
    pub(crate) fn cost(&self, problem: &P::Problem) -> Option<f64> {
        self.by_fingerprint.get(&P::fingerprint(problem)).map(|&id| self.entry(id).cost)
    }

    /// Whether no sequence of moves can improve any root.
    pub(crate) fn is_solved(&self) -> bool {
        self.roots.iter().all(|root| !self.needs(root.1, u32::MAX))
    }

    /// The plan for a problem that the search has met, with at most `count` moves.
    pub(crate) fn plan(&self, problem: &P::Problem, count: usize) -> Option<Plan<'_, P>> {
        let id = *self.by_fingerprint.get(&P::fingerprint(problem))?;
        let entry = self.entry(id);
        let mut ranked = self.ranked(id);
        ranked.truncate(if ranked.first().is_some_and(|best| best.0 <= entry.fallback_cost) {
            count
        } else {
            0
        });
        Some(Plan {
            fallback: &entry.fallback,
            moves: ranked.iter().map(|&(_, choice)| entry.choices[choice].how).collect(),
        })
    }

    /// Searches until about `work` more is done, everything is solved, or `stop` says so.
    pub(crate) fn run(&mut self, work: u64, stop: &dyn Fn() -> bool) {
        let start = self.puzzle.work_done();
        let mut steps = 0;
        while self.puzzle.work_done() - start + steps < work
            && self.memo_bytes < MEMO_BYTES
            && !stop()
        {
            let Some(mut frame) = self.stack.pop().or_else(|| self.weakest_root()) else { break };
            steps += 20;
            if let Some((problem, id, goal)) = frame.parts.pop() {
                self.stack.push(frame);
                if self.needs(id, goal) {
                    self.stack.push(Frame::new(problem, id, goal));
                }
            } else if self.advance(&mut frame) {
                self.stack.push(frame);
            }
        }
        for depth in (0..self.stack.len()).rev() {
            self.refresh(self.stack[depth].id);
        }
    }

    fn weakest_root(&self) -> Option<Frame<P>> {
        let open = self.roots.iter().filter(|root| self.needs(root.1, u32::MAX));
        let (problem, id) = open.min_by_key(|root| self.entry(root.1).strength)?;
        Some(Frame::new(problem.clone(), *id, self.entry(*id).strength + 1))
    }

    /// Takes one step, and says whether the frame has more to do.
    fn advance(&mut self, frame: &mut Frame<P>) -> bool {
        let id = frame.id;
        let strength = self.entry(id).strength + 1;
        if let Some((choice, goal)) = frame.trials.pop() {
            frame.parts = self.parts_to_refine(frame, choice, goal);
            return true;
        }
        match frame.phase {
            Phase::Widen if self.try_next_move(frame, strength) => {}
            Phase::Widen => {
                let ranked = self.ranked(id);
                let handicap = |rank: usize| usize::BITS - rank.leading_zeros();
                let trials = ranked
                    .iter()
                    .enumerate()
                    .map(|(rank, &(_, choice))| (choice, strength.saturating_sub(handicap(rank))));
                frame.trials = trials.take_while(|&(_, goal)| goal > 0).collect();
                frame.trials.reverse();
                frame.phase = ranked
                    .first()
                    .map_or(Phase::Close, |&(cost, choice)| Phase::Challenge(cost, choice));
            }
            Phase::Challenge(cost_before, leader) => {
                // The leader has had one strength more, so a rival is measured against its earlier cost.
                let rival = self.ranked(id).into_iter().find(|&(_, choice)| choice != leader);
                frame.trials.extend(
                    rival.filter(|rival| rival.0 < cost_before).map(|rival| (rival.1, strength)),
                );
                frame.phase = Phase::Close;
            }
            Phase::Close => {
                self.refresh(id);
                self.entry_mut(id).strength = strength;
                frame.phase = Phase::Widen;
                return self.needs(id, frame.goal);
            }
        }
        true
    }

    /// Estimates one more move, unless this strength has seen enough of them.
    fn try_next_move(&mut self, frame: &Frame<P>, strength: u32) -> bool {
        let entry = &mut self.entries[frame.id.0 as usize];
        let untried = entry.untried.get_or_insert_with(|| {
            let (mut moves, breadth) = self.puzzle.moves(&frame.problem, &entry.fallback);
            entry.first_breadth = breadth;
            self.memo_bytes += moves.len() * size_of::<P::Move>();
            moves.reverse();
            moves
        });
        if entry.choices.len() >= entry.first_breadth << (strength - 1).min(16) {
            return false;
        }
        let Some(how) = untried.pop() else { return false };
        if let Some((own_cost, parts)) = self.puzzle.split(&frame.problem, &entry.fallback, how) {
            let parts: Box<[EntryId]> = parts.iter().map(|part| self.enter(part)).collect();
            // Moves that mirror each other would take up the places of real rivals.
            let is_same = |other: &Choice<P::Move>| {
                other.own_cost == own_cost && sorted(&other.parts) == sorted(&parts)
            };
            if self.entry(frame.id).choices.iter().any(is_same) {
                return true;
            }
            self.memo_bytes += 2 * size_of::<Choice<P::Move>>() + size_of_val(&*parts);
            self.entry_mut(frame.id).choices.push(Choice { how, own_cost, parts });
        }
        true
    }

    fn parts_to_refine(
        &mut self,
        frame: &Frame<P>,
        choice: usize,
        goal: u32,
    ) -> Vec<(P::Problem, EntryId, u32)> {
        let entry = &self.entries[frame.id.0 as usize];
        let choice = &entry.choices[choice];
        let hopeless = self.total(choice, |part| part.lower_bound) > entry.cost;
        if hopeless || !choice.parts.iter().any(|&part| self.needs(part, goal)) {
            return Vec::new();
        }
        let parts = self
            .puzzle
            .split(&frame.problem, &entry.fallback, choice.how)
            .map_or_else(Vec::new, |split| split.1);
        parts.into_iter().zip(&choice.parts).map(|(problem, &id)| (problem, id, goal)).collect()
    }

    fn enter(&mut self, problem: &P::Problem) -> EntryId {
        let next = EntryId(self.entries.len() as u32);
        let id = *self.by_fingerprint.entry(P::fingerprint(problem)).or_insert(next);
        if id == next {
            let (cost, fallback) = self.puzzle.fallback(problem);
            self.memo_bytes += 2 * size_of::<Entry<P>>() + P::heap_bytes(&fallback);
            let lower_bound = self.puzzle.lower_bound(problem);
            self.entries.push(Entry {
                cost,
                lower_bound,
                fallback,
                fallback_cost: cost,
                strength: 0,
                untried: None,
                first_breadth: 0,
                choices: Vec::new(),
            });
        } else if self.entry(id).untried.is_none()
            && let Some((cost, fallback)) = self.puzzle.second_opinion(problem)
            && cost < self.entry(id).cost
        {
            let entry = self.entry_mut(id);
            (entry.cost, entry.fallback_cost, entry.fallback) = (cost, cost, fallback);
        }
        id
    }

    /// Brings an entry's bounds up to date with those of its parts.
    fn refresh(&mut self, id: EntryId) {
        let entry = self.entry(id);
        let least = |of: fn(&Entry<P>) -> f64| {
            entry.choices.iter().map(|choice| self.total(choice, of)).fold(entry.cost, f64::min)
        };
        let cost = least(|part| part.cost);
        let all_tried = entry.untried.as_ref().is_some_and(Vec::is_empty);
        let lower_bound = if all_tried {
            least(|part| part.lower_bound).max(entry.lower_bound)
        } else {
            entry.lower_bound
        };
        let entry = self.entry_mut(id);
        (entry.cost, entry.lower_bound) = (cost, lower_bound);
    }

    /// The cost and position of each choice, the cheapest first.
    fn ranked(&self, id: EntryId) -> Vec<(f64, usize)> {
        let costs =
            self.entry(id).choices.iter().map(|choice| self.total(choice, |part| part.cost));
        let mut ranked: Vec<(f64, usize)> = costs.zip(0..).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked
    }

    fn total(&self, choice: &Choice<P::Move>, of: fn(&Entry<P>) -> f64) -> f64 {
        choice.parts.iter().fold(choice.own_cost, |total, &part| total + of(self.entry(part)))
    }

    fn needs(&self, id: EntryId, goal: u32) -> bool {
        let entry = self.entry(id);
        entry.strength < goal && entry.lower_bound < entry.cost
    }

    fn entry(&self, id: EntryId) -> &Entry<P> {
        &self.entries[id.0 as usize]
    }

    fn entry_mut(&mut self, id: EntryId) -> &mut Entry<P> {
        &mut self.entries[id.0 as usize]
    }
}

impl<P: Puzzle> Frame<P> {
    fn new(problem: P::Problem, id: EntryId, goal: u32) -> Self {
        Self { id, problem, goal, phase: Phase::Widen, trials: Vec::new(), parts: Vec::new() }
    }
}
