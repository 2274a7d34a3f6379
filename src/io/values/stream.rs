//! The rows of a table of points, as they come.
//!
//! Results are matched to rows by their order, so no row may vanish: one that is empty is an error,
//! unless nothing follows it.

use std::io::Read;

use super::chunks::Chunks;
use super::header::Header;
use crate::io::table::{Cell, Delimiter, Numerals, Rows};
use crate::io::{Note, ReadError};
use crate::{Limit, Limits};

/// A quoted cell may hold line breaks, but one longer than this has lost its closing quote.
const LONGEST_QUOTED_CELL: usize = 1 << 20;
/// How many rows must each follow a blank line for those lines to be mere spacing.
const SPACED_ROWS: usize = 8;
/// How many bytes are searched for a number that shows the decimal mark.
const LOOK_AHEAD: usize = 1 << 24;

/// The part of a file at hand.
pub(super) struct Window<R> {
    chunks: Chunks<R>,
    pub(super) limits: Limits,
    pub(super) text: String,
    pub(super) lines_before: usize,
}

impl<R: Read> Window<R> {
    pub(super) fn new(source: R, limits: &Limits) -> Result<Self, ReadError> {
        let mut chunks = Chunks::new(source)?;
        let text = chunks.next(limits)?;
        Ok(Self { chunks, limits: limits.clone(), text, lines_before: 0 })
    }

    /// Adds more text. False if there is no more.
    pub(super) fn extend(&mut self) -> Result<bool, ReadError> {
        let more = self
            .chunks
            .next(&self.limits)
            .map_err(|error| error.after_lines(self.line_at(self.text.len()) - 1))?;
        self.text.push_str(&more);
        Ok(!more.is_empty())
    }

    /// [`Self::extend`], for text that is all to be kept.
    pub(super) fn extend_within_limit(&mut self) -> Result<bool, ReadError> {
        let has_more = self.extend()?;
        self.limits.check(Limit::FileBytes, self.text.len() as u64)?;
        Ok(has_more)
    }

    /// Drops the text before `consumed` and adds more. False if there is no more, or none can help.
    fn refill(&mut self, consumed: usize) -> Result<bool, ReadError> {
        self.lines_before = self.line_at(consumed) - 1;
        self.text.drain(..consumed);
        Ok(self.text.len() <= LONGEST_QUOTED_CELL && self.extend()?)
    }

    /// Counted from 1.
    pub(super) fn line_at(&self, position: usize) -> usize {
        self.lines_before + self.text[..position.min(self.text.len())].matches('\n').count() + 1
    }
}

/// How far a table has been read.
pub(super) struct Cursor {
    pub(super) delimiter: Delimiter,
    pub(super) position: usize,
    /// The error for an empty row since the last point, which waits to see if another point follows.
    gap: Option<Gap>,
    /// Whether a blank line follows the header and the first rows, and so presumably every row.
    is_double_spaced: bool,
    has_noted_comment: bool,
}

struct Gap {
    error: ReadError,
    /// It is more than a blank line.
    has_cells: bool,
}

impl Cursor {
    pub(super) fn new(rows: &Rows<'_>) -> Self {
        let (delimiter, position) = (rows.delimiter(), rows.position());
        let mut every_other = rows.text()[position..].lines().step_by(2).take(SPACED_ROWS);
        let is_double_spaced = every_other.all(|line| line.trim().is_empty());
        Self { delimiter, position, gap: None, is_double_spaced, has_noted_comment: false }
    }

    pub(super) fn has_gap(&self) -> bool {
        self.gap.is_some()
    }

