//! `pathsum rules check`.

use std::path::Path;

use pathsum::io::{Place, ReadError, RuleFile, printable};
use pathsum::shorten::{Flaw, Rule};
use serde_json::{Value, json};

use super::omitted_json;
use crate::cli::input::origin;
use crate::cli::progress::Progress;
use crate::cli::rule_sets::read_rule_file;
use crate::cli::style::{Style, note, warn};
use crate::cli::table::{Align, Cell, Table};
use crate::cli::{Answer, CliError, Context, verdict};

/// Test each rule of a file for soundness, and say what it needs
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum rules check my.rules
  pathsum rules check src/rules.rs

The exit code is 1 if a rule is unsound, and otherwise 3 if one is undecided.")]
pub struct Args {
    /// A rule file, Rust source for egg, an egglog program, a built-in set, or - for standard input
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
            let (sound, omitted) = (objections.is_empty(), omitted_json(&file));
            context.out.json(json!({ "sound": sound, "rules": rules, "omitted": omitted }))?;
        } else if file.entries().len() == 0 && file.omitted().is_empty() {
            warn(format_args!("{origin} has no pattern rules"));
        } else {
            context.out.table(&table(&file))?;
            for objection in &objections {
                context.out.line(format_args!("\n{}: {objection}", printable(&origin)))?;
            }
        }
        for rule in file.rules() {
            if let Some(name) = rule.fixed_variables().next() {
                note(format_args!(
                    "in `{}`, `{name}` matches only itself; `?{name}` would match anything",
                    rule.name()
                ));
            }
        }
        Ok(match file.rules().filter_map(Rule::flaw).map(Flaw::is_undecided).min() {
            None => Answer::Yes,
            Some(true) => Answer::Undecided,
            Some(false) => Answer::No,
        })
    }
}

/// A row for each rule, in the order of the file.
fn table(file: &RuleFile) -> Table {
    let read = file.rules().map(|rule| (file.line_of(rule.name()), cells(rule)));
    let omitted = file.omitted().iter().map(|rule| {
        let reason = Cell::styled(format!("left out: {}", rule.reason), Style::Doubtful);
        (Some(rule.line), vec![rule.name.as_str().into(), reason])
    });
    let mut rows: Vec<_> = read.chain(omitted).collect();
    rows.sort_by_key(|(line, _)| *line);
    let mut table = Table::new(["name", "rule", "verdict", "needs"].map(|it| (it, Align::Left)));
    rows.into_iter().for_each(|(_, cells)| table.row(cells));
    table
}

fn verdict_of(rule: &Rule) -> (&'static str, Style) {
    match rule.flaw() {
        None => ("sound", Style::Good),
        Some(flaw) if flaw.is_undecided() => ("undecided", Style::Doubtful),
        Some(_) => ("unsound", Style::Bad),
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
    let needs = match rule.flaw() {
        Some(_) => String::new(),
        None if needs.is_empty() => "nothing".to_owned(),
        None => needs.join(", "),
    };
    let (verdict, style) = verdict_of(rule);
    vec![rule.name().into(), rule.into(), Cell::styled(verdict, style), needs.into()]
}

fn rule_json((rule, objection): (&Rule, Option<&ReadError>)) -> Value {
    let (witness, undefined_at) = match rule.flaw() {
        Some(Flaw::Unequal(witness)) => (Some(verdict::witness_json(witness)), None),
        Some(Flaw::UndefinedCall { point, .. }) => {
            (None, Some(Value::from_iter(point.iter().map(|(name, it)| (name, it.to_string())))))
        }
        _ => (None, None),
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
            "undefined_at": undefined_at,
        })
    });
    json!({
        "name": rule.name(),
        "rule": rule.to_string(),
        "verdict": verdict_of(rule).0,
        "sound": flaw.is_none(),
        "needs": flaw.is_none().then_some(needs),
        "flaw": flaw,
    })
}
