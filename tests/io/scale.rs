//! Deep and long inputs, on the small stack of a test thread.

use crate::graph;

const SIZE: usize = 100_000;

#[test]
fn a_long_chain_and_deep_subgraphs() {
    let list: String = (0..SIZE).map(|vertex| format!("{vertex} {}\n", vertex + 1)).collect();
    assert_eq!(graph(&list).unwrap().edge_count(), SIZE);
    let nested = format!("digraph {{ a -> {}b{} }}", "{".repeat(SIZE), "}".repeat(SIZE));
    assert_eq!(graph(&nested).unwrap().edge_count(), 1);
}
