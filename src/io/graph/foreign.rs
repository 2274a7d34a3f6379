//! Formats of graphs that are known and not read, so that none is mistaken for a list of edges.

use crate::io::ReadError;
use crate::io::decode::head;

/// The name of the text's format, if it is such a one.
pub(in crate::io) fn name(text: &str) -> Option<&'static str> {
    let head = head(text).trim_start();
    let lines = || head.lines().map(str::trim).filter(|line| !line.is_empty());
    let first = lines().next()?.to_ascii_lowercase();
    let words: Vec<&str> = first.split_whitespace().collect();
    let is_problem = |line: &str| matches!(line.split_whitespace().collect::<Vec<_>>()[..], ["p", _, vertices, edges] if [vertices, edges].iter().all(|count| count.parse::<u64>().is_ok()));
    let is_xml_with =
        |root: &str| head.starts_with('<') && head.contains(root) && !head.contains("<graphml");
    Some(match words[..] {
        _ if is_xml_with("<gexf") => "GEXF",
        _ if is_xml_with("<gxl") => "GXL",
        _ if is_xml_with("/XGMML") => "XGMML",
        _ if is_xml_with("<mxGraphModel") || is_xml_with("<mxfile") => "draw.io",
        _ if first.starts_with(">>graph6<<") => "graph6",
        _ if first.starts_with(">>sparse6<<") => "sparse6",
        _ if first.starts_with(">>digraph6<<") => "digraph6",
        _ if first.starts_with("nodedef>") => "GUESS's GDF",
        _ if lines().find(|line| !line.starts_with('#')) == Some("LEDA.GRAPH") => "LEDA",
        _ if lines()
            .find(|line| *line != "c" && !line.starts_with("c "))
            .is_some_and(is_problem) =>
        {
            "DIMACS"
        }
        _ if is_trivial_graph_format(head) => "TGF",
        ["[,1]", "[,2]", ..] => "R's `print`",
        [first, _, ..] if is_printed_array(first, &words) => "NumPy's `print`",
        ["(tlp", ..] => "Tulip",
        ["@startuml", ..] => "PlantUML",
        ["*node", "data"] | ["*tie", "data"] => "Netdraw's VNA",
        ["dl", ..] if head.to_ascii_lowercase().contains("data:") => "UCINET's DL",
        ["graph" | "flowchart", "td" | "tb" | "lr" | "rl" | "bt" | "td;" | "lr;", ..]
            if head.contains("-->") =>
        {
            "Mermaid"
        }
        _ => return None,
    })
}

/// Whether a line is like `[[0. 2. 0.]`, with nothing but spaces between its numbers.
fn is_printed_array(first: &str, words: &[&str]) -> bool {
    let mut entries = words.iter().map(|word| word.trim_matches(['[', ']']));
    first.starts_with("[[") && entries.all(|entry| entry.is_empty() || entry.parse::<f64>().is_ok())
}

/// Numbered vertices, a line with just `#`, and then edges between those numbers.
fn is_trivial_graph_format(text: &str) -> bool {
    let Some((vertices, edges)) = text.split_once("\n#\n") else { return false };
    let number = |word: Option<&str>| word?.parse::<usize>().ok();
    let count = vertices.lines().count();
    let is_vertex = |(line, expected): (&str, usize)| {
        let mut words = line.split_whitespace();
        number(words.next()) == Some(expected) && number(words.next()).is_none()
    };
    let is_edge = |line: &str| {
        line.split_whitespace()
            .take(2)
            .all(|word| number(Some(word)).is_some_and(|end| end <= count))
    };
    count > 1
        && (0..2).any(|first| vertices.lines().zip(first..).all(is_vertex))
        && edges.lines().all(is_edge)
}

pub(super) fn refuse(text: &str) -> Result<(), ReadError> {
    name(text).map_or(Ok(()), |name| {
        Err(ReadError::new(format!(
            "this is a graph in the format of {name}, which is not read here"
        ))
        .with_hint("save it as CSV, GraphML, GML, DOT, Pajek, node-link JSON or a list of edges"))
    })
}
