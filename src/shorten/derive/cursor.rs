//! A place in a term, at which laws are applied and their steps recorded.

use super::lemmas::Lemmas;
use crate::expr::{ExprBuilder, Node, NodeId};
use crate::shorten::explain::{Link, with_operand};
use crate::shorten::pattern::{FOLD, Match, folded};
use crate::work::Budget;

/// Enough to find that `-6` becomes `6*-1` by two rules, and not by `fold` backwards.
const TRIES_TO_UNFOLD: u64 = 500;

/// Which end of a derivation is being rewritten.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Start,
    /// The steps must lead to the goal, so each law is derived from its right side to its left.
    Goal,
}

pub(super) struct Cursor<'a, 'r> {
    pub(super) arena: &'a mut ExprBuilder,
    /// A unit is one node made or looked at.
    pub(super) budget: &'a mut Budget,
    lemmas: &'a mut Lemmas<'r>,
    end: End,
    focus: NodeId,
    /// From the root down: each node as it was entered, and which of its operands.
    path: Vec<(NodeId, usize)>,
    /// The steps of each law that was applied.
    applied: Vec<Vec<Link>>,
}

impl<'a, 'r> Cursor<'a, 'r> {
    pub(super) fn new(
        arena: &'a mut ExprBuilder,
        lemmas: &'a mut Lemmas<'r>,
        budget: &'a mut Budget,
        (root, end): (NodeId, End),
    ) -> Self {
        Self { arena, budget, lemmas, end, focus: root, path: Vec::new(), applied: Vec::new() }
    }

    /// The steps from the start to the term as it now is, or from that to the goal.
    pub(super) fn into_steps(mut self) -> Vec<Link> {
        if self.end == End::Goal {
            self.applied.reverse();
        }
        self.applied.concat()
    }

    pub(super) fn focus(&self) -> NodeId {
        self.focus
    }

    pub(super) fn node(&self) -> Node {
        self.arena[self.focus]
    }

    /// Only its operator is up to date.
    pub(super) fn parent(&self) -> Option<Node> {
        self.path.last().map(|&(parent, _)| self.arena[parent])
    }

    /// Moves to an operand, and returns `false` if there is none on that side.
    pub(super) fn down(&mut self, side: usize) -> bool {
        let Some(operand) = self.node().children().nth(side) else { return false };
        self.path.push((std::mem::replace(&mut self.focus, operand), side));
        true
    }

    /// Returns the side that it came from, or `None` at the root.
    pub(super) fn up(&mut self) -> Option<usize> {
        let (parent, side) = self.path.pop()?;
        self.focus = with_operand(self.arena, parent, side, self.focus);
        Some(side)
    }

    /// Does something at an operand, and comes back.
    pub(super) fn within<T>(&mut self, side: usize, job: impl FnOnce(&mut Self) -> T) -> T {
        self.down(side);
        let result = job(self);
        self.up();
        result
    }

    /// Whether the rules derive the law, as this end needs it.
    pub(super) fn knows(&mut self, law: &str) -> bool {
        self.lemmas.get(law, self.end == End::Goal).is_some()
    }

    pub(super) fn folds(&self) -> bool {
        self.lemmas.folds()
    }

    /// Rewrites the focus. Returns `false` if the law does not match, or the rules do not derive it.
    pub(super) fn apply(&mut self, law: &str) -> bool {
        let Some(lemma) = self.lemmas.get(law, self.end == End::Goal) else { return false };
        let Some(holes) = Match::of(&lemma.from, self.arena, self.focus) else { return false };
        let steps = lemma.steps.copy(self.arena, |arena, terms| holes.fill(arena, terms));
        let result = holes.fill(self.arena, &lemma.to);
        self.record(steps, result)
    }

    /// Works out the focus if it is one operation on numbers, and returns whether it was.
    pub(super) fn fold(&mut self) -> bool {
        let Some(number) = folded(self.arena, self.focus).filter(|_| self.folds()) else {
            return false;
        };
        let result = self.arena.constant(&number);
        let is_backward = self.end == End::Goal;
        let parts = if is_backward { [result, self.focus] } else { [self.focus, result] };
        let by_rules = is_backward.then(|| {
            let [number, operation] = parts.map(|part| self.arena.finish(part));
            self.budget.spend(self.arena.len() as u64 / 16)?;
            self.lemmas.forward_steps([&number, &operation], TRIES_TO_UNFOLD)
        });
        let steps = match by_rules.flatten() {
            Some(chain) => chain.copy(self.arena, ExprBuilder::import),
            None => vec![Link { rule: FOLD.into(), is_backward, parts, whole: parts[1] }],
        };
        self.record(steps, result)
    }

    /// The wholes of the steps are forms of the focus. Returns `false` if the budget is spent.
    fn record(&mut self, mut steps: Vec<Link>, result: NodeId) -> bool {
        if self.budget.spend(((self.path.len() + 4) * steps.len()) as u64).is_none() {
            return false;
        }
        for link in &mut steps {
            for &(parent, side) in self.path.iter().rev() {
                link.whole = with_operand(self.arena, parent, side, link.whole);
            }
        }
        self.applied.push(steps);
        self.focus = result;
        true
    }
}
