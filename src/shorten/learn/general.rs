//! Making holes of the parts that a rule only carries over.

use super::window::hole_name;
use crate::expr::{Expr, ExprBuilder, Node, NodeId};

/// The two sides with a hole for each part whose own holes occur nowhere else, as in `?c + ?d` of
/// `?a*(?c + ?d) + ?b*(?c + ?d) => (?a + ?b)*(?c + ?d)`. The holes are named from left to right.
pub(super) fn most_general(sides: [Expr; 2]) -> [Expr; 2] {
    let mut builder = ExprBuilder::new();
    let [left, right] = sides.each_ref().map(|side| builder.import(side));
    let list = builder.node(Node::Comma(left, right));
    let both = builder.finish(list);
    let uses = both.use_counts();
    // A variable, or a sum or product of two such that nothing else uses, can be anything at all.
    let mut is_free: Vec<bool> = Vec::with_capacity(uses.len());
    for &node in both.nodes() {
        is_free.push(match node {
            Node::Var(_) => true,
            Node::Add(..) | Node::Sub(..) | Node::Mul(..) | Node::Neg(_) => {
                node.children().all(|child| is_free[child.index()] && uses[child.index()] == 1)
            }
            _ => false,
        });
    }
    let (mut holes, mut pending) = (Vec::new(), vec![both.root()]);
    while let Some(id) = pending.pop() {
        match is_free[id.index()] {
            true => holes.extend((!holes.contains(&id)).then_some(id)),
            false => pending.extend(both[id].children().rev()),
        }
    }
    let mut builder = ExprBuilder::new();
    let mut copies: Vec<NodeId> = Vec::with_capacity(uses.len());
    for (id, node) in both.numbered_nodes() {
        copies.push(match holes.iter().position(|&hole| hole == id) {
            Some(position) => builder.named(&hole_name(position)),
            // It lies inside a hole, and is not needed.
            None if is_free[id.index()] => builder.integer(0),
            None => builder.copy_node(&both, node, |child| copies[child.index()]),
        });
    }
    let sides = both.items(both.root());
    [0, 1].map(|side| builder.finish(copies[sides[side].index()]))
}
