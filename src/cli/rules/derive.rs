//! `pathsum rules derive`.

use pathsum::shorten::{Derivation, Effort, StopReason};
use serde_json::json;

use crate::cli::args::MethodArgs;
use crate::cli::input::{INPUT_HELP, InputArgs};
use crate::cli::progress::Progress;
use crate::cli::rule_sets::{LoadingArgs, SETS_HELP};
use crate::cli::search::BudgetArgs;
use crate::cli::style::note;
use crate::cli::{Answer, CliError, Context, json, steps, verdict};

/// Find the steps from one expression to another, by the named rules alone
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum rules derive '(x + 1)*(x + 2)*(x + 3)' 'x^3 + 6*x^2 + 11*x + 6'
  pathsum rules derive 'a*b + c*a' 'a*(b + c)' --rules my.rules

The exit code is 1 if the two are not equal or the rules saturate first, and 3 at a limit.")]
pub struct Args {
    #[arg(help = INPUT_HELP, allow_hyphen_values = true)]
    start: String,
    /// What to reach, given in the same way
    #[arg(allow_hyphen_values = true)]
    goal: String,
    #[arg(long, help = SETS_HELP, value_name = "SETS", default_value = "ring,fold", help_heading = "Search")]
    rules: Vec<String>,
    /// Rewrite the goal too, until the two meet; rules may then be used backwards
    #[arg(long, help_heading = "Search")]
    both_ends: bool,
    #[command(flatten)]
    loading: LoadingArgs,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    budget: BudgetArgs,
    #[command(flatten)]
    reading: InputArgs,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let (derivation, has_calls) = self.derive(context)?;
        let equal = if has_calls { "no difference was found" } else { "the two are equal" };
        let (answer, outcome) = match &derivation {
            Derivation::Found(_) => (Answer::Yes, "derived".to_owned()),
            Derivation::Unequal(_) => (Answer::No, "different".to_owned()),
            Derivation::NotReached(reason @ StopReason::Saturated) => {
                (Answer::No, reason.to_string())
            }
            Derivation::NotReached(reason) => (Answer::Undecided, reason.to_string()),
        };
        if context.json {
            let details = match &derivation {
                Derivation::Found(explanation) => steps::json(explanation),
                Derivation::Unequal(witness) => {
                    json!({ "witness": verdict::witness_json(witness) })
                }
                Derivation::NotReached(_) => json!({}),
            };
            let object = json!({ "derived": answer == Answer::Yes, "outcome": outcome, "steps": null, "witness": null });
            context.out.json(json::joined(object, details))?;
            return Ok(answer);
        }
        match &derivation {
            Derivation::Found(explanation) => context.out.steps(explanation)?,
            Derivation::Unequal(witness) => {
                let witness = verdict::witness_text(witness);
                context.out.line(format_args!(
                    "different: no sound rules lead from one to the other\n{witness}"
                ))?;
            }
            Derivation::NotReached(StopReason::Saturated) => {
                context.out.line(format_args!(
                    "saturated: {equal}, but these rules never reach the goal"
                ))?;
            }
            Derivation::NotReached(_) => {
                context
                    .out
                    .line(format_args!("{outcome}: {equal}, but the goal is not yet reached"))?;
                note("`--effort thorough`, `--node-limit` and `--iter-limit` allow more");
            }
        }
        if matches!(derivation, Derivation::NotReached(_)) && !self.both_ends {
            note("`--both-ends` rewrites the goal too");
        }
        Ok(answer)
    }

    /// The outcome, and whether there are calls, with which the test of equality may be undecided.
    fn derive(&self, context: &Context) -> Result<(Derivation, bool), CliError> {
        let rules = self.loading.load(&self.rules, &context.limits)?;
        let inputs = self.reading.load_all(&[&self.start, &self.goal], &context.limits)?;
        let [start, goal] =
            [0, 1].map(|side| self.method.expression(&inputs[side], &context.limits));
        let progress = Progress::start("deriving");
        let shortener = self.budget.shortener(Effort::Normal).rules(rules).seed(self.method.seed());
        let shortener = shortener.on_iteration(move |iteration| {
            progress.set_message(format!("deriving, with {} nodes", iteration.nodes));
        });
        let (start, goal) = (start?, goal?);
        let derivation = match self.both_ends {
            true => shortener.derive_from_both_ends(&start, &goal)?,
            false => shortener.derive(&start, &goal)?,
        };
        Ok((derivation, start.has_calls() || goal.has_calls()))
    }
}
