//! Where a matrix has its names and its entries, and whether a table is a matrix at all.

use rustc_hash::FxHashSet;

use super::entry::Entry;
use crate::io::ReadError;
use crate::io::graph::Edges;
use crate::io::graph::columns::titled_ends;
use crate::io::table::evidence::{are_distinct, counts, counts_from};
use crate::io::table::{Cell, Delimiter, Layout, Numerals, Rows};

/// How many rows are looked at to tell a matrix from other tables.
const SAMPLE_ROWS: usize = 200;
/// The most numbers in a row of a list of edges: an index, two ends and a weight.
const WIDEST_EDGE: usize = 4;

pub(super) struct Frame<'a> {
    /// Above the columns of entries.
    titles: Option<Vec<Cell<'a>>>,
    row_names: Option<Vec<Cell<'a>>>,
    has_empty_corner: bool,
    /// Whether a row of empty cells is that of a sink.
    has_empty_rows: bool,
    pub(super) body: Rows<'a>,
    height: usize,
    pub(super) width: usize,
}

impl<'a> Frame<'a> {
    /// The frame that the table's shape and first cells call for. Unless `is_stated`, a long and
    /// narrow table is given up early.
    pub(super) fn of(
        text: &'a str,
        delimiter: Delimiter,
        has_header: Option<bool>,
        is_stated: bool,
    ) -> Option<Self> {
        let (mut top, mut first) = (Rows::new(text, delimiter), Vec::new());
        // A lone cell is a title.
        let below = loop {
            let mut below = top.clone();
            if !below.read(&mut first).ok()? {
                return None;
            } else if first.len() > 1 {
                break below;
            }
            top = below;
        };
        let (mut reader, mut row) = (below.clone(), Vec::new());
        let (mut starts, mut widest) = (Vec::new(), 0);
        while reader.read(&mut row).ok()? {
            widest = widest.max(row.len());
            starts.push(row.swap_remove(0));
            if !is_stated && starts.len() > first.len().max(SAMPLE_ROWS) {
                return None;
            }
        }

        let (count, has_empty_corner) = (starts.len(), first[0].text.is_empty());
        let names: FxHashSet<&str> = Cell::texts(&starts).collect();
        let is_name = |cell: &Cell<'_>| names.contains(cell.text.as_ref());
        let is_word = |cell: &Cell<'_>| Entry::of(&cell.text, &Layout::new()) == Entry::Word;
        let names_match =
            names.len() == count && count + 1 == first.len() && first[1..].iter().all(is_name);
        let words_overlap = first[1..].iter().all(is_word) && first[1..].iter().any(is_name);
        let has_corner = has_header == Some(true) && count != first.len()
            || (has_empty_corner && !starts.iter().any(|start| start.text.is_empty()))
            || (names_match && (is_word(&first[0]) || first[1..].iter().any(is_word)))
            || (words_overlap && widest <= first.len());
        let frame =
            |titles: Option<&[Cell<'a>]>, row_names: Option<Vec<Cell<'a>>>, height: usize| Self {
                width: titles.map_or(height, <[_]>::len),
                body: if titles.is_some() { below.clone() } else { top.clone() },
                titles: titles.map(<[_]>::to_vec),
                row_names,
                has_empty_corner,
                has_empty_rows: false,
                height,
            };
        // Where empty cells are no edges, a sink's row is empty, and has not been counted.
        let (full_height, full_width) = match delimiter {
            Delimiter::Char(delimiter) if is_stated => {
                let lines = text[top.position()..].lines();
                let widths = lines.map(|line| line.split(char::from(delimiter)).count());
                widths
                    .filter(|&width| width > 1)
                    .fold((0, 0), |(rows, most), width| (rows + 1, width.max(most)))
            }
            _ => (0, 0),
        };
        let may_have_titles = has_header != Some(false);
        match (count + 1).checked_sub(first.len().max(widest)) {
            _ if may_have_titles && has_corner => {
                Some(frame(Some(&first[1..]), Some(starts.clone()), count))
            }
            _ if !first.iter().all(is_word)
                && full_height > count + 1
                && full_height == full_width =>
            {
                Some(Self { has_empty_rows: true, ..frame(None, None, full_height) })
            }
            // R leaves the corner out.
            Some(0)
                if may_have_titles
                    && widest == first.len() + 1
                    && delimiter == Delimiter::Spaces
                    || may_have_titles
                        && count == first.len()
                        && first.iter().all(is_name)
                        && first.iter().all(is_word) =>
            {
                Some(frame(Some(&first), Some(starts.clone()), count))
            }
            Some(0) => Some(frame(None, None, count + 1)),
            Some(1) if may_have_titles && count == first.len() => {
                Some(frame(Some(&first), None, count))
            }
            None if first.len().max(widest) == count + 2 => {
                let names = first[..1].iter().chain(&starts).cloned().collect();
                Some(frame(None, Some(names), count + 1))
            }
            _ => None,
        }
    }

    /// Calls `visit` with the number and the entries of each of the first rows.
    pub(super) fn each_row(
        &self,
        most: usize,
        mut visit: impl FnMut(usize, &[Cell<'a>]) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let (mut rows, mut row) = (self.body.clone(), Vec::new());
        for number in 0..most.min(self.height) {
            let is_empty_row = |line: &str| line.starts_with([',', ';', '\t', '|']);
            loop {
                let line = &rows.text()[rows.position()..];
                if !rows.read_line(&mut row)? {
                    return Ok(());
                } else if !row.is_empty() || (self.has_empty_rows && is_empty_row(line)) {
                    break;
                }
            }
            visit(number, &row[usize::from(self.row_names.is_some())..])?;
        }
        Ok(())
    }

    /// Whether nothing but a matrix looks like this.
    pub(super) fn is_convincing(&self) -> bool {
        let layout = Layout::new();
        let (mut has_words, mut has_loops, mut has_sink, mut is_full) = (false, false, false, true);
        let mut first_column = Vec::new();
        let surveyed = self.each_row(SAMPLE_ROWS, |row, cells| {
            let entries: Vec<Entry> =
                Cell::texts(cells).map(|text| Entry::of(text, &layout)).collect();
            has_words |= entries.contains(&Entry::Word);
            has_loops |= entries.get(row).is_some_and(|entry| entry.is_edge());
            has_sink |= !entries.iter().any(|entry| entry.is_edge());
            is_full &= entries.len() == self.width;
            first_column.extend(cells.first().map(|cell| cell.text.clone()));
            Ok(())
        });
        let is_indexed = counts(first_column.iter().map(AsRef::as_ref));
        let is_wide = self.width > WIDEST_EDGE || (self.width == WIDEST_EDGE && !is_indexed);
        let is_acyclic = !has_words && !has_loops && has_sink;
        let titles = self.titles.as_deref().map(|titles| Vec::from_iter(Cell::texts(titles)));
        let has_end_titles = titles.as_deref().is_some_and(|titles| titled_ends(titles).is_some());
        surveyed.is_ok()
            && self.width > 1
            && match (&titles, &self.row_names) {
                (Some(titles), Some(names)) => {
                    let names: FxHashSet<&str> = Cell::texts(names).collect();
                    let shared = titles.iter().filter(|title| names.contains(*title)).count();
                    let is_square = self.height == self.width;
                    // `,0,1,2` is also what pandas writes above a list of edges.
                    let may_list_edges =
                        self.width <= WIDEST_EDGE && counts_from(0, titles.iter().copied());
                    match is_square && shared == self.width {
                        true if self.has_empty_corner && !may_list_edges => true,
                        true => !has_words && !has_loops,
                        false if is_square && is_acyclic && (is_full || !has_end_titles) => true,
                        false if has_end_titles || has_words || may_list_edges && has_loops => {
                            false
                        }
                        false => {
                            shared > 0
                                && !titles.iter().any(|title| Numerals::is_number(title))
                                && (self.has_empty_corner || !is_full || self.width > 2)
                        }
                    }
                }
                (None, Some(_)) => {
                    self.width > 2 && is_full && !has_words && !has_loops && (has_sink || is_wide)
                }
                (Some(_), None) => {
                    is_full
                        && (is_acyclic || (is_wide && !has_words && !has_loops && !has_end_titles))
                }
                (None, None) => is_full && !has_words && (has_sink || is_wide),
            }
    }

    /// The vertex of each row, and that of each column. Without names they count from 1.
    pub(super) fn vertices(&self, edges: &Edges<'_>) -> Result<[Vec<String>; 2], ReadError> {
        // As pandas and R name what has no names: `0`, `1`, `V1` or `X1`.
        let is_numbered = |names: &[Cell<'_>]| {
            counts(Cell::texts(names).map(|name| name.trim_start_matches(['V', 'X'])))
        };
        let names = match (self.row_names.as_deref(), self.titles.as_deref()) {
            (None, None) => {
                return Ok([self.height, self.width]
                    .map(|count| (1..=count).map(|number| number.to_string()).collect()));
            }
            (Some(names), None) | (None, Some(names)) => [names, names],
            (Some(rows), Some(titles)) => {
                let known: FxHashSet<&str> = Cell::texts(rows).collect();
                let is_positional = rows.len() == titles.len()
                    && !Cell::texts(titles).all(|title| known.contains(title));
                let is_recased = |(row, title): (&Cell<'_>, &Cell<'_>)| {
                    row.text.to_lowercase() == title.text.to_lowercase()
                };
                match (is_numbered(rows), is_numbered(titles)) {
                    _ if is_positional && rows.iter().zip(titles).all(is_recased) => [rows, rows],
                    (_, true)
                        if is_positional
                            && (!is_numbered(rows)
                                || !Numerals::is_number(&titles[0].text)
                                || rows[0].text == "1") =>
                    {
                        [rows, rows]
                    }
                    (true, false) if is_positional => [titles, titles],
                    _ => [rows, titles],
                }
            }
        };
        if let Some(repeated) = names.iter().find(|names| !are_distinct(Cell::texts(names))) {
            let hint = "give each row and each column a name of its own";
            return Err(edges.error(
                repeated[0].span.clone(),
                "the matrix names a vertex twice",
                hint,
            ));
        }
        Ok(names.map(|names| Cell::texts(names).map(str::to_owned).collect()))
    }
}
