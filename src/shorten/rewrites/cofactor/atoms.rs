//! A subterm as a polynomial in its atoms: variables, quotients, and brackets that stay shut.

use std::collections::BTreeMap;

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use crate::expr::{Budget, Expr, ExprBuilder, Monomial, Node, NodeId, VarId};
use crate::shorten::rewrites::chains::{factors, summands};

/// A higher power is an atom, so that exponents can add up without overflow.
const MAX_EXPONENT: i64 = 1 << 20;

/// Nodes, numbered as variables in the order met.
#[derive(Default)]
pub(super) struct Atoms {
    pub(super) nodes: Vec<NodeId>,
    variables: FxHashMap<NodeId, VarId>,
}

impl Atoms {
    fn variable(&mut self, node: NodeId) -> VarId {
        *self.variables.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            VarId::new(self.nodes.len() - 1)
        })
    }
}

/// Whether multiplying out cannot look inside a node.
pub(super) fn is_atom(expr: &Expr, node: NodeId) -> bool {
    match expr[node] {
        Node::Var(_) => true,
        Node::Div(_, divisor) => !matches!(expr[divisor], Node::Const(_)),
        Node::Pow(_, exponent) => !(0..=MAX_EXPONENT).contains(&exponent),
        _ => false,
    }
}

/// Each summand with its brackets shut: how many atoms it is written with, its monomial and its coefficient.
pub(super) fn as_written(
    expr: &Expr,
    top: NodeId,
    atoms: &mut Atoms,
    budget: &mut Budget,
) -> Option<Vec<(usize, Monomial, BigRational)>> {
    let summands = summands(expr, top, budget)?;
    let read = |(negative, summand): (bool, NodeId)| {
        let (number, factors) = factors(expr, summand, budget)?;
        let mut powers: BTreeMap<VarId, u32> = BTreeMap::new();
        for &factor in &factors {
            let (base, exponent) = match expr[factor] {
                Node::Pow(base, exponent @ 0..=MAX_EXPONENT)
                    if !matches!(expr[base], Node::Const(_)) =>
                {
                    (base, exponent as u32)
                }
                _ => (factor, 1),
            };
            let total = powers.entry(atoms.variable(base)).or_default();
            *total = Some(*total + exponent).filter(|&total| total <= Monomial::MAX_EXPONENT)?;
        }
        Some((
            factors.len(),
            Monomial::from_sorted(powers),
            if negative { -number } else { number },
        ))
    };
    summands.into_iter().map(read).collect()
}

/// The subterm with a variable for each atom, ready to be multiplied out.
pub(super) fn outline(
    expr: &Expr,
    top: NodeId,
    atoms: &mut Atoms,
    budget: &mut Budget,
) -> Option<Expr> {
    let mut builder = ExprBuilder::new();
    let mut copies: FxHashMap<NodeId, NodeId> = FxHashMap::default();
    let mut pending = vec![top];
    while let Some(&id) = pending.last() {
        budget.spend(4)?;
        let copy = if is_atom(expr, id) {
            builder.named(&atoms.variable(id).index().to_string())
        } else if let Node::Const(constant) = expr[id] {
            builder.constant(expr.constant(constant))
        } else if let Some(child) = expr[id].children().find(|child| !copies.contains_key(child)) {
            pending.push(child);
            continue;
        } else {
            builder.node(expr[id].map_children(|child| copies[&child]))
        };
        copies.insert(id, copy);
        pending.pop();
    }
    Some(builder.finish(copies[&top]))
}
