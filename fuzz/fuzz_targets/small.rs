//! Limits low enough that every input is quick.

use pathsum::{Limit, Limits};

pub fn limits() -> Limits {
    Limits::default()
        .with(Limit::Edges, 2_000)
        .with(Limit::NumberBits, 4_000)
        .with(Limit::OutputBytes, 50_000)
}
