//! A graph in Graphviz's language.

use std::fmt::Write;

use super::row;
use crate::graph::Dag;
use crate::io::escape::is_unprintable;
use crate::{Limit, LimitError, Limits};

/// The graph as DOT, which Graphviz draws from left to right and which reads back as the same graph.
///
/// An edge's weight is its attribute `value`, since `weight` would pull the drawing out of shape.
pub fn draw_dot(dag: &Dag, limits: &Limits) -> Result<String, LimitError> {
    let mut dot = String::from(
        "digraph {\n  rankdir=LR\n  node [shape=ellipse, width=0.4, height=0.4, margin=0.03]\n",
    );
    let is_row = row::suits(dag);
    // Writing to a string cannot fail.
    if is_row {
        // Graphviz keeps the edges within a group straight.
        dot += "  node [group=row]\n";
    }
    for name in dag.vertex_names() {
        // Escapes are carried out in a label, and not in an identifier.
        let quoted = dot_string(name);
        if quoted.replace("\\\"", "\"") != format!("\"{name}\"") || name.contains('\\') {
            let _ = writeln!(dot, "  {quoted} [label={quoted}]");
        } else if dag.edge_count() == 0 {
            let _ = writeln!(dot, "  {quoted}");
        }
    }
    for ((from, to, label), weight) in dag.labelled_edges().zip(dag.edge_weights()) {
        let [from, to, label] = [from, to, label].map(dot_string);
        let value = weight.map(|weight| format!(", value=\"{weight}\"")).unwrap_or_default();
        let _ = writeln!(dot, "  {from} -> {to} [label={label}{value}]");
        limits.check(Limit::OutputBytes, dot.len() as u64)?;
    }
    Ok(dot + "}\n")
}

/// A DOT string that Graphviz shows as this very text.
pub(in crate::io) fn dot_string(text: &str) -> String {
    let mut quoted = String::from('"');
    for (at, c) in text.char_indices() {
        let is_outer_space = c.is_whitespace() && (at == 0 || at + c.len_utf8() == text.len());
        match c {
            '\\' | '"' => quoted.extend(['\\', c]),
            // Graphviz would expand `&lt;` and its kin.
            '&' if text.contains(';') => quoted += "&amp;",
            _ if is_unprintable(c) || is_outer_space => quoted += &format!("&#{};", u32::from(c)),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
