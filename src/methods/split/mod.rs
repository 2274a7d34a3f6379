//! The vertex split on any DAG: `E(G) = E(s→v)·E(v→t) + E(G − v)`, with v chosen by search.

mod cut;
mod dense;
mod dissection;
mod planner;
mod puzzle;
mod ratio;

pub(crate) use planner::Planner;

use super::arena_formulas::factor_network;
use crate::expr::Expr;
use crate::graph::Dag;
use crate::{Limit, LimitError, Limits};

/// Enough to refine every choice once or twice on a graph of a hundred vertices.
const WORK: u64 = 40_000_000;
/// A large graph gets more, so that a long one is cut at least once all the way down.
const WORK_PER_EDGE: u64 = 20_000;
const MOST_WORK: u64 = 500_000_000;

pub(super) fn decompose(dag: &Dag, limits: &Limits) -> Result<Expr, LimitError> {
    factor_network(dag, limits, |network, algebra| {
        let mut planner = Planner::new(network, algebra, false, limits.get(Limit::Subexpressions))?;
        planner.search(MOST_WORK.min(WORK + WORK_PER_EDGE * dag.edge_count() as u64), &|| false);
        planner.write(algebra, 1)
    })
}
