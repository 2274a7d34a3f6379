//! Multiplying a program's linear part from the other end.
//!
//! Forward differentiation carries each direction through the same chain of matrices, `A*(B*(C*x))`.
//! With few outputs and many directions it is cheaper to carry the outputs back, `((A*B)*C)*x`. No local
//! rewrite leads from one to the other, and nothing marks the derivatives in a program. But they can be
//! told by their *reach*: few outputs depend on one of them, and many on an entry of a matrix.
//!
//! So each output is read as a linear function of what lies beyond a given reach, and its coefficients
//! are accumulated in reverse. Those of different directions come out equal, and are shared. The time
//! and the size before sharing are at most the program's size times the reach.

use std::collections::BTreeMap;

use crate::expr::{Expr, ExprBuilder, Node, NodeId};

/// For each node, how many outputs depend on it, or `most` if more do.
fn reaches(program: &Expr, most: u32) -> Vec<u32> {
    let mut reaches = vec![0; program.nodes().len()];
    let mut last_output = vec![usize::MAX; program.nodes().len()];
    for (output, root) in program.items(program.root()).into_iter().enumerate() {
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if reaches[id.index()] < most
                && std::mem::replace(&mut last_output[id.index()], output) != output
            {
                reaches[id.index()] += 1;
                pending.extend(program[id].children());
            }
        }
    }
    reaches
}

/// An equal program in which the nodes that at most `reach` outputs need are accumulated in reverse.
/// Factors must commute.
pub(super) fn reversed(program: &Expr, reach: u32) -> Option<Expr> {
    let (reaches, depths) = (reaches(program, reach + 1), program.depths());
    let is_constant = program.constant_nodes();
    let mut builder = ExprBuilder::with_names(program.names());
    let mut copies: Vec<NodeId> = Vec::with_capacity(program.nodes().len());
    for &node in program.nodes() {
        copies.push(builder.copy_node(program, node, |child| copies[child.index()]));
    }
    // Of two factors, the one that ranks lower is the coefficient.
    let rank = |id: NodeId| (!is_constant[id.index()], !reaches[id.index()], depths[id.index()]);

    let mut outputs = Vec::new();
    for root in program.items(program.root()) {
        let mut adjoints = BTreeMap::from([(root, builder.integer(1))]);
        let mut summands = Vec::new();
        while let Some((id, adjoint)) = adjoints.pop_last() {
            let is_linear = reaches[id.index()] <= reach && !is_constant[id.index()];
            let passed_on = match Some(program[id]).filter(|_| is_linear) {
                Some(Node::Neg(a)) => [Some((a, builder.neg(adjoint))), None],
                Some(Node::Add(a, b)) => [Some((a, adjoint)), Some((b, adjoint))],
                Some(Node::Sub(a, b)) => [Some((a, adjoint)), Some((b, builder.neg(adjoint)))],
                Some(Node::Mul(a, b)) => {
                    let (coefficient, rest) = if rank(a) <= rank(b) { (a, b) } else { (b, a) };
                    [Some((rest, builder.times(adjoint, copies[coefficient.index()]))), None]
                }
                Some(Node::Div(a, b)) => [Some((a, builder.div(adjoint, copies[b.index()]))), None],
                _ => {
                    summands.push(builder.times(adjoint, copies[id.index()]));
                    continue;
                }
            };
            for (operand, share) in passed_on.into_iter().flatten() {
                adjoints
                    .entry(operand)
                    .and_modify(|sum| *sum = builder.add(*sum, share))
                    .or_insert(share);
            }
        }
        outputs.push(builder.sum(summands));
    }
    let root = builder.list(outputs)?;
    Some(builder.finish(root))
}
