//! Finding the header of a table of edges.
//!
//! Titles can be names of vertices too. What decides is whether a row's words recur as vertices,
//! and whether it has words where all the rows below have numbers.

use rustc_hash::FxHashSet;

use super::Edges;
use super::columns::{Ends, Wording, is_data_title, is_only_a_key, likeliest_ends, titled_ends};
use crate::io::ReadError;
use crate::io::table::evidence::{
    RowNames, are_numbers, column, commented_header, numbers_the_columns,
};
use crate::io::table::{Cell, Delimiter, Layout, MOST_TITLE_ROWS, Numerals, Rows};

type Row<'a> = Vec<Cell<'a>>;

pub(super) struct Header<'a> {
    /// One for each column.
    pub(super) titles: Row<'a>,
    /// The row as it is written.
    pub(super) row: Row<'a>,
}

const AS_EDGE: &str = "`--no-header` reads it as an edge";
const AS_HEADER: &str = "`--header` skips it";

/// Moves `rows` past the header and any title above it, or past a first line of counts.
pub(super) fn find<'a>(
    rows: &mut Rows<'a>,
    edges: &mut Edges<'_>,
) -> Result<Option<Header<'a>>, ReadError> {
    let (sample, layout) = (rows.sample(), edges.layout());
    if sample.is_empty() || layout.has_header == Some(false) {
        return Ok(None);
    }
    let candidates =
        (0..sample.len().min(MOST_TITLE_ROWS)).map(|index| Candidate::new(&sample, index, rows));
    let candidates: Vec<Candidate<'_, '_>> = candidates.collect();
    let wanted = layout.titles_of(&["from", "to", "label", "weight"]);
    let mut found =
        candidates.iter().find(|candidate| !wanted.is_empty() && candidate.has_titles(&wanted));
    for candidate in &candidates {
        if found.is_none() && candidate.is_titled(edges)? {
            found = Some(candidate);
        }
    }
    let first = &candidates[0];
    if found.is_none() && layout.has_header.is_none() {
        if let Some(titles) = commented(rows, &sample[0], &wanted, edges) {
            return Ok(Some(Header { row: titles.clone(), titles }));
        }
        if let Some(below) = below_counts(&sample, rows, edges) {
            *rows = below;
            return Ok(None);
        }
        if !first.is_header_by_contrast(edges)? {
            return Ok(None);
        }
    }
    let header = found.unwrap_or(first);
    if header.row_names == RowNames::Possible && layout.column_of("from").is_none() {
        edges.notes.push(RowNames::note());
    }
    *rows = header.below.clone();
    Ok(Some(Header { titles: header.titles.clone(), row: header.row.to_vec() }))
}

/// A row near the top, with what it would mean as the header.
struct Candidate<'a, 's> {
    row: &'s [Cell<'a>],
    above: &'s [Row<'a>],
    sample_below: &'s [Row<'a>],
    below: Rows<'a>,
    row_names: RowNames,
    titles: Row<'a>,
    ends: Ends,
    wording: Option<Wording>,
}

