//! `pathsum check`.

use pathsum::Limits;
use pathsum::equiv::{CheckError, Checker, Operand};
use pathsum::io::Input;

use super::args::MethodArgs;
use super::input::{INPUT_HELP, InputArgs};
use super::progress::Progress;
use super::{Answer, CliError, Context, verdict};

/// Decide whether two inputs are equal, or whether a method gives a graph's path sum
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum check '(a + b)^2' 'a^2 + 2*a*b + b^2'
  pathsum check fib:4 'a1*a2*a3 + a1*b2'
  pathsum check fib:10000 --method reduction --exact")]
pub struct Args {
    #[arg(help = INPUT_HELP, allow_hyphen_values = true)]
    left: String,
    /// What to compare it with [default: the expression that --method makes of the graph]
    #[arg(allow_hyphen_values = true)]
    right: Option<String>,
    /// Accept only a proof, and exit with 3 if there is none within the budget
    #[arg(long)]
    exact: bool,
    /// Let the order of factors count, as for matrices or words
    #[arg(long)]
    noncommutative: bool,
    /// Steps to spend on a proof [default: 10000000, or 80000000 with --exact]
    #[arg(long, value_name = "STEPS")]
    budget: Option<u64>,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    reading: InputArgs,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let sides = self.sides(&context.limits)?;
        let checker = Checker::new()
            .seed(self.method.seed())
            .exact(self.exact)
            .noncommutative(self.noncommutative);
        let checker = self.budget.into_iter().fold(checker, Checker::budget);
        let progress = Progress::start("checking");
        let verdict = checker.check(operand(&sides[0]), operand(&sides[1])).map_err(advise)?;
        drop(progress);
        if context.json {
            context.out.json(verdict::json(&verdict))?;
        } else {
            context.out.line(verdict::text(&verdict, context.out.palette()))?;
        }
        Ok(Answer::from(&verdict))
    }

    /// Exactly two. Beside another input, a graph stays a graph unless a method is named.
    fn sides(&self, limits: &Limits) -> Result<Vec<Input>, CliError> {
        let Some(right) = &self.right else {
            let Input::Graph(dag) = self.reading.load(&self.left, limits)? else {
                return Err(CliError::bad_input("there is nothing to compare the expression with")
                    .with_hint("give a second input; to see whether it is zero, give `0`"));
            };
            let expr = self.method.apply(&dag, limits)?;
            return Ok(vec![Input::Graph(dag), Input::Expr(expr)]);
        };
        let inputs = self.reading.load_all(&[&self.left, right], limits)?;
        if self.method.named().is_none() {
            return Ok(inputs);
        }
        inputs.iter().map(|input| self.method.expression(input, limits).map(Input::Expr)).collect()
    }
}

pub fn operand(input: &Input) -> Operand<'_> {
    match input {
        Input::Graph(dag) => dag.into(),
        Input::Expr(expr) => expr.into(),
    }
}

fn advise(error: CheckError) -> CliError {
    const INEXACT: &str = "without `--exact` the answer is `probable`";
    const BUDGET: &str = "`--budget` allows more steps";
    let hints: &[&str] = match error {
        CheckError::ProofBudget { .. } => &[BUDGET, INEXACT],
        CheckError::NoncommutativeQuotient => &[INEXACT],
        CheckError::MatrixBudget { .. } => &[BUDGET],
        _ => &[],
    };
    hints.iter().fold(error.into(), CliError::with_last_hint)
}
