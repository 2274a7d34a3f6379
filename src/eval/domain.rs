//! The built-in domains, chosen at run time.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::domains::{BigResidues, Booleans, Builtin, ExactRun, Floats, Residues, Tropical};
use super::{EvalError, Tape, Value, Weights};
use crate::Limits;
use crate::expr::Expr;

/// The exact value of an expression, under the default [`Limits`].
///
/// For another domain, for a graph, or for many evaluations, make a [`Tape`].
pub fn exact(expr: &Expr, weights: &Weights) -> Result<BigRational, EvalError> {
    let tape = Tape::new(expr);
    tape.only_output(|| ExactRun::new(&tape, weights, &Limits::default())?.values())
}

/// What `+` and `×` mean. It parses from, and prints as, the text in each variant's description.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    /// `exact`: integers and rationals of any size. Of the functions it has `abs`, `sign`, `min` and
    /// `max`, and `sqrt` and `pow` where their value is rational.
    #[default]
    Exact,
    /// `f64`: IEEE doubles, rounded after each operation as written. It has every known function.
    F64,
    /// `mod:P`: residues. A divisor must be coprime to P.
    Modular(Modulus),
    /// `min-plus`: the sum is the minimum and the product is the sum, so a path sum is the exact
    /// length of a shortest path.
    MinPlus,
    /// `max-plus`: likewise, for a longest path.
    MaxPlus,
    /// `bool`: the sum is "or" and the product is "and". A weight is true unless it is zero.
    Bool,
}

/// An integer from 2 up, of any size. It need not be prime.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Modulus(BigUint);

impl Modulus {
    /// `None` for 0 and 1.
    pub fn new(modulus: impl Into<BigUint>) -> Option<Self> {
        Some(Self(modulus.into())).filter(|modulus| modulus.0.bits() > 1)
    }
}

/// A text names no [`Domain`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{given}` is not a domain: {expected}")]
pub struct ParseDomainError {
    given: String,
    expected: &'static str,
}

impl FromStr for Domain {
    type Err = ParseDomainError;

    fn from_str(text: &str) -> Result<Self, ParseDomainError> {
        let bad = |expected| ParseDomainError { given: text.to_owned(), expected };
        if let Some(digits) = text.strip_prefix("mod:") {
            let modulus = digits.parse::<BigUint>().ok().and_then(Modulus::new);
            let expected = "the modulus must be a whole number from 2 up, as in mod:97";
            return modulus.map(Self::Modular).ok_or_else(|| bad(expected));
        }
        [Self::Exact, Self::F64, Self::MinPlus, Self::MaxPlus, Self::Bool]
            .into_iter()
            .find(|domain| domain.to_string() == text)
            .ok_or_else(|| bad("the domains are exact, f64, mod:P, min-plus, max-plus and bool"))
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Exact => "exact",
            Self::F64 => "f64",
            Self::Modular(Modulus(modulus)) => return write!(f, "mod:{modulus}"),
            Self::MinPlus => "min-plus",
            Self::MaxPlus => "max-plus",
            Self::Bool => "bool",
        })
    }
}

/// A [`Tape`] whose weights are already converted to a domain, so that only arithmetic is left.
pub struct BoundTape<'a> {
    tape: &'a Tape,
    run: Box<dyn Fn() -> Result<Vec<Value>, EvalError> + Send + Sync + 'a>,
}

impl BoundTape<'_> {
    /// Runs a tape that has one output.
    pub fn evaluate(&self) -> Result<Value, EvalError> {
        self.tape.only_output(&self.run)
    }

    /// Runs the tape, and gives a value for each of [`Tape::outputs`].
    pub fn evaluate_outputs(&self) -> Result<Vec<Value>, EvalError> {
        (self.run)()
    }
}

impl fmt::Debug for BoundTape<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BoundTape").finish_non_exhaustive()
    }
}

impl Tape {
    /// The value in a built-in domain, under the default [`Limits`].
    pub fn evaluate(&self, domain: &Domain, weights: &Weights) -> Result<Value, EvalError> {
        self.bind(domain, weights, &Limits::default())?.evaluate()
    }

    /// As [`Self::evaluate`], with a value for each of [`Self::outputs`].
    pub fn evaluate_outputs(
        &self,
        domain: &Domain,
        weights: &Weights,
    ) -> Result<Vec<Value>, EvalError> {
        self.bind(domain, weights, &Limits::default())?.evaluate_outputs()
    }

    /// The first half of [`Self::evaluate`], under limits of your own: looks up and converts the weights.
    pub fn bind(
        &self,
        domain: &Domain,
        weights: &Weights,
        limits: &Limits,
    ) -> Result<BoundTape<'_>, EvalError> {
        match domain {
            Domain::Exact => {
                let exact = ExactRun::new(self, weights, limits)?;
                let run = move || Ok(exact.values()?.into_iter().map(Value::Number).collect());
                Ok(BoundTape { tape: self, run: Box::new(run) })
            }
            Domain::F64 => self.bind_to(Floats, weights, limits),
            Domain::Modular(Modulus(modulus)) => match modulus.to_u64() {
                Some(word) => self.bind_to(Residues::new(word), weights, limits),
                None => self.bind_to(BigResidues::new(modulus), weights, limits),
            },
            Domain::MinPlus => self.bind_to(Tropical::MIN, weights, limits),
            Domain::MaxPlus => self.bind_to(Tropical::MAX, weights, limits),
            Domain::Bool => self.bind_to(Booleans, weights, limits),
        }
    }

    fn bind_to<D: Builtin>(
        &self,
        domain: D,
        weights: &Weights,
        limits: &Limits,
    ) -> Result<BoundTape<'_>, EvalError> {
        let inputs = domain.inputs(self, weights, limits)?;
        let literals = self.literals_in(&domain)?;
        let run = move || {
            let results = self.run(&domain, &inputs, &literals, |_| Ok(()))?;
            Ok(results.into_iter().map(|result| domain.export(result)).collect())
        };
        Ok(BoundTape { tape: self, run: Box::new(run) })
    }
}
