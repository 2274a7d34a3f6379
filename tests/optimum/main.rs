//! The exact search, against enumerations that know nothing of its bounds.

#[path = "../common/mod.rs"]
mod common;

#[cfg(feature = "cli")]
mod commands;
mod enumeration;
mod graphs;
mod refusals;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use pathsum::expr::Expr;
use pathsum::io::{Format, write_expr};
use pathsum::shorten::{Cost, Optimum};

fn size(expr: &Expr, cost: Cost) -> BigUint {
    let size = expr.size();
    if cost == Cost::Terms { size.terms } else { size.plus }
}

/// The least cost, after seeing that the formula has it, lies in the model and equals `input`.
#[track_caller]
fn settled(optimum: &Optimum, input: &Expr, cost: Cost) -> u32 {
    let text = write_expr(optimum.expr(), Format::Text, &Default::default()).unwrap();
    assert!(optimum.is_optimal(), "{text}");
    assert!(!text.contains(['-', '/', '^']), "{text}");
    assert_eq!(&size(optimum.expr(), cost), optimum.lower());
    assert_eq!(common::expand(optimum.expr()), common::expand(input));
    optimum.lower().to_u32().unwrap()
}
