//! Evaluation errors as the user sees them.

use pathsum::eval::{BatchError, EvalError, Fault};
use pathsum::io::{Format, write_expr};
use pathsum::{Limit, Limits};

use crate::cli::CliError;

/// A longer subexpression is not quoted in a message.
const LONGEST_QUOTE: u64 = 200;

impl From<EvalError> for CliError {
    fn from(error: EvalError) -> Self {
        match &error {
            EvalError::Limit(limit) => limit.clone().into(),
            EvalError::MissingWeight { .. } => Self::bad_input(error).with_hint(
                "give weights as `NAME=VALUE`, or with `--set`, `--all VALUE`, `--weights FILE` or `--random`",
            ),
            EvalError::Undefined { fault, subexpression, .. } => {
                let limits = Limits::default().with(Limit::OutputBytes, LONGEST_QUOTE);
                let quote = subexpression.as_ref().map(|part| {
                    write_expr(part, Format::Text, &limits)
                        .map_or_else(|_| describe(part), |text| format!("`{text}`"))
                });
                let report = Self::bad_input(&error);
                let report = match fault {
                    Fault::NoFractions => report.with_hint(
                        "a literal k stands for 1 + … + 1 here; a variable can take any weight",
                    ),
                    Fault::NoFunction(_) | Fault::Irrational(_) => {
                        report.with_hint("`--domain f64` computes every known function")
                    }
                    _ => report,
                };
                quote.into_iter().fold(report, |report, quote| {
                    report.about(format_args!("cannot evaluate {quote}"))
                })
            }
            EvalError::UnknownFunction { name, .. } => Self::bad_input(&error)
                .with_hint(format_args!("put its formula in its place, or write `{name}*(…)` for a product")),
            _ => Self::bad_input(error),
        }
    }
}

impl From<BatchError> for CliError {
    fn from(error: BatchError) -> Self {
        match error {
            BatchError::Undefined { error, .. } | BatchError::Tape(error) => error.into(),
            BatchError::NoNativeCode { .. } => {
                Self::bad_input(error).with_hint("`--backend tape` runs anywhere")
            }
            _ => Self::bad_input(error),
        }
    }
}

fn describe(part: &pathsum::expr::Expr) -> String {
    const LISTED: usize = 6;
    let more = (part.variables().len() > LISTED).then_some("…");
    let names: Vec<_> = part.variables().take(LISTED).chain(more).collect();
    match names[..] {
        [] => "a long constant subexpression".to_owned(),
        _ => format!("a long subexpression in {}", names.join(", ")),
    }
}
