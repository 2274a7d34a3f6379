//! Labelled DAGs with one source and one sink, and the families that generate them.

mod algebra;
mod builder;
mod dag;
mod elimination;
mod ends;
mod error;
mod family;
mod fresh;
mod network;
mod order;
mod sums;
mod union_find;
mod walk;
mod weights;

pub(crate) use algebra::{Algebra, Formulas, Label, Measure};
pub use builder::{DagBuilder, LabelBy};
pub use dag::Dag;
pub(crate) use dag::{Edge, VertexId};
pub(crate) use elimination::{Elimination, GreedyOrder, greedy_order, greedy_order_among, growth};
pub use error::GraphError;
pub use family::Family;
pub(crate) use network::{Link, Network};
pub(crate) use order::Adjacency;
pub use sums::PathSums;
pub(crate) use union_find::{find_leader, unite};
