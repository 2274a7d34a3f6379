//! Why a check gave no verdict.

use std::fmt;

use crate::expr::Expr;

/// One of the two inputs of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The first.
    Left,
    /// The second.
    Right,
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Left => "left",
            Self::Right => "right",
        })
    }
}

/// A check ended without a [`Verdict`](super::Verdict).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// An input is not a rational function at all.
    #[error("a divisor on the {side} is zero everywhere")]
    ZeroDivisor {
        /// The input that has it; the left if both do.
        side: Side,
        /// The subexpression that is zero.
        divisor: Expr,
    },
    /// The order of factors counts, and a divisor such as `a*b - b*a` is zero for all numbers.
    #[error(
        "a divisor on the {side} is zero everywhere that its variables commute; \
         a noncommutative check needs divisors that are non-zero for some numbers"
    )]
    ScalarZeroDivisor {
        /// The input that has it; the left if both do.
        side: Side,
        /// The subexpression that is zero for all numbers.
        divisor: Expr,
    },
    /// Only a proof would do, and none was found within the budget.
    #[error("the proof budget of {steps} steps ran out, and no difference was found")]
    ProofBudget {
        /// What [`Checker::budget`](super::Checker::budget) allowed.
        steps: u64,
    },
    /// Only a proof would do, and there is no exact method for these inputs.
    #[error(
        "no difference was found, but quotients of noncommuting variables cannot be proved equal"
    )]
    NoncommutativeQuotient,
    /// There is no proof, and the degree or the coefficients are too large for the random test.
    #[error(
        "no proof was found, and the random test stops at a degree or coefficient length of 2^1000"
    )]
    DegreeTooLarge,
    /// There is no proof, and the noncommutative random test needs too large matrices.
    #[error(
        "no proof was found, and the budget does not cover a random test with matrices of {rows} rows"
    )]
    MatrixBudget {
        /// The size at which the test stopped.
        rows: usize,
    },
}
