//! Whether a rule is true.
//!
//! If its sides are equal with the holes as indeterminates, they are equal with anything in the
//! holes, provided that both have a value. What is matched is defined already, so only the divisors
//! that the rule brings in need a guard, and only the calls that it brings in need a look at their [`Domain`].

use num_rational::BigRational;

use super::domain::{Domain, are_equal_up_to_sign, point_outside};
use super::{Equation, Guard};
use crate::equiv::{CheckError, Checker, Verdict, Witness};
use crate::expr::{Callee, Expr, ExprBuilder, Function, Node};
use crate::random::Rng;

/// Why a [`Rule`](super::Rule) is unsound, or is not shown to be sound.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// Its sides differ, as at this point.
    Unequal(Box<Witness>),
    /// It brings in this divisor, and no `nonzero` guard covers it.
    UnguardedDivisor(Expr),
    /// Its sides cannot be compared, as when one divides by zero, or the comparison is undecided.
    Unchecked(CheckError),
    /// It brings in a call that has no value at a point where the matched side has one.
    UndefinedCall {
        /// The call.
        call: Expr,
        /// Each variable of the matched side, with its value.
        point: Vec<(String, BigRational)>,
    },
    /// It brings in this call, which is not shown to have a value wherever the matched side has one.
    DoubtfulCall(Expr),
}

impl Flaw {
    /// Whether the rule may be sound after all: it was neither proved nor refuted.
    pub fn is_undecided(&self) -> bool {
        matches!(self, Self::DoubtfulCall(_) | Self::Unchecked(CheckError::Undecided { .. }))
    }
}

impl Equation {
    /// A certain flaw is reported before a doubt.
    pub(super) fn check(&self) -> Result<(), Flaw> {
        let doubt = match Checker::new().check(&self.left, &self.right) {
            Ok(Verdict::Different(witness)) => return Err(Flaw::Unequal(witness)),
            Ok(_) => None,
            Err(error @ CheckError::Undecided { .. }) => {
                let holds =
                    |(from, to)| Domain::of(from, &self.nonzero_parts(from)).proves(from, to);
                (!self.directions().all(holds)).then_some(Flaw::Unchecked(error))
            }
            Err(error) => return Err(Flaw::Unchecked(error)),
        };
        let losses = self.directions().filter_map(|(from, to)| self.lost_domain(from, to));
        doubt.into_iter().chain(losses).min_by_key(Flaw::is_undecided).map_or(Ok(()), Err)
    }

    fn lost_domain(&self, matched: &Expr, added: &Expr) -> Option<Flaw> {
        let nonzero = self.nonzero_parts(matched);
        // Without calls a rule must hold in any field, where signs mean nothing.
        let mut domain =
            (matched.has_calls() || added.has_calls()).then(|| Domain::of(matched, &nonzero));
        let is_known = |divisor: &Expr| {
            nonzero.iter().any(|known| are_equal_up_to_sign(divisor, known))
                || domain.as_mut().is_some_and(|domain| domain.is_nonzero(divisor))
        };
        if let Some(divisor) = unknown_factor(added.divisors().collect(), is_known) {
            return Some(Flaw::UnguardedDivisor(divisor));
        }
        let call = domain?.doubtful_call(added)?;
        Some(match point_outside(matched, &nonzero, &call) {
            Some(point) => Flaw::UndefinedCall { call, point },
            None => Flaw::DoubtfulCall(call),
        })
    }

    /// What the guards and the divisors of the matched side say is not zero, with the factors of those.
    fn nonzero_parts(&self, matched: &Expr) -> Vec<Expr> {
        let guarded = self.guards.iter().filter(|guard| matches!(guard, Guard::Nonzero(_)));
        let mut known: Vec<Expr> =
            guarded.map(|guard| guard.operand().clone()).chain(matched.divisors()).collect();
        let mut next = 0;
        while let Some(nonzero) = known.get(next) {
            known.extend(factors(nonzero).unwrap_or_default());
            next += 1;
        }
        known
    }

    /// Whether a guard in the same holes holds wherever this equation applies to its side `matched`.
    pub(crate) fn implies(&self, matched: &Expr, guard: &Guard) -> bool {
        match guard {
            Guard::Nonzero(operand) => {
                let nonzero = self.nonzero_parts(matched);
                let is_known =
                    |part: &Expr| nonzero.iter().any(|it| are_equal_up_to_sign(part, it));
                unknown_factor(vec![operand.clone()], is_known).is_none()
                    && Checker::new().is_nonzero(operand) == Ok(true)
            }
            Guard::Constant(operand) => {
                self.guards.contains(guard)
                    || (!operand.has_calls() && operand.variables().all(|it| self.is_constant(it)))
            }
        }
    }

    fn is_constant(&self, hole: &str) -> bool {
        self.guards.iter().any(|guard| match guard {
            Guard::Constant(expr) => expr.nodes().len() == 1 && expr.variables().eq([hole]),
            Guard::Nonzero(_) => false,
        })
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
        let mut builder = ExprBuilder::new();
        let root = builder.import_with(side, |builder, name| match self.is_constant(name) {
            true => builder.integer(Rng::for_name(0, name).next_u64()),
            false => builder.named(name),
        });
        builder.finish(root)
    }
}

/// A factor of one of these that has a variable in it, and is not known to be non-zero.
fn unknown_factor(mut pending: Vec<Expr>, mut is_known: impl FnMut(&Expr) -> bool) -> Option<Expr> {
    while let Some(part) = pending.pop() {
        // The comparison of the sides has already refused a constant divisor that is zero.
        if part.variables().len() > 0 && !is_known(&part) {
            let Some(factors) = factors(&part) else { return Some(part) };
            pending.extend(factors);
        }
    }
    None
}

/// Parts that are all non-zero exactly when the whole is, if it has such parts.
pub(super) fn factors(expr: &Expr) -> Option<Vec<Expr>> {
    match expr[expr.root()] {
        Node::Pow(_, 0) | Node::Call(Callee::Known(Function::Exp), _) => Some(Vec::new()),
        node @ (Node::Neg(_)
        | Node::Mul(..)
        | Node::Div(..)
        | Node::Pow(..)
        | Node::Call(Callee::Known(Function::Sqrt | Function::Abs), _)) => {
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
