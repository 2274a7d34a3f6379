//! Reading and writing graphs, weights and points.

#[path = "../common/mod.rs"]
mod common;

#[cfg(feature = "cli")]
mod commands;
mod dot;
mod drawing;
mod encodings;
mod formats;
mod graphml;
mod layouts;
mod mutations;
mod noted;
#[cfg(feature = "cli")]
mod options;
mod scale;
mod sums;
mod tables;
mod values;
#[cfg(feature = "cli")]
mod writing;

use std::fmt::Debug;

use num_rational::BigRational;
use pathsum::Limits;
use pathsum::expr::Expr;
use pathsum::graph::Dag;
use pathsum::io::{Format, InputFormat, ReadError, Reader, write_expr};

fn expr(text: &str) -> Expr {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn write(expr: &Expr, format: Format) -> String {
    write_expr(expr, format, &Limits::default()).unwrap()
}

fn number(text: &str) -> BigRational {
    text.parse().unwrap()
}

/// Reads a graph in whatever format it looks like.
fn graph(text: &str) -> Result<Dag, ReadError> {
    Reader::new().read_graph(text, InputFormat::guess(text, None))
}

/// The edges as `from>to:label`, with `=weight` after any that has one.
fn listed(dag: &Dag) -> String {
    let edge = |((from, to, label), weight): ((&str, &str, &str), Option<&BigRational>)| {
        let weight = weight.map(|weight| format!("={weight}"));
        format!("{from}>{to}:{label}{}", weight.unwrap_or_default())
    };
    dag.labelled_edges().zip(dag.edge_weights()).map(edge).collect::<Vec<_>>().join(" ")
}

fn edges(text: &str) -> String {
    listed(&graph(text).unwrap_or_else(|error| panic!("{text}: {error}")))
}

/// Asserts an error that says `cause`, points at this line and column, and gives advice.
#[track_caller]
fn assert_refused<T: Debug>(result: Result<T, ReadError>, cause: &str, place: (usize, usize)) {
    let error = result.expect_err(cause);
    assert!(error.message().contains(cause), "{error}");
    assert_eq!(error.place().map(|at| (at.line(), at.column())), Some(place), "{error}");
    assert!(error.hint().is_some(), "{error}");
}
