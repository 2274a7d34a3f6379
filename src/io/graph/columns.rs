//! Finding the header of a table of edges, and which column is which.

use super::Edges;
use crate::io::ReadError;
use crate::io::table::{
    Cell, Delimiter, LABEL_TITLES, MOST_TITLE_ROWS, Numerals, Rows, WEIGHT_TITLES,
};

/// Titles of the two ends that are seldom the names of vertices.
const ENDS: [(&str, &str); 10] = [
    ("from", "to"),
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("origin", "destination"),
    ("tail", "head"),
    ("parent", "child"),
    ("predecessor", "successor"),
];
/// Titles that vertices often have too.
const VERTEX_LIKE_ENDS: [(&str, &str); 4] =
    [("start", "end"), ("source", "sink"), ("u", "v"), ("1", "2")];

/// The positions of the columns that a header names.
#[derive(Clone, Copy, Debug)]
pub(super) struct Columns {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: Option<usize>,
    pub(super) weight: Option<usize>,
    /// The only other column, where none is titled as a label or a weight.
    pub(super) unnamed: Option<usize>,
    /// Gephi's column that says whether an edge is directed.
    pub(super) direction: Option<usize>,
    pub(super) width: usize,
}

impl Columns {
    fn titled(row: &[Cell<'_>]) -> Option<Self> {
        let titles: Vec<String> = row.iter().map(Cell::title).collect();
        let find = |word: &str| titles.iter().position(|title| title == word);
        let ends =
            |pairs: &[(&str, &str)]| pairs.iter().find_map(|&(from, to)| find(from).zip(find(to)));
        let label = LABEL_TITLES.into_iter().find_map(find);
        let weight = WEIGHT_TITLES.into_iter().find_map(find);
        let has_data = label.max(weight).is_some();
        let (from, to) = ends(&ENDS)
            .or_else(|| ends(&VERTEX_LIKE_ENDS).filter(|_| has_data))
            .or_else(|| (label.into_iter().chain(weight).min()? >= 2).then_some((0, 1)))?;
        let direction = find("type");
        let mut others = (0..row.len()).filter(|&at| {
            at != from && at != to && !titles[at].is_empty() && Some(at) != direction
        });
        let unnamed = others.next().filter(|_| !has_data && others.next().is_none());
        Some(Self { from, to, label, weight, unnamed, direction, width: row.len() })
    }
}

/// Whether the row names the two ends of an edge as a header does.
pub(in crate::io) fn is_header(row: &[Cell<'_>]) -> bool {
    let has_usual_ends =
        |columns: Columns| ENDS.iter().any(|(from, _)| *from == row[columns.from].title());
    Columns::titled(row).is_some_and(has_usual_ends)
}

/// Moves `rows` past the header and any title above it, if there is a header.
///
/// Titles can be names of vertices too, so what decides is whether the words recur as vertices.
pub(super) fn find_header<'a>(
    rows: &mut Rows<'a>,
    delimiter: Delimiter,
    edges: &Edges<'_>,
) -> Result<Option<(Columns, Vec<Cell<'a>>)>, ReadError> {
    let sample = rows.sample();
    let is_spaced = delimiter == Delimiter::Spaces;
    for (index, row) in sample.iter().enumerate().take(MOST_TITLE_ROWS) {
        let Some(columns) = Columns::titled(row) else { continue };
        let below = rows.after(row);
        let above: Vec<_> =
            sample[..index].iter().filter_map(|above| above.get(..2)).flatten().collect();
        let is_last = index + 1 == sample.len();
        let ends = [&row[columns.from], &row[columns.to]];
        let is_above = |end: &&Cell<'_>| above.iter().any(|word| word.text == end.text);
        let stands_apart = || !is_last && !ends.iter().any(is_above) && !recur(&ends, row, &below);
        let is_under_title = above.is_empty()
            || (is_header(row) && (stands_apart() || (!is_last && !recur(&above, row, &below))));
        let says_label =
            row.iter().any(|cell| ["label", "weight"].contains(&cell.title().as_str()));
        let has_data = says_label || (!is_spaced && columns.label.or(columns.weight).is_some());

        let is_taken = is_under_title
            && match (is_header(row), has_data) {
                (true, true) => true,
                (false, false) => false,
                (true, false) if !is_spaced && row.len() == 2 => {
                    if ends.iter().all(|&end| recur(&[end], row, &below)) {
                        let hint = "start the file with the header from,to, in place of this row or above it";
                        return Err(edges.error(
                            Cell::span_of(row),
                            "this row could be a header or an edge",
                            hint,
                        ));
                    }
                    true
                }
                _ => stands_apart(),
            };
        if is_taken {
            *rows = below;
            return Ok(Some((columns, row.clone())));
        }
    }
    if !is_spaced {
        refuse_unknown_header(rows, &sample, edges)?;
    }
    Ok(None)
}

/// Whether any of these words is a vertex in the rows below `header`.
fn recur(words: &[&Cell<'_>], header: &[Cell<'_>], below: &Rows<'_>) -> bool {
    let (mut below, mut row) = (below.clone(), Vec::new());
    while below.read(&mut row).unwrap_or(false) {
        let is_word = |cell: &Cell<'_>| {
            !cell.text.is_empty() && words.iter().any(|word| word.text == cell.text)
        };
        if row.iter().take(2).any(is_word) && !repeats(&row, header) {
            return true;
        }
    }
    false
}

/// Whether the row is the header again, as where two files were joined.
pub(super) fn repeats(row: &[Cell<'_>], header: &[Cell<'_>]) -> bool {
    row.iter().map(|cell| &cell.text).eq(header.iter().map(|cell| &cell.text))
}

/// A first row of words that touches no other edge is more likely a header in other words.
fn refuse_unknown_header(
    rows: &Rows<'_>,
    sample: &[Vec<Cell<'_>>],
    edges: &Edges<'_>,
) -> Result<(), ReadError> {
    let [first, _, ..] = sample else { return Ok(()) };
    let [from, to, ..] = first.as_slice() else { return Ok(()) };

    let is_word =
        |cell: &Cell<'_>| cell.text.chars().count() > 1 && !Numerals::is_number(&cell.text);
    if is_word(from) && is_word(to) && !recur(&[from, to], first, &rows.after(first)) {
        let message = "this row could be a header, or an edge that touches no other";
        return Err(edges.error(
            from.span.start..to.span.end,
            message,
            "give the file the header from,to,label",
        ));
    }
    Ok(())
}
