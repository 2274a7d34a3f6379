//! What a search found, and how it went.

use std::fmt;
use std::time::Duration;

use egg::Id;

use super::{EGraph, Explanation};
use crate::equiv::{CheckError, Verdict};
use crate::expr::{Expr, Program, Size};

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

/// The state after one iteration, in which each rule runs once.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Iteration {
    /// Nodes in the e-graph.
    pub nodes: usize,
    /// Classes in the e-graph.
    pub classes: usize,
    /// The size of the cheapest expression so far.
    pub best: Size,
    /// The rules whose terms or unions made that expression cheaper in this iteration, if it became so.
    /// `same-value` stands for merging by value alone.
    pub improved_by: Vec<String>,
    /// How long the iteration took.
    pub time: Duration,
}

/// What one rule did over a whole search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RuleReport {
    /// The rule's name.
    pub name: String,
    /// Matches found, or for a pass equalities, counted anew in each iteration.
    pub matches: usize,
    /// Applications that changed the e-graph.
    pub applied: usize,
    /// The iterations in which it had a part in making the best expression cheaper.
    pub improvements: usize,
    /// Time spent searching and applying.
    pub time: Duration,
}

impl RuleReport {
    pub(super) fn new(name: String) -> Self {
        Self { name, matches: 0, applied: 0, improvements: 0, time: Duration::ZERO }
    }
}

/// The result of a [`Shortener`](super::Shortener).
#[derive(Debug)]
pub struct Shortened {
    pub(super) program: Program,
    pub(super) first_output: Expr,
    pub(super) before: Size,
    pub(super) after: Size,
    pub(super) verdict: Verdict,
    pub(super) unchecked: Option<CheckError>,
    pub(super) explanations: Vec<Explanation>,
    pub(super) stop_reason: StopReason,
    pub(super) iterations: Vec<Iteration>,
    pub(super) rules: Vec<RuleReport>,
    pub(super) egraph: EGraph,
}

impl Shortened {
    /// The cheapest expression found, which is the start itself unless something beat it. After
    /// [`run_program`](super::Shortener::run_program) it is only the first output of [`program`](Self::program).
    pub fn expr(&self) -> &Expr {
        &self.first_output
    }

    /// The cheapest program found, with the outputs of the start.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The size of the start.
    pub fn before(&self) -> &Size {
        &self.before
    }

    /// The size of the result.
    pub fn after(&self) -> &Size {
        &self.after
    }

    /// The check of the result against the input. Only an unsound rule, or a start that is not the
    /// graph's path sum, makes them differ.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// If the search found something cheaper that could not be checked, why not. The result is then the start.
    pub fn unchecked(&self) -> Option<&CheckError> {
        self.unchecked.as_ref()
    }

    /// Whether the result also equals the input where factors do not commute.
    pub fn keeps_order(&self) -> bool {
        self.egraph.analysis.keeps_order()
    }

    /// The steps from the start to the result, if [`explain`](super::Shortener::explain) asked for them.
    pub fn explanation(&self) -> Option<&Explanation> {
        self.explanations.first()
    }

    /// The same for each output of a program.
    pub fn explanations(&self) -> &[Explanation] {
        &self.explanations
    }

    /// Why the search ended.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// Each iteration, in order.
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

    /// The class of the input in that e-graph, or of its first output.
    pub fn root(&self) -> Id {
        self.egraph.find(self.egraph.analysis.roots[0])
    }

    /// The class of each output.
    pub fn roots(&self) -> impl ExactSizeIterator<Item = Id> {
        self.egraph.analysis.roots.iter().map(|&root| self.egraph.find(root))
    }
}
