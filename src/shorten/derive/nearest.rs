//! The term of an e-graph that is nearest to a goal.
//!
//! An operation is part of the goal if the goal has the same operator on operands of the same values at
//! a random point. Other sums and products cost little, since school algebra can rearrange them. A
//! quotient or a call that the goal lacks costs much, since only the e-graph can get rid of it.

use std::hash::BuildHasher;

use egg::{CostFunction, Extractor, Id, Language};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::expr::Expr;
use crate::shorten::language::add_terms;
use crate::shorten::{EGraph, Term};

// Each is far above the one before, and nothing hangs on the exact figures.
const IN_GOAL: u64 = 1;
const ARITHMETIC: u64 = 8;
const OBSTACLE: u64 = 400;

/// The operations of the goal.
pub(super) struct Landmarks(FxHashSet<u64>);

impl Landmarks {
    /// `egraph` has the same random point as those that are to be searched.
    pub(super) fn new(goal: &Expr, mut egraph: EGraph) -> Self {
        let mut signatures = FxHashSet::default();
        add_terms(goal, |term| {
            signatures.insert(signature(&egraph, &term));
            egraph.add(term)
        });
        Self(signatures)
    }

    /// The term of the class that is nearest to the goal, and how far it is.
    pub(super) fn nearest(&self, egraph: &EGraph, class: Id) -> Option<(u64, Expr)> {
        let (distance, term) = Extractor::new(egraph, Distance(self, egraph)).find_best(class);
        Some((distance, Expr::try_from(&term).ok()?))
    }
}

fn signature(egraph: &EGraph, term: &Term) -> u64 {
    let values: Vec<_> = term.children().iter().map(|&id| egraph[id].data.value()).collect();
    FxBuildHasher.hash_one((term.clone().map_children(|_| Id::from(0)), values))
}

struct Distance<'a>(&'a Landmarks, &'a EGraph);

impl CostFunction<Term> for Distance<'_> {
    type Cost = u64;

    fn cost<C: FnMut(Id) -> u64>(&mut self, term: &Term, mut cost_of: C) -> u64 {
        let Self(Landmarks(goal), egraph) = self;
        let own = match *term {
            _ if goal.contains(&signature(egraph, term)) => IN_GOAL,
            Term::Div(_) | Term::Call(_) => OBSTACLE,
            Term::Pow([_, exponent]) if egraph[exponent].data.exponent() < Some(0) => OBSTACLE,
            _ => ARITHMETIC,
        };
        term.fold(own, |total, operand| total.saturating_add(cost_of(operand)))
    }
}
