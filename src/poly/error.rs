//! Why an expression was not expanded or factored.

use super::Failure;
use crate::LimitError;
use crate::expr::Expr;

/// There is no result. A partial one is never given in its place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AlgebraError {
    /// The input divides by this, which is the zero function.
    #[error("a divisor is zero for all values")]
    ZeroDivisor(Expr),
    /// The work would pass this [budget](super::Algebra::budget).
    #[error("the work would pass the budget of {steps} steps")]
    OutOfWork {
        /// The budget.
        steps: u64,
    },
    /// The [flag](super::Algebra::interrupt) was set.
    #[error("interrupted")]
    Interrupted,
    /// An exponent of a polynomial would pass 2³⁰, or a gcd or a factorisation would need a table of
    /// more than 2²⁴ coefficients.
    #[error("the degree is too high")]
    DegreeTooHigh,
    /// A polynomial would take gigabytes of memory.
    #[error("multiplied out, this is too long to hold in memory")]
    TooLong,
    /// The result would pass one of the [limits](super::Algebra::limits).
    #[error(transparent)]
    Limit(#[from] LimitError),
}

impl AlgebraError {
    pub(super) fn new(failure: Failure, input: &Expr, steps: u64) -> Self {
        match failure {
            Failure::ZeroDivisor(divisor) => Self::ZeroDivisor(input.subexpression(divisor)),
            Failure::DegreeTooHigh => Self::DegreeTooHigh,
            Failure::TooLong => Self::TooLong,
            // Every call and every divisor is read here, so nothing is refused for its form.
            Failure::OutOfWork | Failure::NotPolynomial => Self::OutOfWork { steps },
        }
    }
}
