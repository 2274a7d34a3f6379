//! Many points, one at a time.

use std::io::Read;

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::header::Header;
use super::matcher::Matcher;
use super::stream::{Cursor, Window};
use super::{Pair, Record, assignments, distinct, json_records, value};
use crate::Limits;
use crate::expr::Names;
use crate::io::error::abridged;
use crate::io::table::{Cell, Delimiter, Layout, MOST_TITLE_ROWS, Numerals, json};
use crate::io::{Note, ReadError, Span};

/// A reader of points: a table with a column for each variable, of any length and in bounded memory.
///
/// JSON (records, columns, or JSON Lines) and `name = value` lines, where a
/// name's return starts the next point, are read whole.
///
/// ```
/// use pathsum::io::Points;
///
/// let file = "id,Y,X\nfirst,2,0.5\n".as_bytes();
/// let mut points = Points::new(file, ["x", "y", "z"], &Default::default())?;
/// assert!(points.variables().eq(["x", "y"]));
/// let mut point = [0.0; 2];
/// assert!(points.read_f64(&mut point)?);
/// assert_eq!(point, [0.5, 2.0]);
/// # Ok::<(), pathsum::io::ReadError>(())
/// ```
pub struct Points<R> {
    window: Window<R>,
    header: Header,
    source: Source,
    numerals: Numerals,
    /// The mark by which a number such as `1.250` has been read though nothing showed it.
    presumed_mark: Option<char>,
    /// Where in the window the last point starts.
    last_start: usize,
    notes: Vec<Note>,
}

enum Source {
    Table(Cursor),
    /// For each point, where each column's value stands.
    Records(std::vec::IntoIter<Vec<(usize, Span)>>),
}

