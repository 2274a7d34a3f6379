//! Extraction by a cost function that the caller supplies.

use std::cmp::Ordering;
use std::fmt;
use std::sync::{Mutex, PoisonError};

use egg::{CostFunction, Id, RecExpr};

use super::{Choice, assemble, choose};
use crate::expr::Expr;
use crate::shorten::{EGraph, Term};

/// An [`egg::CostFunction`] with its type of cost hidden.
pub(in crate::shorten) trait OwnCost: Send + Sync {
    /// The cheapest term of each root, if none is dearer than in `incumbent` and one is cheaper.
    fn improve(&self, egraph: &EGraph, incumbent: &Expr) -> Option<Choice>;
}

impl fmt::Debug for dyn OwnCost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("OwnCost")
    }
}

impl<F: CostFunction<Term> + Send> OwnCost for Mutex<F> {
    fn improve(&self, egraph: &EGraph, incumbent: &Expr) -> Option<Choice> {
        let mut function = self.lock().unwrap_or_else(PoisonError::into_inner);
        let roots = &egraph.analysis.roots;
        let chosen = choose(egraph, roots, |term, of: &dyn Fn(Id) -> Ranked<F::Cost>| {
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
        let found = assemble(egraph, roots, |class| chosen[usize::from(class)])?;
        let mut costs = |list: &Expr| -> Vec<Ranked<F::Cost>> {
            let outputs = list.items(list.root()).into_iter().map(|root| list.subexpression(root));
            outputs.map(|output| Ranked(function.cost_rec(&RecExpr::from(&output)))).collect()
        };
        let (new, old) = (costs(&found.expr), costs(incumbent));
        (new != old && new.iter().zip(&old).all(|(new, old)| new <= old)).then_some(found)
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
