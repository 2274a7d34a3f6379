//! Reading graphs: a file for each format, all feeding one collector of edges.

mod columns;
mod dictionary;
pub(super) mod dot;
mod edge_table;
mod graphml;
mod reader;

use std::borrow::Cow;

use num_rational::BigRational;

use super::table::{Cell, Numerals};
use super::{ReadError, Span};
use crate::graph::DagBuilder;
use crate::{Limit, Limits};

pub(super) use columns::is_header;
pub(super) use reader::GraphOptions;

/// What an edge has besides its ends.
#[derive(Clone, Debug, Default)]
struct EdgeData<'a> {
    label: Option<Cow<'a, str>>,
    weight: Option<BigRational>,
}

/// The edges read so far from one text.
struct Edges<'a> {
    text: &'a str,
    limits: &'a Limits,
    builder: DagBuilder,
}

impl Edges<'_> {
    fn error(
        &self,
        span: Span,
        message: impl std::fmt::Display,
        hint: impl std::fmt::Display,
    ) -> ReadError {
        ReadError::new(message).at(self.text, span).with_hint(hint)
    }

    fn undirected(&self, span: Span, hint: &str) -> ReadError {
        self.error(span, "the graph is undirected, and a path sum needs directed edges", hint)
    }

    fn check_count(&self, edges: u64, span: Span) -> Result<(), ReadError> {
        self.limits
            .check(Limit::Edges, edges)
            .map_err(|error| ReadError::from(error).at(self.text, span))
    }

    fn add(
        &mut self,
        from: &str,
        to: &str,
        data: EdgeData<'_>,
        span: Span,
    ) -> Result<(), ReadError> {
        self.check_count(self.builder.edge_count() as u64 + 1, span)?;
        let label = data.label.as_deref().filter(|label| !label.is_empty());
        self.builder.edge_with(from, to, label, data.weight);
        Ok(())
    }

    /// The value of an attribute that must be a number.
    fn weight(&self, text: &str, span: Span) -> Result<BigRational, ReadError> {
        let cell = Cell { text: text.trim().into(), span, is_quoted: false };
        Numerals::default().require(&cell, self.text, self.limits)
    }
}
