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

    /// Whether the row has nothing but titles, and so could hardly be an edge.
    fn is_certain(&self, row: &[Cell<'_>]) -> bool {
        self.label.max(self.weight).is_some()
            && ENDS.iter().any(|(from, _)| *from == row[self.from].title())
    }
}

/// Whether the row names the two ends of an edge as a header does.
pub(in crate::io) fn is_header(row: &[Cell<'_>]) -> bool {
    Columns::titled(row)
        .is_some_and(|columns| ENDS.iter().any(|(from, _)| *from == row[columns.from].title()))
}

/// Moves `rows` past the header and any title above it, if there is a header.
pub(super) fn find_header<'a>(
    rows: &mut Rows<'a>,
    delimiter: Delimiter,
    edges: &Edges<'_>,
) -> Result<Option<(Columns, Vec<Cell<'a>>)>, ReadError> {
    let sample = rows.sample();
    let filled = |row: &[Cell<'_>]| row.iter().filter(|cell| !cell.text.is_empty()).count();
    for (index, row) in sample.iter().enumerate().take(MOST_TITLE_ROWS) {
        let Some(columns) = Columns::titled(row) else { continue };
        let mut below = rows.clone();
        below.resume_after(&row[row.len() - 1]);
        let is_titled_above = sample[..index].iter().all(|above| filled(above) < 2)
            || (is_header(row) && sample[..index].iter().all(|above| filled(above) != filled(row)));
        let has_rows_below = index + 1 < sample.len();
        // Between spaces, `a b cost` is an edge.
        let is_plausible = is_header(row)
            || delimiter != Delimiter::Spaces
            || row[2].title() == "label"
            || row[2].title() == "weight";
        let ends = [&row[columns.from], &row[columns.to]];
        if (columns.is_certain(row) && !recur(ends, row, below.clone()))
            || (is_titled_above
                && is_plausible
                && (has_rows_below || row.len() == 2)
                && !recur(ends, row, below.clone()))
        {
            *rows = below;
            return Ok(Some((columns, row.clone())));
        }
    }
    if delimiter != Delimiter::Spaces {
        refuse_unknown_header(rows, &sample, edges)?;
    }
    Ok(None)
}

/// Whether either of these cells of `header` is a vertex in the rows below it.
fn recur(ends: [&Cell<'_>; 2], header: &[Cell<'_>], mut below: Rows<'_>) -> bool {
    let mut row = Vec::new();
    while below.read(&mut row).unwrap_or(false) {
        let is_vertex = |cell: &Cell<'_>| ends.iter().any(|end| end.text == cell.text);
        if row.iter().take(2).any(is_vertex) && !repeats(&row, header) {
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
    let mut below = rows.clone();
    below.resume_after(&first[first.len() - 1]);
    let is_word =
        |cell: &Cell<'_>| cell.text.chars().count() > 1 && !Numerals::is_number(&cell.text);
    if is_word(from) && is_word(to) && !recur([from, to], first, below) {
        let message = "this row could be a header, or an edge that touches no other";
        return Err(edges.error(
            from.span.start..to.span.end,
            message,
            "give the file the header from,to,label",
        ));
    }
    Ok(())
}
