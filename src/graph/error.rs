//! Why something is not an st-dag.

use crate::LimitError;

/// A graph could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// The vertices of a cycle, in order, with the first repeated at the end.
    #[error("the graph has a cycle: {}", .0.join(" → "))]
    Cycle(Vec<String>),
    /// There is not one edge.
    #[error("the graph has no edges")]
    NoEdges,
    /// The chosen source or sink is not an end of any edge.
    #[error("no edge starts or ends at a vertex named `{0}`")]
    UnknownVertex(String),
    /// The chosen source does not reach the chosen sink.
    #[error("no path leads from `{from}` to `{to}`")]
    NoPath {
        /// The source.
        from: String,
        /// The sink.
        to: String,
    },
    /// Two edges have this label and different weights.
    #[error("the label `{0}` is given two different weights")]
    ConflictingWeights(String),
    /// The text or the parameters describe no member of a family.
    #[error("`{given}` is not a graph: {expected}")]
    BadFamily {
        /// What was asked for.
        given: String,
        /// What the family takes.
        expected: &'static str,
    },
    /// The graph is too large.
    #[error(transparent)]
    Limit(#[from] LimitError),
}
