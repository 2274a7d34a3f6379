//! Deep and long inputs, on the small stack of a test thread.

use pathsum::io::Format;

use crate::common::value_at;
use crate::{expr, number, write};

const SIZE: usize = 100_000;

#[test]
fn a_long_sum() {
    let terms: Vec<String> = (1..=SIZE).map(|k| format!("{k}*y")).collect();
    assert_eq!(value_at(&expr(&terms.join(" + ")), |_| number("1")), Some(number("5000050000")));
}

#[test]
fn a_million_brackets() {
    assert_eq!(
        write(&expr(&format!("{}y{}", "(".repeat(10 * SIZE), ")".repeat(10 * SIZE))), Format::Text),
        "y"
    );
}

#[test]
#[ignore = "slow"]
fn a_deep_expression_prints_and_reads_back() {
    let deep = expr(&format!("{}y{}", "x - x/(".repeat(SIZE / 2), ")".repeat(SIZE / 2)));
    for format in [Format::Text, Format::Shared, Format::Latex, Format::Sexpr] {
        assert!(expr(&write(&deep, format)) == deep);
    }
    assert!(write(&deep, Format::C).lines().all(|line| line.len() < 200));
}
