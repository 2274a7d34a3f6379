//! The weights that come with a graph's edges.

use num_rational::BigRational;

use super::Edge;
use crate::expr::VarId;

#[derive(Clone, Debug, Default)]
pub(super) struct EdgeWeights {
    /// Sorted. The edges with one of these labels agree on its weight.
    pub(super) by_label: Vec<(VarId, BigRational)>,
    /// Sorted by the position of the edge. These edges share a label and disagree.
    pub(super) by_edge: Vec<(usize, BigRational)>,
}

impl EdgeWeights {
    /// `given` has weights by the position of their edge.
    pub(super) fn new(edges: &[Edge], mut given: Vec<(usize, BigRational)>) -> Self {
        let label = |&(position, _): &(usize, BigRational)| edges[position].label;
        given.sort_by_key(label);
        let runs = given.chunk_by(|one, other| label(one) == label(other));
        let runs: Vec<(usize, bool)> = runs
            .map(|run| (run.len(), run.iter().all(|(_, weight)| *weight == run[0].1)))
            .collect();
        let (mut weights, mut given) = (Self::default(), given.into_iter());
        for (length, agrees) in runs {
            let run = given.by_ref().take(length);
            if agrees {
                weights.by_label.extend(run.last().map(|last| (label(&last), last.1)));
            } else {
                weights.by_edge.extend(run);
            }
        }
        weights.by_edge.sort_by_key(|&(position, _)| position);
        weights
    }

    pub(super) fn of(&self, position: usize, edge: &Edge) -> Option<&BigRational> {
        lookup(&self.by_label, edge.label).or_else(|| lookup(&self.by_edge, position))
    }
}

fn lookup<K: Copy + Ord>(sorted: &[(K, BigRational)], key: K) -> Option<&BigRational> {
    Some(&sorted[sorted.binary_search_by_key(&key, |&(key, _)| key).ok()?].1)
}
