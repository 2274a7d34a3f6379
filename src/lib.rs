//! Factor, check, evaluate and shorten the path sums of DAGs, and any polynomial.
//!
//! The path sum of a DAG adds, over all paths from source to sink, the product of the edge labels.
//! Written out it is exponentially long; well factored it is short.
//!
//! ```
//! use pathsum::equiv::{Checker, Verdict};
//! use pathsum::eval::{Weights, exact};
//! use pathsum::{graph::Family, methods::Method, shorten::Shortener};
//!
//! let graph = Family::Fibonacci(9).build()?;
//! let formula = Method::Dfs.apply(&graph)?;
//! assert_eq!(formula.size().terms, 87u8.into());
//!
//! assert_eq!(Checker::new().check(&graph, &formula)?, Verdict::Proved);
//! assert_eq!(exact(&formula, &Weights::new().all(1))?.to_string(), "34"); // its paths
//!
//! let shorter = Shortener::new().run_on_graph(&graph, &formula)?;
//! assert_eq!(shorter.after().terms, 31u8.into());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | module | what it does | start at |
//! |---|---|---|
//! | [`expr`] | expressions, programs and derivatives | [`Expr`](expr::Expr), from `"a*(b + c)".parse()`; [`Program`](expr::Program), [`Builder`](expr::Builder) |
//! | [`graph`] | labelled DAGs | [`DagBuilder`](graph::DagBuilder), [`Family`](graph::Family) |
//! | [`methods`] | from a graph to an expression | [`Method`](methods::Method) |
//! | [`eval`] | values, exact or fast, in any semiring | [`Tape`](eval::Tape) |
//! | [`equiv`] | proofs of equality, witnesses of difference | [`Checker`](equiv::Checker) |
//! | [`poly`] | multiplying out, cancelling and factoring | [`Algebra`](poly::Algebra) |
//! | [`accuracy`] | rounding errors in `f64` | [`Sample`](accuracy::Sample) |
//! | [`shorten`] | equality saturation, with your rules or ours | [`Shortener`](shorten::Shortener) |
//! | [`io`] | files, printing, code and pictures | [`Reader`](io::Reader), [`write_expr`](io::write_expr) |
//!
//! Nothing here prints, and bad input gives an error and not a panic. [`Limits`] bound the size of
//! what is attempted. The crates whose types appear in the API are re-exported, so that versions
//! match. With `default-features = false`, the command line and its dependencies are left out.

// The command line uses the library as any other program would, by its name.
#[cfg(feature = "cli")]
extern crate self as pathsum;

mod limits;
mod power;
mod random;
mod search;
mod work;

pub mod expr;

pub mod poly;

pub mod graph;

pub mod methods;

pub mod eval;

pub mod equiv;

pub mod accuracy;

mod circuit;

pub mod shorten;

mod optimum;

pub mod io;

// No part of the API: it is public only so that the binary and the Python package can both run it.
#[cfg(feature = "cli")]
#[doc(hidden)]
#[allow(unreachable_patterns, reason = "it matches the library's open enums as an outsider must")]
pub mod cli;

pub use limits::{Limit, LimitError, Limits};
pub use {egg, num_bigint, num_rational};
