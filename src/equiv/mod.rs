//! Deciding whether two expressions or graphs are equal, without expanding them.
//!
//! ```
//! use pathsum::equiv::{Checker, Verdict};
//! use pathsum::graph::{DagBuilder, Family};
//!
//! let mut builder = DagBuilder::new();
//! builder.edge("s", "t", "b1").edge("s", "m", "a1").edge("m", "t", "a2");
//! let verdict = Checker::new().check(&builder.build()?, &Family::Fibonacci(3).build()?)?;
//! assert_eq!(verdict, Verdict::Proved);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algebra;
mod checker;
mod error;
mod pair;
mod proof;
mod rationals;
mod sampling;
mod verdict;

pub use checker::Checker;
pub use error::{CheckError, Side};
pub use pair::Operand;
pub use verdict::{Monomial, PathFault, Value, Verdict, Witness};
