//! The vertex split on any DAG: `E(G) = E(s→v)·E(v→t) + E(G − v)`, with v chosen by search.
//!
//! Series and parallel reductions lose nothing, so a graph is first taken apart into primes, which
//! allow none. The cuts of a prime are moves of the look-ahead [`search`](crate::search), whose
//! estimate is vertex elimination. There are exponentially many sequences of cuts, so the work is
//! bounded, and the result is never longer than greedy elimination's.

mod canonical;
mod cut;
mod dense;
mod dissection;
mod planner;
mod primes;
mod ratio;
mod space;

pub(crate) use planner::{PathSum, Planner};

use super::arena_formulas::factor_network;
use crate::expr::Expr;
use crate::graph::Dag;
use crate::work::Budget;
use crate::{Limit, LimitError, Limits};

/// Enough to refine every choice once or twice on a graph of a hundred vertices.
const WORK: u64 = 10_000_000;
/// A large graph gets more, so that a long one is cut at least once all the way down.
const WORK_PER_EDGE: u64 = 5000;
const MOST_WORK: u64 = 125_000_000;

pub(super) fn decompose(dag: &Dag, limits: &Limits) -> Result<Expr, LimitError> {
    factor_network(dag, limits, |network, algebra| {
        let mut planner = Planner::new(algebra.measure, false, limits.get(Limit::Subexpressions));
        let sum = planner.add(network, algebra)?;
        planner.search(&mut Budget::new(
            MOST_WORK.min(WORK + WORK_PER_EDGE * dag.edge_count() as u64),
        ));
        planner.write(&sum, algebra, 1)
    })
}
