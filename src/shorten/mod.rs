//! Searching for shorter expressions by equality saturation.
//!
//! A [`Shortener`] puts an expression into an egg e-graph, runs [`Rules`] on it, extracts the
//! cheapest term by a [`Cost`], and checks that term against the input. A rule is either a
//! [`Rewrite`], which matches a pattern in the e-graph, or a [`Pass`], which studies whole terms.

mod cost;
mod derive;
mod explain;
mod extract;
mod facts;
mod language;
mod learn;
mod pass;
mod passes;
mod pattern;
mod prune;
mod report;
mod rules;
mod saturation;
mod shortener;

pub use crate::circuit::{OperationCosts, OperationCostsError};
pub use crate::optimum::{Optimizer, Optimum, OptimumError};
pub use crate::work::{Context, Effort};
pub use cost::Cost;
pub use derive::Derivation;
pub use explain::{Explanation, Step};
pub use facts::{ClassFacts, EGraph, Facts, Rewrite};
pub use language::{Call, Term, TermError};
pub use learn::{Learned, LearnedRule};
pub use pass::{Equalities, Pass, Progress, Seeds};
pub(crate) use pattern::{Equation, Guard, is_hole, symbols};
pub use pattern::{Flaw, Rule};
pub use prune::{Pruned, Redundant};
pub use report::{Iteration, RuleReport, Shortened, StopReason};
pub use rules::Rules;
pub use shortener::{ShortenError, Shortener};
