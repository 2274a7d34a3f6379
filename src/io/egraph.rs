//! An e-graph in formats that other tools read.

use std::fmt::Write;

use egg::{EClass, Id, Language};

use super::picture::dot_string;
use super::write_label;
use crate::shorten::{ClassFacts, Shortened, Term};
use crate::{Limit, LimitError, Limits};

/// The final e-graph in the JSON of the `egraph-serialize` crate, which visualisers and extraction
/// tools read. Every node costs 1.
pub fn write_egraph_json(result: &Shortened, limits: &Limits) -> Result<String, LimitError> {
    let mut json = String::from("{\n\"nodes\": {");
    let mut separator = "";
    for class in classes(result) {
        for (position, term) in class.iter().enumerate() {
            // A child is any node of its class.
            let children: Vec<_> =
                children(result, term).map(|child| format!("{child}.0")).collect();
            let node = serde_json::json!({
                "op": operator(term),
                "children": children,
                "eclass": class.id.to_string(),
                "cost": 1.0,
            });
            // Writing to a string cannot fail.
            let _ = write!(json, "{separator}\n\"{}.{position}\": {node}", class.id);
            separator = ",";
        }
        limits.check(Limit::OutputBytes, json.len() as u64)?;
    }
    let roots: serde_json::Value = result.roots().map(|root| root.to_string()).collect();
    Ok(json + &format!("\n}},\n\"root_eclasses\": {roots}\n}}\n"))
}

/// The final e-graph as DOT: a box for each class, and a bold one for each output.
pub fn write_egraph_dot(result: &Shortened, limits: &Limits) -> Result<String, LimitError> {
    let mut dot = String::from(
        "digraph {\n  compound=true\n  node [shape=box, style=rounded, width=0.4, height=0.3]\n",
    );
    let mut edges = String::new();
    // Writing to a string cannot fail.
    for class in classes(result) {
        let id = class.id;
        let style = if result.roots().any(|root| root == id) { "bold" } else { "dashed" };
        let _ = writeln!(dot, "  subgraph cluster_{id} {{\n    style={style}");
        for (position, term) in class.iter().enumerate() {
            let _ = writeln!(dot, "    n{id}_{position} [label={}]", dot_string(&operator(term)));
            let ports: &[&str] = if term.children().len() == 2 { &["sw", "se"] } else { &["s"] };
            for (child, port) in children(result, term).zip(ports.iter().cycle()) {
                // Graphviz cannot end an edge at the box that it starts in.
                let head =
                    if child == id { String::new() } else { format!(" [lhead=cluster_{child}]") };
                let _ = writeln!(edges, "  n{id}_{position}:{port} -> n{child}_0{head}");
            }
        }
        dot += "  }\n";
        limits.check(Limit::OutputBytes, (dot.len() + edges.len()) as u64)?;
    }
    Ok(dot + &edges + "}\n")
}

fn classes(result: &Shortened) -> Vec<&EClass<Term, ClassFacts>> {
    let mut classes: Vec<_> = result.egraph().classes().collect();
    classes.sort_unstable_by_key(|class| class.id);
    classes
}

fn children(result: &Shortened, term: &Term) -> impl Iterator<Item = Id> {
    term.children().iter().map(|&child| result.egraph().find(child))
}

/// A label such as `+` or `2` is quoted, so that it stays a variable.
fn operator(term: &Term) -> String {
    match term {
        Term::Var(name) => write_label(name).into_owned(),
        Term::Call(call) => write_label(call.name()).into_owned(),
        _ => term.to_string(),
    }
}
