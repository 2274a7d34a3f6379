//! From `--rules` to the rules of a search.

use std::path::Path;

use clap::Args;
use pathsum::Limits;
use pathsum::io::{RuleFile, RuleSet};
use pathsum::shorten::Rules;

use super::CliError;
use super::input::{origin, read_text};
use super::style::{note, warn};

/// The help for an argument that lists rule sets.
pub const SETS_HELP: &str =
    "Built-in rule sets (see `pathsum rules list`) and rule files, separated by commas";

/// How rule files are loaded. A command declares the argument that names them.
#[derive(Args)]
pub struct LoadingArgs {
    /// Run rules that are unsound or undecided; the result is still checked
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
        let (_, file) = read_rule_file(name, limits)?;
        self.admit(name, &file)?;
        Ok(file.to_rules_even_if_unsound())
    }

    /// Refuses a file with a rule that is not shown to be sound, or else warns of that rule.
    pub fn admit(&self, name: &str, file: &RuleFile) -> Result<(), CliError> {
        let origin = origin(Path::new(name));
        warn_of_omitted(name, file);
        if file.entries().len() == 0 {
            warn(format_args!("{origin} has no rules"));
        }
        let objections = file
            .entries()
            .filter_map(|(rule, objection)| Some((rule.flaw()?.is_undecided(), objection?)));
        if self.allow_unsound {
            objections.for_each(|(_, it)| warn(format_args!("{origin}: {it}")));
            return Ok(());
        }
        let worst = objections.min_by_key(|(is_undecided, _)| *is_undecided);
        let Some((is_undecided, objection)) = worst else { return Ok(()) };
        let error = CliError::from(objection.clone()).in_file(origin);
        let error = if is_undecided { error.undecided() } else { error.refuting() };
        Err(error.with_last_hint("`--allow-unsound` runs it all the same"))
    }
}

pub fn warn_of_omitted(name: &str, file: &RuleFile) {
    let origin = origin(Path::new(name));
    file.omitted().iter().for_each(|omitted| warn(format_args!("{origin}: {omitted}")));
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
    file.notes().iter().for_each(note);
    Ok((text, file))
}
