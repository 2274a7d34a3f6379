//! Searching for shorter expressions by equality saturation.
//!
//! A [`Shortener`] puts an expression into an egg e-graph, runs [`Rules`] on it, extracts the
//! cheapest term by a [`Cost`], and checks that term against the input.

mod algebra;
mod cost;
mod extract;
mod facts;
mod language;
mod operations;
mod optimum;
mod report;
mod rewrites;
mod round;
mod rules;
mod runner;
mod shortener;
mod value;

pub use cost::{Cost, Effort};
pub use facts::{ClassFacts, EGraph, Facts, Rewrite};
pub use language::{Term, TermError};
pub use optimum::{Optimizer, Optimum, OptimumError};
pub use report::{Iteration, RuleReport, Shortened, StopReason};
pub use rules::Rules;
pub use shortener::{ShortenError, Shortener};
