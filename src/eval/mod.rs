//! Evaluation: an expression, a program or a graph is compiled once to a [`Tape`], which then runs in
//! any [`Domain`], in a [`Semiring`] of your own, or at many points in a [`Batch`].
//!
//! ```
//! use pathsum::eval::{Domain, Plan, Tape, Weights};
//! use pathsum::graph::Family;
//!
//! let tape = Tape::for_graph(&Family::Fibonacci(9).build()?, Plan::Sweep);
//! let ones = Weights::new().all(1);
//! assert_eq!(tape.evaluate(&Domain::Exact, &ones)?.to_string(), "34"); // paths
//! assert_eq!(tape.evaluate(&Domain::MinPlus, &ones)?.to_string(), "4"); // edges on the shortest
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batch;
mod big;
mod compile;
mod dispatch;
mod domain;
mod domains;
mod error;
mod fraction;
mod math;
mod plan;
mod program;
mod semiring;
mod tape;
mod value;
mod waves;
mod weights;

pub use batch::{Backend, Batch, BatchError};
pub use domain::{BoundTape, Domain, Modulus, ParseDomainError, exact};
pub use error::{EvalError, Fault};
pub use plan::Plan;
pub use semiring::Semiring;
pub use tape::Tape;
pub use value::Value;
pub use weights::{IntoWeight, Random, Weights};
