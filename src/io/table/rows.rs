//! Splitting text into rows and cells, each cell with its place.

use std::borrow::Cow;

use crate::io::escape::unquote;
use crate::io::{ReadError, Span};

/// How many rows are looked at to tell a table's layout.
const SAMPLE_ROWS: usize = 200;
/// What a spreadsheet puts in a cell that has no value. These start no comment.
const SPREADSHEET_FAULTS: [&str; 7] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::io) enum Delimiter {
    /// Runs of white space. Quoted cells take backslash escapes.
    Spaces,
    /// One ASCII character. Quoted cells double their quotes.
    Char(u8),
}

impl Delimiter {
    /// The character that splits the most rows of a sample into equally many cells, if any splits one.
    pub(in crate::io) fn detect(text: &str) -> Option<Self> {
        if let [b's', b'e', b'p', b'=', named, b'\n', ..] = *text.as_bytes()
            && named.is_ascii()
        {
            return Some(Self::Char(named));
        }
        let agreement = |delimiter| {
            let mut widths: Vec<usize> =
                Rows::new(text, delimiter).sample().iter().map(Vec::len).collect();
            widths.retain(|&width| width > 1);
            widths.sort_unstable();
            widths.chunk_by(usize::eq).map(<[usize]>::len).max()
        };
        // A tie goes to the later one: commas also stand inside numbers.
        let candidates = [b'|', b',', b';', b'\t'].map(Self::Char).into_iter();
        let scored = candidates.filter_map(|delimiter| Some((delimiter, agreement(delimiter)?)));
        scored.max_by_key(|&(_, rows)| rows).map(|(delimiter, _)| delimiter)
    }
}

#[derive(Clone, Debug)]
pub(in crate::io) struct Cell<'a> {
    /// Without its quotes and the spaces around it.
    pub(in crate::io) text: Cow<'a, str>,
    pub(in crate::io) span: Span,
    pub(in crate::io) is_quoted: bool,
}

impl<'a> Cell<'a> {
    /// An unquoted part of a text.
    pub(in crate::io) fn plain(text: &'a str, span: Span) -> Self {
        Self { text: text[span.clone()].trim().into(), span, is_quoted: false }
    }

    /// Whether this is JSON's or Python's word for no value.
    pub(in crate::io) fn is_null(&self) -> bool {
        !self.is_quoted && ["null", "None"].contains(&self.text.as_ref())
    }

    pub(in crate::io) fn title(&self) -> String {
        super::title(&self.text)
    }

    pub(in crate::io) fn texts(row: &[Self]) -> impl Iterator<Item = &str> + Clone {
        row.iter().map(|cell| cell.text.as_ref())
    }

    pub(in crate::io) fn span_of(row: &[Self]) -> Span {
        row.first().zip(row.last()).map_or(0..0, |(first, last)| first.span.start..last.span.end)
    }
}

/// The rows of a text, leaving out blank rows, comments, and empty cells at the end of a row.
#[derive(Clone)]
pub(in crate::io) struct Rows<'a> {
    text: &'a str,
    position: usize,
    delimiter: Delimiter,
}

impl<'a> Rows<'a> {
    pub(in crate::io) fn new(text: &'a str, delimiter: Delimiter) -> Self {
        // Excel names the delimiter on a first line of its own.
        let position = text
            .get(..6)
            .filter(|line| line.starts_with("sep=") && line.ends_with('\n'))
            .map_or(0, str::len);
        Self { text, position, delimiter }
    }

    /// The rows from a [`position`](Self::position) on.
    pub(in crate::io) fn resumed(text: &'a str, delimiter: Delimiter, position: usize) -> Self {
        Self { text, position, delimiter }
    }

    pub(in crate::io) fn position(&self) -> usize {
        self.position
    }

