//! Reading nested binary nodes as lists of summands and of factors.

use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::expr::{Expr, Node, NodeId};
use crate::poly::mul_numbers;
use crate::work::Budget;

pub(super) fn is_sum(node: Node) -> bool {
    matches!(node, Node::Add(..) | Node::Sub(..))
}

pub(super) fn is_product(node: Node) -> bool {
    matches!(node, Node::Mul(..))
}

/// The nodes that pass `kind` and are not merely part of a longer chain of that kind, children first.
pub(super) fn heads(expr: &Expr, kind: fn(Node) -> bool) -> Vec<NodeId> {
    let mut is_head = vec![false; expr.nodes().len()];
    is_head[expr.root().index()] = true;
    for node in expr.nodes().iter().filter(|&&node| !kind(node)) {
        node.children().for_each(|child| is_head[child.index()] = true);
    }
    (0..is_head.len())
        .map(NodeId::new)
        .filter(|&id| is_head[id.index()] && kind(expr[id]))
        .collect()
}

/// Each summand in order, and whether it is subtracted. Sharing can make the list exponentially long,
/// hence the budget.
pub(super) fn summands(
    expr: &Expr,
    sum: NodeId,
    budget: &mut Budget,
) -> Option<Vec<(bool, NodeId)>> {
    let (mut found, mut pending) = (Vec::new(), vec![(false, sum)]);
    while let Some((negative, id)) = pending.pop() {
        budget.spend(1)?;
        match expr[id] {
            Node::Add(a, b) => pending.extend([(negative, b), (negative, a)]),
            Node::Sub(a, b) => pending.extend([(!negative, b), (negative, a)]),
            Node::Neg(a) => pending.push((!negative, a)),
            _ => found.push((negative, id)),
        }
    }
    Some(found)
}

/// The product of the constant factors and signs, and the other factors in order.
pub(super) fn factors(
    expr: &Expr,
    product: NodeId,
    budget: &mut Budget,
) -> Option<(BigRational, Vec<NodeId>)> {
    let (mut number, mut found, mut pending) = (BigRational::one(), Vec::new(), vec![product]);
    while let Some(id) = pending.pop() {
        budget.spend(1)?;
        let constant = |id: NodeId| {
            if let Node::Const(constant) = expr[id] { Some(expr.constant(constant)) } else { None }
        };
        let factor = match expr[id] {
            Node::Mul(a, b) => {
                pending.extend([b, a]);
                continue;
            }
            Node::Neg(a) => {
                pending.push(a);
                -BigRational::one()
            }
            Node::Div(a, divisor)
                if constant(divisor).is_some_and(|divisor| !divisor.is_zero()) =>
            {
                pending.push(a);
                constant(divisor)?.recip()
            }
            Node::Const(_) => constant(id)?.clone(),
            _ => {
                found.push(id);
                continue;
            }
        };
        let words = |value: &BigRational| 1 + (value.numer().bits() + value.denom().bits()) / 64;
        budget.spend(words(&number) * words(&factor))?;
        number = mul_numbers(&number, &factor);
    }
    Some((number, found))
}
