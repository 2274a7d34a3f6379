//! `pathsum eval`.

mod failure;
mod names;
mod points;
mod weights;

use std::io::Write;
use std::path::{Path, PathBuf};

use pathsum::Limits;
use pathsum::eval::{Domain, Plan, Random, Tape, Value, Weights};
use pathsum::io::Input;
use serde_json::json;

use super::args::MethodArgs;
use super::input::{INPUT_HELP, InputArgs};
use super::json::FORMAT;
use super::progress::Progress;
use super::style::warn;
use super::{Answer, CliError, Context};
pub(super) use names::variables;
pub(super) use points::PointFile;
pub(super) use weights::RandomArgs;
use weights::WeightArgs;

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
    /// A table with a column for each variable; prints a value for each row
    #[arg(long, value_name = "FILE", help_heading = weights::HEADING)]
    points: Option<PathBuf>,
    #[command(flatten)]
    reading: InputArgs,
}

const OVERFLOW: &str = "a value is not finite in f64; `--domain exact --decimal` cannot overflow";

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let files = [Some(Path::new(&self.input)), self.weights.file(), self.points.as_deref()];
        if files.into_iter().filter(|&file| file == Some(Path::new("-"))).count() > 1 {
            return Err(CliError::bad_input("only one file can be standard input"));
        }
        let (has_points, seed) = (self.points.is_some(), self.method.seed());
        let (input, weights) =
            self.weights.load(&self.reading, &self.input, has_points, seed, &context.limits)?;
        let input = input.single()?;
        let tape = self.compile(&input, &weights, &context.limits)?;
        match &self.points {
            Some(path) => self.print_many(path, &tape, weights, context)?,
            None => self.print_one(&tape, &weights, context)?,
        }
        Ok(Answer::Yes)
    }

    fn compile(&self, input: &Input, weights: &Weights, limits: &Limits) -> Result<Tape, CliError> {
        if let (Input::Graph(dag), None) = (input, self.method.named()) {
            let _progress = Progress::start("planning");
            // The sizes of the points are not known yet, so they are taken to be ordinary.
            let ordinary = self.points.as_ref().map(|_| Weights::new().random(Random::integers(0)));
            let plan = Plan::fastest(dag, &self.domain, ordinary.as_ref().unwrap_or(weights));
            return Ok(Tape::for_graph(dag, plan));
        }
        Ok(Tape::new(&self.method.expression(input, limits)?))
    }

    fn print_one(
        &self,
        tape: &Tape,
        weights: &Weights,
        context: &mut Context,
    ) -> Result<(), CliError> {
        let progress = Progress::start("evaluating");
        let value = tape.bind(&self.domain, weights, &context.limits)?.evaluate()?;
        progress.set_message("writing the value");
        let text = self.show(&value);
        drop(progress);
        if overflows(&value) {
            warn(OVERFLOW);
        }
        if context.json {
            context.out.json(json!({ "value": to_json(&value, text) }))
        } else {
            context.out.line(text)
        }
    }

    fn print_many(
        &self,
        path: &Path,
        tape: &Tape,
        weights: Weights,
        context: &mut Context,
    ) -> Result<(), CliError> {
        let Context { json, limits, out } = context;
        let progress = Progress::start("evaluating");
        let file = PointFile::open(
            path,
            &Vec::from_iter(tape.variables()),
            &self.reading.layout(),
            limits,
        )?;
        // The list is written as it grows, and opened only once there is something to put in it.
        let opening = format!("{{\n  \"format\": {FORMAT},\n  \"values\": [");
        let (mut count, mut has_overflowed) = (0u64, false);
        file.evaluate(tape, &self.domain, weights, limits, |value| {
            has_overflowed |= overflows(&value);
            count += 1;
            if count % 1024 == 0 {
                progress.set_message(format!("evaluated {count} points"));
            }
            if !*json {
                return Ok(writeln!(out, "{}", self.show(&value))?);
            }
            let before = if count == 1 { &opening } else { "," };
            Ok(write!(out, "{before}\n    {}", to_json(&value, self.show(&value)))?)
        })?;
        if has_overflowed {
            warn(OVERFLOW);
        }
        match (*json, count) {
            (false, _) => Ok(()),
            (true, 0) => out.json(json!({ "values": [] })),
            (true, _) => out.line("\n  ]\n}"),
        }
    }

    fn show(&self, value: &Value) -> String {
        self.decimal.map_or_else(|| value.to_string(), |digits| value.to_decimal(digits as usize))
    }
}

fn overflows(value: &Value) -> bool {
    matches!(value, Value::Float(float) if !float.is_finite())
}

/// JSON's own type where it has one that loses nothing, and otherwise the text.
fn to_json(value: &Value, text: String) -> serde_json::Value {
    match value {
        Value::Float(float) if float.is_finite() => text.parse().unwrap_or(*float).into(),
        Value::Bool(truth) => (*truth).into(),
        _ => text.into(),
    }
}
