//! `paths`: the sum of every path, written in full.

use num_bigint::BigUint;

use super::WrittenSize;
use super::written::Recurrence;
use crate::expr::{Expr, ExprBuilder};
use crate::graph::Dag;
use crate::{Limit, LimitError, Limits};

/// The paths come in dictionary order, where the edge to the nearer vertex is the earlier letter.
pub(super) fn build(dag: &Dag, limits: &Limits) -> Result<Expr, LimitError> {
    limits.check(Limit::Subexpressions, subexpressions(dag))?;
    let mut builder = ExprBuilder::with_names(dag.names());
    let one = builder.integer(1);
    let mut sum = None;
    let mut pending = vec![(dag.source(), one)];
    let mut edges = Vec::new();
    while let Some((vertex, prefix)) = pending.pop() {
        if vertex == dag.sink() {
            sum = Some(sum.map_or(prefix, |sum| builder.add(sum, prefix)));
        }
        edges.extend(dag.outgoing(vertex));
        edges.sort_by_key(|edge| edge.to);
        for edge in edges.drain(..).rev() {
            let label = builder.variable(edge.label);
            pending.push((edge.to, builder.times(prefix, label)));
        }
    }
    builder.check_size(limits)?;
    Ok(builder.finish(sum.unwrap_or(one)))
}

/// One for each beginning of a path, and one for each plus sign.
fn subexpressions(dag: &Dag) -> u64 {
    let mut arriving = vec![0u64; dag.order()];
    arriving[dag.source().index()] = 1;
    let mut total = 0u64;
    for vertex in dag.vertices().skip(1) {
        let paths = dag.incoming(vertex).map(|edge| arriving[edge.from.index()]);
        arriving[vertex.index()] = paths.fold(0, u64::saturating_add);
        total = total.saturating_add(arriving[vertex.index()]);
    }
    total.saturating_add(arriving[dag.sink().index()] - 1)
}

pub(super) fn size(dag: &Dag) -> WrittenSize {
    // For each vertex, the paths that reach it and their total length.
    let mut arriving = vec![(BigUint::ZERO, BigUint::ZERO); dag.order()];
    arriving[dag.source().index()].0 += 1u8;
    for vertex in dag.vertices().take(dag.order() - 1) {
        let (paths, length) = std::mem::take(&mut arriving[vertex.index()]);
        let extended = length + &paths;
        for edge in dag.outgoing(vertex) {
            arriving[edge.to.index()].0 += &paths;
            arriving[edge.to.index()].1 += &extended;
        }
    }
    let (paths, length) = std::mem::take(&mut arriving[dag.sink().index()]);
    WrittenSize::new(length, paths - 1u8)
}

/// `T(n) = T(n-1) + T(n-2) + F(n)` and `F(n)` both obey the square of Fibonacci's recurrence.
pub(super) fn fibonacci_size(n: usize) -> WrittenSize {
    let nth = Recurrence::at(n, &[2, 1, -2, -1]);
    WrittenSize::new(nth.starting(&[0, 1, 3, 7]), nth.starting(&[1, 1, 2, 3]) - 1u8)
}
