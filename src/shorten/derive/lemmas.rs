//! Deriving small laws from the rules, whatever those are called and however they are written.
//!
//! A law such as `(?a + ?b)*?c => ?c*?a + ?c*?b` is derived once, with its holes as variables, by a
//! search on single terms from both of its sides. Its steps then serve for every instance.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use egg::RecExpr;
use rustc_hash::FxHashMap;

use crate::expr::{Expr, ExprBuilder, NodeId};
use crate::shorten::explain::{Chain, Link, Moves};
use crate::shorten::{Rules, Term};
use crate::work::Budget;

/// The tries of a rule for one law. The laws take a tenth of this at most from `ring`, and from the
/// rules in the tests that grow every term.
const MOST_TRIES: u64 = 400_000;
/// A term on the way may have this many symbols more than either side: `?a + ?a` needs four to become
/// `?a*1 + ?a*1`.
const MOST_GROWTH: usize = 4;

/// A law, with the steps that take one of its sides to the other.
pub(super) struct Lemma {
    pub(super) from: Expr,
    pub(super) to: Expr,
    pub(super) steps: Chain,
}

/// The laws that have been asked for.
pub(super) struct Lemmas<'a> {
    forward: Moves<'a>,
    may_go_backward: bool,
    /// By the law's text, and whether the steps run from its right side to its left.
    known: FxHashMap<(String, bool), Option<Rc<Lemma>>>,
}

impl<'a> Lemmas<'a> {
    pub(super) fn new(rules: &'a Rules, may_go_backward: bool) -> Self {
        Self { forward: Moves::forward(rules), may_go_backward, known: FxHashMap::default() }
    }

    pub(super) fn folds(&self) -> bool {
        self.forward.folds()
    }

    /// `law` is two s-expressions around ` => `. `None` if the rules do not derive it.
    pub(super) fn get(&mut self, law: &str, is_reversed: bool) -> Option<Rc<Lemma>> {
        let key = (law.to_owned(), is_reversed);
        if !self.known.contains_key(&key) {
            self.known.insert(key.clone(), self.derive(law, is_reversed).map(Rc::new));
        }
        self.known[&key].clone()
    }

    fn derive(&self, law: &str, is_reversed: bool) -> Option<Lemma> {
        let side = |text: &str| Expr::try_from(&text.parse::<RecExpr<Term>>().ok()?).ok();
        let (from, to) = law.split_once(" => ")?;
        let (from, to) = (side(from)?, side(to)?);
        let ends = if is_reversed { [&to, &from] } else { [&from, &to] };
        let steps = self.forward_steps(ends, MOST_TRIES).or_else(|| {
            let any = self.forward.and(&self.forward.inverse());
            self.may_go_backward.then(|| connect(ends, [&any, &any], MOST_TRIES)).flatten()
        })?;
        Some(Lemma { from, to, steps })
    }

    /// Steps from the first to the second that use no rule backwards.
    pub(super) fn forward_steps(&self, ends: [&Expr; 2], tries: u64) -> Option<Chain> {
        connect(ends, [&self.forward, &self.forward.inverse()], tries)
    }
}

/// The terms reached from one end.
struct Front {
    /// For each term but the end, the one before it and the step.
    reached_by: FxHashMap<NodeId, Option<(NodeId, Link)>>,
    /// By steps plus symbols, since rules such as `?a => ?a*1` would swamp a search by steps alone.
    waiting: BinaryHeap<Reverse<(usize, usize, NodeId)>>,
}

impl Front {
    /// The steps that led to a term, the last first, each with the term before it.
    fn way_back(&self, term: NodeId) -> impl Iterator<Item = &(NodeId, Link)> {
        let before = |term: &NodeId| self.reached_by[term].as_ref();
        std::iter::successors(before(&term), move |(earlier, _)| before(earlier))
    }
}

/// Searches from both ends by turns, with these moves from each, until the two meet.
fn connect(ends: [&Expr; 2], moves: [&Moves; 2], tries: u64) -> Option<Chain> {
    let (mut arena, mut budget) = (ExprBuilder::new(), Budget::new(tries));
    let ends = ends.map(|end| arena.import(end));
    let mut symbols = Vec::new();
    count_symbols(&arena, &mut symbols);
    let most_symbols = symbols[ends[0].index()].max(symbols[ends[1].index()]) + MOST_GROWTH;
    let mut fronts = ends.map(|end| Front {
        reached_by: FxHashMap::from_iter([(end, None)]),
        waiting: BinaryHeap::from([Reverse((0, 0, end))]),
    });
    let mut meeting = (ends[0] == ends[1]).then_some(ends[0]);
    let meeting = loop {
        if let Some(term) = meeting {
            break term;
        }
        // Some steps cannot be undone, so one front may reach the other after that is spent.
        let is_far_smaller = fronts[1].reached_by.len() < fronts[0].reached_by.len();
        let [is_near_spent, is_far_spent] = [0, 1].map(|side| fronts[side].waiting.is_empty());
        let side = usize::from(!is_far_spent && (is_far_smaller || is_near_spent));
        let Reverse((_, steps, term)) = fronts[side].waiting.pop()?;
        let links = moves[side].steps_from(&mut arena, term, &mut budget)?;
        count_symbols(&arena, &mut symbols);
        for link in links {
            let (whole, size) = (link.whole, symbols[link.whole.index()]);
            let Front { reached_by, waiting } = &mut fronts[side];
            if let (true, Entry::Vacant(new)) = (size <= most_symbols, reached_by.entry(whole)) {
                new.insert(Some((term, link)));
                waiting.push(Reverse((steps + 1 + size, steps + 1, whole)));
                meeting =
                    meeting.or(fronts[1 - side].reached_by.contains_key(&whole).then_some(whole));
            }
        }
    };
    let mut links: Vec<Link> = fronts[0].way_back(meeting).map(|(_, link)| link.clone()).collect();
    links.reverse();
    links.extend(fronts[1].way_back(meeting).map(|(earlier, link)| Link {
        rule: link.rule,
        is_backward: !link.is_backward,
        parts: [link.parts[1], link.parts[0]],
        whole: *earlier,
    }));
    Some(Chain::new(&mut arena, links))
}

/// Extends the symbols of each node, as written out, to the nodes that are new.
fn count_symbols(arena: &ExprBuilder, symbols: &mut Vec<usize>) {
    for index in symbols.len()..arena.len() {
        let operands = arena[NodeId::new(index)].children().map(|child| symbols[child.index()]);
        symbols.push(operands.fold(1, usize::saturating_add));
    }
}
