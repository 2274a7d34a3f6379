//! Expanding, factoring and the algebraic forms of `shorten`, against the brute-force oracle.

#[path = "../common/mod.rs"]
mod common;

#[cfg(feature = "cli")]
mod commands;
mod expanding;
mod factoring;
mod forms;
mod irreducibles;
mod relations;

use pathsum::expr::Expr;

#[track_caller]
fn parse(text: &str) -> Expr {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// A polynomial multiplied out by the oracle, as text.
fn multiplied_out(text: &str) -> String {
    let terms = common::expand(&parse(text)).0.into_iter().map(|(word, number)| {
        let factors = [format!("({number})")].into_iter().chain(word);
        Vec::from_iter(factors).join("*")
    });
    Vec::from_iter(terms).join(" + ")
}
