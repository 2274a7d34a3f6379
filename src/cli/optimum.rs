//! `pathsum optimum`.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pathsum::equiv::Checker;
use pathsum::io::{Constants, Format, Input};
use pathsum::shorten::{Optimizer, Optimum, OptimumError};
use serde_json::json;

use super::args::FormatArgs;
use super::check::operand;
use super::input::{INPUT_HELP, InputArgs};
use super::number::brief;
use super::progress::Progress;
use super::search::{CostName, ThreadArgs, interrupt_flag, seconds};
use super::style::note;
use super::{Answer, CliError, Context};

/// Find a provably shortest formula in + and ×, or bounds on its length
#[derive(clap::Args)]
#[command(after_help = "\
The input is a graph, or a sum of distinct multilinear monomials none of which divides another.

Examples:
  pathsum optimum fib:9
  pathsum optimum 'a*b + b*c + c*a' --cost plus
  pathsum optimum fib:12 --time-limit 60")]
pub struct Args {
    #[arg(help = INPUT_HELP, allow_hyphen_values = true)]
    input: String,
    #[command(flatten)]
    format: FormatArgs,
    /// What to minimise
    #[arg(long, default_value = "terms", value_parser = cost_name(), ignore_case = true, help_heading = "Search")]
    cost: CostName,
    /// Stop after this many steps [default: 100000000, or none with --time-limit]
    #[arg(long, value_name = "STEPS", help_heading = "Search")]
    budget: Option<u64>,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Search")]
    time_limit: Option<Duration>,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    reading: InputArgs,
}

fn cost_name() -> impl TypedValueParser<Value = CostName> {
    PossibleValuesParser::new(["terms", "plus"])
        .try_map(|name| clap::ValueEnum::from_str(&name, true))
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        self.threads.start();
        let input = self.reading.load(&self.input, &context.limits)?;
        let optimum = match &input {
            Input::Graph(dag) => self.optimizer().run_on_graph(dag),
            Input::Expr(expr) => self.optimizer().run(expr),
        }?;
        let verdict = Checker::new().check(operand(&input), optimum.expr())?;
        let found = optimum.expr().clone().into();
        let text =
            self.format.write(&found, Format::Text, Constants::Fractions, &context.limits)?;
        if context.json {
            context.out.json(json!({
                "lower": optimum.lower().to_string(),
                "upper": optimum.upper().to_string(),
                "expression": text,
                "optimal": optimum.is_optimal(),
                "verdict": verdict.to_string(),
            }))?;
        } else {
            context.out.line(text)?;
            note(self.summary(&optimum));
        }
        Ok(Answer::from(&verdict))
    }

    /// It shows its progress for as long as it lives.
    fn optimizer(&self) -> Optimizer {
        let (progress, unit) = (Progress::start("searching"), self.cost.unit());
        let optimizer = Optimizer::new().cost(self.cost.cost()).interrupt(interrupt_flag());
        let optimizer = self.budget.into_iter().fold(optimizer, Optimizer::budget);
        self.time_limit.into_iter().fold(optimizer, Optimizer::time_limit).on_bound(move |lower| {
            progress.set_message(format!("at least {lower} {unit}; Ctrl-C prints the bounds"));
        })
    }

    fn summary(&self, optimum: &Optimum) -> String {
        let (lower, upper, unit) = (optimum.lower(), brief(optimum.upper()), self.cost.unit());
        match optimum.is_optimal() {
            true => format!("optimal: {upper} {unit}, and no formula in + and × has fewer"),
            false => format!(
                "not settled: this has {upper} {unit}, and every formula in + and × has at least {lower}; \
                 `--budget` and `--time-limit` extend the search"
            ),
        }
    }
}

impl From<OptimumError> for CliError {
    fn from(error: OptimumError) -> Self {
        const OTHERWISE: &str =
            "`pathsum shorten` takes any expression, with no claim of optimality";
        match error {
            OptimumError::Method(error) => error.into(),
            OptimumError::TooLarge => Self::limit_reached(error).with_hint(OTHERWISE),
            _ => Self::bad_input(error).with_hint(OTHERWISE),
        }
    }
}
