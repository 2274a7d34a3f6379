//! Regrouping for depth: long sums and products become trees, and so do nests like Horner's.

use super::chains::{factors, heads, is_product, is_sum, summands};
use super::strategy::{Start, Strategy};
use super::writer::{Scaled, Writer};
use crate::expr::{Budget, Node, NodeId};
use crate::graph::Formulas;
use crate::shorten::extract::Best;
use crate::shorten::{Cost, Rewrite};

/// A nest this short cannot gain more than regrouping its chains does.
const SHORTEST_NEST: usize = 4;

pub(crate) fn balance(start: &Start<'_>) -> Option<Rewrite> {
    (start.cost == Cost::Depth).then(|| Balance.into_rewrite("balance"))?
}

struct Balance;

impl Strategy for Balance {
    fn apply(&mut self, best: &Best, mut writer: Writer<'_>) {
        let mut budget = Budget::new(writer.round().work / 10);
        let depths = best.expr.depths();
        let mut chains = [heads(&best.expr, is_sum), heads(&best.expr, is_product)].concat();
        chains.sort_unstable();
        // Each chain is grouped for the depths that its operands will have once they are regrouped too.
        let mut regrouped = depths.clone();
        for head in chains {
            let Some(depth) = regroup(best, head, &regrouped, &mut writer, &mut budget) else {
                break;
            };
            regrouped[head.index()] = depth.min(depths[head.index()]);
        }
        let mut on_nest = vec![false; depths.len()];
        for top in (0..depths.len()).rev() {
            if !on_nest[top] && !writer.is_full() {
                flatten_nest(best, NodeId::new(top), &depths, &mut on_nest, &mut writer);
            }
        }
    }
}

/// Joins neighbours into one tree of the least depth, given the depth of each item.
fn join_by_depth<T>(
    items: impl IntoIterator<Item = (u64, T)>,
    mut join: impl FnMut(T, T) -> Option<T>,
) -> Option<(u64, T)> {
    // Depths fall strictly from the bottom of the stack to the top.
    let mut stack: Vec<(u64, T)> = Vec::new();
    let mut settle = |stack: &mut Vec<(u64, T)>, next: u64| {
        while stack.len() >= 2 && stack[stack.len() - 2].0 <= next.max(stack[stack.len() - 1].0) {
            let (right, left) = (stack.pop()?, stack.pop()?);
            stack.push((left.0.max(right.0) + 1, join(left.1, right.1)?));
        }
        Some(())
    };
    for item in items {
        settle(&mut stack, item.0)?;
        stack.push(item);
    }
    settle(&mut stack, u64::MAX)?;
    stack.pop()
}

/// Offers the shallowest grouping of a sum or product, and returns its depth.
fn regroup(
    best: &Best,
    head: NodeId,
    depths: &[u64],
    writer: &mut Writer<'_>,
    budget: &mut Budget,
) -> Option<u64> {
    let adds = is_sum(best.expr[head]);
    let item = |node: NodeId, negative: bool| {
        (depths[node.index()], Scaled::node(best, node).negated_if(negative))
    };
    let mut items: Vec<(u64, Scaled)> = Vec::new();
    if adds {
        items.extend(
            summands(&best.expr, head, budget)?
                .into_iter()
                .map(|(negative, node)| item(node, negative)),
        );
    } else {
        let (number, factors) = factors(&best.expr, head, budget)?;
        // As a class, the constant stays at the bottom of the tree and does not move out in front of it.
        let number = Scaled::number(number);
        items.extend(
            (number.number != Scaled::one().number)
                .then(|| (0, Scaled::class(writer.finish(&number)))),
        );
        items.extend(factors.into_iter().map(|node| item(node, false)));
    }
    if adds || !writer.keeps_order() {
        items.sort_by_key(|item| std::cmp::Reverse(item.0));
    }
    let join = |left, right| {
        (!writer.is_full())
            .then(|| if adds { writer.plus(&left, &right) } else { writer.times(&left, &right) })
    };
    let (depth, tree) = join_by_depth(items, join).unwrap_or((0, Scaled::node(best, head)));
    writer.offer(best.class(head), &tree);
    (!writer.is_full()).then_some(depth)
}

/// The map `x ↦ left·x·right + offset`.
struct Layer {
    left: Scaled,
    right: Scaled,
    offset: Option<Scaled>,
}

/// Follows the deepest operands down from `top`. Each step wraps what is below it in a [`Layer`], and
/// layers compose associatively, so a nest of n steps can have depth O(log n) (Brent).
fn flatten_nest(
    best: &Best,
    top: NodeId,
    depths: &[u64],
    on_nest: &mut [bool],
    writer: &mut Writer<'_>,
) -> Option<()> {
    let identity = || Layer { left: Scaled::one(), right: Scaled::one(), offset: None };
    let (mut layers, mut inner) = (Vec::new(), top);
    while let Node::Add(a, b) | Node::Sub(a, b) | Node::Mul(a, b) = best.expr[inner]
        && !std::mem::replace(&mut on_nest[inner.index()], true)
    {
        let goes_left = depths[a.index()] >= depths[b.index()];
        let (deep, shallow) = if goes_left { (a, b) } else { (b, a) };
        let other = Scaled::node(best, shallow);
        let layer = match (best.expr[inner], goes_left) {
            (Node::Mul(..), true) => Layer { right: other, ..identity() },
            (Node::Mul(..), false) => Layer { left: other, ..identity() },
            (Node::Sub(..), false) => {
                Layer { left: Scaled::one().negated_if(true), offset: Some(other), ..identity() }
            }
            (node, _) => Layer {
                offset: Some(other.negated_if(matches!(node, Node::Sub(..)))),
                ..identity()
            },
        };
        layers.push((depths[shallow.index()], layer));
        inner = deep;
    }
    if layers.len() < SHORTEST_NEST {
        return None;
    }
    let zero = Scaled::number(num_traits::Zero::zero());
    layers.push((
        depths[inner.index()],
        Layer { left: zero, offset: Some(Scaled::node(best, inner)), ..identity() },
    ));
    let (_, whole) = join_by_depth(layers, |outer, inner| {
        let wrapped = inner.offset.map(|offset| {
            let from_left = writer.times(&outer.left, &offset);
            writer.times(&from_left, &outer.right)
        });
        let offset = match (wrapped, outer.offset) {
            (Some(wrapped), Some(own)) => Some(writer.plus(&wrapped, &own)),
            (wrapped, own) => wrapped.or(own),
        };
        let (left, right) =
            (writer.times(&outer.left, &inner.left), writer.times(&inner.right, &outer.right));
        (!writer.is_full()).then_some(Layer { left, right, offset })
    })?;
    writer.offer(best.class(top), &whole.offset?);
    Some(())
}
