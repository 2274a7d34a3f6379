//! The methods, against the paper and against brute force.

#[path = "../common/mod.rs"]
mod common;

mod brute_force;
#[cfg(feature = "cli")]
mod commands;
mod names;
mod paper;
mod pictures;
mod scale;

use num_traits::ToPrimitive;
use pathsum::expr::Expr;
use pathsum::graph::{Dag, Family};
use pathsum::methods::Method;

fn fib(n: usize) -> Dag {
    Family::Fibonacci(n).build().unwrap()
}

fn method(name: &str) -> Method {
    name.parse().unwrap()
}

fn apply(name: &str, dag: &Dag) -> Expr {
    method(name).apply(dag).unwrap()
}

/// Terms and plus signs.
fn counts(expr: &Expr) -> (u64, u64) {
    let size = expr.size();
    (size.terms.to_u64().unwrap(), size.plus.to_u64().unwrap())
}

fn fib_counts(name: &str, n: usize) -> (u64, u64) {
    counts(&apply(name, &fib(n)))
}

const ANY_GRAPH: [&str; 6] =
    ["paths", "dfs", "dfs-opposite", "reduction", "decomposition", "greedy"];

/// Those that keep path order and apply at every size.
const FIBONACCI_ONLY: [&str; 14] = [
    "dls",
    "dls-opposite",
    "reduction:0",
    "decomposition:floor",
    "decomposition:ceil",
    "decomposition:random",
    "decomposition:left=1",
    "decomposition:left=3",
    "decomposition:right=2",
    "decomposition:right=99",
    "gd:2",
    "gd:3",
    "gd:5",
    "gd:99",
];
