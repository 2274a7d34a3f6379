//! `pathsum rules check`.

use std::path::Path;

use pathsum::io::{Place, ReadError, printable};
use pathsum::shorten::{Flaw, Rule};
use serde_json::{Value, json};

use crate::cli::input::origin;
use crate::cli::progress::Progress;
use crate::cli::rule_sets::read_rule_file;
use crate::cli::style::{Style, note, warn};
use crate::cli::table::{Align, Cell, Table};
use crate::cli::{Answer, CliError, Context, verdict};

/// Test each rule of a file for soundness, and say what it needs
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  pathsum rules check my.rules

The exit code is 1 if a rule is unsound.")]
pub struct Args {
    /// A rule file, a built-in set, or - for standard input
    file: String,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let progress = Progress::start("testing the rules");
        let (_, file) = read_rule_file(&self.file, &context.limits)?;
        drop(progress);
        let origin = origin(Path::new(&self.file));
        let objections: Vec<_> = file.entries().filter_map(|(_, objection)| objection).collect();
        if context.json {
            let rules: Vec<_> = file.entries().map(rule_json).collect();
            context.out.json(json!({ "sound": objections.is_empty(), "rules": rules }))?;
        } else if file.entries().len() == 0 {
            warn(format_args!("{origin} has no pattern rules"));
        } else {
            let mut table =
                Table::new(["name", "rule", "verdict", "needs"].map(|title| (title, Align::Left)));
            file.entries().for_each(|(rule, _)| table.row(cells(rule)));
            context.out.table(&table)?;
            for objection in &objections {
                context.out.line(format_args!("\n{}: {objection}", printable(&origin)))?;
            }
        }
        for (rule, _) in file.entries() {
            if let Some(name) = rule.fixed_variables().next() {
                note(format_args!(
                    "in `{}`, `{name}` matches only itself; `?{name}` would match anything",
                    rule.name()
                ));
            }
        }
        Ok(if objections.is_empty() { Answer::Yes } else { Answer::No })
    }
}

fn cells(rule: &Rule) -> Vec<Cell> {
    let needs = [
        (rule.needs_commuting(), "commuting products"),
        (rule.needs_subtraction(), "subtraction"),
        (rule.needs_division(), "division"),
    ];
    let needs: Vec<_> =
        needs.into_iter().filter_map(|(is_needed, what)| is_needed.then_some(what)).collect();
    let (verdict, needs) = match rule.flaw() {
        Some(_) => (Cell::styled("unsound", Style::Bad), String::new()),
        None if needs.is_empty() => (Cell::styled("sound", Style::Good), "nothing".to_owned()),
        None => (Cell::styled("sound", Style::Good), needs.join(", ")),
    };
    vec![rule.name().into(), rule.into(), verdict, needs.into()]
}

fn rule_json((rule, objection): (&Rule, Option<&ReadError>)) -> Value {
    let witness = match rule.flaw() {
        Some(Flaw::Unequal(witness)) => Some(verdict::witness_json(witness)),
        _ => None,
    };
    let needs = json!({
        "commuting_products": rule.needs_commuting(),
        "subtraction": rule.needs_subtraction(),
        "division": rule.needs_division(),
    });
    let flaw = objection.map(|objection| {
        json!({
            "line": objection.place().map(Place::line),
            "message": objection.message(),
            "hint": objection.hint(),
            "witness": witness,
        })
    });
    json!({
        "name": rule.name(),
        "rule": rule.to_string(),
        "sound": flaw.is_none(),
        "needs": flaw.is_none().then_some(needs),
        "flaw": flaw,
    })
}
