//! S-expressions as plain trees, as egg's patterns and egglog's programs are written.

use crate::io::blank::skip_blank;
use crate::io::escape::unquote;
use crate::io::{ReadError, Span};

enum Content {
    Atom,
    Text(String),
    List(Vec<usize>),
}

/// The s-expressions of one text. `;` starts a comment.
pub(super) struct Trees<'a> {
    text: &'a str,
    items: Vec<(Content, Span)>,
    roots: Vec<usize>,
}

/// One s-expression.
#[derive(Clone, Copy)]
pub(super) struct Tree<'a> {
    trees: &'a Trees<'a>,
    index: usize,
}

impl<'a> Trees<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self, ReadError> {
        let mut trees = Self { text, items: Vec::new(), roots: Vec::new() };
        // Where each open list starts, and its items so far.
        let mut open: Vec<(usize, Vec<usize>)> = Vec::new();
        let mut end = 0;
        loop {
            let rest = skip_blank(&text[end..], [";"; 2]);
            let mut start = text.len() - rest.len();
            end = start + 1;
            let fault = |message: &str, at: usize| ReadError::new(message).at(text, at..at + 1);
            let content = match rest.chars().next() {
                None => match open.first() {
                    Some(&(at, _)) => return Err(fault("this bracket is never closed", at)),
                    None => return Ok(trees),
                },
                Some('(') => {
                    open.push((start, Vec::new()));
                    continue;
                }
                Some(')') => {
                    let list =
                        open.pop().ok_or_else(|| fault("this bracket closes nothing", start))?;
                    start = list.0;
                    Content::List(list.1)
                }
                Some('"') => {
                    let unclosed = || fault("this quote is not closed on its line", start);
                    let (content, length) = unquote(&rest[1..], '"').ok_or_else(unclosed)?;
                    end += length;
                    Content::Text(content.into_owned())
                }
                Some(_) => {
                    let ends_atom = |c: char| c.is_whitespace() || "();".contains(c);
                    end = start + rest.find(ends_atom).unwrap_or(rest.len());
                    Content::Atom
                }
            };
            open.last_mut().map_or(&mut trees.roots, |(_, items)| items).push(trees.items.len());
            trees.items.push((content, start..end));
        }
    }

    pub(super) fn roots(&'a self) -> Vec<Tree<'a>> {
        self.roots.iter().map(|&index| Tree { trees: self, index }).collect()
    }
}

impl<'a> Tree<'a> {
    fn content(self) -> &'a Content {
        &self.trees.items[self.index].0
    }

    pub(super) fn span(self) -> Span {
        self.trees.items[self.index].1.clone()
    }

    /// As it is written.
    pub(super) fn source(self) -> &'a str {
        &self.trees.text[self.span()]
    }

    pub(super) fn atom(self) -> Option<&'a str> {
        matches!(self.content(), Content::Atom).then(|| self.source())
    }

    /// What stands between its quotes, if it has any.
    pub(super) fn text(self) -> Option<&'a str> {
        if let Content::Text(text) = self.content() { Some(text) } else { None }
    }

    pub(super) fn items(self) -> Option<Vec<Self>> {
        let Content::List(items) = self.content() else { return None };
        Some(items.iter().map(|&index| Self { index, ..self }).collect())
    }

    /// The head and the other items, if it is a list that starts with an atom.
    pub(super) fn call(self) -> Option<(&'a str, Vec<Self>)> {
        let items = self.items()?;
        Some((items.first()?.atom()?, items[1..].to_vec()))
    }
}
