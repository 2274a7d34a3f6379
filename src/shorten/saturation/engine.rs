//! The two kinds of rule behind one interface: finding, which changes nothing shared, and committing.

use std::borrow::Cow;

use egg::{Id, PatternAst, SearchMatches, Subst, Symbol};

use super::bounds::Fence;
use crate::expr::Expr;
use crate::shorten::extract::Choice;
use crate::shorten::language::try_add_terms;
use crate::shorten::{Context, EGraph, Equalities, Pass, Progress, Rewrite, Seeds, Term};
use crate::work::Deadline;

/// A rewrite with more matches than this applies none and sits out some iterations, so that it cannot
/// crowd out the rest. The allowance and the pause both double each time, as in egg's back-off.
pub(super) const FIRST_MATCH_LIMIT: usize = 2000;
const FIRST_PAUSE: usize = 2;

/// A rule in one search.
pub(in crate::shorten) enum Engine {
    Rewrite(Box<Matcher>),
    Pass(Box<PassRunner>),
}

/// What a rule is given in one iteration.
pub(super) struct Round<'a> {
    pub(super) egraph: &'a EGraph,
    pub(super) iteration: usize,
    pub(super) input_nodes: usize,
    /// How many more nodes fit.
    pub(super) room: usize,
    pub(super) deadline: Deadline,
    pub(super) seeds: Seeds,
    pub(super) context: Context,
}

impl From<Rewrite> for Engine {
    fn from(rewrite: Rewrite) -> Self {
        let matches = Vec::new();
        Self::Rewrite(Box::new(Matcher { rewrite, matches, times_paused: 0, paused_until: 0 }))
    }
}

impl From<Box<dyn Pass>> for Engine {
    fn from(pass: Box<dyn Pass>) -> Self {
        let (found, sides, proposals, lacked_room) = Default::default();
        Self::Pass(Box::new(PassRunner { pass, found, sides, proposals, lacked_room }))
    }
}

impl Engine {
    pub(in crate::shorten) fn name(&self) -> String {
        match self {
            Self::Rewrite(matcher) => matcher.rewrite.name.to_string(),
            Self::Pass(runner) => runner.pass.name().to_owned(),
        }
    }

    /// Returns the number of matches or equalities found.
    pub(super) fn find(&mut self, round: Round<'_>) -> (usize, Progress) {
        match self {
            Self::Rewrite(matcher) => (matcher.find(&round), Progress::Done),
            Self::Pass(runner) => runner.find(round),
        }
    }

    /// Returns a class for each application that changed the e-graph, and the programs proposed.
    pub(super) fn commit(&mut self, egraph: &mut EGraph, fence: &Fence) -> (Vec<Id>, Vec<Choice>) {
        match self {
            Self::Rewrite(matcher) => (matcher.commit(egraph, fence), Vec::new()),
            Self::Pass(runner) => runner.commit(egraph, fence),
        }
    }

    pub(super) fn is_pass(&self) -> bool {
        matches!(self, Self::Pass(_))
    }

    /// Whether a pass gave up a formula that would not have fitted into the e-graph.
    pub(super) fn lacked_room(&self) -> bool {
        matches!(self, Self::Pass(runner) if runner.lacked_room)
    }

    pub(super) fn pending_matches(&self) -> usize {
        let Self::Rewrite(matcher) = self else { return 0 };
        matcher.matches.iter().map(|in_class| in_class.substs.len()).sum()
    }

    /// Ends a rewrite's pause. Returns `true` if it sat out the iteration just finished.
    pub(super) fn resume(&mut self, finished: usize) -> bool {
        let Self::Rewrite(matcher) = self else { return false };
        std::mem::take(&mut matcher.paused_until) >= finished
    }
}

/// egg's `SearchMatches`, without its borrow of the rewrite.
struct ClassMatches {
    class: Id,
    substs: Vec<Subst>,
    pattern: Option<PatternAst<Term>>,
}

pub(in crate::shorten) struct Matcher {
    rewrite: Rewrite,
    matches: Vec<ClassMatches>,
    times_paused: usize,
    paused_until: usize,
}