impl<R: Read> Points<R> {
    /// Reads up to the first point. A column belongs to the variable of that name, or else to the only
    /// one that differs from it in letter case alone. Other columns are passed over.
    pub fn new<'a>(
        source: R,
        variables: impl IntoIterator<Item = &'a str>,
        limits: &Limits,
    ) -> Result<Self, ReadError> {
        Self::with_layout(source, variables, &Layout::new(), limits)
    }

    /// [`Self::new`], for a file of which something is known.
    pub fn with_layout<'a>(
        source: R,
        variables: impl IntoIterator<Item = &'a str>,
        layout: &Layout,
        limits: &Limits,
    ) -> Result<Self, ReadError> {
        let (names, mut notes) = (distinct(variables), Vec::new());
        let mut window = Window::new(source, limits)?;
        while window.text.lines().nth(MOST_TITLE_ROWS).is_none() && window.extend_within_limit()? {}

        let (header, numerals, source) =
            if json::starts(&window.text) || assignments::is_list(&window.text) {
                while window.extend_within_limit()? {}
                read_records(&window.text, &names, layout)?
            } else {
                let (header, rows) = Header::find(&window.text, &names, layout, &mut notes)?;
                let mut numerals = Numerals::new(layout, rows.delimiter());
                rows.sample()
                    .iter()
                    .flat_map(|row| header.used(row))
                    .for_each(|(_, cell)| numerals.observe(cell));
                (header, numerals, Source::Table(Cursor::new(&rows)))
            };
        Ok(Self { window, header, source, numerals, presumed_mark: None, last_start: 0, notes })
    }

    /// The guesses that the points so far rest on. More may come until the last is read.
    pub fn notes(&self) -> Vec<Note> {
        self.notes.iter().cloned().chain(self.numerals.notes()).collect()
    }

    /// The variables that the file has values for, in the order that they were asked for.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.header.variables.iter().map(String::as_str)
    }

    /// The titles of the columns that belong to no variable.
    pub fn other_columns(&self) -> impl Iterator<Item = &str> {
        let titles = self.header.titles.iter().zip(&self.header.slots);
        titles
            .filter(|(title, slot)| slot.is_none() && !title.is_empty())
            .map(|(title, _)| title.as_str())
    }

    /// The line of the point last read, counted from 1. It takes time, so ask only to report a fault.
    pub fn line(&self) -> usize {
        self.window.line_at(self.last_start)
    }

    /// Reads the next point, rounded, into a slice as long as [`variables`](Self::variables). False at the end.
    pub fn read_f64(&mut self, point: &mut [f64]) -> Result<bool, ReadError> {
        if self.read_plain_row(point).is_some() {
            return Ok(true);
        }
        self.read(point, |cell, text, numerals, limits| {
            match numerals.plain(cell).ok().and_then(|plain| plain.parse().ok()) {
                Some(float) => Ok(float),
                None => Ok(value(cell, text, numerals, limits)?.to_f64().unwrap_or(f64::NAN)),
            }
        })
    }

    /// Reads the next point exactly into a slice as long as [`variables`](Self::variables). False at the end.
    pub fn read_exact(&mut self, point: &mut [BigRational]) -> Result<bool, ReadError> {
        self.read(point, value)
    }

    /// The short way through a row of bare floats. Any other row is left unread.
    fn read_plain_row(&mut self, point: &mut [f64]) -> Option<()> {
        let Source::Table(cursor) = &mut self.source else { return None };
        let Delimiter::Char(delimiter) = cursor.delimiter else { return None };
        let trusts_points =
            self.numerals.mark().or(self.presumed_mark.filter(|_| !self.numerals.is_settled()))
                == Some('.');
        let mut rest = &self.window.text[cursor.position..];
        if rest.starts_with('#') || cursor.has_gap() || point.len() != self.header.variables.len() {
            return None;
        }
        for (column, slot) in self.header.slots.iter().enumerate() {
            let end = rest.bytes().position(|byte| byte == delimiter || byte == b'\n')?;
            let is_last = column + 1 == self.header.slots.len();
            if is_last != (rest.as_bytes()[end] == b'\n') {
                return None;
            }
            match slot {
                Some(_) if !trusts_points && rest[..end].contains('.') => return None,
                Some(slot) => *point.get_mut(*slot)? = rest[..end].parse().ok()?,
                None if rest[..end].contains('"') || point.is_empty() => return None,
                None => {}
            }
            rest = &rest[end + 1..];
        }
        self.last_start =
            std::mem::replace(&mut cursor.position, self.window.text.len() - rest.len());
        self.fill_twins(point);
        Some(())
    }

    fn read<T: Clone>(
        &mut self,
        point: &mut [T],
        convert: impl Fn(&Cell<'_>, &str, &Numerals, &Limits) -> Result<T, ReadError>,
    ) -> Result<bool, ReadError> {
        if point.len() != self.header.variables.len() {
            return Err(ReadError::new(
                "a point needs one place for each variable that has a column",
            ));
        }
        let Some(cells) = self.next_cells()? else { return Ok(false) };
        let Window { text, limits, lines_before, .. } = &self.window;
        for (slot, span) in cells {
            point[slot] = convert(&cell_at(text, span), text, &self.numerals, limits)
                .map_err(|error| error.after_lines(*lines_before))?;
        }
        self.fill_twins(point);
        Ok(true)
    }

    fn fill_twins<T: Clone>(&self, point: &mut [T]) {
        self.header.twins.iter().for_each(|&(first, twin)| point[twin] = point[first].clone());
    }

    /// Where the next point's values stand, each with its variable's position.
    fn next_cells(&mut self) -> Result<Option<Vec<(usize, Span)>>, ReadError> {
        let Self { window, header, numerals, .. } = self;
        let cursor = match &mut self.source {
            Source::Table(cursor) => cursor,
            Source::Records(records) => {
                let cells = records.next();
                self.last_start =
                    cells.iter().flatten().map(|(_, span)| span.start).min().unwrap_or(0);
                return Ok(cells);
            }
        };
        if !cursor.seek(window, header, &mut self.notes)? {
            return Ok(None);
        }
        let (row, next) = cursor.row(&window.text)?;
        self.last_start = cursor.position;
        header
            .check_width(&row, &window.text)
            .map_err(|error| error.after_lines(window.lines_before))?;
        let mut doubtful = None;
        for (_, cell) in header.used(&row) {
            numerals.observe(cell);
            if self
                .presumed_mark
                .is_some_and(|mark| numerals.is_settled() && numerals.mark() != Some(mark))
            {
                return Err(ReadError::new(
                    "this number shows another decimal mark than the rows above were read with",
                )
                .at(&window.text, cell.span.clone())
                .with_hint("`--decimal-mark point` or `--decimal-mark comma` settles it")
                .after_lines(window.lines_before));
            }
            if numerals.is_doubtful(cell) {
                doubtful = cell.text.chars().rfind(|c| matches!(c, '.' | ','));
            }
        }
        let cells = header.used(&row).map(|(slot, cell)| (slot, cell.span.clone())).collect();
        if let Some(seen) =
            doubtful.filter(|_| !numerals.is_settled() && self.presumed_mark.is_none())
        {
            cursor.look_ahead(window, header, numerals)?;
            self.presumed_mark = numerals.mark_beside(seen).filter(|_| !numerals.is_settled());
        }
        cursor.position = next;
        Ok(Some(cells))
    }
}

