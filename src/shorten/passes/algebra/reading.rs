//! A seed as a rational function of its variables and calls.

use rustc_hash::FxHashMap;

use crate::expr::{Expr, ExprBuilder, Node, NodeId, VarId};
use crate::poly::{Abbreviations, Factored, Failure, Fraction, Polynomial, Writer};
use crate::shorten::Equalities;
use crate::work::Budget;

pub(super) struct Reading<'a> {
    expr: &'a Expr,
    /// Each atom's node in the search's arena and in `expr`. They are numbered in the arena's order,
    /// which is the same for every seed.
    atoms: Vec<(NodeId, NodeId)>,
    variables: FxHashMap<NodeId, VarId>,
}

impl<'a> Reading<'a> {
    pub(super) fn new(expr: &'a Expr, found: &mut Equalities) -> Self {
        let placed = found.place(expr);
        let atoms =
            expr.numbered_nodes().filter(|it| matches!(it.1, Node::Var(_) | Node::Call(..)));
        let mut atoms: Vec<_> = atoms.map(|(id, _)| (placed.copy(id), id)).collect();
        atoms.sort_unstable();
        let variables =
            atoms.iter().enumerate().map(|(at, atom)| (atom.1, VarId::new(at))).collect();
        Self { expr, atoms, variables }
    }

    /// What tells these atoms from those of any other seed.
    pub(super) fn identities(&self) -> Vec<NodeId> {
        self.atoms.iter().map(|atom| atom.0).collect()
    }

    /// `None` if that takes more than `work`, or a divisor is zero.
    pub(super) fn fractions(
        &mut self,
        roots: &[NodeId],
        work: u64,
        budget: &mut Budget,
    ) -> Option<Vec<Fraction>> {
        at_most(work, budget, |budget| Fraction::read_each(self.expr, roots, self, budget))
    }

    /// Like [`Self::fractions`], for a product that is too long to multiply out.
    pub(super) fn factored(
        &mut self,
        root: NodeId,
        work: u64,
        budget: &mut Budget,
    ) -> Option<Factored> {
        matches!(self.expr[root], Node::Mul(..) | Node::Div(..)).then_some(())?;
        at_most(work, budget, |budget| Factored::read_each(self.expr, &[root], self, budget))?.pop()
    }

    pub(super) fn writer(&self) -> Writer {
        let mut is_needed = vec![false; self.expr.nodes().len()];
        self.atoms.iter().for_each(|atom| is_needed[atom.1.index()] = true);
        for (id, node) in self.expr.numbered_nodes().rev() {
            if is_needed[id.index()] {
                node.children().for_each(|child| is_needed[child.index()] = true);
            }
        }
        let mut builder = ExprBuilder::with_names(self.expr.names());
        let mut copies: FxHashMap<NodeId, NodeId> = FxHashMap::default();
        for (id, node) in self.expr.numbered_nodes().filter(|it| is_needed[it.0.index()]) {
            copies.insert(id, builder.copy_node(self.expr, node, |child| copies[&child]));
        }
        Writer { builder, atoms: self.atoms.iter().map(|atom| copies[&atom.1]).collect() }
    }
}

impl Abbreviations for Reading<'_> {
    const KEEPS_DIVISORS: bool = true;

    fn atom(&mut self, node: NodeId) -> Option<Polynomial> {
        self.variables.get(&node).copied().map(Polynomial::variable)
    }
}

/// Runs a job that may fail without using up the whole budget.
pub(super) fn at_most<T>(
    work: u64,
    budget: &mut Budget,
    job: impl FnOnce(&mut Budget) -> Result<T, Failure>,
) -> Option<T> {
    let allowed = work.min(budget.left());
    let mut share = budget.portion(allowed);
    let result = job(&mut share);
    budget.spend(allowed - share.left())?;
    result.ok()
}
