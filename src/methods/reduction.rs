//! `reduction`: series, parallel, fork and joint reductions, until one edge is left.
//!
//! A vertex with one edge in can be removed by putting that edge before each edge out (a fork), and
//! one with one edge out likewise (a joint); with one of each it is a series reduction. All three
//! are vertex eliminations. Parallel edges are summed as soon as they appear, so the first inner
//! vertex always allows a fork.

use std::iter::repeat_n;

use super::arena_formulas::factor_network;
use super::{WrittenSize, dfs};
use crate::expr::Expr;
use crate::graph::{Dag, Elimination, greedy_order_among};
use crate::{Limit, LimitError, Limits};

/// One step of [`Method::ReductionSequence`](super::Method::ReductionSequence).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeReduction {
    /// `F`: removes the vertex after the source.
    Fork,
    /// `J`: removes the vertex before the sink.
    Joint,
}

/// The forks and joints that leave three vertices of a Fibonacci graph.
pub(super) fn node_reductions(n: usize) -> usize {
    n.saturating_sub(3)
}

/// Half of them, where the odd one is a joint.
pub(super) fn balanced_forks(n: usize) -> usize {
    node_reductions(n) / 2
}

/// Forks build `dfs-opposite` up to the last inner vertex i, and joints build `dfs` from it on.
pub(super) fn fibonacci_size(n: usize, forks: usize) -> WrittenSize {
    if n < 3 {
        return dfs::fibonacci_size(n);
    }
    let i = forks + 2;
    let parts = [i, n - i + 1, i - 1, n - i].map(dfs::fibonacci_size);
    parts.iter().fold(WrittenSize::new(1u8, 1u8), WrittenSize::and)
}

pub(super) fn forks_first(dag: &Dag, forks: usize, limits: &Limits) -> Result<Expr, LimitError> {
    let joints = repeat_n(NodeReduction::Joint, node_reductions(dag.order()) - forks);
    in_sequence(dag, repeat_n(NodeReduction::Fork, forks).chain(joints), limits)
}

/// The steps must leave at most one inner vertex, which goes by a series reduction.
pub(super) fn in_sequence(
    dag: &Dag,
    steps: impl Iterator<Item = NodeReduction>,
    limits: &Limits,
) -> Result<Expr, LimitError> {
    let mut inner = 1..dag.order() - 1;
    let next_vertex = |step| match step {
        NodeReduction::Fork => inner.next(),
        NodeReduction::Joint => inner.next_back(),
    };
    let order: Vec<usize> = steps.chain([NodeReduction::Fork]).filter_map(next_vertex).collect();
    factor_network(dag, limits, |network, algebra| {
        Elimination::new(&network, algebra).follow(&order, algebra)
    })
}

/// On any graph: always the reduction that copies the fewest terms, so series reductions go first.
pub(super) fn cheapest_first(dag: &Dag, limits: &Limits) -> Result<Expr, LimitError> {
    factor_network(dag, limits, |network, algebra| {
        let is_reducible = |entering, leaving| entering == 1 || leaving == 1;
        let max_links = limits.get(Limit::Subexpressions);
        let plan = greedy_order_among(
            &network.shape(),
            algebra.measure,
            network.ranks(),
            max_links,
            is_reducible,
        )?;
        Elimination::new(&network, algebra).follow(&plan.order, algebra)
    })
}
