//! The provably shortest formula in `+` and `×`, or bounds on it.

mod error;
mod incidence;
mod memo;
mod monomials;
mod optimizer;
mod part;
mod rows;
mod schedule;
mod search;

pub use error::OptimumError;
pub use optimizer::{Optimizer, Optimum};
