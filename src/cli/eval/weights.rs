//! The options that give variables their weights.

use clap::{Args, ValueEnum};
use pathsum::Limits;
use pathsum::eval::{Domain, Random, Tape, Value, Weights};
use pathsum::io::{Input, Reader};
use pathsum::num_rational::BigRational;
use rustc_hash::FxHashSet;

use crate::cli::CliError;
use crate::cli::style::warn;

const HEADING: &str = "Weights";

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
    /// `--set` comes first, then `--weights`, then `--all` or `--random`, and last a graph's own.
    pub fn for_input(
        &self,
        input: &Input,
        seed: u64,
        limits: &Limits,
    ) -> Result<Weights, CliError> {
        let mut weights = match (&self.all, input) {
            (Some(text), _) => {
                Weights::new().all(number(text, limits).map_err(|error| error.in_file("--all"))?)
            }
            _ if self.chance.random.is_some() => Weights::new().random(self.chance.random(seed)),
            (None, Input::Graph(dag)) => Weights::of_graph(dag),
            (None, Input::Expr(_)) => Weights::new(),
        };
        let mut given = Vec::new();
        for assignment in self.set.iter().flat_map(|list| assignments(list)) {
            let (name, value) = assignment.rsplit_once('=').ok_or_else(|| {
                CliError::bad_input(format!("`--set {assignment}` gives no value"))
                    .with_hint("write NAME=VALUE, as in `--set x=3/4`")
            })?;
            let place = format!("--set {name}");
            given.push((name.to_owned(), number(value, limits).map_err(|e| e.in_file(place))?));
        }
        if !given.is_empty() {
            let mut variables = Variables::of(input);
            for (name, weight) in given {
                variables
                    .find(&name)
                    .into_iter()
                    .for_each(|name| weights.set(name, weight.clone()));
            }
            variables.warn_of_unknown();
        }
        Ok(weights)
    }
}

/// Splits `x=1,y=2`, but not an assignment to a label that has a comma in it.
fn assignments(list: &str) -> Vec<&str> {
    let parts: Vec<_> = list.split(',').collect();
    if parts.iter().all(|part| part.contains('=')) { parts } else { vec![list] }
}

/// A truth value, or any expression without variables: `-3/4`, `0.1`, `2^64`.
fn number(text: &str, limits: &Limits) -> Result<BigRational, CliError> {
    let expr = Reader::new().limits(limits).read_expr(match text.trim() {
        "true" => "1",
        "false" => "0",
        _ => text,
    })?;
    let tape = Tape::new(&expr);
    if tape.variables().len() == 0
        && let Value::Number(number) =
            tape.bind(&Domain::Exact, &Weights::new(), limits)?.evaluate()?
    {
        return Ok(number);
    }
    Err(CliError::bad_input(format!("`{text}` is not a number"))
        .with_hint("a weight is an exact number, such as 7, -3/4, 0.1 or 2^64"))
}

pub fn variables(input: &Input) -> Vec<&str> {
    match input {
        Input::Graph(dag) => dag.labels().collect(),
        Input::Expr(expr) => expr.variables().collect(),
    }
}

/// The variables of an input, and the names that were looked for among them in vain.
pub struct Variables<'a> {
    in_order: Vec<&'a str>,
    known: FxHashSet<&'a str>,
    unknown: Vec<String>,
}

impl<'a> Variables<'a> {
    pub fn of(input: &'a Input) -> Self {
        let in_order = variables(input);
        Self { known: in_order.iter().copied().collect(), in_order, unknown: Vec::new() }
    }

    /// The variable of this name, or the one that it spells in an expression, as `a_{1}` spells `a1`.
    pub fn find(&mut self, name: &str) -> Option<&'a str> {
        let spelled = || {
            let expr = Reader::new().read_expr(name).ok()?;
            let variable = self.known.get(expr.variables().next()?)?;
            (expr.size().operations == 0 && !name.contains(['-', '−'])).then_some(variable)
        };
        let found = self.known.get(name).or_else(spelled).copied();
        if found.is_none() {
            self.unknown.push(name.to_owned());
        }
        found
    }

    pub fn warn_of_unknown(&self) {
        const NAMED: usize = 5;
        for name in self.unknown.iter().take(NAMED) {
            let folded = name.to_lowercase();
            let distance = |known: &&&str| {
                let ignoring_case = strsim::osa_distance(&folded, &known.to_lowercase());
                (ignoring_case, name.len().abs_diff(known.len()))
            };
            match self.in_order.iter().min_by_key(distance) {
                Some(nearest) => warn(format_args!(
                    "`{name}` is not a variable, so its weight is unused; the nearest is `{nearest}`"
                )),
                None => warn(format_args!("the input has no variables, so `{name}` is unused")),
            }
        }
        if self.unknown.len() > NAMED {
            warn(format_args!("the same goes for {} more names", self.unknown.len() - NAMED));
        }
    }
}
