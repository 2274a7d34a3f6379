//! Whether a rule is true.
//!
//! If its sides are equal with the holes as indeterminates, they are equal with anything in the
//! holes, provided that no divisor becomes zero. What is matched is defined already, so only the
//! divisors that the rule brings in need a guard.

use super::{Equation, Guard};
use crate::equiv::{CheckError, Checker, Verdict, Witness};
use crate::expr::{Expr, ExprBuilder, Node};
use crate::random::Rng;

/// Why a [`Rule`](super::Rule) is unsound.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// Its sides differ, as at this point.
    Unequal(Box<Witness>),
    /// It brings in this divisor, and no `nonzero` guard covers it.
    UnguardedDivisor(Expr),
    /// Its sides cannot be compared, as when one divides by zero.
    Unchecked(CheckError),
}

impl Equation {
    pub(super) fn check(&self) -> Result<(), Flaw> {
        let verdict = Checker::new().check(&self.left, &self.right).map_err(Flaw::Unchecked)?;
        if let Verdict::Different(witness) = verdict {
            return Err(Flaw::Unequal(witness));
        }
        let unguarded = self.directions().find_map(|(from, to)| self.unguarded_divisor(from, to));
        unguarded.map_or(Ok(()), |divisor| Err(Flaw::UnguardedDivisor(divisor)))
    }

    fn unguarded_divisor(&self, matched: &Expr, added: &Expr) -> Option<Expr> {
        let guarded = self.guards.iter().filter_map(|guard| match guard {
            Guard::Nonzero(expr) => Some(expr.clone()),
            Guard::Constant(_) => None,
        });
        let mut known: Vec<Expr> = guarded.chain(matched.divisors()).collect();
        let mut next = 0;
        while let Some(nonzero) = known.get(next) {
            known.extend(factors(nonzero).into_iter().flatten().collect::<Vec<_>>());
            next += 1;
        }

        let is_known =
            |divisor: &Expr| known.iter().any(|nonzero| are_equal_up_to_sign(divisor, nonzero));
        let mut pending: Vec<Expr> = added.divisors().collect();
        while let Some(divisor) = pending.pop() {
            // The comparison of the sides has already refused a constant that is zero.
            if divisor.variables().len() > 0 && !is_known(&divisor) {
                let Some(factors) = factors(&divisor) else { return Some(divisor) };
                pending.extend(factors);
            }
        }
        None
    }

    pub(super) fn needs_commuting(&self) -> bool {
        let [left, right] = [&self.left, &self.right].map(|side| self.with_constants_filled(side));
        !Checker::new()
            .noncommutative(true)
            .check(&left, &right)
            .is_ok_and(|verdict| verdict.is_equal())
    }

    /// Numbers commute with everything, so a hole that must be constant gets a random one.
    fn with_constants_filled(&self, side: &Expr) -> Expr {
        let is_constant = |name: &str| {
            self.guards.iter().any(|guard| match guard {
                Guard::Constant(expr) => expr.nodes().len() == 1 && expr.variables().eq([name]),
                Guard::Nonzero(_) => false,
            })
        };
        let mut builder = ExprBuilder::new();
        let root = builder.import_with(side, |builder, name| match is_constant(name) {
            true => builder.integer(Rng::for_name(0, name).next_u64()),
            false => builder.named(name),
        });
        builder.finish(root)
    }
}

/// Parts that are all non-zero exactly when the whole is, if it has such parts.
fn factors(expr: &Expr) -> Option<Vec<Expr>> {
    match expr[expr.root()] {
        Node::Pow(_, 0) => Some(Vec::new()),
        node @ (Node::Neg(_) | Node::Mul(..) | Node::Div(..) | Node::Pow(..)) => {
            Some(node.children().map(|child| expr.subexpression(child)).collect())
        }
        Node::Var(_)
        | Node::Const(_)
        | Node::Add(..)
        | Node::Sub(..)
        | Node::Call(..)
        | Node::Comma(..) => None,
    }
}

fn are_equal_up_to_sign(one: &Expr, other: &Expr) -> bool {
    let squared = |expr: &Expr| {
        let mut builder = ExprBuilder::new();
        let base = builder.import(expr);
        let square = builder.pow(base, 2);
        builder.finish(square)
    };
    one == other
        || Checker::new()
            .check(&squared(one), &squared(other))
            .is_ok_and(|verdict| verdict.is_equal())
}
