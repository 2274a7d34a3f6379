//! Extraction by a cost function that the caller supplies.

use std::cmp::Ordering;
use std::fmt;

use egg::{CostFunction, Id, RecExpr};

use super::extract::{Best, assemble, choose};
use super::{EGraph, Term};
use crate::expr::Expr;

/// An [`egg::CostFunction`] with its type of cost hidden.
pub(super) trait OwnCost: Send + Sync {
    /// The cheapest term of the class, if it is cheaper than `incumbent`.
    fn improve(&self, egraph: &EGraph, root: Id, incumbent: &Expr) -> Option<Best>;
}

impl fmt::Debug for dyn OwnCost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("OwnCost")
    }
}

impl<F: CostFunction<Term> + Clone + Send + Sync> OwnCost for F {
    fn improve(&self, egraph: &EGraph, root: Id, incumbent: &Expr) -> Option<Best> {
        let mut function = self.clone();
        let chosen = choose(egraph, Some(root), |term, of: &dyn Fn(Id) -> Ranked<F::Cost>| {
            let Term::Pow([base, exponent]) = *term else {
                return Some(Ranked(function.cost(term, |child| of(child).0)));
            };
            // An exponent is extracted as its value, whatever else its class holds.
            let number = Term::integer(egraph[exponent].data.exponent()?);
            let number = function.cost(&number, |_| of(base).0);
            Some(Ranked(
                function
                    .cost(term, |child| if child == base { of(base).0 } else { number.clone() }),
            ))
        });
        let found = assemble(egraph, root, |class| chosen[usize::from(class)])?;
        let mut cost = |expr: &Expr| function.cost_rec(&RecExpr::from(expr));
        (cost(&found.expr) < cost(incumbent)).then_some(found)
    }
}

/// egg asks only for a partial order, so that floats can be costs. Incomparable ones tie.
#[derive(Clone)]
struct Ranked<C>(C);

impl<C: PartialOrd> Ord for Ranked<C> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.partial_cmp(&other.0).unwrap_or(Ordering::Equal)
    }
}

impl<C: PartialOrd> PartialOrd for Ranked<C> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<C: PartialOrd> PartialEq for Ranked<C> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<C: PartialOrd> Eq for Ranked<C> {}
