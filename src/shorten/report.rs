//! What a search found, and how it went.

use std::fmt;
use std::time::Duration;

use egg::Id;

use super::{EGraph, Explanation};
use crate::equiv::Verdict;
use crate::expr::{Expr, Size};

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopReason {
    /// No rule had anything left to try.
    Saturated,
    /// The e-graph was full.
    NodeLimit,
    /// The iterations, and with them the work that the effort allows, were used up.
    IterLimit,
    /// The time was up.
    TimeLimit,
    /// The interrupt flag was set.
    Interrupted,
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Saturated => "saturated",
            Self::NodeLimit => "node-limit",
            Self::IterLimit => "iter-limit",
            Self::TimeLimit => "time-limit",
            Self::Interrupted => "interrupted",
        })
    }
}

/// The state after one pass over the rules.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Iteration {
    /// Nodes in the e-graph.
    pub nodes: usize,
    /// Classes in the e-graph.
    pub classes: usize,
    /// The size of the cheapest expression so far.
    pub best: Size,
    /// How long the pass took.
    pub time: Duration,
}

/// What one rule did over a whole search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RuleReport {
    /// The rule's name.
    pub name: String,
    /// Matches found, counted anew in each iteration.
    pub matches: usize,
    /// Applications that changed the e-graph.
    pub applied: usize,
    /// Time spent searching and applying.
    pub time: Duration,
}

/// The result of a [`Shortener`](super::Shortener).
#[derive(Debug)]
pub struct Shortened {
    pub(super) expr: Expr,
    pub(super) before: Size,
    pub(super) after: Size,
    pub(super) verdict: Verdict,
    pub(super) explanation: Option<Explanation>,
    pub(super) stop_reason: StopReason,
    pub(super) iterations: Vec<Iteration>,
    pub(super) rules: Vec<RuleReport>,
    pub(super) egraph: EGraph,
    pub(super) root: Id,
}

impl Shortened {
    /// The cheapest expression found, which is the start itself unless something beat it.
    pub fn expr(&self) -> &Expr {
        &self.expr
    }

    /// The size of the start.
    pub fn before(&self) -> &Size {
        &self.before
    }

    /// The size of [`expr`](Self::expr).
    pub fn after(&self) -> &Size {
        &self.after
    }

    /// The check of the result against the input. Only an unsound rule, or a start that is not the
    /// graph's path sum, makes them differ.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// Whether the result also equals the input where factors do not commute.
    pub fn keeps_order(&self) -> bool {
        self.egraph.analysis.keeps_order()
    }

    /// The steps from the start to the result, if [`explain`](super::Shortener::explain) asked for them.
    pub fn explanation(&self) -> Option<&Explanation> {
        self.explanation.as_ref()
    }

    /// Why the search ended.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// Each pass over the rules, in order.
    pub fn iterations(&self) -> &[Iteration] {
        &self.iterations
    }

    /// Each rule that ran, in order.
    pub fn rules(&self) -> &[RuleReport] {
        &self.rules
    }

    /// The final e-graph.
    pub fn egraph(&self) -> &EGraph {
        &self.egraph
    }

    /// The class of the input in that e-graph.
    pub fn root(&self) -> Id {
        self.egraph.find(self.root)
    }
}
