//! Why there is no value.

use crate::LimitError;
use crate::expr::{Expr, Function};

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
    /// A call of a function that the domain lacks.
    #[error("there is no `{0}`")]
    NoFunction(Function),
    /// A call whose value is not a fraction, where all values are.
    #[error("`{0}` has no rational value here")]
    Irrational(Function),
    /// A call where the function has no real value, or has a pole.
    #[error("{}", outside_domain(*.0))]
    OutsideDomain(Function),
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
    /// A function is called of which only the name is known.
    #[error("`{name}` is an unknown function, so it has no value")]
    #[non_exhaustive]
    UnknownFunction {
        /// Its name.
        name: String,
    },
    /// One value was asked of a program that has more.
    #[error("the program has {count} outputs, and one value was asked for")]
    #[non_exhaustive]
    SeveralOutputs {
        /// The number of its outputs.
        count: usize,
    },
    /// A number is too large.
    #[error(transparent)]
    Limit(#[from] LimitError),
}

fn outside_domain(function: Function) -> String {
    let argument = match function {
        Function::Sqrt => "a negative number has",
        Function::Log => "zero and negative numbers have",
        Function::Asin | Function::Acos => "a number beyond -1 and 1 has",
        Function::Pow => return "a negative number has no fractional power".to_owned(),
        _ => "this argument has",
    };
    format!("{argument} no `{function}`")
}

fn and_others(count: usize) -> String {
    match count {
        0 => String::new(),
        1 => " and 1 other variable".to_owned(),
        _ => format!(" and {count} other variables"),
    }
}
