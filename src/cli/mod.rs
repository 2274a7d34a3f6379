//! The commands. Each has a file that parses its arguments, calls the library and renders the result.

mod accuracy;
mod algebra;
mod args;
mod assume;
mod bench;
mod caveats;
mod check;
mod compare;
mod completions;
mod draw;
mod error;
mod eval;
mod expr;
mod growth;
mod input;
mod inspect;
mod jacobian;
mod json;
mod number;
mod operation_costs;
mod optimum;
mod output;
mod progress;
mod rule_sets;
mod rules;
mod search;
mod shorten;
mod stats;
mod steps;
mod style;
mod table;
mod verdict;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::error::ContextKind;
use clap::{Parser, Subcommand};
use pathsum::Limits;

use args::LimitArgs;
use error::CliError;
use output::Output;

/// Factor, check, evaluate and shorten the path sums of DAGs, and any polynomial.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
Example:
  pathsum compare fib:9

Exit codes:
  0 done, or equal; 1 the answer is no; 2 bad input or usage; 3 a limit was reached"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print the result as JSON
    #[arg(long, global = true, help_heading = "Output")]
    json: bool,
    /// Write the result to a file, which is replaced only once it is complete
    #[arg(short, long, global = true, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Subcommand)]
enum Command {
    Compare(compare::Args),
    Expr(expr::Args),
    Stats(stats::Args),
    Check(check::Args),
    Shorten(shorten::Args),
    Expand(algebra::Expand),
    Factor(algebra::Factor),
    Jacobian(jacobian::Args),
    Eval(eval::Args),
    Bench(bench::Args),
    Optimum(optimum::Args),
    Rules(rules::Args),
    Growth(growth::Args),
    Draw(draw::Args),
    Completions(completions::Args),
}

impl Command {
    fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        match self {
            Self::Compare(args) => args.run(context),
            Self::Expr(args) => args.run(context),
            Self::Stats(args) => args.run(context),
            Self::Check(args) => args.run(context),
            Self::Shorten(args) => args.run(context),
            Self::Expand(args) => args.run(context),
            Self::Factor(args) => args.run(context),
            Self::Jacobian(args) => args.run(context),
            Self::Eval(args) => args.run(context),
            Self::Bench(args) => args.run(context),
            Self::Optimum(args) => args.run(context),
            Self::Rules(args) => args.run(context),
            Self::Growth(args) => args.run(context),
            Self::Draw(args) => args.run(context),
            Self::Completions(args) => args.run(context),
        }
    }
}

/// What every command has: the global options, and somewhere to write its result.
struct Context {
    json: bool,
    limits: Limits,
    out: Output,
}

/// How a command that printed its result ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Answer {
    /// Done, or equal.
    Yes = 0,
    /// Different, unsound, or not derivable.
    No = 1,
    /// A limit was reached before the question was settled.
    Undecided = 3,
}

/// Runs the command that the arguments name, after the first, and returns its exit code.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    match Cli::try_parse_from(arguments).map_err(redirect).and_then(run) {
        Ok(answer) => answer as u8,
        Err(error) => error.report(),
    }
}

/// Names our command for one that other tools have. Any other fault in the arguments is clap's to report.
fn redirect(error: clap::Error) -> CliError {
    let given =
        error.get(ContextKind::InvalidSubcommand).map(ToString::to_string).unwrap_or_default();
    let ours = match given.to_lowercase().as_str() {
        "simplify" | "minimize" | "minimise" | "collect" => "shorten",
        "cse" | "optimize" | "optimise" | "horner" => "shorten --cost operations",
        "cancel" | "together" | "factorize" | "factorise" => "factor",
        "diff" | "differentiate" | "derivative" | "grad" | "gradient" => "jacobian",
        "prove" | "verify" | "equal" | "equals" | "equiv" => "check",
        "codegen" | "ccode" | "convert" | "print" | "latex" => "expr --format …",
        _ => error.exit(),
    };
    CliError::bad_input(format!("there is no command `{given}`"))
        .with_hint(format!("`pathsum {ours}` does that"))
}

fn run(cli: Cli) -> Result<Answer, CliError> {
    let out = Output::open(cli.output.as_deref())?;
    let mut context = Context { json: cli.json, limits: cli.limits.limits(), out };
    let answer = cli.command.run(&mut context)?;
    context.out.finish()?;
    Ok(answer)
}
