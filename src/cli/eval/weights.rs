//! The options that give variables their weights.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use pathsum::Limits;
use pathsum::eval::{Random, Weights};
use pathsum::io::{Input, read_number, read_weights};

use super::names::{resolve, variables};
use crate::cli::CliError;
use crate::cli::input::{origin, read_text};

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

    /// `--set` comes first, then `--weights`, then `--all` or `--random`, and last a graph's own.
    pub fn for_input(
        &self,
        input: &Input,
        seed: u64,
        limits: &Limits,
    ) -> Result<Weights, CliError> {
        let number = |text: &str, option: &str| {
            read_number(text, limits).map_err(|error| CliError::from(error).in_file(option))
        };
        let mut weights = match (&self.all, input) {
            (Some(text), _) => Weights::new().all(number(text, "--all")?),
            _ if self.chance.random.is_some() => Weights::new().random(self.chance.random(seed)),
            (None, Input::Graph(dag)) => Weights::of_graph(dag),
            (None, Input::Expr(_)) => Weights::new(),
        };
        let mut given = match self.file() {
            Some(path) => {
                read_weights(&read_text(path, limits)?, variables(input).iter().copied(), limits)
                    .map_err(|error| CliError::from(error).in_file(origin(path)))?
            }
            None => Vec::new(),
        };
        for assignment in self.set.iter().flat_map(|list| assignments(list)) {
            let (name, value) = assignment.rsplit_once('=').ok_or_else(|| {
                CliError::bad_input(format!("`--set {assignment}` gives no value"))
                    .with_hint("write NAME=VALUE, as in `--set x=3/4`")
            })?;
            given.push((name.to_owned(), number(value.trim(), &format!("--set {name}"))?));
        }
        if !given.is_empty() {
            weights.extend(resolve(given, &variables(input)));
        }
        Ok(weights)
    }
}

/// Splits `x=1,y=2`, but not an assignment to a label that has a comma in it.
fn assignments(list: &str) -> Vec<&str> {
    let parts: Vec<_> = list.split(',').collect();
    if parts.iter().all(|part| part.contains('=')) { parts } else { vec![list] }
}
