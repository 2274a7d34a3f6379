//! The answer of a check, and the evidence for a difference.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::Side;
use crate::expr::{Expr, Names};

/// Whether two inputs are equal as rational functions over ℚ, or with calls, wherever both are defined.
///
/// It displays as `proved`, `probable` or `different`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Equal, by an exact argument.
    Proved,
    /// Equal at random points.
    Probable {
        /// Unequal inputs of this size pass with a probability of at most 2 to this power.
        /// Never above -128.
        error_bound_log2: i32,
    },
    /// Not equal, for certain.
    Different(Box<Witness>),
}

impl Verdict {
    /// Whether this is [`Self::Proved`] or [`Self::Probable`].
    pub fn is_equal(&self) -> bool {
        self.witness().is_none()
    }

    /// The evidence, if the inputs differ.
    pub fn witness(&self) -> Option<&Witness> {
        match self {
            Self::Different(witness) => Some(witness),
            Self::Proved | Self::Probable { .. } => None,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Proved => "proved",
            Self::Probable { .. } => "probable",
            Self::Different(_) => "different",
        })
    }
}

/// The value of a variable or of an input in a [`Witness`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A number.
    Number(BigRational),
    /// The rows of a square matrix. Only a noncommutative check gives these.
    Matrix(Vec<Vec<BigRational>>),
}

impl Value {
    /// From `rows * rows` entries, row by row.
    pub(super) fn new(rows: usize, mut entries: impl Iterator<Item = BigRational>) -> Self {
        match rows {
            1 => Self::Number(entries.next().unwrap_or_default()),
            _ => Self::Matrix((0..rows).map(|_| entries.by_ref().take(rows).collect()).collect()),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn list(items: impl Iterator<Item = String>) -> String {
            format!("[{}]", items.collect::<Vec<_>>().join(", "))
        }
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Matrix(rows) => {
                f.pad(&list(rows.iter().map(|row| list(row.iter().map(ToString::to_string)))))
            }
        }
    }
}

/// Values of the variables at which both inputs are defined and differ.
#[derive(Clone, Debug)]
pub struct Witness {
    pub(super) names: Arc<Names>,
    pub(super) point: Vec<Value>,
    pub(super) results: [Value; 2],
    pub(super) modulus: Option<BigUint>,
    pub(super) monomial: Option<Monomial>,
    pub(super) output: Option<String>,
    pub(super) error_bound: Option<BigRational>,
    pub(super) functions: Vec<StandIn>,
}

/// The formula that a [`Witness`] takes an unknown function to be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StandIn {
    /// The function.
    pub name: String,
    /// The variables of the formula, one for each argument.
    pub parameters: Vec<String>,
    /// Its value.
    pub formula: Expr,
}

impl Witness {
    pub(super) fn new(names: Arc<Names>, point: Vec<Value>, results: [Value; 2]) -> Self {
        let functions = Vec::new();
        Self {
            names,
            point,
            results,
            modulus: None,
            monomial: None,
            output: None,
            error_bound: None,
            functions,
        }
    }

    /// The same for a whole program, whose other variables are 1.
    pub(super) fn in_program(self, output: Option<String>, names: &Arc<Names>) -> Self {
        let rows = if let Value::Matrix(rows) = self.left() { rows.len() } else { 1 };
        let entry = |at: usize| {
            if at / rows == at % rows { BigRational::one() } else { BigRational::zero() }
        };
        let value = |name| match self.names.find(name) {
            Some(id) => self.point[id.index()].clone(),
            None => Value::new(rows, (0..rows * rows).map(entry)),
        };
        Self { point: names.iter().map(value).collect(), names: Arc::clone(names), output, ..self }
    }

    /// The output that differs, under its name on the left, if there are several.
    pub fn output(&self) -> Option<&str> {
        self.output.as_deref()
    }

    /// If the results are rounded, a power of ten that each is a multiple of and correct to. They are
    /// more than twice that apart.
    pub fn error_bound(&self) -> Option<&BigRational> {
        self.error_bound.as_ref()
    }

    /// What each unknown function is taken to be.
    pub fn functions(&self) -> &[StandIn] {
        &self.functions
    }

    /// Each variable of either input, with its value.
    pub fn point(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> + Clone {
        self.names.iter().zip(&self.point)
    }

    /// The left input's value at the point.
    pub fn left(&self) -> &Value {
        &self.results[0]
    }

    /// The right input's value at the point.
    pub fn right(&self) -> &Value {
        &self.results[1]
    }

    /// If the exact results are too large to compute, the prime that they are reduced by. Under relations
    /// for which no rational point was found, the point too holds only modulo this prime.
    pub fn modulus(&self) -> Option<&BigUint> {
        self.modulus.as_ref()
    }

    /// A monomial whose coefficients differ, if the inputs are polynomials within the budget.
    pub fn monomial(&self) -> Option<&Monomial> {
        self.monomial.as_ref()
    }
}

impl PartialEq for Witness {
    fn eq(&self, other: &Self) -> bool {
        self.point().eq(other.point())
            && self.results == other.results
            && self.modulus == other.modulus
            && self.monomial == other.monomial
            && self.output == other.output
            && self.error_bound == other.error_bound
            && self.functions == other.functions
    }
}

impl Eq for Witness {}

/// A product of variables that has another coefficient on the left than on the right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monomial {
    pub(super) factors: Vec<(String, u64)>,
    pub(super) coefficients: [BigRational; 2],
    pub(super) graph: Option<Side>,
}

impl Monomial {
    /// Each variable with its exponent; none for the constant term. In a noncommutative check
    /// their order counts, and a variable may come again.
    pub fn factors(&self) -> impl ExactSizeIterator<Item = (&str, u64)> {
        self.factors.iter().map(|(name, exponent)| (name.as_str(), *exponent))
    }

    /// Its coefficient in the left input.
    pub fn left(&self) -> &BigRational {
        &self.coefficients[0]
    }

    /// Its coefficient in the right input.
    pub fn right(&self) -> &BigRational {
        &self.coefficients[1]
    }

    /// If an input is a graph, what is wrong with the other. Of two graphs, the left is the standard.
    pub fn path_fault(&self) -> Option<PathFault> {
        let (paths, found) = match self.graph? {
            Side::Left => (self.left(), self.right()),
            Side::Right => (self.right(), self.left()),
        };
        Some(if paths.is_zero() {
            PathFault::Extra
        } else if found.is_zero() {
            PathFault::Missing
        } else if found.is_integer() && found > paths {
            PathFault::Repeated
        } else {
            PathFault::Miscounted
        })
    }
}

/// How a [`Monomial`] reads against a graph. It displays as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PathFault {
    /// It is a path, and the other input lacks it.
    Missing,
    /// It is a path, and the other input has it too often.
    Repeated,
    /// It is no path, and the other input has it.
    Extra,
    /// It is a path, and the other input has it with some other wrong coefficient.
    Miscounted,
}

impl fmt::Display for PathFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Missing => "missing",
            Self::Repeated => "repeated",
            Self::Extra => "extra",
            Self::Miscounted => "miscounted",
        })
    }
}
