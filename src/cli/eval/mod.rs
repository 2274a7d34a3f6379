//! `pathsum eval`.

mod failure;
mod weights;

use pathsum::eval::{Domain, Plan, Tape, Value};
use pathsum::io::Input;
use serde_json::json;

use super::args::MethodArgs;
use super::input::{INPUT_HELP, InputArgs};
use super::progress::Progress;
use super::style::warn;
use super::{Answer, CliError, Context};
use weights::WeightArgs;
pub(super) use weights::{RandomArgs, variables};

/// Print the value of a path sum or an expression
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum eval 'x^2 + y' --set x=3/4 --set y=1
  pathsum eval fib:100 --all 1                      # the number of paths
  pathsum eval fib:100 --random --domain min-plus   # the length of a shortest path
  pathsum eval fib:9 --points points.csv --domain f64

With `--method auto`, a graph is evaluated by the plan that is fastest for the domain.")]
pub struct Args {
    #[arg(help = INPUT_HELP, allow_hyphen_values = true)]
    input: String,
    /// What + and * mean: exact, f64, mod:P, min-plus, max-plus or bool
    #[arg(short, long, default_value = "exact")]
    domain: Domain,
    /// Show the value in decimals, rounded to so many significant digits [default: 17]
    #[arg(
        long,
        value_name = "DIGITS",
        num_args = 0..=1,
        require_equals = true,
        default_missing_value = "17",
        value_parser = clap::value_parser!(u32).range(1..=10_000_000)
    )]
    decimal: Option<u32>,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    weights: WeightArgs,
    #[command(flatten)]
    reading: InputArgs,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let limits = &context.limits;
        let input = self.reading.load(&self.input, limits)?;
        let weights = self.weights.for_input(&input, self.method.seed(), limits)?;
        let progress = Progress::start("evaluating");
        let tape = match (&input, self.method.named()) {
            (Input::Graph(dag), None) => {
                Tape::for_graph(dag, Plan::fastest(dag, &self.domain, &weights))
            }
            _ => Tape::new(&self.method.expression(&input, limits)?),
        };
        let value = tape.bind(&self.domain, &weights, limits)?.evaluate()?;
        progress.set_message("writing the value");
        let text = self.show(&value);
        drop(progress);
        if matches!(value, Value::Float(float) if !float.is_finite()) {
            warn("a number has outgrown f64; `--domain exact --decimal` has no such bound");
        }
        if context.json {
            context.out.json(json!({ "value": to_json(&value, text) }))?;
        } else {
            context.out.line(text)?;
        }
        Ok(Answer::Yes)
    }

    fn show(&self, value: &Value) -> String {
        self.decimal.map_or_else(|| value.to_string(), |digits| value.to_decimal(digits as usize))
    }
}

/// JSON's own type where it has one that loses nothing, and otherwise the text.
fn to_json(value: &Value, text: String) -> serde_json::Value {
    match value {
        Value::Float(float) if float.is_finite() => text.parse().unwrap_or(*float).into(),
        Value::Bool(truth) => (*truth).into(),
        _ => text.into(),
    }
}
