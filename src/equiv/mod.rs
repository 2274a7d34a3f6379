//! Deciding whether two expressions, programs or graphs are equal.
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
mod claims;
mod error;
mod fingerprint;
mod formal;
mod outputs;
mod pair;
mod programs;
mod proof;
mod rationals;
mod refute;
mod relations;
mod sampling;
mod verdict;

pub use checker::Checker;
pub use error::{CheckError, Doubt, Side};
pub use pair::Operand;
pub(crate) use refute::precise_values;
pub use relations::{RelationError, Relations};
pub use verdict::{Monomial, PathFault, StandIn, Value, Verdict, Witness};
