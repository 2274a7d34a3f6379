//! A graph in Graphviz's language.

use std::fmt::Write;

use super::row;
use crate::graph::Dag;
use crate::io::escape::printable;
use crate::{Limit, LimitError, Limits};

/// The graph as DOT, which Graphviz draws from left to right and which reads back as the same graph.
pub fn draw_dot(dag: &Dag, limits: &Limits) -> Result<String, LimitError> {
    let mut dot = String::from(
        "digraph {\n  rankdir=LR\n  node [shape=ellipse, width=0.4, height=0.4, margin=0.03]\n",
    );
    let is_row = row::suits(dag);
    // Writing to a string cannot fail.
    if dag.edge_count() == 0 {
        dag.vertex_names().for_each(|name| _ = writeln!(dot, "  {}", quoted(name)));
    }
    if is_row {
        // Graphviz keeps the edges within a group straight.
        dot += "  node [group=row]\n";
    }
    for (from, to, label) in dag.labelled_edges() {
        let _ = writeln!(dot, "  {} -> {} [label={}]", quoted(from), quoted(to), quoted(label));
        limits.check(Limit::OutputBytes, dot.len() as u64)?;
    }
    Ok(dot + "}\n")
}

/// A DOT string that Graphviz shows as this very text.
pub(super) fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('"', "\\\"");
    // Graphviz would expand `&lt;` and its kin.
    let escaped = if text.contains(';') { escaped.replace('&', "&amp;") } else { escaped };
    format!("\"{}\"", printable(&escaped))
}