impl<'a, 's> Candidate<'a, 's> {
    fn new(sample: &'s [Row<'a>], index: usize, rows: &Rows<'a>) -> Self {
        let (row, sample_below) = (&sample[index], &sample[index + 1..]);
        // Below `from to`, a third cell is more often a label or a weight.
        let row_names = match RowNames::of(row, sample_below) {
            _ if row.len() < 2 => RowNames::Absent,
            RowNames::Possible if row.len() == 2 && !is_only_a_key(sample_below, [0, 1, 2]) => {
                RowNames::Absent
            }
            // Where every cell is in quotes, they say nothing.
            RowNames::Certain
                if row.len() == 2
                    && !is_only_a_key(sample_below, [0, 1, 2])
                    && !column(sample_below, 0).all(Numerals::is_number) =>
            {
                RowNames::Absent
            }
            other => other,
        };
        let titles =
            if row_names == RowNames::Absent { row.clone() } else { RowNames::titled(row) };
        let texts = Vec::from_iter(Cell::texts(&titles));
        let (ends, wording) = titled_ends(&texts).unzip();
        let ends = ends.unwrap_or_else(|| likeliest_ends(&texts, sample_below));
        Self {
            row,
            above: &sample[..index],
            sample_below,
            below: rows.after(row),
            row_names,
            titles,
            ends,
            wording,
        }
    }

    fn is_spaced(&self) -> bool {
        self.below.delimiter() == Delimiter::Spaces
    }

    fn has_titles(&self, wanted: &[&str]) -> bool {
        let titles = Vec::from_iter(Cell::texts(self.row));
        wanted.iter().all(|title| Layout::position(title, &titles).is_some())
    }

    fn end_titles(&self) -> Vec<&str> {
        let cells = [self.ends.0, self.ends.1].into_iter().filter_map(|at| self.titles.get(at));
        cells.map(|cell| cell.text.as_ref()).collect()
    }

    /// The words that would be vertices if the rows above were edges.
    fn words_above(&self) -> Vec<&str> {
        self.above.iter().filter_map(|row| row.get(..2)).flat_map(Cell::texts).collect()
    }

    /// Whether any of these words is a vertex in the rows below.
    fn recur(&self, words: &[&str]) -> bool {
        let (mut below, mut row) = (self.below.clone(), Vec::new());
        while below.read(&mut row).unwrap_or(false) {
            let ends = [self.ends.0, self.ends.1].into_iter().filter_map(|at| row.get(at));
            let mut ends = ends.map(|cell| cell.text.as_ref()).filter(|end| !end.is_empty());
            if ends.any(|end| words.contains(&end)) && !repeats(&row, self.row) {
                return true;
            }
        }
        false
    }

    /// Whether, as an edge, this row would touch no other.
    fn stands_apart(&self) -> bool {
        let (ends, above) = (self.end_titles(), self.words_above());
        !self.sample_below.is_empty()
            && !ends.iter().any(|end| above.contains(end))
            && !self.recur(&ends)
    }

    /// Whether the row is a header by the words in it.
    fn is_titled(&self, edges: &Edges<'_>) -> Result<bool, ReadError> {
        let data = || {
            self.titles.iter().enumerate().filter(|&(at, _)| at != self.ends.0 && at != self.ends.1)
        };
        let says_label =
            data().any(|(_, cell)| ["label", "weight"].contains(&cell.title().as_str()));
        let has_data =
            says_label || (!self.is_spaced() && data().any(|(_, cell)| is_data_title(&cell.text)));
        let next_is_alike = self
            .sample_below
            .first()
            .is_some_and(|next| titled_ends(&Vec::from_iter(Cell::texts(next))).is_some());
        let names_ends = match self.wording {
            Some(Wording::Usual) => true,
            Some(Wording::Longer) => has_data || !next_is_alike,
            _ => false,
        };
        if !(names_ends || has_data) {
            return Ok(false);
        }
        let above = self.words_above();
        let is_under_title = above.is_empty()
            || ((names_ends
                || self.titles.len() > 2
                    && self.above.iter().all(|row| row.len() < 3)
                    && self.has_contrast())
                && (self.stands_apart() || (!self.sample_below.is_empty() && !self.recur(&above))));
        Ok(is_under_title
            && match self.wording {
                _ if names_ends && has_data => true,
                Some(Wording::Usual) if !self.is_spaced() && self.row.len() == 2 => {
                    let is_doubtful = self.end_titles().into_iter().all(|end| self.recur(&[end]));
                    if is_doubtful && edges.layout().has_header.is_none() {
                        return Err(self.doubt("this row could be a header or an edge", edges));
                    }
                    true
                }
                _ => (says_label && self.has_contrast()) || self.stands_apart(),
            })
    }

    /// Whether a word stands above a column of numbers.
    fn has_contrast(&self) -> bool {
        (0..self.titles.len()).any(|at| self.contrasts(at))
    }

    fn contrasts(&self, at: usize) -> bool {
        let is_word = |cell: &Cell<'_>| !cell.text.is_empty() && !Numerals::is_number(&cell.text);
        self.titles.get(at).is_some_and(is_word) && are_numbers(column(self.sample_below, at))
    }

    /// Whether the first row, whose words say nothing, differs from the rest as a header would.
    fn is_header_by_contrast(&self, edges: &mut Edges<'_>) -> Result<bool, ReadError> {
        let is_sure = self.row_names == RowNames::Certain
            || (self.row.len() > 2 && self.row[0].text.is_empty());
        if is_sure || self.row.len() < 2 || self.sample_below.is_empty() {
            return Ok(is_sure);
        }
        if numbers_the_columns(self.row) {
            return Ok(self.is_pandas_header(edges));
        }
        if Cell::texts(self.row).any(Numerals::is_number) || !self.stands_apart() {
            return Ok(false);
        }
        let is_known = self.wording.is_some();
        let are_long =
            !self.is_spaced() && self.end_titles().iter().all(|end| end.chars().count() > 1);
        let has_rows = self.sample_below.len() > 1;
        let is_header = (is_known && (!self.is_spaced() || self.row_names != RowNames::Absent))
            || (self.contrasts(self.ends.0) && self.contrasts(self.ends.1))
            || (self.has_contrast() && (has_rows || are_long));
        match is_header {
            true if is_known && self.has_contrast() => {}
            true => edges.note("the first row is taken for a header", AS_EDGE),
            false if are_long => {
                return Err(self
                    .doubt("this row could be a header, or an edge that touches no other", edges));
            }
            false if has_rows => edges
                .note("the first row is read as an edge, though it touches no other", AS_HEADER),
            false => {}
        }
        Ok(is_header)
    }

    /// `0,1,2` is the header that pandas makes up, or an edge from 0 to 1.
    fn is_pandas_header(&self, edges: &mut Edges<'_>) -> bool {
        let is_repeated =
            self.sample_below.iter().any(|row| Cell::texts(row).take(2).eq(["0", "1"]));
        let unlike =
            |at: usize| column(self.sample_below, at).all(|cell| cell.parse::<i64>().is_err());
        let is_first = self.row[0].span.start == 0;
        let is_full = self.sample_below.iter().all(|row| row.len() == self.row.len());
        // pandas writes every float with a point, while a list of edges may have `2` beside `2.5`.
        let is_header = unlike(0) && unlike(1)
            || !self.is_spaced()
                && (is_repeated
                    || self.stands_apart()
                    || self.row.len() > 3
                    || (self.row.len() == 3 && is_first && is_full && unlike(2)));
        let shown = Cell::texts(self.row).take(3).collect::<Vec<_>>().join(",");
        if is_header {
            edges.note(
                format_args!(
                    "the first row, `{shown}`, is taken for a header that numbers the columns"
                ),
                AS_EDGE,
            );
        } else if (!self.is_spaced() || is_repeated) && is_first {
            edges.note(format_args!("the first row, `{shown}`, is read as an edge, though pandas writes such a header"), AS_HEADER);
        }
        is_header
    }

    fn doubt(&self, message: &str, edges: &Edges<'_>) -> ReadError {
        edges.error(Cell::span_of(self.row), message, "`--header` or `--no-header` settles it")
    }
}

