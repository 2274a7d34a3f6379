//! `dfs` and `dfs-opposite`: one sum for each vertex, from the sums of its neighbours.

use std::cmp::Reverse;

use super::WrittenSize;
use super::written::Recurrence;
use crate::expr::{Expr, ExprBuilder};
use crate::graph::Dag;
use crate::{LimitError, Limits};

/// `E_v = Σ label·E_w` over the edges from v to w, the nearest w first.
pub(super) fn direct(dag: &Dag, limits: &Limits) -> Result<Expr, LimitError> {
    let mut builder = ExprBuilder::with_names(dag.names());
    let mut to_sink = vec![builder.integer(1); dag.order()];
    let (mut edges, mut summands) = (Vec::new(), Vec::new());
    for vertex in dag.vertices().rev().skip(1) {
        edges.extend(dag.outgoing(vertex));
        edges.sort_by_key(|edge| edge.to);
        for edge in edges.drain(..) {
            let label = builder.variable(edge.label);
            summands.push(builder.times(label, to_sink[edge.to.index()]));
        }
        to_sink[vertex.index()] = builder.sum(summands.drain(..));
        builder.check_size(limits)?;
    }
    Ok(builder.finish(to_sink[dag.source().index()]))
}

/// `E_w = Σ E_v·label` over the edges from v to w, the nearest v first.
pub(super) fn opposite(dag: &Dag, limits: &Limits) -> Result<Expr, LimitError> {
    let mut builder = ExprBuilder::with_names(dag.names());
    let mut from_source = vec![builder.integer(1); dag.order()];
    let (mut edges, mut summands) = (Vec::new(), Vec::new());
    for vertex in dag.vertices().skip(1) {
        edges.extend(dag.incoming(vertex));
        edges.sort_by_key(|edge| Reverse(edge.from));
        for edge in edges.drain(..) {
            let label = builder.variable(edge.label);
            summands.push(builder.times(from_source[edge.from.index()], label));
        }
        from_source[vertex.index()] = builder.sum(summands.drain(..));
        builder.check_size(limits)?;
    }
    Ok(builder.finish(from_source[dag.sink().index()]))
}

/// `T + 2` and `P + 1` both obey Fibonacci's recurrence.
pub(super) fn fibonacci_size(n: usize) -> WrittenSize {
    let nth = Recurrence::at(n, &[1, 1]);
    WrittenSize::new(nth.starting(&[2, 3]) - 2u8, nth.starting(&[1, 1]) - 1u8)
}
