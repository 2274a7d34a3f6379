//! The steps from one expression to another.

mod proof;
mod shortcut;

use std::thread;

use egg::Symbol;

use super::facts::{BY_VALUE, SAME_VALUE};
use super::{EGraph, Rules, ShortenError};
use crate::expr::{Expr, ExprBuilder, NodeId};

/// A chain of rewrites, each at one place of the expression before it.
#[derive(Clone, Debug)]
pub struct Explanation {
    arena: ExprBuilder,
    start: NodeId,
    steps: Vec<Link>,
    is_complete: bool,
}

#[derive(Clone, Debug)]
struct Link {
    rule: Symbol,
    is_backward: bool,
    parts: [NodeId; 2],
    whole: NodeId,
}

/// One rewrite of an [`Explanation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The rule's name. `NAME, by value` means that the rule wrote a term with the value of another.
    pub rule: String,
    /// Whether the rule is used from its right side to its left.
    pub is_backward: bool,
    /// The part that is rewritten.
    pub before: Expr,
    /// What it becomes.
    pub after: Expr,
    /// The whole expression after this step.
    pub whole: Expr,
}

impl Explanation {
    /// The expression before the first step.
    pub fn start(&self) -> Expr {
        self.arena.finish(self.start)
    }

    /// The steps in order. No expression comes twice.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step> {
        self.steps.iter().map(|link| Step {
            rule: link.rule.to_string(),
            // Equal values have no direction.
            is_backward: link.is_backward
                && link.rule.as_str() != SAME_VALUE
                && !link.rule.as_str().ends_with(BY_VALUE),
            before: self.arena.finish(link.parts[0]),
            after: self.arena.finish(link.parts[1]),
            whole: self.arena.finish(link.whole),
        })
    }

    /// Whether the steps reach the end. They are cut off after 2,000 rewrites.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The e-graph has explanations enabled, and the two are known to be equal.
    pub(super) fn between(
        egraph: &EGraph,
        rules: &Rules,
        start: &Expr,
        end: &Expr,
    ) -> Result<Self, ShortenError> {
        // egg builds and drops a proof by recursion, at worst one level for each node.
        // Its frames are several times as large in a debug build.
        const BYTES_PER_NODE: usize = if cfg!(debug_assertions) { 1 << 13 } else { 1 << 10 };
        let stack = egraph.nodes().len().saturating_mul(BYTES_PER_NODE).saturating_add(1 << 23);
        let mut explanation = thread::scope(|scope| {
            let worker = thread::Builder::new().stack_size(stack);
            let worker = worker.spawn_scoped(scope, || Self::read(egraph.clone(), start, end));
            worker.ok().and_then(|worker| worker.join().ok().flatten())
        })
        .ok_or(ShortenError::NoExplanation)?;
        explanation.take_shortcuts(&rules.patterns());
        Ok(explanation)
    }
}
