//! `pathsum expr`.

use pathsum::io::{Constants, Format};
use pathsum::methods::Method;
use pathsum::{Limit, Limits};

use super::args::{FormatArgs, MethodArgs, is_written_out, result_json};
use super::input::{INPUT_HELP, InputArgs, Loaded};
use super::{Answer, CliError, Context};

/// Print the expression of a graph, or a program in another format
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum expr fib:9
  pathsum expr network.dot --method greedy --format latex
  pathsum expr 'x = r*cos(t); y = r*sin(t)' --name polar -o polar.c")]
pub struct Args {
    #[arg(help = INPUT_HELP, allow_hyphen_values = true)]
    input: String,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    reading: InputArgs,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let input = self.reading.read(&self.input, &context.limits)?;
        self.refuse_if_too_long(&input, &context.limits)?;
        let program = self.method.program(&input, &context.limits)?;
        let text =
            self.format.write(&program, Format::Text, Constants::Fractions, &context.limits)?;
        if context.json {
            context.out.json(result_json(&program, &text))?;
        } else {
            context.out.line(text)?;
        }
        Ok(Answer::Yes)
    }

    /// Where the terms can be counted without building, a hopeless request need not wait for that.
    fn refuse_if_too_long(&self, input: &Loaded, limits: &Limits) -> Result<(), CliError> {
        let Loaded::Graph(dag) = input else { return Ok(()) };
        let method = self.method.method();
        let is_fibonacci = || Method::Dls.applies_to(dag);
        let has_recurrence =
            || method == Method::Paths || (method != Method::Greedy && is_fibonacci());
        if !is_written_out(self.format.or(Format::Text)) || !has_recurrence() {
            return Ok(());
        }
        let Ok(size) = method.written_size(dag, limits) else { return Ok(()) };
        // A term and the sign after it take at least two bytes.
        let bytes =
            u64::try_from(&size.terms).unwrap_or(u64::MAX).saturating_mul(2).saturating_sub(1);
        limits.check(Limit::OutputBytes, bytes).map_err(|limit| {
            CliError::too_large(format!("`{method}` would have {size}, too many to write out"), &limit)
                .with_hint("`--method decomposition` gives a short formula; `--method dfs --format shared` fits any graph")
        })
    }
}