    /// Moves to the start of the next point's row. False at the end.
    pub(super) fn seek<R: Read>(
        &mut self,
        window: &mut Window<R>,
        header: &Header,
        notes: &mut Vec<Note>,
    ) -> Result<bool, ReadError> {
        loop {
            let (mut rows, mut row) =
                (Rows::resumed(&window.text, self.delimiter, self.position), Vec::new());
            let fault = match rows.read_line(&mut row) {
                Ok(true) if self.is_point(&row, &rows, window, header, notes) => {
                    return self.gap.take().map_or(Ok(true), |gap| Err(gap.error));
                }
                Ok(true) => {
                    self.position = rows.position();
                    continue;
                }
                Ok(false) => None,
                Err(error) => Some(error.after_lines(window.lines_before)),
            };
            if !window.refill(std::mem::take(&mut self.position))? {
                let gap = self.gap.take().filter(|gap| gap.has_cells);
                notes.extend(gap.and_then(|gap| gap.error.place().map(|place| place.line())).map(
                    |line| {
                        Note::new(format_args!(
                            "the rows from line {line} on are empty, and have no results"
                        ))
                    },
                ));
                return fault.map_or(Ok(false), Err);
            }
        }
    }

    /// Whether the line just read is a point. An empty one is remembered.
    fn is_point<R: Read>(
        &mut self,
        row: &[Cell<'_>],
        rows: &Rows<'_>,
        window: &Window<R>,
        header: &Header,
        notes: &mut Vec<Note>,
    ) -> bool {
        if !row.is_empty() {
            return !header.is_repeated_by(row);
        }
        let line = window.text[self.position..rows.position()].trim_end_matches('\n');
        if rows.is_comment_at(self.position) {
            let is_full = |row: &Vec<Cell<'_>>| {
                row.len() == header.slots.len()
                    && header.used(row).all(|(_, cell)| {
                        Numerals::is_amount(cell.text.trim_start_matches(['#', ' ']))
                    })
            };
            let is_like_a_row = rows.uncommented(self.position).is_some_and(|row| is_full(&row));
            // An identifier may start with `#`, and a number may not.
            let is_point = is_like_a_row && header.slots[0].is_none();
            if is_like_a_row && !std::mem::replace(&mut self.has_noted_comment, true) {
                let reading = if is_point { "read as a point" } else { "skipped as a comment" };
                let line = window.line_at(self.position);
                notes.push(Note::new(format_args!(
                    "line {line} starts with `#`, and it and any like it are {reading}"
                )));
            }
            return is_point;
        }
        let has_cells = line.contains(|c: char| {
            !c.is_whitespace() || self.delimiter == Delimiter::Char(b'\t') && c == '\t'
        });
        let is_one_empty_cell = header.slots.len() == 1 && !self.is_double_spaced;
        if self.gap.is_none() && (has_cells || is_one_empty_cell) {
            let error = ReadError::new("this row is empty, so its point has no value")
                .at(&window.text, self.position..self.position + line.len())
                .with_hint("fill it in, or remove the row");
            self.gap = Some(Gap { error: error.after_lines(window.lines_before), has_cells });
        }
        false
    }

    /// The row that [`Self::seek`] has found, and where the next starts.
    pub(super) fn row<'a>(&self, text: &'a str) -> Result<(Vec<Cell<'a>>, usize), ReadError> {
        let (mut rows, mut row) = (Rows::resumed(text, self.delimiter, self.position), Vec::new());
        rows.read_line(&mut row)?;
        if row.is_empty() {
            row = rows.uncommented(self.position).unwrap_or_default();
        }
        Ok((row, rows.position()))
    }

    /// Shows `numerals` the rows to come, until one settles the decimal mark.
    pub(super) fn look_ahead<R: Read>(
        &self,
        window: &mut Window<R>,
        header: &Header,
        numerals: &mut Numerals,
    ) -> Result<(), ReadError> {
        let most = LOOK_AHEAD
            .min(usize::try_from(window.limits.get(Limit::FileBytes)).unwrap_or(usize::MAX));
        let mut position = self.position;
        loop {
            let (mut rows, mut row) =
                (Rows::resumed(&window.text, self.delimiter, position), Vec::new());
            while !numerals.is_settled() && rows.read(&mut row).unwrap_or(false) {
                position = rows.position();
                row.iter()
                    .filter(|cell| Numerals::is_amount(&cell.text))
                    .take(header.slots.len())
                    .for_each(|cell| numerals.observe(cell));
            }
            if numerals.is_settled() || window.text.len() > most || !window.extend()? {
                return Ok(());
            }
        }
    }
}
