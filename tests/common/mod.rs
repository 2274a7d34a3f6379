//! What the test binaries share: a seeded configuration, generators, and a brute-force oracle.

#![allow(dead_code, unused_imports, reason = "each test binary uses a part of this module")]

mod generators;
mod oracle;

use proptest::test_runner::{Config, RngSeed};

pub use generators::{Edges, any_dag, expression, polynomial, series_parallel};
pub use oracle::{Fraction, Polynomial, expand, expand_fraction, expand_in_order, value_at};

/// The same `cases` inputs on every run, and no regression files.
pub fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
