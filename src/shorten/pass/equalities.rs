//! What a pass finds.

use crate::expr::{Expr, ExprBuilder, NodeId};
use crate::work::Deadline;

/// The equalities that a [`Pass`](super::Pass) has found in this iteration.
#[derive(Debug, Default)]
pub struct Equalities {
    /// Lasts for the whole search, so a built-in pass may remember its nodes between iterations.
    pub(crate) arena: ExprBuilder,
    /// Each left side and then its right side.
    sides: Vec<NodeId>,
    proposals: Vec<Expr>,
    /// The length of the arena at which the e-graph would have no room for what was written.
    capacity: usize,
    deadline: Deadline,
}

/// A seed, with the copy of each of its nodes in [`Equalities::arena`].
pub(crate) struct Placed<'a> {
    pub(crate) expr: &'a Expr,
    copies: Vec<NodeId>,
}

impl Placed<'_> {
    pub(crate) fn copy(&self, node: NodeId) -> NodeId {
        self.copies[node.index()]
    }
}

impl Equalities {
    /// Records that two expressions are equal. It is of use if one is a seed or a part of one. It is
    /// ignored if either divides by zero.
    pub fn equate(&mut self, left: &Expr, right: &Expr) {
        let (left, right) = (self.place(left).copy(left.root()), self.arena.import(right));
        for (left, right) in self.arena.items(left).into_iter().zip(self.arena.items(right)) {
            self.equate_nodes(left, right);
        }
    }

    pub(crate) fn equate_nodes(&mut self, left: NodeId, right: NodeId) {
        if left != right {
            self.sides.extend([left, right]);
        }
    }

    /// Records a whole program that equals the input, as a start for extraction by operations.
    pub(crate) fn propose(&mut self, program: Expr) {
        self.proposals.push(program);
    }

    /// Copies in a term that the e-graph already has, which therefore takes up no room.
    pub(crate) fn place<'a>(&mut self, expr: &'a Expr) -> Placed<'a> {
        let (length, mut copies) = (self.arena.len(), Vec::with_capacity(expr.nodes().len()));
        for &node in expr.nodes() {
            copies.push(self.arena.copy_node(expr, node, |child| copies[child.index()]));
        }
        self.capacity = self.capacity.saturating_add(self.arena.len() - length);
        Placed { expr, copies }
    }

    /// How many more nodes fit.
    pub(crate) fn room(&self) -> usize {
        self.capacity.saturating_sub(self.arena.len())
    }

    /// Whether writing should be given up, for want of room or time.
    pub(crate) fn is_full(&self) -> bool {
        self.room() == 0 || self.deadline.time_left().is_some_and(|left| left.is_zero())
    }

    /// Makes ready for an iteration.
    pub(in crate::shorten) fn open(&mut self, room: usize, deadline: Deadline) {
        (self.capacity, self.deadline) = (self.arena.len().saturating_add(room), deadline);
    }

    /// Takes out the list of all sides, if there are any, and the proposals.
    pub(in crate::shorten) fn take(&mut self) -> (Option<Expr>, Vec<Expr>) {
        let sides = self.arena.list(self.sides.drain(..)).map(|list| self.arena.finish(list));
        (sides, std::mem::take(&mut self.proposals))
    }
}
