//! Labelled DAGs with one source and one sink, and the families that generate them.

mod builder;
mod dag;
mod error;
mod family;
mod order;

pub use builder::{DagBuilder, LabelBy};
pub use dag::Dag;
pub(crate) use dag::{Edge, VertexId};
pub use error::GraphError;
pub use family::Family;
