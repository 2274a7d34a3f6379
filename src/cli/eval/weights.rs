//! The options that give variables their weights.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use pathsum::Limits;
use pathsum::eval::{Random, Weights};
use pathsum::graph::Dag;
use pathsum::io::{Layout, normal_form, read_number, read_weights_with};
use pathsum::num_rational::BigRational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{resolve, variables};
use crate::cli::CliError;
use crate::cli::input::{InputArgs, Loaded, origin, read_text, say_notes};

pub const HEADING: &str = "Weights";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Kind {
    Integer,
    Rational,
}

#[derive(Args)]
pub struct RandomArgs {
    /// Draw positive weights from the seed and each variable's name
    #[arg(
        long,
        value_enum,
        value_name = "KIND",
        num_args = 0..=1,
        require_equals = true,
        default_missing_value = "integer",
        help_heading = HEADING
    )]
    random: Option<Kind>,
    /// Bits in a random integer, numerator or denominator
    #[arg(
        long,
        value_name = "N",
        default_value_t = Random::DEFAULT_BITS,
        value_parser = clap::value_parser!(u64).range(1..),
        help_heading = HEADING
    )]
    bits: u64,
}

impl RandomArgs {
    pub fn random(&self, seed: u64) -> Random {
        let is_rational = self.random == Some(Kind::Rational);
        if is_rational { Random::rationals(seed) } else { Random::integers(seed) }.bits(self.bits)
    }
}

#[derive(Args)]
#[command(mut_arg("bits", |bits| bits.requires("random").conflicts_with("all")))]
pub struct WeightArgs {
    /// Weights, as with --set
    #[arg(value_name = "NAME=VALUE")]
    assignments: Vec<String>,
    /// The weight of a variable, as in x=3/4; repeat it, or write x=1,y=2
    #[arg(long, value_name = "NAME=VALUE", allow_hyphen_values = true, help_heading = HEADING)]
    set: Vec<String>,
    /// A file of weights: CSV, TSV, JSON or lines of `name = value`
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    weights: Option<PathBuf>,
    /// The weight of every variable that has no other
    #[arg(
        long,
        value_name = "VALUE",
        allow_hyphen_values = true,
        conflicts_with = "random",
        help_heading = HEADING
    )]
    all: Option<String>,
    #[command(flatten)]
    chance: RandomArgs,
}

impl WeightArgs {
    pub fn file(&self) -> Option<&Path> {
        self.weights.as_deref()
    }

    fn has_named(&self) -> bool {
        self.weights.is_some() || !self.set.is_empty() || !self.assignments.is_empty()
    }

    /// Reads an input and its weights. `--set` comes first, then `--weights`, then `--all` or
    /// `--random`, and last a graph's own, of which each edge may have another.
    pub fn load(
        &self,
        reading: &InputArgs,
        argument: &str,
        has_points: bool,
        seed: u64,
        limits: &Limits,
    ) -> Result<(Loaded, Weights), CliError> {
        if let Some(stray) = self.assignments.iter().find(|it| !it.contains('=')) {
            return Err(CliError::bad_input(format!(
                "`{stray}` gives no value, and is not the input"
            ))
            .with_hint(
                "put an expression in quotes, and write weights with no spaces, as in `x=3/4`",
            ));
        }
        let has_values = has_points || self.has_named();
        let read = if has_values { InputArgs::read_for_values } else { InputArgs::read };
        let mut input = read(reading, argument, limits)?;
        let given = self.given(&input, &reading.layout(), limits)?;
        let mut weights = match &self.all {
            Some(text) => Weights::new().all(number(text, "--all", limits)?),
            None if self.chance.random.is_some() => Weights::new().random(self.chance.random(seed)),
            None => {
                input = with_own_weights(input, &given, limits)?;
                graph(&input).map_or_else(Weights::new, Weights::of_graph)
            }
        };
        weights.extend(given);
        Ok((input, weights))
    }

