//! Why there is no value.

use crate::LimitError;
use crate::expr::Expr;

/// Why one operation of a [`Semiring`](super::Semiring) has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// A difference or a negation, where values have no opposites.
    #[error("there is no subtraction")]
    NoSubtraction,
    /// A quotient or a negative power, where values have no inverses.
    #[error("there is no division")]
    NoDivision,
    /// A fraction as a literal, where a literal can only count ones.
    #[error("a literal must be a whole number")]
    NoFractions,
    /// The divisor is zero.
    #[error("division by zero")]
    DivisionByZero,
    /// The divisor is not zero, yet has no inverse, as 2 has none modulo 6.
    #[error("division by a value that has no inverse")]
    NotInvertible,
    /// The result would be too large.
    #[error(transparent)]
    Limit(#[from] LimitError),
}

/// An evaluation failed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EvalError {
    /// Some variables have no weight.
    #[error("no weight is given for `{name}`{}", and_others(*.others))]
    #[non_exhaustive]
    MissingWeight {
        /// The first of them.
        name: String,
        /// How many more there are.
        others: usize,
    },
    /// A weight stands for no value of the domain, as 1/7 stands for none modulo 7.
    #[error("the weight of `{name}` has no value in the domain {domain}: {fault}")]
    #[non_exhaustive]
    BadWeight {
        /// The variable.
        name: String,
        /// The name of the domain.
        domain: String,
        /// What is wrong with it.
        fault: Fault,
    },
    /// An operation has no result.
    #[error("{fault} in the domain {domain}")]
    #[non_exhaustive]
    Undefined {
        /// What went wrong.
        fault: Fault,
        /// The name of the domain.
        domain: String,
        /// The subexpression that has no value.
        subexpression: Option<Expr>,
    },
    /// A number is too large.
    #[error(transparent)]
    Limit(#[from] LimitError),
}

fn and_others(count: usize) -> String {
    match count {
        0 => String::new(),
        1 => " and 1 other variable".to_owned(),
        _ => format!(" and {count} other variables"),
    }
}
