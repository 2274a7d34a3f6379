//! `pathsum rules learn`.

use pathsum::shorten::{Effort, Learned};
use serde_json::{Value, json};

use super::format::{RuleFormatArgs, finished};
use crate::cli::args::MethodArgs;
use crate::cli::input::{INPUT_HELP, InputArgs, Loaded};
use crate::cli::number::{brief, counted};
use crate::cli::progress::Progress;
use crate::cli::rule_sets::{LoadingArgs, SETS_HELP};
use crate::cli::search::BudgetArgs;
use crate::cli::style::note;
use crate::cli::{Answer, CliError, Context, json};

/// Turn what the built-in passes do to the inputs into a few proved pattern rules
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  pathsum rules learn fib:6 fib:8 fib:10 --method dfs -o learned.rules
  pathsum shorten fib:20 --method dfs --rules learned.rules

The rules aim at the fewest terms. Small inputs teach as much as large ones, and sooner.")]
pub struct Args {
    #[arg(help = INPUT_HELP, required = true)]
    inputs: Vec<String>,
    /// Learn at most this many rules
    #[arg(long, value_name = "N", default_value_t = 30, help_heading = "Search")]
    max_rules: usize,
    #[arg(long, help = format!("{SETS_HELP}, to learn from"), value_name = "SETS", default_value = "default", help_heading = "Search")]
    rules: Vec<String>,
    /// Learn only rules that keep factors in their order [default if every input is a graph]
    #[arg(long, help_heading = "Search")]
    noncommutative: bool,
    /// Let the rules change the order of factors
    #[arg(long, conflicts_with = "noncommutative", help_heading = "Search")]
    commutative: bool,
    #[command(flatten)]
    format: RuleFormatArgs,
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
        let learned = self.learn(context)?;
        let summary = format!(
            "{}; {} → {} terms on {}",
            counted(learned.rules.len(), "rule"),
            brief(&learned.before),
            brief(&learned.after),
            counted(self.inputs.len(), "input"),
        );
        let mut writer = self.format.writer();
        writer.comment(&summary);
        for rule in &learned.rules {
            writer.comment(&match rule.gain == 0u8.into() {
                true => "\nshortens only what the other rules write on the way".to_owned(),
                false => format!("\ngains {}", counted(brief(&rule.gain), "term")),
            });
            writer.rule(&rule.rule);
        }
        let text = finished(writer);
        if context.json {
            context.out.json(to_json(&learned, &text))?;
        } else {
            context.out.line(text)?;
        }
        if !learned.is_complete {
            note("the learning was cut short, so there may be better rules");
        } else if learned.rules.is_empty() && self.max_rules > 0 {
            note("no small part of the inputs could be shortened; for a graph, try `--method dfs`");
        }
        Ok(Answer::Yes)
    }

    fn learn(&self, context: &Context) -> Result<Learned, CliError> {
        let rules = self.loading.load(&self.rules, &context.limits)?;
        let inputs = self.reading.read_all(&self.inputs, &context.limits)?;
        let starts = inputs.iter().map(|input| self.method.program(input, &context.limits));
        let starts = starts.collect::<Result<Vec<_>, _>>()?;
        let are_path_sums = inputs.iter().all(|input| matches!(input, Loaded::Graph(_)))
            && !starts.iter().any(|start| start.divisors().len() > 0);
        let keeps_order =
            self.noncommutative || (are_path_sums && !self.commutative && !rules.needs_commuting());
        let _progress = Progress::start("learning; Ctrl-C prints the rules so far");
        let shortener = self.budget.shortener(Effort::Normal).rules(rules).seed(self.method.seed());
        Ok(shortener.keep_order(keeps_order).learn(&starts, self.max_rules)?)
    }
}

fn to_json(learned: &Learned, text: &str) -> Value {
    let rules = learned.rules.iter().map(|learned| {
        json::joined(super::rule_json(&learned.rule), json!({ "gain": learned.gain.to_string() }))
    });
    json!({
        "text": text,
        "rules": rules.collect::<Vec<_>>(),
        "before": { "terms": learned.before.to_string() },
        "after": { "terms": learned.after.to_string() },
        "complete": learned.is_complete,
    })
}
