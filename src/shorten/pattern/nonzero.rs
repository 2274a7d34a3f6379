//! The guard `nonzero` on a class that has calls in it.
//!
//! A class's random value treats calls as unrelated numbers, so it is not zero even for
//! `sin(x)^2 + cos(x)^2 - 1`. And `abs(x) - x` is not the zero function, yet as a divisor it would
//! take away half the line. So the checker must find a point where each factor is not zero, and the
//! factor must call only functions that are analytic, whose zeros then fill no interval.

use std::sync::{Mutex, PoisonError};

use egg::{FromOp, Id, Language};
use rustc_hash::FxHashMap;

use super::soundness::factors;
use crate::equiv::Checker;
use crate::expr::{Callee, Expr, ExprBuilder, Function, Node, NodeId};
use crate::shorten::language::build_term;
use crate::shorten::{EGraph, Term};

/// The test, with its answers so far in one e-graph.
#[derive(Default)]
pub(super) struct Nonzero(Mutex<FxHashMap<Id, bool>>);

impl Nonzero {
    /// Whether the class is shown to be zero on no open set.
    pub(super) fn holds(&self, egraph: &EGraph, class: Id) -> bool {
        let any_call = Term::from_op("f", vec![class]).map(|call| call.discriminant());
        let has_calls = any_call.is_ok_and(|call| egraph.classes_for_op(&call).is_some());
        let test = || {
            first_term(egraph, class).is_some_and(|it| !it.has_calls() || has_only_thin_zeros(it))
        };
        let mut answers = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        egraph[class].data.is_nonzero()
            && (!has_calls || *answers.entry(class).or_insert_with(test))
    }
}

/// The term that the class was made for.
fn first_term(egraph: &EGraph, class: Id) -> Option<Expr> {
    let (mut builder, mut built) = (ExprBuilder::new(), FxHashMap::<Id, NodeId>::default());
    let mut pending = vec![class];
    while let Some(&id) = pending.last() {
        let term: &Term = egraph.id_to_node(id);
        match term.children().iter().find(|child| !built.contains_key(child)) {
            Some(&child) => pending.push(child),
            None => {
                built.insert(id, build_term(&mut builder, term, |child| built[&child]).ok()?);
                pending.pop();
            }
        }
    }
    Some(builder.finish(built[&class]))
}

fn has_only_thin_zeros(term: Expr) -> bool {
    /// Shared factors are listed once for each use, which could be without end.
    const MOST_FACTORS: usize = 200;
    let mut pending = vec![term];
    for _ in 0..MOST_FACTORS {
        let Some(part) = pending.pop() else { return true };
        match factors(&part) {
            Some(factors) => pending.extend(factors),
            None if is_analytic(&part) && Checker::new().is_nonzero(&part) == Ok(true) => {}
            None => return false,
        }
    }
    false
}

/// A root or a logarithm of a lone variable is analytic on its one interval. Of more, it need not be:
/// `sqrt(x^2)` is `abs(x)`.
fn is_analytic(expr: &Expr) -> bool {
    use Function as F;
    let is_constant = expr.constant_nodes();
    expr.numbered_nodes().all(|(id, node)| match node {
        _ if is_constant[id.index()] => true,
        Node::Call(Callee::Known(F::Abs | F::Sign | F::Min | F::Max | F::Atan2), _) => false,
        Node::Call(
            Callee::Known(F::Sqrt | F::Log | F::Pow | F::Asin | F::Acos | F::Atan),
            list,
        ) => {
            let first = expr.items(list)[0];
            is_constant[first.index()] || matches!(expr[first], Node::Var(_))
        }
        _ => true,
    })
}
