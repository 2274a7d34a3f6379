//! `pathsum check`.

use pathsum::Limits;
use pathsum::equiv::{CheckError, Checker, Operand};
use pathsum::io::Input;

use super::args::MethodArgs;
use super::assume::AssumeArgs;
use super::input::{INPUT_HELP, InputArgs, Inputs, Loaded};
use super::progress::Progress;
use super::{Answer, CliError, Context, caveats, verdict};

/// Decide whether two inputs are equal, or whether a method gives a graph's path sum
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum check '(a + b)^2' 'a^2 + 2*a*b + b^2'
  pathsum check 'sin(2*x) = 2*sin(x)*cos(x)'
  pathsum check '(x + I*y)*(x - I*y)' 'x^2 + y^2' --assume 'I^2 = -1'
  pathsum check fib:4 'a1*a2*a3 + a1*b2'
  pathsum check fib:10000 --method reduction --exact")]
pub struct Args {
    #[arg(help = INPUT_HELP, allow_hyphen_values = true)]
    left: String,
    /// What to compare it with [default: an equation's other side, or what --method makes of a graph]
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
    assumed: AssumeArgs,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    reading: InputArgs,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let arguments = Vec::from_iter([&self.left].into_iter().chain(&self.right));
        let inputs = self.reading.open(&arguments, &context.limits)?.among(self.assumed.texts());
        let relations = self.assumed.relations(&inputs)?;
        let sides = self.sides(inputs, &context.limits)?;
        let programs = match &sides[..] {
            [
                Loaded::Program(left) | Loaded::Sums(left, _),
                Loaded::Program(right) | Loaded::Sums(right, _),
            ] => Some([left, right]),
            _ => None,
        };
        programs.into_iter().for_each(caveats::on_pairing);

        let checker = Checker::new()
            .seed(self.method.seed())
            .exact(self.exact)
            .noncommutative(self.noncommutative)
            .assume(relations);
        let checker = self.budget.into_iter().fold(checker, Checker::budget);
        let progress = Progress::start("checking");
        let verdict = checker.check(&sides[0], &sides[1]);
        drop(progress);
        if let (Err(error @ CheckError::Undecided { .. }), true) = (&verdict, context.json) {
            context.out.json(verdict::undecided_json(error))?;
            return Ok(Answer::Undecided);
        }
        let verdict = verdict.map_err(|error| self.advise(error))?;
        if context.json {
            context.out.json(verdict::json(&verdict))?;
        } else {
            context.out.line(verdict::text(&verdict, context.out.palette()))?;
        }
        match programs {
            Some(_) if self.noncommutative || !self.assumed.texts().is_empty() => {}
            Some(programs) if verdict.is_equal() => caveats::on_equality(programs),
            Some(programs) => caveats::on_difference(&checker, programs),
            None => {}
        }
        Ok(Answer::from(&verdict))
    }

    /// Exactly two. Beside another input, a graph stays a graph unless a method is named.
    fn sides(&self, inputs: Inputs<'_>, limits: &Limits) -> Result<Vec<Loaded>, CliError> {
        let formula = |input: &Loaded| self.method.program(input, limits).map(Loaded::Program);
        if self.right.is_some() {
            let inputs = inputs.load()?;
            return if self.method.named().is_none() {
                Ok(inputs)
            } else {
                inputs.iter().map(formula).collect()
            };
        } else if let Some(sides) = inputs.sides()? {
            return Ok(sides.map(Loaded::Program).into());
        }
        match inputs.load_first()? {
            Loaded::Program(_) => {
                Err(CliError::bad_input("there is nothing to compare the expression with")
                    .with_hint(
                        "give a second input, or an equation; to see whether it is zero, give `0`",
                    ))
            }
            graph => formula(&graph).map(|formula| vec![graph, formula]),
        }
    }

    fn advise(&self, error: CheckError) -> CliError {
        const INEXACT: &str = "without `--exact` the answer is `probable`";
        const BUDGET: &str = "`--budget` allows more steps";
        let hints: &[&str] = match error {
            CheckError::ProofBudget { .. } => &[BUDGET, INEXACT],
            CheckError::NoncommutativeQuotient => &[INEXACT],
            CheckError::MatrixBudget { .. } => &[BUDGET],
            CheckError::OutputCount { .. } => &["`--outputs` names the ones to compare"],
            CheckError::ZeroDivisor { .. } if !self.assumed.texts().is_empty() => {
                &["only the points where the relations hold count"]
            }
            _ => &[],
        };
        hints.iter().fold(error.into(), CliError::with_last_hint)
    }
}

impl<'a> From<&'a Loaded> for Operand<'a> {
    fn from(input: &'a Loaded) -> Self {
        match input {
            Loaded::Graph(dag) => dag.into(),
            Loaded::Program(program) | Loaded::Sums(program, _) => program.into(),
        }
    }
}

pub fn operand(input: &Input) -> Operand<'_> {
    match input {
        Input::Graph(dag) => dag.into(),
        Input::Expr(expr) => expr.into(),
    }
}
