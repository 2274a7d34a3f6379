//! Regrouping for depth: long sums and products become trees, and so do nests like Horner's.
//!
//! The operands of a chain are joined shallowest first, which gives the least depth. A nest is a
//! composition of affine maps, and composition is associative, so it can be joined in the same way.
//! Both take O(n log n) for n operands.

use super::chains::{factors, heads, is_product, is_sum, summands};
use super::writer::Scaled;
use crate::expr::{Node, NodeId};
use crate::shorten::pass::{Placed, Setting};
use crate::shorten::{Context, Cost, Equalities, Pass, Progress, Seeds};
use crate::work::Budget;

/// A nest this short cannot gain more than regrouping its chains does.
const SHORTEST_NEST: usize = 4;

pub(super) fn balance(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    (setting.cost == Cost::Depth)
        .then(|| Box::new(Balance { keeps_order: setting.keeps_order }) as _)
}

struct Balance {
    keeps_order: bool,
}

impl Pass for Balance {
    fn name(&self) -> &str {
        "balance"
    }

    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress {
        for expr in seeds.whole_terms() {
            let (seed, depths) = (found.place(expr), expr.depths());
            let mut chains = [heads(expr, is_sum), heads(expr, is_product)].concat();
            chains.sort_unstable();
            // Each chain is grouped for the depths that its operands will have once they are regrouped too.
            let mut regrouped = depths.clone();
            for head in chains {
                let budget = &mut context.budget;
                let depth = regroup(&seed, head, &regrouped, self.keeps_order, found, budget);
                let Some(depth) = depth else { break };
                regrouped[head.index()] = depth.min(depths[head.index()]);
            }
            let mut on_nest = vec![false; depths.len()];
            for top in (0..depths.len()).rev() {
                if !on_nest[top] && !found.is_full() {
                    flatten_nest(&seed, NodeId::new(top), &depths, &mut on_nest, found);
                }
            }
        }
        Progress::Done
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
    seed: &Placed<'_>,
    head: NodeId,
    depths: &[u64],
    keeps_order: bool,
    found: &mut Equalities,
    budget: &mut Budget,
) -> Option<u64> {
    let adds = is_sum(seed.expr[head]);
    let item = |node: NodeId, negative: bool| {
        (depths[node.index()], Scaled::of(seed, node).negated_if(negative))
    };
    let mut items: Vec<(u64, Scaled)> = Vec::new();
    if adds {
        items.extend(
            summands(seed.expr, head, budget)?
                .into_iter()
                .map(|(negative, node)| item(node, negative)),
        );
    } else {
        let (number, factors) = factors(seed.expr, head, budget)?;
        // As a node, the constant stays at the bottom of the tree and does not move out in front of it.
        let number = Scaled::number(number);
        items.extend(
            (number.number != Scaled::one().number)
                .then(|| (0, Scaled::node(found.finish(&number)))),
        );
        items.extend(factors.into_iter().map(|node| item(node, false)));
    }
    if adds || !keeps_order {
        items.sort_by_key(|item| std::cmp::Reverse(item.0));
    }
    let join = |left, right| {
        (!found.is_full())
            .then(|| if adds { found.plus(&left, &right) } else { found.times(&left, &right) })
    };
    let (depth, tree) = join_by_depth(items, join).unwrap_or((0, Scaled::of(seed, head)));
    found.offer(seed.copy(head), &tree);
    (!found.is_full()).then_some(depth)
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
    seed: &Placed<'_>,
    top: NodeId,
    depths: &[u64],
    on_nest: &mut [bool],
    found: &mut Equalities,
) -> Option<()> {
    let identity = || Layer { left: Scaled::one(), right: Scaled::one(), offset: None };
    let (mut layers, mut inner) = (Vec::new(), top);
    while let Node::Add(a, b) | Node::Sub(a, b) | Node::Mul(a, b) = seed.expr[inner]
        && !std::mem::replace(&mut on_nest[inner.index()], true)
    {
        let goes_left = depths[a.index()] >= depths[b.index()];
        let (deep, shallow) = if goes_left { (a, b) } else { (b, a) };
        let other = Scaled::of(seed, shallow);
        let layer = match (seed.expr[inner], goes_left) {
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
        Layer { left: zero, offset: Some(Scaled::of(seed, inner)), ..identity() },
    ));
    let (_, whole) = join_by_depth(layers, |outer, inner| {
        let wrapped = inner.offset.map(|offset| {
            let from_left = found.times(&outer.left, &offset);
            found.times(&from_left, &outer.right)
        });
        let offset = match (wrapped, outer.offset) {
            (Some(wrapped), Some(own)) => Some(found.plus(&wrapped, &own)),
            (wrapped, own) => wrapped.or(own),
        };
        let (left, right) =
            (found.times(&outer.left, &inner.left), found.times(&inner.right, &outer.right));
        (!found.is_full()).then_some(Layer { left, right, offset })
    })?;
    found.offer(seed.copy(top), &whole.offset?);
    Some(())
}
