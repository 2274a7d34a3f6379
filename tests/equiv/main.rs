//! The equivalence checker, against naive expansion and against inputs built to deceive it.

#[path = "../common/mod.rs"]
mod common;

mod cases;
#[cfg(feature = "cli")]
mod commands;
mod graphs;
mod large;
mod mutations;
mod noncommutative;
mod traps;

use num_rational::BigRational;
use pathsum::equiv::{Checker, Value, Verdict, Witness};
use pathsum::expr::Expr;
use pathsum::graph::{Dag, Family};
use pathsum::methods::Method;

fn parse(text: &str) -> Expr {
    text.parse().unwrap()
}

fn fib(n: usize) -> Dag {
    Family::Fibonacci(n).build().unwrap()
}

fn apply(method: &str, dag: &Dag) -> Expr {
    method.parse::<Method>().unwrap().apply(dag).unwrap()
}

fn verdict(checker: &Checker, left: &str, right: &str) -> Verdict {
    checker.check(&parse(left), &parse(right)).unwrap()
}

/// A checker that has only the random test.
fn sampler() -> Checker {
    Checker::new().budget(0)
}

fn number(value: &Value) -> BigRational {
    match value {
        Value::Number(number) => number.clone(),
        Value::Matrix(_) => panic!("a matrix where numbers commute"),
    }
}

/// The oracle gets the witness's two results at its point, and they differ.
#[track_caller]
fn assert_holds(witness: &Witness, left: &Expr, right: &Expr) {
    let weight = |name: &str| number(witness.point().find(|entry| entry.0 == name).unwrap().1);
    assert_eq!(witness.modulus(), None);
    assert_eq!(common::value_at(left, weight), Some(number(witness.left())));
    assert_eq!(common::value_at(right, weight), Some(number(witness.right())));
    assert_ne!(witness.left(), witness.right());
}

/// Both with the diagram and without it, the two differ by a witness that holds.
#[track_caller]
fn assert_different(left: &str, right: &str) {
    for checker in [Checker::new(), sampler()] {
        let verdict = verdict(&checker, left, right);
        assert_holds(verdict.witness().expect("a difference"), &parse(left), &parse(right));
    }
}

/// The witness's monomial, with each variable as often as it occurs.
fn word(witness: &Witness) -> Vec<String> {
    let factors = witness.monomial().expect("a monomial").factors();
    factors.flat_map(|(name, exponent)| vec![name.to_owned(); exponent as usize]).collect()
}
