//! The path sum in few operations: series and parallel reductions, then one pass over what is left.

use super::arena_formulas::factor_network;
use crate::expr::Expr;
use crate::graph::{Dag, Elimination};
use crate::{LimitError, Limits};

/// The end of the graph at which a pass starts.
#[derive(Clone, Copy)]
pub(crate) enum End {
    Source,
    Sink,
}

/// At most one product and one sum for each edge, with factors in path order.
pub(crate) fn sweep(dag: &Dag, start: End, limits: &Limits) -> Result<Expr, LimitError> {
    factor_network(dag, limits, |network, algebra| {
        let reduced = network.part((0, network.sink()), |_| true, network.turns(), algebra)?;
        let mut order: Vec<usize> = (1..reduced.sink()).collect();
        if let End::Sink = start {
            order.reverse();
        }
        Elimination::new(&reduced, algebra).follow(&order, algebra)
    })
}