/// A number's cell, which has no escapes.
fn cell_at(text: &str, span: Span) -> Cell<'_> {
    let written = &text[span.clone()];
    Cell {
        text: written.trim_matches(['"', '\'']).trim().into(),
        span,
        is_quoted: written.starts_with(['"', '\'']),
    }
}

/// Reads JSON or assignments whole. The first record's names are the header.
fn read_records(
    text: &str,
    variables: &Names,
    layout: &Layout,
) -> Result<(Header, Numerals, Source), ReadError> {
    let (records, mut numerals) = if json::starts(text) {
        (json_records(text, &Matcher::new(variables))?, Numerals::with_grammar(layout))
    } else {
        (split_at_returns(assignments::read(text)?), Numerals::new(layout, Delimiter::Spaces))
    };
    let titles: Vec<_> =
        records.first().into_iter().flatten().map(|(name, _)| name.clone()).collect();
    let header = Header::new(&titles, variables, layout, text)?;
    let mut columns = Names::default();
    let slots: Vec<usize> =
        header.used(&titles).map(|(slot, title)| (columns.intern(&title.text), slot).1).collect();

    let mut spans = |record: &Record<'_>| {
        let mut spans = vec![None; slots.len()];
        for (name, value) in record {
            let Some(column) = columns.find(&name.text) else { continue };
            numerals.observe(value);
            if spans[column.index()].replace(value.span.clone()).is_some() {
                return Err(ReadError::new("this point already has a value of this name")
                    .at(text, name.span.clone())
                    .with_hint("remove one of the two"));
            }
        }
        let missing = |slot: usize| {
            let start = record.first().map_or(0..0, |(name, _)| name.span.clone());
            ReadError::new(format!(
                "this point has no value for `{}`",
                abridged(&header.variables[slot])
            ))
            .at(text, start)
            .with_hint("give every point the names that the first has")
        };
        slots
            .iter()
            .zip(spans)
            .map(|(&slot, span)| Ok((slot, span.ok_or_else(|| missing(slot))?)))
            .collect()
    };
    let points: Vec<Vec<_>> = records.iter().map(&mut spans).collect::<Result<_, _>>()?;
    Ok((header, numerals, Source::Records(points.into_iter())))
}

fn split_at_returns(pairs: Vec<Pair<'_>>) -> Vec<Record<'_>> {
    let (mut records, mut seen) = (Vec::<Vec<_>>::new(), Names::default());
    for pair in pairs {
        match records.last_mut() {
            Some(record) if seen.find(&pair.0.text).is_none() => {
                seen.intern(&pair.0.text);
                record.push(pair);
            }
            _ => {
                seen = Names::default();
                seen.intern(&pair.0.text);
                records.push(vec![pair]);
            }
        }
    }
    records
}
