//! Rewrites that study the cheapest term so far and remember their work between iterations.

use std::sync::{Mutex, PoisonError};

use egg::{Applier, Id, PatternAst, SearchMatches, Searcher, Subst, Symbol, Var};

use super::writer::Writer;
use crate::graph::Dag;
use crate::shorten::extract::Best;
use crate::shorten::{Cost, EGraph, Effort, Facts, Rewrite, Term};

/// What is known when a run begins, by which each built-in rewrite decides whether to take part.
pub(crate) struct Start<'a> {
    pub(crate) graph: Option<&'a Dag>,
    pub(crate) cost: Cost,
    pub(crate) effort: Effort,
    pub(crate) seed: u64,
    pub(crate) keeps_order: bool,
    /// Whether other orders of factors are worth searching. On a graph the cuts do far better, so
    /// they are searched only on request.
    pub(crate) reorders: bool,
}

pub(super) trait Strategy: Send + 'static {
    /// Does an iteration's work, writing terms and equating them with classes of `best`.
    fn apply(&mut self, best: &Best, writer: Writer<'_>);

    /// The rewrite that matches the input's class and applies this.
    fn into_rewrite(self, name: &str) -> Option<Rewrite>
    where
        Self: Sized,
    {
        Rewrite::new(name, InputClass, Stateful(Mutex::new(self))).ok()
    }
}

/// A match of a whole class, which binds no variables.
pub(super) fn whole_class<'a>(eclass: Id) -> SearchMatches<'a, Term> {
    SearchMatches { eclass, substs: vec![Subst::default()], ast: None }
}

struct InputClass;

impl Searcher<Term, Facts> for InputClass {
    fn search_eclass_with_limit(
        &self,
        egraph: &EGraph,
        class: Id,
        _: usize,
    ) -> Option<SearchMatches<'_, Term>> {
        (egraph.find(egraph.analysis.round.best.as_ref()?.root()) == class)
            .then(|| whole_class(class))
    }

    fn vars(&self) -> Vec<Var> {
        Vec::new()
    }
}

struct Stateful<S>(Mutex<S>);

impl<S: Strategy> Applier<Term, Facts> for Stateful<S> {
    fn apply_one(
        &self,
        egraph: &mut EGraph,
        _: Id,
        _: &Subst,
        _: Option<&PatternAst<Term>>,
        name: Symbol,
    ) -> Vec<Id> {
        let mut changed = Vec::new();
        if let Some(best) = egraph.analysis.round.best.clone() {
            let mut strategy = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            strategy.apply(&best, Writer::new(egraph, name, &mut changed));
        }
        changed
    }
}
