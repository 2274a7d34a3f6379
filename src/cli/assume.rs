//! `--assume`, for the commands that compare under relations.

use clap::Args;
use pathsum::equiv::{RelationError, Relations};

use super::CliError;
use super::input::{Inputs, only_output};

#[derive(Args)]
pub struct AssumeArgs {
    /// Take this equation between polynomials to hold, as in 'w^2 + x^2 + y^2 + z^2 = 1'; repeatable
    #[arg(long, value_name = "EQUATION", allow_hyphen_values = true)]
    assume: Vec<String>,
}

impl AssumeArgs {
    /// For [`Inputs::among`], so that a name means the same in these as in the inputs.
    pub fn texts(&self) -> &[String] {
        &self.assume
    }

    pub fn relations(&self, inputs: &Inputs<'_>) -> Result<Relations, CliError> {
        let sides = |text: &String| {
            let [left, right] = inputs.equation("--assume", text)?.ok_or_else(|| {
                CliError::bad_input(format!("`--assume` takes an equation, and `{text}` is none"))
                    .with_hint(format!("to say that it is zero, write `{text} = 0`"))
            })?;
            Ok((only_output(&left)?, only_output(&right)?))
        };
        let equations: Vec<_> = self.assume.iter().map(sides).collect::<Result<_, CliError>>()?;
        Relations::new(equations).map_err(|error| self.explain(&error))
    }

    fn explain(&self, error: &RelationError) -> CliError {
        let report = match error {
            RelationError::TooLarge(_) => CliError::limit_reached(error),
            RelationError::NotPolynomial(_) => CliError::bad_input(error)
                .with_hint("multiply by any divisors, and put a variable in the place of a call"),
            RelationError::Unsupported(_) => CliError::bad_input(error).with_hint(
                "each relation needs a variable of its own whose highest power has a number as its coefficient",
            ),
            _ => CliError::bad_input(error),
        };
        report.with_hint(format!("it is `{}`", self.assume[error.position()]))
    }
}
