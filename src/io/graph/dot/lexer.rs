//! The tokens of DOT.

use std::borrow::Cow;

use crate::io::blank::skip_blank;
use crate::io::number::is_digits;
use crate::io::{ReadError, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Strict,
    Graph,
    Digraph,
    Subgraph,
    Node,
    Edge,
}

const KEYWORDS: [(&str, Keyword); 6] = [
    ("strict", Keyword::Strict),
    ("graph", Keyword::Graph),
    ("digraph", Keyword::Digraph),
    ("subgraph", Keyword::Subgraph),
    ("node", Keyword::Node),
    ("edge", Keyword::Edge),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind<'a> {
    Id {
        text: Cow<'a, str>,
        is_html: bool,
    },
    Keyword(Keyword),
    Sign(char),
    Arrow,
    /// `--`, the edge of an undirected graph.
    Line,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind<'a>,
    pub(super) span: Span,
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    position: usize,
}

fn is_word_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !(c.is_ascii() || c.is_whitespace())
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, position: 0 }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn error(&self, length: usize, message: &str, hint: &str) -> ReadError {
        ReadError::new(message).at(self.text, self.position..self.position + length).with_hint(hint)
    }

    fn skip_blank(&mut self) -> Result<(), ReadError> {
        loop {
            self.position = self.text.len() - skip_blank(self.rest(), ["//", "#"]).len();
            let Some(comment) = self.rest().strip_prefix("/*") else { return Ok(()) };
            let unclosed = || self.error(2, "this comment is never closed", "end it with */");
            self.position += comment.find("*/").ok_or_else(unclosed)? + "/**/".len();
        }
    }

    pub(super) fn next(&mut self) -> Result<Token<'a>, ReadError> {
        self.skip_blank()?;
        let (start, rest) = (self.position, self.rest());
        let (kind, length) = match rest.chars().next() {
            None => (Kind::End, 0),
            Some('"') => (Kind::Id { text: self.joined_strings()?, is_html: false }, 0),
            Some('<') => self.html()?,
            Some('-') if rest.starts_with("->") => (Kind::Arrow, 2),
            Some('-') if rest.starts_with("--") => (Kind::Line, 2),
            Some('-' | '.' | '0'..='9') => self.numeral()?,
            Some(c) if is_word_part(c) => {
                let word = &rest[..rest.find(|c| !is_word_part(c)).unwrap_or(rest.len())];
                let keyword = KEYWORDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
                (
                    keyword
                        .map_or(Kind::Id { text: word.into(), is_html: false }, |&(_, keyword)| {
                            Kind::Keyword(keyword)
                        }),
                    word.len(),
                )
            }
            Some(c) => (Kind::Sign(c), c.len_utf8()),
        };
        self.position += length;
        Ok(Token { kind, span: start..self.position })
    }

    fn numeral(&self) -> Result<(Kind<'a>, usize), ReadError> {
        let rest = self.rest();
        let sign = usize::from(rest.starts_with('-'));
        let length = rest[sign..]
            .find(|c| !is_word_part(c) && c != '.')
            .map_or(rest.len(), |end| sign + end);
        let digits = rest[sign..length].replacen('.', "", 1);
        if !is_digits(&digits) {
            // Graphviz would split `1a` into two vertices, with a warning.
            return Err(self.error(
                length,
                "this is neither a number nor a name",
                "put it in double quotes",
            ));
        }
        Ok((Kind::Id { text: rest[..length].into(), is_html: false }, length))
    }

    fn html(&self) -> Result<(Kind<'a>, usize), ReadError> {
        let mut depth = 0usize;
        let closes = |byte| {
            depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
            depth == 0
        };
        let end = self
            .rest()
            .bytes()
            .position(closes)
            .ok_or_else(|| self.error(1, "this HTML label is never closed", "end it with >"))?;
        Ok((Kind::Id { text: self.rest()[1..end].into(), is_html: true }, end + 1))
    }

    /// `"a" + "b"` is `ab`.
    fn joined_strings(&mut self) -> Result<Cow<'a, str>, ReadError> {
        let mut text = self.string()?;
        loop {
            let end = self.position;
            self.skip_blank()?;
            if !self.rest().starts_with('+') {
                self.position = end;
                return Ok(text);
            }
            self.position += 1;
            self.skip_blank()?;
            if !self.rest().starts_with('"') {
                return Err(self.error(
                    1,
                    "`+` joins quoted strings only",
                    "put this in double quotes",
                ));
            }
            text += self.string()?;
        }
    }

    /// Only `\"` and a backslash before a line break are escapes here; a label has more.
    fn string(&mut self) -> Result<Cow<'a, str>, ReadError> {
        let mut text = Cow::Borrowed("");
        let mut rest = &self.rest()[1..];
        loop {
            let special = rest.find(['"', '\\']).ok_or_else(|| {
                self.error(1, "this quote is never closed", "end the string with \"")
            })?;
            text += &rest[..special];
            let (kept, length) = match rest.as_bytes()[special..] {
                [b'"', ..] => {
                    self.position = self.text.len() - rest.len() + special + 1;
                    return Ok(text);
                }
                [_, b'"', ..] => ("\"", 2),
                [_, b'\n', ..] => ("", 2),
                [_, b'\\', ..] => ("\\\\", 2),
                _ => ("\\", 1),
            };
            text += kept;
            rest = &rest[special + length..];
        }
    }
}
