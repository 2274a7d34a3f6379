//! The steps from one expression to another.

mod moves;
mod proof;
mod shortcut;

use std::thread;

use egg::Symbol;
use rustc_hash::FxHashMap;

pub(super) use self::moves::{Moves, with_operand};
use super::facts::{BY_VALUE, SAME_VALUE};
use super::{EGraph, Rules, ShortenError};
use crate::expr::{Expr, ExprBuilder, NodeId};

/// A shared subexpression is rewritten once for each time that it is written out, so a small
/// e-graph can hold a proof of astronomical length.
const MOST_STEPS: usize = 2000;

/// A chain of rewrites, each at one place of the expression before it.
#[derive(Clone, Debug)]
pub struct Explanation {
    arena: ExprBuilder,
    start: NodeId,
    steps: Vec<Link>,
    is_complete: bool,
}

/// A [`Step`] in some arena.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub(super) rule: Symbol,
    pub(super) is_backward: bool,
    /// The part that is rewritten, and what it becomes.
    pub(super) parts: [NodeId; 2],
    pub(super) whole: NodeId,
}

/// Links apart from their arena, so that they can be copied into another.
#[derive(Clone)]
pub(super) struct Chain {
    links: Vec<Link>,
    /// The list of each link's two parts and its whole; `None` if there are no links.
    terms: Option<Expr>,
}

impl Chain {
    pub(super) fn new(arena: &mut ExprBuilder, links: Vec<Link>) -> Self {
        let terms = links.iter().flat_map(|link| [link.parts[0], link.parts[1], link.whole]);
        Self { terms: arena.list(terms).map(|list| arena.finish(list)), links }
    }

    /// The links in `arena`, where `import` copies an expression.
    pub(super) fn copy(
        &self,
        arena: &mut ExprBuilder,
        import: impl FnOnce(&mut ExprBuilder, &Expr) -> NodeId,
    ) -> Vec<Link> {
        let Some(terms) = &self.terms else { return Vec::new() };
        let list = import(arena, terms);
        let terms = arena.items(list);
        let links = self.links.iter().zip(terms.chunks(3));
        links.map(|(link, it)| Link { parts: [it[0], it[1]], whole: it[2], ..*link }).collect()
    }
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

    /// No steps yet.
    pub(super) fn at(start: &Expr) -> Self {
        let mut arena = ExprBuilder::new();
        Self { start: arena.import(start), arena, steps: Vec::new(), is_complete: true }
    }

    /// Goes on by a chain that starts where this one ends. What leads in a circle is left out.
    pub(super) fn extend(&mut self, chain: &Chain) {
        if !self.is_complete {
            return;
        }
        let wholes = [self.start].into_iter().chain(self.steps.iter().map(|link| link.whole));
        let mut reached = wholes.zip(0..).collect();
        for link in chain.copy(&mut self.arena, ExprBuilder::import) {
            self.push(link, &mut reached);
        }
        self.is_complete = self.steps.len() <= MOST_STEPS;
        self.steps.truncate(MOST_STEPS);
    }

    /// Goes on by the steps of another explanation, which starts where this one ends.
    pub(super) fn append(&mut self, mut other: Self) {
        self.extend(&Chain::new(&mut other.arena, other.steps));
        self.is_complete &= other.is_complete;
    }

    /// `reached` has each whole expression so far, with the number of steps that lead to it.
    fn push(&mut self, link: Link, reached: &mut FxHashMap<NodeId, usize>) {
        if let Some(&earlier) = reached.get(&link.whole) {
            // The chain has come full circle.
            self.steps.drain(earlier..).for_each(|link| _ = reached.remove(&link.whole));
        } else {
            reached.insert(link.whole, self.steps.len() + 1);
            self.steps.push(link);
        }
    }

    /// The rule of each step.
    pub(super) fn rules(&self) -> impl Iterator<Item = Symbol> {
        self.steps.iter().map(|link| link.rule)
    }

    /// Whether it is cut off, or uses a rule backwards.
    pub(super) fn is_flawed(&self) -> bool {
        !self.is_complete || self.steps.iter().any(|link| link.is_backward)
    }

    /// What makes one explanation worse than another, the worst first.
    pub(super) fn faults(&self) -> (bool, usize, usize) {
        let backward = self.steps.iter().filter(|link| link.is_backward).count();
        (!self.is_complete, backward, self.steps.len())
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
        explanation.take_shortcuts(rules);
        Ok(explanation)
    }
}
