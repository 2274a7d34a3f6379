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
    /// The inputs have different numbers of outputs.
    #[error("the left input has {left} output(s), and the right has {right}")]
    OutputCount {
        /// The number on the left.
        left: usize,
        /// The number on the right.
        right: usize,
    },
    /// A call such as `sqrt(-1)` or `tan(pi/2)` has no real value at any point.
    #[error("a call on the {side} has no real value")]
    UndefinedCall {
        /// The input that has it; the left if both do.
        side: Side,
        /// The call.
        call: Expr,
    },
    /// With calls or relations, neither a proof nor a witness was found.
    #[error("undecided{}: {doubt}", .output.as_ref().map(|name| format!(" in `{name}`")).unwrap_or_default())]
    Undecided {
        /// The first output that is not proved, if there are several and that is known.
        output: Option<String>,
        /// What stood in the way.
        doubt: Doubt,
    },
    /// Relations were assumed for variables that do not commute.
    #[error("relations can be assumed only for variables that commute")]
    NoncommutativeRelations,
}

/// Why a check is [`CheckError::Undecided`]. It displays as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Doubt {
    /// They may be equal by an identity that the checker does not know, or differ where it did not look.
    #[error(
        "the two agree at every point tried where both are defined, but no known identity proves them equal"
    )]
    Agreement,
    /// Their domains may be disjoint, or meet in a region too small to hit.
    #[error(
        "no known identity proves the two equal, and no point was found where both are defined"
    )]
    NoCommonPoint,
    /// As for `x` against 0 under `x^2 = 0`.
    #[error(
        "the relations do not reduce one side to the other, and the two agree at every solution tried"
    )]
    Relations,
    /// Calls are then only letters.
    #[error(
        "no difference was found, but where the order of factors counts, no identity between calls is used"
    )]
    Noncommutative,
}