/// Whether the row is the header again, as where two files were joined.
pub(super) fn repeats(row: &[Cell<'_>], header: &[Cell<'_>]) -> bool {
    Cell::texts(row).eq(Cell::texts(header))
}

/// A header in a comment, if it has the titles that are wanted or puts the ends in unusual places.
fn commented<'a>(
    rows: &Rows<'a>,
    first: &[Cell<'_>],
    wanted: &[&str],
    edges: &mut Edges<'_>,
) -> Option<Row<'a>> {
    let header = commented_header(rows.text(), first)?;
    let titles = Vec::from_iter(Cell::texts(&header));
    if !wanted.is_empty() {
        return wanted
            .iter()
            .all(|title| Layout::position(title, &titles).is_some())
            .then_some(header);
    }
    let (ends, wording) = titled_ends(&titles)?;
    // In `# from s to t`, the words are prose.
    let is_title =
        |(at, title): (usize, &&str)| at == ends.0 || at == ends.1 || title.chars().count() > 1;
    let is_header =
        ends != (0, 1) && wording == Wording::Usual && titles.iter().enumerate().all(is_title);
    if is_header {
        edges.note(
            "the comment above the first row is taken for a header",
            "`--no-header` ignores it",
        );
    }
    is_header.then_some(header)
}

/// The rows below a start such as `4 5`, which counts the vertices and the edges that follow.
fn below_counts<'a>(
    sample: &[Row<'a>],
    rows: &Rows<'a>,
    edges: &mut Edges<'_>,
) -> Option<Rows<'a>> {
    let lines = sample.iter().take(2).take_while(|row| row.len() == 1).count().max(1);
    let counts = sample[..lines].iter().flatten().map(|cell| cell.text.parse::<usize>().ok());
    let (vertex_count, edge_count) = match counts.collect::<Option<Vec<_>>>()?[..] {
        [only] => (only, None),
        [vertices, edges] => (vertices, Some(edges)),
        [rows, columns, entries] if rows == columns => (rows, Some(entries)),
        _ => return None,
    };
    let below = rows.after(&sample[lines - 1]);
    let (mut reader, mut row, mut count) = (below.clone(), Vec::new(), 0);
    let (mut tails, mut heads) = (FxHashSet::default(), FxHashSet::default());
    while reader.read(&mut row).ok()? {
        count += 1;
        let [from, to, ..] = &row[..] else { return None };
        if edge_count.is_some_and(|most| count > most) {
            return None;
        }
        tails.insert(from.text.clone());
        heads.insert(to.text.clone());
    }
    let vertices = tails.union(&heads).count();
    let fits = match edge_count {
        Some(edge_count) => edge_count == count && vertices <= vertex_count,
        None => vertex_count == count || vertices <= vertex_count,
    };
    if !fits || count == 0 {
        return None;
    }
    if let [from, to] = &sample[0][..]
        && sample[1].len() == 2
    {
        // `3 2` above `2 1` and `1 0` starts a chain. Counts would seldom be so large, or fit so well.
        let is_new = !tails.contains(&from.text) && !heads.contains(&from.text);
        let leads_in = is_new && tails.contains(&to.text) && !heads.contains(&to.text);
        if leads_in
            || (vertices < vertex_count
                && (!is_new || tails.contains(&to.text) || heads.contains(&to.text)))
        {
            edges.note(
                "the first line is read as an edge, though it could count the vertices and edges",
                AS_HEADER,
            );
            return None;
        }
    }
    edges.note("the first line is taken to count the vertices and edges", AS_EDGE);
    Some(below)
}
