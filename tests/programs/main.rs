//! Programs with several outputs and calls, through the whole pipeline, against floating point.

#[path = "../common/mod.rs"]
mod common;

mod building;
#[cfg(feature = "cli")]
mod commands;
mod derivatives;
mod fewest;
mod formula;
mod identities;
mod oracle;
mod random;
mod relations;
mod rounding;

use pathsum::equiv::{CheckError, Checker, Verdict};
use pathsum::expr::Program;

#[track_caller]
fn parse(text: &str) -> Program {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn check(left: &str, right: &str) -> Result<Verdict, CheckError> {
    Checker::new().check(&parse(left), &parse(right))
}

/// The two sides of each line `left == right`.
fn equations(lines: &str) -> impl Iterator<Item = (&str, &str)> {
    lines.trim().lines().map(|line| line.trim().split_once(" == ").unwrap())
}
