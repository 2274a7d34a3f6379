//! Factor, check, evaluate and shorten the path sums of DAGs.

mod limits;
mod random;
mod search;

pub mod expr;

pub mod graph;

pub mod methods;

pub mod eval;

pub mod equiv;

pub mod shorten;

pub mod io;

pub use limits::{Limit, LimitError, Limits};
pub use {egg, num_bigint, num_rational};