impl Matcher {
    fn find(&mut self, round: &Round<'_>) -> usize {
        if round.iteration < self.paused_until {
            return 0;
        }
        let doubled = |first: usize| first << self.times_paused.min(20);
        // A large input is no sign of a greedy rule.
        let (limit, mut count) = (doubled(FIRST_MATCH_LIMIT.max(round.input_nodes)), 0);
        for (position, class) in round.egraph.classes().enumerate() {
            if count >= limit || (position % 64 == 0 && round.deadline.has_passed()) {
                break;
            }
            let searcher = &self.rewrite.searcher;
            if let Some(SearchMatches { eclass, substs, ast }) =
                searcher.search_eclass_with_limit(round.egraph, class.id, limit - count)
            {
                count += substs.len();
                let pattern = ast.filter(|_| round.egraph.are_explanations_enabled());
                let pattern = pattern.map(Cow::into_owned);
                self.matches.push(ClassMatches { class: eclass, substs, pattern });
            }
        }
        if count >= limit {
            self.paused_until = round.iteration + 1 + doubled(FIRST_PAUSE);
            self.times_paused += 1;
            self.matches.clear();
        }
        count
    }

    fn commit(&mut self, egraph: &mut EGraph, fence: &Fence) -> Vec<Id> {
        let mut changed = Vec::new();
        for ClassMatches { class, substs, pattern } in std::mem::take(&mut self.matches) {
            for subst in substs {
                if fence.is_full(egraph) || fence.early_deadline(egraph).has_passed() {
                    return changed;
                }
                let ast = pattern.as_ref().map(Cow::Borrowed);
                let one = SearchMatches { eclass: class, substs: vec![subst], ast };
                let first_id = egraph.nodes().len();
                let joined = self.rewrite.apply(egraph, &[one]);
                // Merging by value may have made the union already, so a new node in the class counts
                // as a change too. The nodes that a guard adds do not.
                let mut new_ids = (first_id..egraph.nodes().len()).map(Id::from);
                let grew =
                    joined.is_empty() && new_ids.any(|id| egraph.find(id) == egraph.find(class));
                changed.extend(joined.into_iter().chain(grew.then_some(class)));
            }
        }
        changed
    }
}

pub(in crate::shorten) struct PassRunner {
    pass: Box<dyn Pass>,
    found: Equalities,
    /// Its root lists each left side and then its right side.
    sides: Option<Expr>,
    proposals: Vec<Expr>,
    lacked_room: bool,
}

impl PassRunner {
    fn find(&mut self, mut round: Round<'_>) -> (usize, Progress) {
        if round.deadline.has_passed() {
            return (0, Progress::Unfinished);
        }
        self.found.open(round.room, round.deadline);
        let progress = self.pass.run(&round.seeds, &mut round.context, &mut self.found);
        self.lacked_room = self.found.room() == 0;
        (self.sides, self.proposals) = self.found.take();
        let sides = self.sides.as_ref().map_or(0, |sides| sides.items(sides.root()).len());
        (sides / 2 + self.proposals.len(), progress)
    }

    fn commit(&mut self, egraph: &mut EGraph, fence: &Fence) -> (Vec<Id>, Vec<Choice>) {
        let (name, first_id) = (Symbol::from(self.pass.name()), egraph.nodes().len());
        let mut add = |expr: Expr| {
            let classes = try_add_terms(&expr, |term| {
                (!fence.is_full(egraph) && !fence.is_overdue(egraph)).then(|| egraph.add(term))
            });
            classes.map(|classes| Choice::new(expr, classes))
        };
        let sides = self.sides.take().and_then(&mut add).map_or(Vec::new(), |all| all.roots());
        let proposals: Vec<Choice> = self.proposals.drain(..).filter_map(add).collect();
        let mut pairs: Vec<(Id, Id)> = sides.chunks(2).map(|pair| (pair[0], pair[1])).collect();
        for proposal in &proposals {
            pairs.extend(egraph.analysis.roots.iter().copied().zip(proposal.roots()));
        }
        // Merging by value may have made the unions already, so new nodes count as a change too.
        let grew = egraph.nodes().len() > first_id;
        pairs.retain(|&(left, right)| {
            let is_defined = egraph[left].data.is_defined() && egraph[right].data.is_defined();
            is_defined && (egraph.union_trusted(left, right, name) || grew)
        });
        (pairs.into_iter().map(|(left, _)| left).collect(), proposals)
    }
}
