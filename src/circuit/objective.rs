//! What a search for a program must keep, and what it minimises.

use std::sync::Arc;

use super::OperationCosts;
use crate::equiv::{Checker, Relations};
use crate::expr::Expr;

#[derive(Clone, Debug, Default)]
pub(crate) struct Objective {
    pub(crate) costs: OperationCosts,
    /// A result need equal the input only where these hold.
    pub(crate) relations: Arc<Relations>,
    /// Whether the order of factors counts.
    pub(crate) keeps_order: bool,
}

impl Objective {
    /// A test at points modulo other primes, since a circuit can be misled by a coefficient that its
    /// own prime divides.
    pub(super) fn are_equal(&self, left: &Expr, right: &Expr) -> bool {
        let checker = Checker::new().assume(Relations::clone(&self.relations));
        let checker = checker.noncommutative(self.keeps_order).budget(0);
        checker.check(left, right).is_ok_and(|verdict| verdict.is_equal())
    }

    pub(super) fn priced(&self, program: Expr) -> Priced {
        Priced { cost: self.costs.of(&program), size: program.operations(), program }
    }
}

/// A program and its measures.
#[derive(Clone)]
pub(super) struct Priced {
    pub(super) program: Expr,
    pub(super) cost: u64,
    /// Its operations, whatever they cost. The work of a search goes by these.
    pub(super) size: u64,
}
