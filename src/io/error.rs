//! What is wrong with an input, where, and what to do about it.

use std::fmt;
use std::ops::Range;

use super::escape::printable;
use crate::LimitError;
use crate::graph::GraphError;

/// A range of bytes in the text being read.
pub(crate) type Span = Range<usize>;

/// An input could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    message: String,
    place: Option<Place>,
    hint: Option<String>,
    limit: Option<LimitError>,
}

impl ReadError {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        let message = printable(&message.to_string()).into_owned();
        Self(Box::new(Details { message, place: None, hint: None, limit: None }))
    }

    /// Points at a part of the whole text.
    pub(crate) fn at(mut self, text: &str, span: Span) -> Self {
        self.0.place = Some(Place::new(text, span));
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl fmt::Display) -> Self {
        self.0.hint = Some(printable(&hint.to_string()).into_owned());
        self
    }

    /// For an error placed in a piece of a stream that had this many lines before it.
    pub(crate) fn after_lines(mut self, lines: usize) -> Self {
        if let Some(place) = &mut self.0.place {
            place.line += lines;
        }
        self
    }

    /// The cause, without the place or the hint.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where the fault is, unless it lies in the input as a whole.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The limit that was passed, if the input is too large and not wrong.
    pub fn limit(&self) -> Option<&LimitError> {
        self.0.limit.as_ref()
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.place() {
            write!(f, "line {}, column {}: ", place.line, place.column)?;
        }
        f.write_str(self.message())?;
        self.hint().map_or(Ok(()), |hint| write!(f, " ({hint})"))
    }
}

impl std::error::Error for ReadError {}

impl From<LimitError> for ReadError {
    fn from(limit: LimitError) -> Self {
        let mut error = Self::new(&limit);
        error.0.limit = Some(limit);
        error
    }
}

impl From<GraphError> for ReadError {
    fn from(error: GraphError) -> Self {
        match error {
            GraphError::Limit(limit) => limit.into(),
            GraphError::Cycle(_) => Self::new(error)
                .with_hint("a path sum needs an acyclic graph: remove one of these edges"),
            _ => Self::new(error),
        }
    }
}

impl From<std::io::Error> for ReadError {
    fn from(error: std::io::Error) -> Self {
        Self::new(error)
    }
}

/// A position in a text, with enough of its line to show it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    line: usize,
    column: usize,
    excerpt: [String; 3],
}

/// The most characters shown of each part of an excerpt: a line can be a gigabyte long.
const SHOWN: usize = 40;

impl Place {
    fn new(text: &str, span: Span) -> Self {
        let boundary = |offset: usize| {
            (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
        };
        let (head, tail) = text.split_at(boundary(span.start));
        let before = head.rsplit('\n').next().unwrap_or_default();
        let rest = tail.lines().next().unwrap_or_default();
        let length = boundary(span.end).saturating_sub(head.len()).min(rest.len());
        let (offending, after) = rest.split_at(length);
        let shown_before = match before.char_indices().nth_back(SHOWN) {
            Some((cut, _)) => format!("…{}", &before[cut..]),
            None => before.to_owned(),
        };
        Self {
            line: head.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: before.chars().count() + 1,
            excerpt: [shown_before, abridged(offending), abridged(after)]
                .map(|part| printable(&part.replace('\t', " ")).into_owned()),
        }
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What precedes the offending text on its line, that text, and what follows it. Each is cut
    /// to a readable length and is safe to show on a terminal.
    pub fn excerpt(&self) -> [&str; 3] {
        self.excerpt.each_ref().map(String::as_str)
    }
}

/// The start of a text, short enough to quote in a message.
pub(crate) fn abridged(text: &str) -> String {
    match text.char_indices().nth(SHOWN) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}
