//! `pathsum rules`.

mod check;
mod compare;
mod derive;
mod format;
mod learn;
mod prune;

use clap::Subcommand;
use pathsum::io::{RuleFile, RuleSet, printable};
use pathsum::shorten::Rule;
use serde_json::{Value, json};

use self::format::{RuleFormatArgs, finished};
use super::rule_sets::{read_rule_file, warn_of_omitted};
use super::table::{Align, Table};
use super::{Answer, CliError, Context};

/// List, test, try out, learn and prune rewrite rules
#[derive(clap::Args)]
#[command(after_help = "\
A rule file has one rule to a line:
  factor: ?a*?b + ?a*?c => ?a*(?b + ?c)
  commute: (+ ?a ?b) <=> (+ ?b ?a)
  cancel: ?a/?a => 1 if nonzero(?a)
Rust source with egg's rewrite!, and egglog programs, are read too.

Examples:
  pathsum rules show classic
  pathsum rules check my.rules
  pathsum rules derive 'x + x + x' '3*x' --rules ring,fold")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the built-in rule sets
    #[command(after_help = "Example:\n  pathsum rules list")]
    List,
    /// Print rules as a rule file, or for egg or egglog
    #[command(after_help = "\
Examples:
  pathsum rules show classic -o my.rules
  pathsum rules show my.rules --format egglog")]
    Show {
        /// A built-in set, a rule file, Rust source for egg, or an egglog program
        set: String,
        #[command(flatten)]
        format: RuleFormatArgs,
    },
    Check(check::Args),
    Derive(derive::Args),
    Compare(compare::Args),
    Learn(learn::Args),
    Prune(prune::Args),
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        match self.command {
            Command::List => list(context),
            Command::Show { set, format } => show(&set, &format, context),
            Command::Check(args) => args.run(context),
            Command::Derive(args) => args.run(context),
            Command::Compare(args) => args.run(context),
            Command::Learn(args) => args.run(context),
            Command::Prune(args) => args.run(context),
        }
    }
}

fn list(context: &mut Context) -> Result<Answer, CliError> {
    if context.json {
        let sets =
            RuleSet::ALL.iter().map(|set| json!({ "name": set.name(), "summary": set.summary() }));
        context.out.json(json!({ "sets": sets.collect::<Vec<_>>() }))?;
    } else {
        let mut table = Table::new([("", Align::Left); 2]);
        RuleSet::ALL.iter().for_each(|set| table.row([set.name(), set.summary()]));
        context.out.table(&table)?;
    }
    Ok(Answer::Yes)
}

fn show(name: &str, format: &RuleFormatArgs, context: &mut Context) -> Result<Answer, CliError> {
    let (source, file) = read_rule_file(name, &context.limits)?;
    warn_of_omitted(name, &file);
    let text = match format.keeps_text_of(&file) {
        true => source,
        false => finished(format.writer_with(&file, file.rules())),
    };
    if context.json {
        let rules: Vec<_> = file.rules().map(rule_json).collect();
        let omitted = omitted_json(&file);
        context
            .out
            .json(json!({ "name": name, "text": text, "rules": rules, "omitted": omitted }))?;
    } else {
        text.lines().try_for_each(|line| context.out.line(shown_line(line)))?;
    }
    Ok(Answer::Yes)
}

/// A line of a user's file, safe on a terminal.
fn shown_line(line: &str) -> String {
    printable(&line.replace('\t', " ")).into_owned()
}

fn rule_json(rule: &Rule) -> Value {
    json!({ "name": rule.name(), "rule": rule.to_string() })
}

fn omitted_json(file: &RuleFile) -> Value {
    let omitted = file.omitted().iter();
    omitted
        .map(|rule| json!({ "name": rule.name, "line": rule.line, "reason": rule.reason }))
        .collect()
}
