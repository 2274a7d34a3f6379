//! The ways to write the right side of a rule.
//!
//! Patterns match trees, so `(?a*?b)*?c` and `?a*(?b*?c)` hand different things to the next rule.

use super::window::Window;
use crate::expr::{Expr, ExprBuilder, Node, NodeId};

#[derive(Clone, Copy)]
struct Style {
    products_lean_left: bool,
    sums_lean_left: bool,
    /// Whether summands stand in the order that their holes have on the left side, or the opposite one.
    sums_ascend: bool,
    sorts_factors: bool,
}

/// The side in several groupings and orders, the most usual first. Some may be the same.
pub(super) fn groupings(side: &Expr, window: &Window, keeps_order: bool) -> Vec<Expr> {
    let style = |bits: u8| Style {
        products_lean_left: bits & 1 == 0,
        sums_lean_left: bits & 2 == 0,
        sums_ascend: bits & 4 == 0,
        sorts_factors: !keeps_order,
    };
    (0..8).map(|bits| restyled(side, window, style(bits))).collect()
}

/// A part of the side, as it has been written anew.
#[derive(Clone)]
struct Part {
    node: NodeId,
    /// The position on the left side of each hole in it, in order. It is empty for a number.
    holes: Vec<usize>,
}

fn restyled(side: &Expr, window: &Window, style: Style) -> Expr {
    let mut builder = ExprBuilder::new();
    let mut parts: Vec<Part> = Vec::with_capacity(side.nodes().len());
    // For each sum or product, the parts that it is made of.
    let mut lists: Vec<Vec<Part>> = Vec::with_capacity(side.nodes().len());
    for &node in side.nodes() {
        let mut holes: Vec<usize> = match node {
            Node::Var(id) => {
                Vec::from_iter(window.holes.iter().position(|it| it.name == side.names().name(id)))
            }
            _ => node.children().flat_map(|child| parts[child.index()].holes.clone()).collect(),
        };
        holes.sort_unstable();
        holes.dedup();
        let items_of = |child: NodeId| match (node, side[child]) {
            (Node::Add(..), Node::Add(..)) | (Node::Mul(..), Node::Mul(..)) => {
                lists[child.index()].clone()
            }
            _ => vec![parts[child.index()].clone()],
        };
        let mut items: Vec<Part> = node.children().flat_map(items_of).collect();
        let copy = match node {
            Node::Add(..) => {
                items.sort_by_key(|item| (item.holes.is_empty(), item.holes.clone()));
                if !style.sums_ascend {
                    items.reverse();
                }
                joined(&items, style.sums_lean_left, |a, b| builder.add(a, b))
            }
            Node::Mul(..) => {
                if style.sorts_factors {
                    items.sort_by_key(|item| item.holes.clone());
                }
                joined(&items, style.products_lean_left, |a, b| builder.mul(a, b))
            }
            _ => builder.copy_node(side, node, |child| parts[child.index()].node),
        };
        parts.push(Part { node: copy, holes });
        lists.push(items);
    }
    builder.finish(parts[side.root().index()].node)
}

/// There are at least two items.
fn joined(
    items: &[Part],
    leans_left: bool,
    mut join: impl FnMut(NodeId, NodeId) -> NodeId,
) -> NodeId {
    let (last, nodes) = (items.len() - 1, items.iter().map(|item| item.node));
    match leans_left {
        true => nodes.skip(1).fold(items[0].node, join),
        false => nodes.take(last).rfold(items[last].node, |rest, item| join(item, rest)),
    }
}
