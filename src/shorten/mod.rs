//! Searching for shorter expressions by equality saturation.
//!
//! A [`Shortener`] puts an expression into an egg e-graph, runs [`Rules`] on it, extracts the
//! cheapest term by a [`Cost`], and checks that term against the input.

pub(crate) mod control;
mod cost;
mod derive;
mod explain;
mod extract;
mod extract_shared;
mod facts;
mod language;
mod own_cost;
mod pattern;
mod report;
mod rewrites;
mod round;
mod rules;
mod runner;
mod shortener;
mod tracker;

pub use crate::optimum::{Optimizer, Optimum, OptimumError};
pub use cost::{Cost, Effort};
pub use derive::Derivation;
pub use explain::{Explanation, Step};
pub use facts::{ClassFacts, EGraph, Facts, Rewrite};
pub use language::{Term, TermError};
pub(crate) use pattern::{Equation, Guard, is_hole};
pub use pattern::{Flaw, Rule};
pub use report::{Iteration, RuleReport, Shortened, StopReason};
pub use rules::Rules;
pub use shortener::{ShortenError, Shortener};
