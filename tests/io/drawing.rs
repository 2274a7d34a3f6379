//! What `draw` writes reads back, and stays in step with the graph.

use pathsum::Limits;
use pathsum::graph::{Dag, DagBuilder};
use pathsum::io::{draw_dot, draw_svg};
use proptest::prelude::*;

use crate::common::config;
use crate::{graph, listed, number};

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn dot_reads_back_with_its_names_and_weights(
        names in prop::collection::btree_set(r#"[ab12\\"&;<> nNGé.-]{1,4}"#, 5),
        weights in [-50..50i32, -50..50i32],
    ) {
        let names = Vec::from_iter(names.iter().map(|name| name.as_str()));
        prop_assume!(names.iter().all(|name| name.trim() == *name));
        let mut builder = DagBuilder::new();
        for (at, weight) in weights.iter().enumerate() {
            let weight = Some(number(&format!("{weight}/8")));
            builder.edge_with(names[at], names[at + 1], Some(names[at + 3]), weight);
        }
        let dag = builder.build().unwrap();
        let dot = draw_dot(&dag, &Limits::default()).unwrap();
        prop_assert_eq!(listed(&graph(&dot).unwrap()), listed(&dag), "{}", dot);
    }
}

/// A chain with an edge from its first vertex to every other.
fn fan(length: usize) -> Dag {
    let edges = (1..length).map(|to| format!("v{} v{to}\nv0 v{to}\n", to - 1));
    graph(&edges.collect::<String>()).unwrap()
}

#[test]
fn a_picture_grows_in_step_with_the_edges() {
    for dag in [fan(300), fan(2_500)] {
        let svg = draw_svg(&dag, &Limits::default()).unwrap();
        assert!(svg.len() < 300 * dag.edge_count(), "{} bytes", svg.len());
        assert_eq!(svg.matches("<path").count(), dag.edge_count() + 1);
    }
}
