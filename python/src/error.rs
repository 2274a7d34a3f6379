//! From the library's errors, and its panics, to the exceptions of `pathsum._errors`.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pathsum::equiv::{CheckError, RelationError};
use pathsum::eval::{BatchError, EvalError, Fault};
use pathsum::expr::{DerivativeError, Expr};
use pathsum::graph::GraphError;
use pathsum::io::{Format, ReadError, write_expr};
use pathsum::methods::MethodError;
use pathsum::poly::AlgebraError;
use pathsum::shorten::ShortenError;
use pathsum::{Limit, LimitError, Limits};
use pyo3::prelude::*;

/// A longer expression is not quoted in a hint.
const MOST_QUOTED_BYTES: u64 = 200;

/// Each variant has the name of its exception.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::enum_variant_names, reason = "the names are Python's")]
enum Class {
    InputError,
    ParseError,
    LimitError,
    EvaluationError,
    ZeroDivisorError,
    InternalError,
}

/// An exception to be, which can be made on any thread.
#[derive(Debug)]
pub struct Error {
    class: Class,
    message: String,
    hint: Option<String>,
    line_and_column: Option<(usize, usize)>,
}

impl Error {
    fn new(class: Class, message: impl Display) -> Self {
        Self { class, message: message.to_string(), hint: None, line_and_column: None }
    }

    pub fn bad_input(message: impl Display) -> Self {
        Self::new(Class::InputError, message)
    }

    pub fn internal(message: impl Display) -> Self {
        Self::new(Class::InternalError, message)
            .with_hint("this is a fault in pathsum, and not in the input")
    }

    pub fn with_hint(self, hint: impl Display) -> Self {
        Self { hint: Some(hint.to_string()), ..self }
    }

    /// Names the file at fault.
    pub fn about(self, file: impl Display) -> Self {
        Self { message: format!("{file}: {}", self.message), ..self }
    }

    /// Shows the part at fault, if it is short.
    fn quoting(self, role: &str, part: &Expr) -> Self {
        let limits = Limits::default().with(Limit::OutputBytes, MOST_QUOTED_BYTES);
        let hint = write_expr(part, Format::Text, &limits).map(|it| format!("{role} is `{it}`"));
        Self { hint: hint.ok(), ..self }
    }
}

/// What `name` stands for among the values of an option.
pub fn choose<T: Copy>(option: &str, name: &str, choices: &[(&str, T)]) -> Result<T, Error> {
    let found = choices.iter().find(|(choice, _)| choice.eq_ignore_ascii_case(name));
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|&(choice, _)| choice));
        Error::bad_input(format!("there is no {option} `{name}`"))
            .with_hint(format!("the choices are {}", names.join(", ")))
    })
}

/// PyO3 would raise a `BaseException` for a panic, which `except Exception` does not catch.
pub fn without_panic<T>(job: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(job)).unwrap_or_else(|panic| {
        let owned = panic.downcast_ref::<String>().map(String::as_str);
        Err(Error::internal(owned.or(panic.downcast_ref().copied()).unwrap_or("a panic")))
    })
}

impl From<Error> for PyErr {
    fn from(Error { class, message, hint, line_and_column }: Error) -> Self {
        Python::attach(|py| {
            let class = py.import("pathsum._errors")?.getattr(format!("{class:?}"))?;
            match line_and_column {
                Some((line, column)) => class.call1((message, hint, line, column)),
                None => class.call1((message, hint)),
            }
            .map(Self::from_value)
        })
        .unwrap_or_else(|failure| failure)
    }
}

impl From<LimitError> for Error {
    fn from(error: LimitError) -> Self {
        Self::new(Class::LimitError, error)
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        let place = error.place().filter(|_| error.limit().is_none());
        let class = match (error.limit(), place) {
            (Some(_), _) => Class::LimitError,
            (_, Some(_)) => Class::ParseError,
            _ => Class::InputError,
        };
        Self {
            hint: error.hint().map(str::to_owned),
            line_and_column: place.map(|place| (place.line(), place.column())),
            ..Self::new(class, error.message())
        }
    }
}

impl From<GraphError> for Error {
    fn from(error: GraphError) -> Self {
        ReadError::from(error).into()
    }
}

impl From<MethodError> for Error {
    fn from(error: MethodError) -> Self {
        match error {
            MethodError::TooLarge { .. } => Self::new(Class::LimitError, error),
            _ => Self::bad_input(error),
        }
    }
}

impl From<CheckError> for Error {
    fn from(error: CheckError) -> Self {
        match &error {
            CheckError::ZeroDivisor { divisor, .. }
            | CheckError::ScalarZeroDivisor { divisor, .. } => {
                Self::new(Class::ZeroDivisorError, &error).quoting("the divisor", divisor)
            }
            CheckError::UndefinedCall { call, .. } => {
                Self::new(Class::EvaluationError, &error).quoting("the call", call)
            }
            CheckError::OutputCount { .. } | CheckError::NoncommutativeRelations => {
                Self::bad_input(error)
            }
            _ => Self::new(Class::LimitError, error),
        }
    }
}

impl From<RelationError> for Error {
    fn from(error: RelationError) -> Self {
        match error {
            RelationError::TooLarge(_) => Self::new(Class::LimitError, error),
            RelationError::NotPolynomial(_) => Self::bad_input(error)
                .with_hint("multiply by any divisors, and put a symbol in the place of a call"),
            _ => Self::bad_input(error),
        }
    }
}

impl From<ShortenError> for Error {
    fn from(error: ShortenError) -> Self {
        match error {
            ShortenError::Check(error) => error.into(),
            _ => Self::bad_input(error),
        }
    }
}

impl From<AlgebraError> for Error {
    fn from(error: AlgebraError) -> Self {
        match &error {
            AlgebraError::ZeroDivisor(divisor) => {
                Self::new(Class::ZeroDivisorError, &error).quoting("the divisor", divisor)
            }
            _ => Self::new(Class::LimitError, error),
        }
    }
}

impl From<DerivativeError> for Error {
    fn from(error: DerivativeError) -> Self {
        match error {
            DerivativeError::Limit(limit) => limit.into(),
            _ => Self::bad_input(error),
        }
    }
}

impl From<EvalError> for Error {
    fn from(error: EvalError) -> Self {
        match &error {
            EvalError::Limit(_) | EvalError::Undefined { fault: Fault::Limit(_), .. } => {
                Self::new(Class::LimitError, error)
            }
            EvalError::Undefined { fault: Fault::Irrational(_), .. } => {
                Self::new(Class::EvaluationError, error).with_hint("`domain='f64'` rounds it")
            }
            EvalError::Undefined { fault, subexpression, .. } => {
                let class = match fault {
                    Fault::DivisionByZero => Class::ZeroDivisorError,
                    _ => Class::EvaluationError,
                };
                let quote = |report: Self, part| report.quoting("the part with no value", part);
                subexpression.iter().fold(Self::new(class, &error), quote)
            }
            _ => Self::bad_input(error),
        }
    }
}

impl From<BatchError> for Error {
    fn from(error: BatchError) -> Self {
        match error {
            BatchError::Tape(error) => error.into(),
            _ => Self::internal(error),
        }
    }
}
