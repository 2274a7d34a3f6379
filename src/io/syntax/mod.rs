//! Reading expressions: infix in its many dialects, and s-expressions.

mod assembler;
mod infix;
mod labels;
pub(super) mod latex;
mod lexer;
mod program;
mod sexpr;
mod token;

use std::str::FromStr;

use super::{ReadError, Span};
use crate::Limits;
use crate::expr::{Expr, Names};

pub(super) use token::is_plain_name;

/// A part of a text to be read as one expression, and how.
#[derive(Clone, Copy)]
struct Source<'a> {
    /// The whole file, so that errors have their true line and column.
    text: &'a str,
    start: usize,
    end: usize,
    limits: &'a Limits,
    /// The labels of the graph that the expression stands beside.
    labels: Option<&'a Names>,
    /// Whether `?a` is a variable.
    is_pattern: bool,
}

impl Source<'_> {
    fn error(&self, span: Span, message: impl std::fmt::Display) -> ReadError {
        ReadError::new(message).at(self.text, span)
    }

    fn parse(self) -> Result<Expr, ReadError> {
        if !sexpr::starts(&self.text[self.start..self.end]) {
            return program::parse(self, infix::Spaces::Multiply);
        }
        // `(- a + b)*c` starts as an s-expression does. `(+ a (f x))` must not become a product.
        sexpr::parse(self).or_else(|first| {
            program::parse(self, infix::Spaces::Separate).map_err(|second| {
                let reach = |error: &ReadError| error.place().map(|at| (at.line(), at.column()));
                if reach(&second) > reach(&first) { second } else { first }
            })
        })
    }
}

pub(super) fn parse_expr(
    text: &str,
    labels: Option<&Names>,
    limits: &Limits,
) -> Result<Expr, ReadError> {
    Source { text, start: 0, end: text.len(), limits, labels, is_pattern: false }.parse()
}

/// Reads `text[span]`, infix or s-expression, with errors placed in the whole of `text`.
/// The pattern variable `?a` becomes a variable named `?a`.
pub(crate) fn parse_pattern(text: &str, span: Span, limits: &Limits) -> Result<Expr, ReadError> {
    Source { text, start: span.start, end: span.end, limits, labels: None, is_pattern: true }
        .parse()
}

/// Reads infix text, lines of definitions, LaTeX or an s-expression, under the default [`Limits`].
impl FromStr for Expr {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        parse_expr(text, None, &Limits::default())
    }
}
