//! Deep and long inputs, on the small stack of a test thread.

use pathsum::io::Format;

use crate::common::value_at;
use crate::{expr, graph, number, write};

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
fn a_deep_expression_prints_and_reads_back() {
    let deep = expr(&format!("{}y{}", "x - x/(".repeat(SIZE / 2), ")".repeat(SIZE / 2)));
    for format in [Format::Text, Format::Shared, Format::Latex, Format::Sexpr] {
        assert!(expr(&write(&deep, format)) == deep);
    }
    assert!(write(&deep, Format::C).lines().all(|line| line.len() < 200));
}

#[test]
fn a_long_chain_and_deep_subgraphs() {
    let list: String = (0..SIZE).map(|vertex| format!("{vertex} {}\n", vertex + 1)).collect();
    assert_eq!(graph(&list).unwrap().edge_count(), SIZE);
    let nested = format!("digraph {{ a -> {}b{} }}", "{".repeat(SIZE), "}".repeat(SIZE));
    assert_eq!(graph(&nested).unwrap().edge_count(), 1);
}