    /// The values in `--weights` and then those in `--set`, under the names of the input's variables.
    fn given(
        &self,
        input: &Loaded,
        layout: &Layout,
        limits: &Limits,
    ) -> Result<Vec<(String, BigRational)>, CliError> {
        if !self.has_named() {
            return Ok(Vec::new());
        }
        let variables = variables(input);
        let mut filed = Vec::new();
        if let Some(path) = self.file() {
            let read = read_weights_with(
                &read_text(path, limits)?,
                variables.iter().copied(),
                layout,
                limits,
            );
            let read = read.map_err(|error| CliError::from(error).in_file(origin(path)))?;
            filed = say_notes(read, Some(&origin(path)));
        }
        let mut set = Vec::new();
        let lists = self
            .set
            .iter()
            .map(|it| ("--set ", it))
            .chain(self.assignments.iter().map(|it| ("", it)));
        for (option, assignment) in lists
            .flat_map(|(option, list)| assignments(list).into_iter().map(move |it| (option, it)))
        {
            let (name, value) = assignment.rsplit_once('=').ok_or_else(|| {
                CliError::bad_input(format!("`{option}{assignment}` gives no value")).with_hint(
                    format_args!("write NAME=VALUE with no spaces, as in `{option}x=3/4`"),
                )
            })?;
            set.push((name.to_owned(), number(value.trim(), &format!("{option}{name}"), limits)?));
        }
        filed.append(&mut set);
        let given = resolve(in_every_spelling(filed, &variables), &variables);
        Ok(given.into_iter().map(|(name, value)| (name.to_owned(), value)).collect())
    }
}

fn number(text: &str, option: &str, limits: &Limits) -> Result<BigRational, CliError> {
    read_number(text, limits).map_err(|error| CliError::from(error).in_file(option))
}

fn graph(input: &Loaded) -> Option<&Dag> {
    match input {
        Loaded::Graph(dag) => Some(dag),
        Loaded::Sums(_, sums) => Some(sums.dag()),
        Loaded::Program(_) => None,
    }
}

/// The input with a variable for each weight of a label whose edges disagree, unless it is `given` one.
fn with_own_weights(
    input: Loaded,
    given: &[(String, BigRational)],
    limits: &Limits,
) -> Result<Loaded, CliError> {
    let given: FxHashSet<&str> = given.iter().map(|(name, _)| name.as_str()).collect();
    let Some(parted) =
        graph(&input).and_then(|dag| dag.with_own_weights(|label| given.contains(label)))
    else {
        return Ok(input);
    };
    match input {
        Loaded::Sums(_, sums) => Loaded::of_sums(sums.map_dag(|_| parted), limits),
        _ => Ok(Loaded::Graph(parted)),
    }
}

/// Gives each value to all the variables that are its name in some Unicode spelling, but for those
/// that are given a value of their own.
fn in_every_spelling(
    given: Vec<(String, BigRational)>,
    variables: &[&str],
) -> Vec<(String, BigRational)> {
    let mut spellings: FxHashMap<_, Vec<&str>> = FxHashMap::default();
    for variable in variables.iter().filter(|variable| !variable.is_ascii()) {
        spellings.entry(normal_form(variable)).or_default().push(variable);
    }
    if spellings.is_empty() {
        return given;
    }
    let exact: FxHashSet<&str> = given.iter().map(|(name, _)| name.as_str()).collect();
    let mut all = Vec::new();
    for (name, value) in &given {
        let alike = spellings.get(&normal_form(name)).into_iter().flatten().copied();
        let mut names: Vec<&str> =
            alike.filter(|variable| variable == name || !exact.contains(variable)).collect();
        if names.is_empty() || name.is_ascii() {
            names.push(name);
        }
        all.extend(names.into_iter().map(|name| (name.to_owned(), value.clone())));
    }
    all
}

/// Splits `x=1,y=2`, but not an assignment to a label that has a comma in it.
fn assignments(list: &str) -> Vec<&str> {
    let parts: Vec<_> = list.split(',').collect();
    if parts.iter().all(|part| part.contains('=')) { parts } else { vec![list] }
}
