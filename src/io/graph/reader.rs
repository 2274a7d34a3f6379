//! The part of a [`Reader`] that reads graphs.

use super::{Edges, dot, edge_table, graphml};
use crate::graph::{Dag, DagBuilder, LabelBy};
use crate::io::table::Delimiter;
use crate::io::{InputFormat, ReadError, Reader, guess};

/// What a [`Reader`] has been told about graphs.
#[derive(Clone, Debug, Default)]
pub(in crate::io) struct GraphOptions {
    /// Holds the choices of source, sink and labelling, and no edges.
    builder: DagBuilder,
}

impl Reader<'_> {
    /// Chooses how unlabelled edges are named.
    #[must_use]
    pub fn label_by(mut self, label_by: LabelBy) -> Self {
        self.graph.builder.label_by(label_by);
        self
    }

    /// Keeps only the paths that start at this vertex.
    #[must_use]
    pub fn source(mut self, name: &str) -> Self {
        self.graph.builder.source(name);
        self
    }

    /// Keeps only the paths that end at this vertex.
    #[must_use]
    pub fn sink(mut self, name: &str) -> Self {
        self.graph.builder.sink(name);
        self
    }

    /// Reads a graph.
    pub fn read_graph(&self, text: &str, format: InputFormat) -> Result<Dag, ReadError> {
        if text.trim().is_empty() {
            return Err(ReadError::new("the input is empty"));
        }
        let mut edges = Edges { text, limits: &self.limits, builder: self.graph.builder.clone() };
        match format {
            InputFormat::Edges => edge_table::read(&mut edges, Delimiter::Spaces)?,
            InputFormat::Csv => {
                let delimiter = Delimiter::detect(guess::head(text)).unwrap_or(Delimiter::Spaces);
                edge_table::read(&mut edges, delimiter)?;
            }
            InputFormat::Dot => dot::read(&mut edges)?,
            InputFormat::GraphMl => graphml::read(&mut edges)?,
            InputFormat::Expr => {
                return Err(ReadError::new("this is an expression, and a graph is needed"));
            }
        }
        Ok(edges.builder.build()?)
    }
}
