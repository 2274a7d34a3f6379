//! `pathsum expand` and `pathsum factor`.

use pathsum::expr::Program;
use pathsum::io::Format;
use pathsum::poly::{Algebra, AlgebraError};

use super::args::{FormatArgs, MethodArgs, count, result_json};
use super::input::{INPUT_HELP, InputArgs};
use super::progress::Progress;
use super::verdict::quoted;
use super::{Answer, CliError, Context, json};

/// Multiply out; a rational function comes back over one denominator, in lowest terms
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum expand '(x + y)^3'
  pathsum expand '1/(x - 1) - 1/(x + 1)'
  pathsum expand fib:5")]
pub struct Expand {
    #[command(flatten)]
    args: Args,
}

/// Factor into irreducibles over the rationals, and cancel
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum factor 'x^12 - y^12'
  pathsum factor '(x^2 + 3*x + 2)/(x^2 + 4*x + 3)'
  pathsum factor determinant.txt --format latex")]
pub struct Factor {
    #[command(flatten)]
    args: Args,
}

impl Expand {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        self.args.run("multiplying out", Algebra::expand, context)
    }
}

impl Factor {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        self.args.run("factoring", Algebra::factor, context)
    }
}

#[derive(clap::Args)]
struct Args {
    #[arg(help = INPUT_HELP, allow_hyphen_values = true)]
    input: String,
    /// Steps to spend, of up to about 15 ns each [default: 4G]
    #[arg(long, value_name = "STEPS", value_parser = count)]
    budget: Option<u64>,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    reading: InputArgs,
}

impl Args {
    fn run(
        self,
        activity: &'static str,
        rewrite: fn(&Algebra, &Program) -> Result<Program, AlgebraError>,
        context: &mut Context,
    ) -> Result<Answer, CliError> {
        let limits = &context.limits;
        let inputs = self.reading.open(&[&self.input], limits)?;
        let constants = inputs.constants();
        let program = self.method.program(&inputs.load_first()?, limits)?;
        let algebra = self.budget.into_iter().fold(Algebra::new().limits(limits), Algebra::budget);
        let progress = Progress::start(activity);
        let result = rewrite(&algebra, &program)?;
        drop(progress);

        let text = self.format.write(&result, Format::Text, constants, limits)?;
        if context.json {
            let [before, after] = [&program, &result].map(|it| json::size(&it.size()));
            let sizes = serde_json::json!({ "before": before, "after": after });
            context.out.json(json::joined(result_json(&result, &text), sizes))?;
        } else {
            context.out.line(text)?;
        }
        Ok(Answer::Yes)
    }
}

impl From<AlgebraError> for CliError {
    fn from(error: AlgebraError) -> Self {
        match &error {
            AlgebraError::ZeroDivisor(divisor) => {
                let hint = quoted(divisor).map(|text| format!("the divisor is `{text}`"));
                hint.into_iter().fold(Self::bad_input(&error), Self::with_hint)
            }
            AlgebraError::Limit(limit) => Self::too_large(&error, limit),
            AlgebraError::OutOfWork { .. } => {
                Self::limit_reached(error).with_hint("`--budget` allows more steps")
            }
            _ => Self::limit_reached(error)
                .with_hint("`pathsum shorten` finds common factors without multiplying out"),
        }
    }
}
