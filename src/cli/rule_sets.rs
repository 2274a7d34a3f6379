//! From `--rules` to the rules of a search.

use std::path::Path;

use clap::Args;
use pathsum::Limits;
use pathsum::io::{RuleFile, RuleSet};
use pathsum::shorten::Rules;

use super::CliError;
use super::input::{origin, read_text};
use super::style::warn;

/// The help for an argument that lists rule sets.
pub const SETS_HELP: &str =
    "Built-in rule sets (see `pathsum rules list`) and rule files, separated by commas";

/// How rule files are loaded. A command declares the argument that names them.
#[derive(Args)]
pub struct LoadingArgs {
    /// Run rules that fail the test of soundness; the result is still checked
    #[arg(long, help_heading = "Search")]
    allow_unsound: bool,
}

impl LoadingArgs {
    /// The rules of every set and file in these comma-separated lists.
    pub fn load(&self, lists: &[String], limits: &Limits) -> Result<Rules, CliError> {
        let names = lists.iter().flat_map(|list| {
            let is_one_file = Path::new(list).is_file();
            list.split(move |c| c == ',' && !is_one_file).map(str::trim)
        });
        names
            .into_iter()
            .try_fold(Rules::none(), |rules, name| Ok(rules.and(self.load_one(name, limits)?)))
    }

    fn load_one(&self, name: &str, limits: &Limits) -> Result<Rules, CliError> {
        if let Some(set) = RuleSet::named(name) {
            return Ok(set.rules());
        }
        let (file, origin) = (read_rule_file(name, limits)?.1, origin(Path::new(name)));
        if file.entries().len() == 0 {
            warn(format_args!("{origin} has no rules"));
        }
        if self.allow_unsound {
            for objection in file.entries().filter_map(|(_, objection)| objection) {
                warn(format_args!("{origin}: {objection}"));
            }
            return Ok(file.to_rules_even_if_unsound());
        }
        file.to_rules().map_err(|objection| {
            CliError::from(objection)
                .in_file(origin)
                .refuting()
                .with_last_hint("`--allow-unsound` runs it all the same")
        })
    }
}

/// The text and the rules of a built-in set, or else of the file of that name.
pub fn read_rule_file(name: &str, limits: &Limits) -> Result<(String, RuleFile), CliError> {
    let path = Path::new(name);
    let text = match RuleSet::named(name) {
        Some(set) => set.text().to_owned(),
        None if name == "-" || path.exists() => read_text(path, limits)?,
        None => {
            let names: Vec<_> = RuleSet::ALL.iter().map(|set| set.name()).collect();
            return Err(CliError::bad_input(format!("there is no rule set or file `{name}`"))
                .with_hint(format!("the built-in sets are {}", names.join(", "))));
        }
    };
    let file = RuleFile::read(&text, limits)
        .map_err(|error| CliError::from(error).in_file(origin(path)))?;
    Ok((text, file))
}
