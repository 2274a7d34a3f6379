//! Vertex elimination, the cheapest vertex first.
//!
//! Removing a vertex joins each link into it with each link out of it, and the cheapest is the one that
//! adds least to the total length of the labels. A run takes O(k log k) for the k links that it makes,
//! which on a dense graph of n vertices are O(n³).

use super::arena_formulas::factor_network;
use crate::expr::Expr;
use crate::graph::{Dag, Elimination, GreedyOrder, Measure, Network, greedy_order};
use crate::random::Rng;
use crate::{Limit, LimitError, Limits};

/// How ties are broken changes the result by up to a factor of two, so several ways are tried.
const TIE_BREAKS: usize = 32;
/// No further way is tried once this many links have been made.
const LINKS_FOR_RETRIES: u64 = 1_000_000;

pub(super) fn eliminate(dag: &Dag, limits: &Limits) -> Result<Expr, LimitError> {
    factor_network(dag, limits, |network, algebra| {
        let best = best_greedy_order(
            &network.shape(),
            algebra.measure,
            limits.get(Limit::Subexpressions),
        )?;
        Elimination::new(&network, algebra).follow(&best.order, algebra)
    })
}

/// The best result with ties going to the first vertex, to the last, and by some fixed shuffles.
pub(super) fn best_greedy_order(
    shape: &Network<()>,
    measure: Measure,
    max_links: u64,
) -> Option<GreedyOrder> {
    let mut tie_break: Vec<u32> = (0..shape.vertex_count() as u32).collect();
    let mut best = greedy_order(shape, measure, &tie_break, max_links)?;
    let mut links_made = best.links_made;
    let mut rng = Rng::new(0);
    tie_break.reverse();
    for _ in 1..TIE_BREAKS {
        if links_made > LINKS_FOR_RETRIES {
            break;
        }
        let Some(other) = greedy_order(shape, measure, &tie_break, max_links) else { break };
        links_made += other.links_made;
        if other.cost < best.cost {
            best = other;
        }
        rng.shuffle(&mut tie_break);
    }
    Some(best)
}
