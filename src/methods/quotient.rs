//! `quotient`: a formula with division, of Θ(n log n) terms, for a Fibonacci graph.
//!
//! Taking `E(p,i-1)` and `E(i+1,q)` out of the decomposition at i leaves two ratios, and each unrolls
//! into a continued fraction that uses an edge once:
//!
//! ```text
//! E(p,q) = E(p,i-1) · (L(p,i)·R(i,q) + b_{i-1}) · E(i+1,q)
//! L(p,i) = a_{i-1} + b_{i-2}/L(p,i-1),  L(p,p+1) = a_p
//! R(i,q) = a_i + b_i/R(i+1,q),          R(q-1,q) = a_{q-1}
//! ```
//!
//! Every recursion here halves the interval, so it is at most 64 calls deep.

use rustc_hash::FxHashMap;

use super::WrittenSize;
use super::fibonacci::Fibonacci;
use crate::expr::{Expr, ExprBuilder, NodeId};
use crate::{Limit, LimitError, Limits};

pub(super) fn build(graph: &Fibonacci<'_>, limits: &Limits) -> Result<Expr, LimitError> {
    let length = graph.order() - 1;
    limits.check(Limit::Subexpressions, subexpressions(length, true, true))?;
    let mut builder = graph.builder();
    let root = path_sum(graph, &mut builder, 0, length);
    builder.check_size(limits)?;
    Ok(builder.finish(root))
}

fn path_sum(graph: &Fibonacci<'_>, builder: &mut ExprBuilder, p: usize, q: usize) -> NodeId {
    if let Some(sum) = graph.trivial(builder, p, q) {
        return sum;
    }
    let i = p.midpoint(q);
    let before = path_sum(graph, builder, p, i - 1);
    let left = continued_fraction(graph, builder, p, (p + 1..i).map(|v| (v, v - 1)));
    let right = continued_fraction(graph, builder, q - 1, (i..q - 1).rev().map(|v| (v, v)));
    let (through, around) = (builder.mul(left, right), graph.b(builder, i - 1));
    let middle = builder.add(through, around);
    let after = path_sum(graph, builder, i + 1, q);
    builder.product([before, middle, after])
}

/// Starts from `a_innermost`, and wraps it as `a_v + b_w/…` for each `(v, w)`.
fn continued_fraction(
    graph: &Fibonacci<'_>,
    builder: &mut ExprBuilder,
    innermost: usize,
    levels: impl Iterator<Item = (usize, usize)>,
) -> NodeId {
    levels.fold(graph.a(builder, innermost), |inner, (v, w)| {
        let (a, b) = (graph.a(builder, v), graph.b(builder, w));
        let ratio = builder.div(b, inner);
        builder.add(a, ratio)
    })
}

/// A lower bound. A left half finds its `L` inside that of the whole, and a right half its `R`.
fn subexpressions(length: usize, new_left: bool, new_right: bool) -> u64 {
    let Some((before, after)) = halves(length) else { return length as u64 };
    let levels = usize::from(new_left) * before + usize::from(new_right) * after;
    2 * levels as u64 + 3 + subexpressions(before, false, true) + subexpressions(after, true, false)
}

/// The lengths on each side of the middle edge `b_{i-1}`, if there is one.
fn halves(length: usize) -> Option<(usize, usize)> {
    let rest = length.checked_sub(2)?;
    Some((rest / 2, rest.div_ceil(2)))
}

pub(super) fn size(n: usize) -> WrittenSize {
    fn of_length(length: usize, known: &mut FxHashMap<usize, WrittenSize>) -> WrittenSize {
        let Some((before, after)) = halves(length) else { return WrittenSize::new(length, 0u8) };
        if let Some(size) = known.get(&length) {
            return size.clone();
        }
        // The middle factor has each edge of the interval once.
        let middle = WrittenSize::new(2 * length as u128 - 1, length - 1);
        let size = middle.and(&of_length(before, known)).and(&of_length(after, known));
        known.insert(length, size.clone());
        size
    }
    of_length(n - 1, &mut FxHashMap::default())
}
