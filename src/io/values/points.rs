//! Many points, one at a time.

use std::io::Read;

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::chunks::Chunks;
use super::header::Header;
use super::{Pair, assignments, distinct, json, value};
use crate::expr::Names;
use crate::io::error::abridged;
use crate::io::table::{Cell, Delimiter, MOST_TITLE_ROWS, Numerals, Rows};
use crate::io::{ReadError, Span};
use crate::{Limit, Limits};

/// A reader of points: a table with a column for each variable, of any length and in bounded memory.
///
/// JSON (a list of objects, an object of lists, or JSON Lines) and `name = value` lines, where a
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
    chunks: Chunks<R>,
    limits: Limits,
    header: Header,
    numerals: Numerals,
    layout: Layout,
    /// The part of the file at hand, and how many lines came before it.
    text: String,
    lines_before: usize,
    /// Where in `text` the last point starts.
    last_start: usize,
}

enum Layout {
    Table {
        delimiter: Delimiter,
        position: usize,
    },
    /// For each point, where each variable's value stands.
    Records(std::vec::IntoIter<Vec<Span>>),
}

/// A quoted cell may hold line breaks, but one longer than this has lost its closing quote.
const LONGEST_QUOTED_CELL: usize = 1 << 20;

impl<R: Read> Points<R> {
    /// Reads up to the first point. A column belongs to the variable of that name, or else to the only
    /// one that differs from it in letter case alone. Other columns are passed over.
    pub fn new<'a>(
        source: R,
        variables: impl IntoIterator<Item = &'a str>,
        limits: &Limits,
    ) -> Result<Self, ReadError> {
        let names = distinct(variables);
        let mut chunks = Chunks::new(source)?;
        let mut text = chunks.next(limits)?;
        let mut extend = |text: &mut String| {
            let more = chunks.next(limits)?;
            limits.check(Limit::FileBytes, (text.len() + more.len()) as u64)?;
            text.push_str(&more);
            Ok::<_, ReadError>(!more.is_empty())
        };
        while text.lines().nth(MOST_TITLE_ROWS).is_none() && extend(&mut text)? {}

        let (header, numerals, layout) = if json::is_json(&text) || assignments::is_list(&text) {
            while extend(&mut text)? {}
            read_records(&text, &names)?
        } else {
            let (header, delimiter, rows) = Header::find(&text, &names)?;
            let sample = rows.sample();
            let cells =
                sample.iter().flat_map(|row| header.used(row)).map(|(_, cell)| cell.text.as_ref());
            let numerals = Numerals::of(cells, delimiter);
            (header, numerals, Layout::Table { delimiter, position: rows.position() })
        };
        Ok(Self {
            chunks,
            limits: limits.clone(),
            header,
            numerals,
            layout,
            text,
            lines_before: 0,
            last_start: 0,
        })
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
        self.lines_before + line_breaks(&self.text[..self.last_start]) + 1
    }

    /// Reads the next point, rounded, into a slice as long as [`variables`](Self::variables). False at the end.
    pub fn read_f64(&mut self, point: &mut [f64]) -> Result<bool, ReadError> {
        if self.read_plain_row(point).is_some() {
            return Ok(true);
        }
        self.read(point, |cell, text, numerals, limits| {
            match numerals.plain(&cell.text).ok().and_then(|plain| plain.parse().ok()) {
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
        let Layout::Table { delimiter: Delimiter::Char(delimiter), position } = &mut self.layout
        else {
            return None;
        };
        let mut rest = Some(&self.text[*position..])
            .filter(|rest| self.numerals.trusts_points() && !rest.starts_with('#'))?;
        for (column, slot) in self.header.slots.iter().enumerate() {
            let end = rest.bytes().position(|byte| byte == *delimiter || byte == b'\n')?;
            let is_last = column + 1 == self.header.slots.len();
            if is_last != (rest.as_bytes()[end] == b'\n') {
                return None;
            }
            match slot {
                Some(slot) => *point.get_mut(*slot)? = rest[..end].parse().ok()?,
                None if rest[..end].contains('"') || point.is_empty() => return None,
                None => {}
            }
            rest = &rest[end + 1..];
        }
        self.last_start = std::mem::replace(position, self.text.len() - rest.len());
        Some(())
    }

    fn read<T>(
        &mut self,
        point: &mut [T],
        convert: impl Fn(&Cell<'_>, &str, Numerals, &Limits) -> Result<T, ReadError>,
    ) -> Result<bool, ReadError> {
        if point.len() != self.header.variables.len() {
            return Err(ReadError::new(
                "a point needs one place for each variable that has a column",
            ));
        }
        loop {
            let (text, lines_before) = (self.text.as_str(), self.lines_before);
            let convert = |cell: &Cell<'_>| {
                convert(cell, text, self.numerals, &self.limits)
                    .map_err(|error| error.after_lines(lines_before))
            };
            let (delimiter, position) = match &mut self.layout {
                Layout::Table { delimiter, position } => (*delimiter, position),
                Layout::Records(records) => {
                    let Some(spans) = records.next() else { return Ok(false) };
                    self.last_start = spans.iter().map(|span| span.start).min().unwrap_or(0);
                    for (coordinate, span) in point.iter_mut().zip(spans) {
                        *coordinate = convert(&Cell {
                            text: text[span.clone()].trim_matches('"').into(),
                            span,
                            is_quoted: false,
                        })?;
                    }
                    return Ok(true);
                }
            };
            let (mut rows, mut row) = (Rows::resumed(text, delimiter, *position), Vec::new());
            let fault = match rows.read(&mut row) {
                Ok(true) => {
                    (*position, self.last_start) = (rows.position(), row[0].span.start);
                    if self.header.is_repeated_by(&row) {
                        continue;
                    }
                    self.header
                        .check_width(&row, text)
                        .map_err(|error| error.after_lines(lines_before))?;
                    for (slot, cell) in self.header.used(&row) {
                        point[slot] = convert(cell)?;
                    }
                    return Ok(true);
                }
                Ok(false) => {
                    *position = text.len();
                    None
                }
                Err(error) => Some(error.after_lines(lines_before)),
            };
            let consumed = std::mem::take(position);
            if !self.refill(consumed)? {
                return fault.map_or(Ok(false), Err);
            }
        }
    }

    /// Drops the text before `consumed` and adds more. False if there is no more, or none can help.
    fn refill(&mut self, consumed: usize) -> Result<bool, ReadError> {
        self.lines_before += line_breaks(&self.text[..consumed]);
        self.text.drain(..consumed);
        self.last_start = 0;
        if self.text.len() > LONGEST_QUOTED_CELL {
            return Ok(false);
        }
        let lines = self.lines_before + line_breaks(&self.text);
        let more = self.chunks.next(&self.limits).map_err(|error| error.after_lines(lines))?;
        self.text.push_str(&more);
        Ok(!more.is_empty())
    }
}

fn line_breaks(text: &str) -> usize {
    text.matches('\n').count()
}

/// Reads JSON or assignments whole. The first record's names are the header.
fn read_records(text: &str, variables: &Names) -> Result<(Header, Numerals, Layout), ReadError> {
    let records = if json::is_json(text) {
        json::records(text)?
    } else {
        split_at_returns(assignments::read(text)?)
    };
    let titles: Vec<_> =
        records.first().into_iter().flatten().map(|(name, _)| name.clone()).collect();
    let header = Header::new(&titles, variables, text)?;
    let mut columns = Names::default();
    let slots: Vec<usize> =
        header.used(&titles).map(|(slot, title)| (columns.intern(&title.text), slot).1).collect();

    let spans = |record: &Vec<Pair<'_>>| {
        let mut spans = vec![None; slots.len()];
        for (name, value) in record {
            if let Some(column) = columns.find(&name.text)
                && spans[slots[column.index()]].replace(value.span.clone()).is_some()
            {
                return Err(ReadError::new("this point already has a value of this name")
                    .at(text, name.span.clone())
                    .with_hint("remove one of the two"));
            }
        }
        let missing = |variable: &String| {
            let start = record.first().map_or(0..0, |(name, _)| name.span.clone());
            ReadError::new(format!("this point has no value for `{}`", abridged(variable)))
                .at(text, start)
                .with_hint("give every point the names that the first has")
        };
        spans
            .into_iter()
            .zip(&header.variables)
            .map(|(span, variable)| span.ok_or_else(|| missing(variable)))
            .collect()
    };
    let points: Vec<Vec<Span>> = records.iter().map(spans).collect::<Result<_, _>>()?;
    let numerals = Numerals::of(
        records.iter().flatten().map(|(_, value)| value.text.as_ref()),
        Delimiter::Spaces,
    );
    Ok((header, numerals, Layout::Records(points.into_iter())))
}

fn split_at_returns(pairs: Vec<Pair<'_>>) -> Vec<Vec<Pair<'_>>> {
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
