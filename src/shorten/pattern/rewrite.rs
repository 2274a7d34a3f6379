//! From a rule to egg's rewrites.

use egg::{ConditionalApplier, ENodeOrVar, Id, Pattern, PatternAst, Subst};

use super::nonzero::Nonzero;
use super::{Guard, Rule, is_hole};
use crate::expr::Expr;
use crate::shorten::language::add_terms;
use crate::shorten::{EGraph, Rewrite, Term};

impl Rule {
    /// One for each direction, for use in one e-graph. The second is left out if it only
    /// repeats the first, as in `?a + ?b <=> ?b + ?a`.
    pub(crate) fn rewrites(&self) -> Vec<Rewrite> {
        let mut directions: Vec<_> =
            self.equation.directions().map(|(from, to)| [from, to].map(pattern)).collect();
        if self.equation.guards.is_empty() {
            directions.dedup_by_key(|sides| shape(sides));
        }
        let rewrite = |([from, to], suffix): ([PatternAst<Term>; 2], &str)| {
            let with_operand = |guard: &Guard| (guard.clone(), pattern(guard.operand()));
            let guards: Vec<_> = self.equation.guards.iter().map(with_operand).collect();
            let nonzero = Nonzero::default();
            let condition = move |egraph: &mut EGraph, _: Id, subst: &Subst| {
                guards.iter().all(|(guard, operand)| {
                    let class = egraph.add_instantiation(operand, subst);
                    match guard {
                        Guard::Nonzero(_) => nonzero.holds(egraph, class),
                        Guard::Constant(_) => egraph[class].data.constant().is_some(),
                    }
                })
            };
            let applier = ConditionalApplier { condition, applier: Pattern::new(to) };
            // egg objects only to a hole that the match does not fill, which no equation has.
            Rewrite::new(format!("{}{suffix}", self.name()), Pattern::new(from), applier).ok()
        };
        directions.into_iter().zip(Self::SUFFIXES).filter_map(rewrite).collect()
    }
}

fn pattern(expr: &Expr) -> PatternAst<Term> {
    let mut ast = PatternAst::default();
    add_terms(expr, |term| {
        let hole = match &term {
            Term::Var(name) if is_hole(name) => name.parse().ok(),
            _ => None,
        };
        ast.add(hole.map_or(ENodeOrVar::ENode(term), ENodeOrVar::Var))
    });
    ast
}

/// Both sides together, with the holes renamed in order of appearance.
fn shape(sides: &[PatternAst<Term>; 2]) -> PatternAst<Term> {
    PatternAst::from_iter(sides.iter().flatten().cloned()).alpha_rename()
}
