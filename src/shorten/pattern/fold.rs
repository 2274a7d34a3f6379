//! Arithmetic on constants.

use std::sync::Arc;

use egg::{Applier, Id, PatternAst, SearchMatches, Searcher, Subst, Symbol, Var};
use num_traits::Signed;

use crate::shorten::{EGraph, Facts, Rewrite, Term};

/// The name of the rewrite.
pub(crate) const FOLD: &str = "fold";

/// Gives each class with a constant value that value as a term.
pub(crate) fn fold() -> Option<Rewrite> {
    Rewrite::new(FOLD, Fold, Fold).ok()
}

struct Fold;

impl Searcher<Term, Facts> for Fold {
    fn search_eclass_with_limit(
        &self,
        egraph: &EGraph,
        id: Id,
        _: usize,
    ) -> Option<SearchMatches<'_, Term>> {
        let class = &egraph[id];
        let is_folded = || class.iter().any(|term| matches!(term, Term::Const(_)));
        (class.data.constant().is_some() && !is_folded()).then(|| SearchMatches {
            eclass: id,
            substs: vec![Subst::default()],
            ast: None,
        })
    }

    fn vars(&self) -> Vec<Var> {
        Vec::new()
    }
}

impl Applier<Term, Facts> for Fold {
    fn apply_one(
        &self,
        egraph: &mut EGraph,
        id: Id,
        _: &Subst,
        _: Option<&PatternAst<Term>>,
        name: Symbol,
    ) -> Vec<Id> {
        let Some(number) = egraph[id].data.constant().cloned() else { return Vec::new() };
        if number.is_negative() {
            // A pattern writes -2 as a sign and a 2.
            let magnitude = egraph.add_uncanonical(Term::Const(Arc::new(number.abs())));
            let signed = egraph.add_uncanonical(Term::Neg(magnitude));
            egraph.union_trusted(id, signed, name);
        }
        let constant = egraph.add_uncanonical(Term::Const(Arc::new(number)));
        egraph.union_trusted(id, constant, name);
        vec![id]
    }
}
