//! Reading and writing expressions and programs, and generated code.

#[path = "../common/mod.rs"]
mod common;

mod code;
#[cfg(feature = "cli")]
mod commands;
mod pastes;
mod printing;
mod programs;
mod reading;
mod scale;

use std::fmt::Debug;

use num_rational::BigRational;
use pathsum::Limits;
use pathsum::expr::{Expr, Program};
use pathsum::io::{Format, ReadError, write_expr};

/// Labels that are syntax, keywords or each other's look-alikes somewhere.
const AWKWARD_LABELS: [&str; 30] = [
    "on time",
    "on_time",
    "On Time",
    "for",
    "t1",
    "tt1",
    "x<y & z",
    "=1+1",
    "a_1",
    "a1",
    "a_{1}",
    "a₁",
    "2",
    "",
    "sin",
    "α",
    "alpha",
    "say \"hi\"",
    "back\\slash",
    "two\nlines",
    "*/ x /*",
    "??/",
    "100%",
    "#1",
    "\u{1b}[31m",
    "\u{202e}",
    "values",
    "Fraction",
    "v_for",
    "😀",
];

fn expr(text: &str) -> Expr {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn program(text: &str) -> Program {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn write(expr: &Expr, format: Format) -> String {
    write_expr(expr, format, &Limits::default()).unwrap()
}

fn number(text: &str) -> BigRational {
    text.parse().unwrap()
}

/// Asserts an error that says `cause`, points at this line and column, and gives advice.
#[track_caller]
fn assert_refused<T: Debug>(result: Result<T, ReadError>, cause: &str, place: (usize, usize)) {
    let error = result.expect_err(cause);
    assert!(error.message().contains(cause), "{error}");
    assert_eq!(error.place().map(|at| (at.line(), at.column())), Some(place), "{error}");
    assert!(error.hint().is_some(), "{error}");
}
