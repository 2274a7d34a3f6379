//! Ways to turn a graph into an expression for its path sum.
//!
//! ```
//! use pathsum::graph::Family;
//! use pathsum::methods::Method;
//!
//! let graph = Family::Fibonacci(9).build()?;
//! assert_eq!(Method::Dfs.apply(&graph)?.size().terms, 87u8.into());
//! assert_eq!("decomposition".parse::<Method>()?.apply(&graph)?.size().terms, 31u8.into());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arena_formulas;
mod decomposition;
mod dfs;
mod dls;
mod error;
mod fibonacci;
mod gd;
mod greedy;
mod intervals;
mod method;
mod name;
mod paths;
mod quotient;
mod reduction;
mod split;
mod written;

pub use decomposition::{Cut, decompose_with};
pub use error::MethodError;
pub use gd::gd_with;
pub use method::Method;
pub use name::ParseMethodError;
pub use reduction::NodeReduction;
pub(crate) use split::{PathSum, Planner};
pub use written::WrittenSize;
