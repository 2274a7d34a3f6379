//! The DOT language of Graphviz.

mod label;
mod lexer;
mod parser;
mod statements;

use lexer::{Keyword, Kind, Lexer};

pub(super) use parser::read;

/// Whether the text opens as a DOT graph does.
pub(in crate::io) fn starts(text: &str) -> bool {
    let mut lexer = Lexer::new(text);
    let mut kinds =
        std::iter::from_fn(|| lexer.next().ok()).map(|token| token.kind).take(4).peekable();
    kinds.next_if_eq(&Kind::Keyword(Keyword::Strict));
    let is_graph = matches!(kinds.next(), Some(Kind::Keyword(Keyword::Graph | Keyword::Digraph)));
    kinds.next_if(|kind| matches!(kind, Kind::Id { .. }));
    is_graph && kinds.next() == Some(Kind::Sign('{'))
}
