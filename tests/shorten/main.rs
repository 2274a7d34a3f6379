//! Saturation with the built-in rules.

#[path = "../common/mod.rs"]
mod common;

mod bare;
#[cfg(feature = "cli")]
mod cases;
#[cfg(feature = "cli")]
mod commands;
mod cooperation;
mod costs;
mod expressions;
mod graphs;
mod limits;
mod operations;
mod threads;

use num_traits::ToPrimitive;
use pathsum::equiv::Verdict;
use pathsum::expr::Expr;
use pathsum::graph::{Dag, Family};
use pathsum::methods::Method;
use pathsum::shorten::{Effort, Shortened, Shortener};

fn parse(text: &str) -> Expr {
    text.parse().unwrap()
}

fn family(name: &str) -> Dag {
    name.parse::<Family>().unwrap().build().unwrap()
}

fn apply(method: &str, dag: &Dag) -> Expr {
    method.parse::<Method>().unwrap().apply(dag).unwrap()
}

/// Enough work to try every rewrite, and little enough to repeat hundreds of times.
fn brief() -> Shortener {
    Shortener::new().effort(Effort::Quick).iter_limit(2)
}

/// The terms and plus signs of a result that was proved.
fn counts(result: &Shortened) -> (u64, u64) {
    assert_eq!(*result.verdict(), Verdict::Proved);
    assert_eq!(*result.after(), result.expr().size());
    (result.after().terms.to_u64().unwrap(), result.after().plus.to_u64().unwrap())
}

/// The paper's recurrence for the decomposition method.
fn decomposition_counts(n: usize) -> (u64, u64) {
    let mut counts = vec![(0, 0), (0, 0), (1, 0)];
    for size in 3..=n {
        let (left, right) = (size.div_ceil(2), size / 2 + 1);
        let parts = [left, right, left - 1, right - 1].map(|part| counts[part]);
        counts.push(parts.iter().fold((1, 1), |total, part| (total.0 + part.0, total.1 + part.1)));
    }
    counts[n]
}
