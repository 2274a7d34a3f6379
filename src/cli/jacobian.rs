//! `pathsum jacobian`.

use pathsum::Limits;
use pathsum::expr::{DerivativeError, Mode, Program};
use pathsum::io::Format;
use pathsum::methods::Method;

use super::args::{FormatArgs, MethodArgs, result_json};
use super::input::{INPUT_HELP, InputArgs, Loaded};
use super::progress::Progress;
use super::style::note;
use super::{Answer, CliError, Context, json};

/// Print a program with the outputs of the input and their derivatives
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum jacobian 'x = r*cos(a); y = r*sin(a)'
  pathsum jacobian fib:9 --by a1,b1 --format c
  pathsum jacobian model.txt | pathsum shorten - --cost operations")]
pub struct Args {
    #[arg(help = INPUT_HELP, allow_hyphen_values = true)]
    input: String,
    /// The variables to differentiate by [default: all]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    by: Vec<String>,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    reading: InputArgs,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let limits = &context.limits;
        let inputs = self.reading.open(&[&self.input], limits)?;
        let constants = inputs.constants();
        let program = self.program(&inputs.load_first()?, limits)?;
        let by = match self.by.is_empty() {
            true => program.sorted_variables(),
            false => self.by.iter().map(|name| name.trim()).collect(),
        };
        let progress = Progress::start("differentiating");
        let jacobian = program.jacobian(by, limits).map_err(|error| advise(error, &program))?;
        drop(progress);

        let text = self.format.write(&jacobian.program, Format::Shared, constants, limits)?;
        let (before, after) = (program.size(), jacobian.program.size());
        let mode = if jacobian.mode == Mode::Forward { "forward" } else { "reverse" };
        if context.json {
            let facts = serde_json::json!({
                "mode": mode,
                "before": json::size(&before),
                "after": json::size(&after),
            });
            context.out.json(json::joined(result_json(&jacobian.program, &text), facts))?;
        } else {
            context.out.line(text)?;
            note(format_args!(
                "{} operations, {} with the derivatives, in {mode} mode",
                before.operations, after.operations
            ));
        }
        Ok(Answer::Yes)
    }

    /// Unless a method is named, a graph is swept once, which takes the fewest operations.
    fn program(&self, input: &Loaded, limits: &Limits) -> Result<Program, CliError> {
        match input {
            Loaded::Graph(dag) if self.method.named().is_none() => {
                Ok(Method::Dfs.apply_within(dag, limits)?.into())
            }
            Loaded::Sums(swept, _) if self.method.named().is_none() => Ok(swept.clone()),
            _ => self.method.program(input, limits),
        }
    }
}

fn advise(error: DerivativeError, program: &Program) -> CliError {
    const LISTED: usize = 12;
    match error {
        DerivativeError::Limit(limit) => {
            CliError::from(limit).with_hint("`--by` chooses fewer variables")
        }
        DerivativeError::UnknownFunction(_) => CliError::bad_input(error)
            .with_hint("`--by` can leave out the variables in its arguments"),
        _ => {
            let mut variables = program.sorted_variables();
            if variables.len() > LISTED {
                variables.splice(LISTED.., ["…"]);
            }
            CliError::bad_input(error).with_hint(format!("the input has: {}", variables.join(", ")))
        }
    }
}
