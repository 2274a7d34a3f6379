//! `pathsum rules prune`.

use pathsum::io::{RuleFile, RuleWriter};
use pathsum::shorten::{Effort, Pruned, Redundant};
use serde_json::{Value, json};

use super::format::{RuleFormatArgs, finished};
use super::{omitted_json, rule_json, shown_line};
use crate::cli::number::counted;
use crate::cli::progress::Progress;
use crate::cli::rule_sets::{LoadingArgs, SETS_HELP, read_rule_file};
use crate::cli::search::BudgetArgs;
use crate::cli::style::{Palette, note};
use crate::cli::{Answer, CliError, Context, json, steps};

/// Print a rule file without the rules that the others derive, and show how they do
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum rules prune my.rules -o my.rules
  pathsum rules prune my.rules --with ring,fold

The longest rules are tried first. Each that is dropped stays as a comment, with its steps.")]
pub struct Args {
    /// A rule file, Rust source for egg, an egglog program, a built-in set, or - for standard input
    file: String,
    #[arg(long, help = format!("{SETS_HELP}, that will run beside the file"), value_name = "SETS", alias = "rules", help_heading = "Search")]
    with: Vec<String>,
    #[command(flatten)]
    format: RuleFormatArgs,
    #[command(flatten)]
    loading: LoadingArgs,
    #[command(flatten)]
    budget: BudgetArgs,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let (source, file) = read_rule_file(&self.file, &context.limits)?;
        self.loading.admit(&self.file, &file)?;
        let beside = self.loading.load(&self.with, &context.limits)?;
        let progress = Progress::start("pruning");
        let pruned = self.budget.shortener(Effort::Normal).rules(beside).prune(file.rules())?;
        drop(progress);
        let text = self.text(&source, &file, &pruned);
        if context.json {
            context.out.json(json!({
                "text": text,
                "rules": pruned.kept.iter().map(rule_json).collect::<Vec<_>>(),
                "dropped": pruned.dropped.iter().map(dropped_json).collect::<Vec<_>>(),
                "omitted": omitted_json(&file),
                "complete": pruned.is_complete,
            }))?;
        } else {
            context.out.line(text)?;
        }
        let names: Vec<_> =
            pruned.dropped.iter().map(|it| format!("`{}`", it.rule.name())).collect();
        note(format_args!(
            "kept {} of {}{}{}",
            pruned.kept.len(),
            counted(file.rules().len(), "rule"),
            if names.is_empty() {
                String::new()
            } else {
                format!("; dropped {}", names.join(", "))
            },
            if pruned.is_complete { "" } else { "; cut short before every rule was tried" },
        ));
        Ok(Answer::Yes)
    }

    fn text(&self, source: &str, file: &RuleFile, pruned: &Pruned) -> String {
        if !self.format.keeps_text_of(file) {
            return finished(with_steps(self.format.writer_with(file, pruned.kept.iter()), pruned));
        }
        // Each line stays in its place, since a rule with no name is called after its line.
        let dropped: Vec<_> =
            pruned.dropped.iter().map(|it| file.line_of(it.rule.name())).collect();
        let lines = source.lines().zip(1..).map(|(line, number)| {
            let sign = if dropped.contains(&Some(number)) { "# dropped: " } else { "" };
            format!("{sign}{}\n", shown_line(line))
        });
        let text = lines.collect::<String>() + &finished(with_steps(self.format.writer(), pruned));
        text.trim_end().to_owned()
    }
}

fn with_steps(mut writer: RuleWriter, pruned: &Pruned) -> RuleWriter {
    for Redundant { rule, derivations, .. } in &pruned.dropped {
        for (explanation, way) in derivations.iter().zip(["", " from right to left"]) {
            let steps = steps::text(explanation, Palette::new(false));
            writer.comment(&format!("\n`{}` follows{way}:\n{}", rule.name(), steps.trim_end()));
        }
    }
    writer
}

fn dropped_json(dropped: &Redundant) -> Value {
    let derivations: Vec<_> = dropped.derivations.iter().map(steps::json).collect();
    json::joined(rule_json(&dropped.rule), json!({ "derivations": derivations }))
}
