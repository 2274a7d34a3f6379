//! `pathsum rules`.

mod check;
mod compare;
mod derive;

use clap::Subcommand;
use pathsum::io::{RuleSet, printable};
use serde_json::json;

use super::rule_sets::read_rule_file;
use super::table::{Align, Table};
use super::{Answer, CliError, Context};

/// List, test and try out rewrite rules
#[derive(clap::Args)]
#[command(after_help = "\
A rule file has one rule to a line:
  factor: ?a*?b + ?a*?c => ?a*(?b + ?c)
  commute: (+ ?a ?b) <=> (+ ?b ?a)
  cancel: ?a/?a => 1 if nonzero(?a)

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
    /// Print a rule set as a rule file
    #[command(after_help = "Example:\n  pathsum rules show classic -o my.rules")]
    Show {
        /// A built-in set, or a rule file
        set: String,
    },
    Check(check::Args),
    Derive(derive::Args),
    Compare(compare::Args),
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        match self.command {
            Command::List => list(context),
            Command::Show { set } => show(&set, context),
            Command::Check(args) => args.run(context),
            Command::Derive(args) => args.run(context),
            Command::Compare(args) => args.run(context),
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

fn show(name: &str, context: &mut Context) -> Result<Answer, CliError> {
    let (text, file) = read_rule_file(name, &context.limits)?;
    if context.json {
        let rules = file
            .entries()
            .map(|(rule, _)| json!({ "name": rule.name(), "rule": rule.to_string() }));
        context
            .out
            .json(json!({ "name": name, "text": text, "rules": rules.collect::<Vec<_>>() }))?;
    } else {
        text.lines().try_for_each(|line| context.out.line(printable(&line.replace('\t', " "))))?;
    }
    Ok(Answer::Yes)
}
