//! `dls` and `dls-opposite`: a Fibonacci graph taken two vertices at a time.

use super::WrittenSize;
use super::fibonacci::Fibonacci;
use super::written::Recurrence;
use crate::expr::{Expr, ExprBuilder, NodeId};
use crate::{LimitError, Limits};

/// `E_i = (a_i a_{i+1} + b_i) E_{i+2} + a_i b_{i+1} E_{i+3}`, where `E_i` leads from i to the sink.
pub(super) fn direct(graph: &Fibonacci<'_>, limits: &Limits) -> Result<Expr, LimitError> {
    let mut builder = graph.builder();
    let sink = graph.order() - 1;
    let mut to_sink = vec![builder.integer(1); graph.order()];
    for i in (0..sink).rev() {
        to_sink[i] = match sink - i {
            1 => graph.a(&mut builder, i),
            2 => triangle(graph, &mut builder, i),
            _ => {
                let closed = triangle(graph, &mut builder, i);
                let through = builder.mul(closed, to_sink[i + 2]);
                let (a, b) = (graph.a(&mut builder, i), graph.b(&mut builder, i + 1));
                let around = builder.product([a, b, to_sink[i + 3]]);
                builder.add(through, around)
            }
        };
        builder.check_size(limits)?;
    }
    Ok(builder.finish(to_sink[0]))
}

/// `E_j = E_{j-2} (a_{j-2} a_{j-1} + b_{j-2}) + E_{j-3} b_{j-3} a_{j-1}`, where `E_j` leads from the
/// source to j.
pub(super) fn opposite(graph: &Fibonacci<'_>, limits: &Limits) -> Result<Expr, LimitError> {
    let mut builder = graph.builder();
    let mut from_source = vec![builder.integer(1); graph.order()];
    for j in 1..graph.order() {
        from_source[j] = match j {
            1 => graph.a(&mut builder, 0),
            2 => triangle(graph, &mut builder, 0),
            _ => {
                let closed = triangle(graph, &mut builder, j - 2);
                let through = builder.mul(from_source[j - 2], closed);
                let (b, a) = (graph.b(&mut builder, j - 3), graph.a(&mut builder, j - 1));
                let around = builder.product([from_source[j - 3], b, a]);
                builder.add(through, around)
            }
        };
        builder.check_size(limits)?;
    }
    Ok(builder.finish(from_source[graph.order() - 1]))
}

/// `a_i a_{i+1} + b_i`.
fn triangle(graph: &Fibonacci<'_>, builder: &mut ExprBuilder, i: usize) -> NodeId {
    let (first, second) = (graph.a(builder, i), graph.a(builder, i + 1));
    let (steps, jump) = (builder.mul(first, second), graph.b(builder, i));
    builder.add(steps, jump)
}

/// `T + 5` and `P + 2` both obey `x(n) = x(n-2) + x(n-3)`.
pub(super) fn size(n: usize) -> WrittenSize {
    let nth = Recurrence::at(n, &[0, 1, 1]);
    WrittenSize::new(nth.starting(&[5, 6, 8]) - 5u8, nth.starting(&[2, 2, 3]) - 2u8)
}
