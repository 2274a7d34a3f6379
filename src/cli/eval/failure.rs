//! Evaluation errors as the user sees them.

use pathsum::eval::{EvalError, Fault};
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
                "give weights with `--set NAME=VALUE`, `--all VALUE`, `--weights FILE` or `--random`",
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
                    _ => report,
                };
                quote.into_iter().fold(report, |report, quote| {
                    report.about(format_args!("cannot evaluate {quote}"))
                })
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
