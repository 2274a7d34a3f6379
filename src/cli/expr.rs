//! `pathsum expr`.

use pathsum::io::{Format, Input};
use pathsum::methods::Method;
use pathsum::{Limit, Limits};
use serde_json::json;

use super::args::{FormatArgs, MethodArgs, is_written_out, write_result};
use super::input::{INPUT_HELP, InputArgs};
use super::{Answer, CliError, Context};

/// Print the expression of a graph, or an expression in another format
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum expr fib:9
  pathsum expr network.dot --method greedy --format latex")]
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
        let input = self.reading.load(&self.input, &context.limits)?;
        self.refuse_if_too_long(&input, &context.limits)?;
        let expr = self.method.expression(&input, &context.limits)?;
        let text = write_result(&expr, self.format.or(Format::Text), &context.limits)?;
        if context.json {
            context.out.json(json!({ "expression": text }))?;
        } else {
            context.out.line(text)?;
        }
        Ok(Answer::Yes)
    }

    /// Where the terms can be counted without building, a hopeless request need not wait for that.
    fn refuse_if_too_long(&self, input: &Input, limits: &Limits) -> Result<(), CliError> {
        let Input::Graph(dag) = input else { return Ok(()) };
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