    pub(in crate::io) fn text(&self) -> &'a str {
        self.text
    }

    pub(in crate::io) fn delimiter(&self) -> Delimiter {
        self.delimiter
    }

    /// The next few rows, up to the first that cannot be read.
    pub(in crate::io) fn sample(&self) -> Vec<Vec<Cell<'a>>> {
        let mut rows = self.clone();
        let next = || {
            let mut row = Vec::new();
            rows.read(&mut row).ok()?.then_some(row)
        };
        std::iter::from_fn(next).take(SAMPLE_ROWS).collect()
    }

    /// The rows below one of the sample.
    pub(in crate::io) fn after(&self, row: &[Cell<'_>]) -> Self {
        let mut below = Self { position: Cell::span_of(row).end, ..*self };
        below.skip_line();
        below
    }

    /// Replaces `row` with the next row, which is never empty. False at the end of the text.
    pub(in crate::io) fn read(&mut self, row: &mut Vec<Cell<'a>>) -> Result<bool, ReadError> {
        row.clear();
        while row.is_empty() && self.read_line(row)? {}
        Ok(!row.is_empty())
    }

    /// [`Self::read`], but a blank row or a comment is not passed over, and has no cells.
    pub(in crate::io) fn read_line(&mut self, row: &mut Vec<Cell<'a>>) -> Result<bool, ReadError> {
        row.clear();
        if self.position == self.text.len() {
            return Ok(false);
        }
        if !self.is_comment_at(self.position) {
            self.cells(row)?;
        }
        self.skip_line();
        Ok(true)
    }

    /// Whether the line that starts here is a comment.
    pub(in crate::io) fn is_comment_at(&self, start: usize) -> bool {
        let line = &self.text[start..];
        match self.delimiter {
            Delimiter::Spaces => {
                let line = line.trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
                let is_fault = || SPREADSHEET_FAULTS.iter().any(|fault| line.starts_with(fault));
                (line.starts_with(['#', '%']) || line.starts_with("//")) && !is_fault()
            }
            Delimiter::Char(b'|') if is_rule(line) => true,
            // `#1,#2` is a row, and `# made by hand` is not.
            Delimiter::Char(_) => line.starts_with("# ") || line.starts_with("#\n"),
        }
    }

    /// The cells that the comment which starts here would have as a row.
    pub(in crate::io) fn uncommented(&self, start: usize) -> Option<Vec<Cell<'a>>> {
        let end = self.text[start..].find('\n').map_or(self.text.len(), |length| start + length);
        let mut row = Vec::new();
        Self::resumed(&self.text[..end], self.delimiter, start).cells(&mut row).ok()?;
        Some(row).filter(|row| {
            self.delimiter != Delimiter::Spaces
                || row.first().is_some_and(|first| first.text.len() > 1)
        })
    }

    fn cells(&mut self, row: &mut Vec<Cell<'a>>) -> Result<(), ReadError> {
        match self.delimiter {
            Delimiter::Spaces => self.spaced_cells(row)?,
            Delimiter::Char(delimiter) => self.delimited_cells(delimiter, row)?,
        }
        while row.pop_if(|cell| cell.text.is_empty()).is_some() {}
        Ok(())
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn skip_line(&mut self) {
        self.position += self.rest().find('\n').map_or(self.rest().len(), |end| end + 1);
    }

    fn skip_spaces(&mut self) {
        let is_space = |c: char| {
            c.is_whitespace()
                && c != '\n'
                && (c != '\t' || self.delimiter != Delimiter::Char(b'\t'))
        };
        self.position = self.text.len() - self.rest().trim_start_matches(is_space).len();
    }

    fn take(&mut self, text: Cow<'a, str>, length: usize, is_quoted: bool) -> Cell<'a> {
        self.position += length;
        Cell { text, span: self.position - length..self.position, is_quoted }
    }

    fn unclosed(&self) -> ReadError {
        ReadError::new("this quote is never closed")
            .at(self.text, self.position..self.position + 1)
            .with_hint("end the cell with \"")
    }

    fn after_quote(&self, hint: &str) -> ReadError {
        ReadError::new("the cell goes on after its closing quote")
            .at(self.text, self.position..self.position + 1)
            .with_hint(hint)
    }

    fn spaced_cells(&mut self, row: &mut Vec<Cell<'a>>) -> Result<(), ReadError> {
        loop {
            self.skip_spaces();
            let rest = self.rest();
            let is_comment = rest.starts_with('#') && !row.is_empty();
            if rest.is_empty() || rest.starts_with('\n') || is_comment {
                return Ok(());
            }
            if let Some((opening, closing)) =
                [('"', '"'), ('“', '”')].into_iter().find(|pair| rest.starts_with(pair.0))
            {
                let (text, length) =
                    unquote(&rest[opening.len_utf8()..], closing).ok_or_else(|| self.unclosed())?;
                row.push(self.take(text, opening.len_utf8() + length, true));
                if self.rest().starts_with(|c: char| !c.is_whitespace()) {
                    return Err(self.after_quote("write a quote inside a cell as \\\""));
                }
            } else {
                let word = || rest.split(char::is_whitespace).next().unwrap_or_default();
                let cell = python_value(rest, row.len()).unwrap_or_else(word);
                row.push(self.take(cell.into(), cell.len(), false));
            }
        }
    }

    fn delimited_cells(&mut self, delimiter: u8, row: &mut Vec<Cell<'a>>) -> Result<(), ReadError> {
        loop {
            self.skip_spaces();
            let rest = self.rest();
            if rest.starts_with('"') {
                row.push(self.quoted_cell()?);
            } else {
                let plain = || {
                    rest[..rest
                        .bytes()
                        .position(|byte| byte == delimiter || byte == b'\n')
                        .unwrap_or(rest.len())]
                        .trim_end()
                };
                let dictionary = rest.starts_with('{').then(|| python_value(rest, row.len()));
                let cell = dictionary.flatten().unwrap_or_else(plain);
                row.push(self.take(cell.into(), cell.len(), false));
            }
            self.skip_spaces();
            match self.rest().bytes().next() {
                None | Some(b'\n') => return Ok(()),
                Some(next) if next == delimiter => self.position += 1,
                Some(_) => return Err(self.after_quote("write a quote inside a cell twice")),
            }
        }
    }

    fn quoted_cell(&mut self) -> Result<Cell<'a>, ReadError> {
        let rest = self.rest();
        let mut end = 0;
        while rest[end..].starts_with('"') {
            end += rest[end + 1..].find('"').ok_or_else(|| self.unclosed())? + 2;
        }
        let inside = rest[1..end - 1].trim();
        let text =
            if inside.contains('"') { inside.replace("\"\"", "\"").into() } else { inside.into() };
        Ok(self.take(text, end, true))
    }
}

/// Whether the text starts with a line such as `|---|:--|`, which Markdown and databases draw in a table.
fn is_rule(text: &str) -> bool {
    let rest = text.trim_start_matches(['|', '+', '-', ':', '=', ' ']);
    (rest.is_empty() || rest.starts_with('\n')) && text[..text.len() - rest.len()].contains("--")
}

/// networkx writes a vertex that is a tuple, and an edge's dictionary of data, with spaces inside.
fn python_value(text: &str, column: usize) -> Option<&str> {
    let line = || text.lines().next().unwrap_or_default().trim_end();
    if (1..=2).contains(&column)
        && (text.starts_with("{'") || text.starts_with("{\"") || text.starts_with("{}"))
    {
        let line = line();
        return line.rfind('}').map(|end| &line[..=end]);
    }
    if column >= 2 || !text.starts_with('(') {
        return None;
    }
    let line = line();
    let end = line.find(") ").or_else(|| line.ends_with(')').then(|| line.len() - 1))?;
    Some(&line[..=end]).filter(|tuple| tuple.contains(", "))
}
