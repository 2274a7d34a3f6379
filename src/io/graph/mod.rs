//! Reading graphs: a file for each format, all feeding one collector of edges.
//!
//! A format's reader hands over ends, attributes and the names of vertices as it finds them. What
//! they mean is settled afterwards, with the whole file known: which attribute is the label and
//! which the weight, what the decimal mark is, and which names are the same.

pub(super) mod adjacency;
pub(super) mod arrow;
mod attributes;
mod columns;
mod dictionary;
pub(super) mod dot;
mod edge_table;
mod edges;
mod entities;
pub(super) mod foreign;
mod formulas;
pub(super) mod gml;
mod graphml;
mod header;
pub(super) mod json;
pub(super) mod market;
pub(super) mod matrix;
mod options;
pub(super) mod pajek;
mod reader;
mod roles;
mod vertices;

pub(super) use columns::has_usual_ends;
use edges::Edges;
pub(super) use options::GraphOptions;
