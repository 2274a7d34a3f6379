//! `gd`: the generalised decomposition, which cuts a Fibonacci graph at several vertices at once.

use super::fibonacci::Fibonacci;
use super::{Method, MethodError, WrittenSize, intervals};
use crate::expr::Expr;
use crate::graph::Dag;
use crate::{LimitError, Limits};

fn even_cuts(parts: usize) -> impl Fn(usize, &mut Vec<usize>) {
    move |length, cuts| {
        let parts = parts.clamp(2, length) as u128;
        cuts.extend((1..parts).map(|k| (k * length as u128 / parts) as usize));
    }
}

pub(super) fn build(
    graph: &Fibonacci<'_>,
    parts: usize,
    limits: &Limits,
) -> Result<Expr, LimitError> {
    intervals::build_uniform(graph, limits, even_cuts(parts))
}

pub(super) fn size(n: usize, parts: usize) -> WrittenSize {
    intervals::uniform_size(n, even_cuts(parts))
}

/// Decomposes a Fibonacci graph at all the vertices that `choose` lists, at each step.
///
/// The vertices are 1 to n. `choose(p, q)` is called once for each interval with q ≥ p + 2 that
/// arises. Its vertices may come in any order and are clamped to p < i < q; none means the middle.
///
/// ```
/// use pathsum::{Limits, graph::Family, methods::gd_with};
///
/// let graph = Family::Fibonacci(9).build()?;
/// let every_path = gd_with(&graph, &Limits::default(), |p, q| p + 1..q)?;
/// assert_eq!(every_path.size().terms, 201u8.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn gd_with<Cuts: IntoIterator<Item = usize>>(
    dag: &Dag,
    limits: &Limits,
    choose: impl FnMut(usize, usize) -> Cuts,
) -> Result<Expr, MethodError> {
    build_chosen(dag, limits, Method::Gd(3), choose)
}

/// `method` is the nearest relative with a name, for errors to speak of.
pub(super) fn build_chosen<Cuts: IntoIterator<Item = usize>>(
    dag: &Dag,
    limits: &Limits,
    method: Method,
    mut choose: impl FnMut(usize, usize) -> Cuts,
) -> Result<Expr, MethodError> {
    let Some(graph) = Fibonacci::recognise(dag) else {
        return Err(MethodError::NotFibonacci { method });
    };
    let mut chosen = Vec::new();
    let built = intervals::build(&graph, limits, |p, q, cuts| {
        // The caller counts vertices from 1.
        chosen.extend(choose(p + 1, q + 1).into_iter().map(|i| i.clamp(p + 2, q) - 1));
        if chosen.is_empty() {
            chosen.push(p.midpoint(q));
        }
        chosen.sort_unstable();
        chosen.dedup();
        cuts.append(&mut chosen);
    });
    built.map_err(|limit| MethodError::TooLarge { method, size: None, limit })
}
