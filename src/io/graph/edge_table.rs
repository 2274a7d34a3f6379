//! Edge lists, CSV and TSV: an edge to a row.

use super::columns::{Ends, choose_ends};
use super::edges::Kind;
use super::header::{self, Header, repeats};
use super::{Edges, adjacency, arrow, dictionary, matrix};
use crate::Limit;
use crate::io::ReadError;
use crate::io::table::evidence::{numbers_the_columns, row_like_comment};
use crate::io::table::{Cell, Delimiter, Numerals, Rows};

pub(super) fn read(edges: &mut Edges<'_>, delimiter: Delimiter) -> Result<(), ReadError> {
    let layout = edges.layout();
    let states_columns =
        |roles: [&str; 2]| roles.iter().any(|role| layout.column_of(role).is_some());
    if delimiter != Delimiter::Spaces
        && !states_columns(["from", "to"])
        && matrix::is_one(edges.text)
    {
        return matrix::read(edges);
    }
    (edges.kind, edges.numerals) = (Kind::Table, Numerals::new(layout, delimiter));
    let mut rows = Rows::new(edges.text, delimiter);
    let header = match has_joined_ends(&rows.sample()) {
        true => None,
        false => header::find(&mut rows, edges)?,
    };
    let sample = rows.sample();
    if header.is_none() {
        adjacency::note_resemblance(&sample, edges);
    }
    let table = Table::new(header.as_ref(), &sample, delimiter, edges)?;
    if table.ends.0.min(table.ends.1) > 0 {
        edges.notes.extend(sample.first().and_then(|row| row_like_comment(&rows, row.len())));
    }

    let header = header.map(|header| header.row);
    refuse_too_many(edges, &edges.text[rows.position()..], header.as_deref(), delimiter)?;
    // A header of numbers could also be an edge.
    let header = header.filter(|header| !Cell::texts(header).all(Numerals::is_number));
    let mut row = Vec::new();
    while rows.read(&mut row)? {
        if !header.as_ref().is_some_and(|header| repeats(&row, header)) {
            table.read_row(&mut row, edges)?;
        }
    }
    Ok(())
}

/// Whether the rows start with cells such as `s->m`. Where a second cell is one too, they are names.
fn has_joined_ends(sample: &[Vec<Cell<'_>>]) -> bool {
    let is_joined = |row: &Vec<Cell<'_>>, at: usize| row.get(at).is_some_and(arrow::is_joined);
    sample.iter().any(|row| is_joined(row, 0))
        && sample
            .iter()
            .all(|row| !is_joined(row, 1) && (is_joined(row, 0) || arrow::is_apart(row)))
}

/// Counts the lines that can only be edges, which is far quicker than reading them and takes no memory.
fn refuse_too_many(
    edges: &Edges<'_>,
    body: &str,
    header: Option<&[Cell<'_>]>,
    delimiter: Delimiter,
) -> Result<(), ReadError> {
    let is_short = (body.len() / "a b\n".len()) as u64 <= edges.limits.get(Limit::Edges);
    let cells_may_span_lines = || delimiter != Delimiter::Spaces && body.contains('"');
    if is_short || cells_may_span_lines() {
        return Ok(());
    }
    let title = header.map(|header| header[0].text.as_bytes());
    let is_edge = |line: &&[u8]| {
        line.first().is_some_and(u8::is_ascii_alphanumeric)
            && !title.is_some_and(|title| line.starts_with(title))
    };
    let count = body.as_bytes().split(|&byte| byte == b'\n').filter(is_edge).count();
    Ok(edges.limits.check(Limit::Edges, count as u64)?)
}

struct Table {
    delimiter: Delimiter,
    ends: Ends,
    /// How many columns have titles. With none, what follows the ends is a label and a weight.
    titled: Option<usize>,
    /// Whether each row starts with a cell such as `s->m`.
    has_joined_ends: bool,
}

impl Table {
    fn new(
        header: Option<&Header<'_>>,
        sample: &[Vec<Cell<'_>>],
        delimiter: Delimiter,
        edges: &mut Edges<'_>,
    ) -> Result<Self, ReadError> {
        let layout = edges.layout();
        let is_stated = |roles: [&str; 2]| {
            roles.iter().any(|role| layout.column_of(role).is_some_and(|column| column != "none"))
        };
        let has_dictionaries =
            sample.iter().any(|row| row.last().is_some_and(dictionary::is_dictionary));
        let states_data = is_stated(["label", "weight"]) && !has_dictionaries;
        let widest = sample.iter().map(Vec::len).max().unwrap_or(0);
        let mut titles =
            header.map_or(Vec::new(), |header| Vec::from_iter(Cell::texts(&header.titles)));
        let is_numbered = header.is_some_and(|header| numbers_the_columns(&header.titles));
        let is_titled = titles.len() > 2
            && !is_numbered
            && !titles.iter().all(|title| Numerals::is_number(title));
        if !is_titled {
            titles.resize(widest.max(titles.len()), "");
        }
        let ends = match header {
            Some(header)
                if !is_stated(["from", "to"])
                    && Cell::texts(&header.titles)
                        .all(|title| title.is_empty() || Numerals::is_number(title)) =>
            {
                let first = usize::from(titles[0].is_empty());
                (first, first + 1)
            }
            _ => choose_ends(&titles, sample, edges)?,
        };
        // Under `,from,to` too, a further cell needs no title.
        let titled = (states_data
            || (is_titled && titles.iter().filter(|title| !title.is_empty()).count() > 2))
            .then_some(titles.len());
        titles
            .iter()
            .take(titled.unwrap_or(0))
            .for_each(|title| _ = edges.attributes.declare(title));
        Ok(Self { delimiter, ends, titled, has_joined_ends: has_joined_ends(sample) })
    }

    fn read_row(&self, row: &mut Vec<Cell<'_>>, edges: &mut Edges<'_>) -> Result<(), ReadError> {
        let span = Cell::span_of(row);
        if row.len() > 2 && row[1].text == "--" {
            return Err(edges.undirected(span, "write each edge as `from to label`"));
        }
        arrow::remove(row, self.has_joined_ends);
        let end =
            |at: usize| row.get(at).map(|cell| cell.text.as_ref()).filter(|name| !name.is_empty());
        let (Some(from), Some(to)) = (end(self.ends.0), end(self.ends.1)) else {
            let hint = "each row is `from to` or `from to label`; remove a row of totals or units, and start a comment with `# `";
            return Err(edges.error(span, "an edge needs two ends", hint));
        };
        edges.add(from, to, span)?;
        let Some(width) = self.titled else {
            return self.read_untitled(&row[self.ends.0.max(self.ends.1) + 1..], edges);
        };
        if let Some(extra) = row.get(width) {
            return Err(self.surplus(extra, "this row has more cells than the header", edges));
        }
        let mut data =
            row.iter().enumerate().filter(|&(at, _)| at != self.ends.0 && at != self.ends.1);
        data.try_for_each(|(at, cell)| edges.cell(at, cell))
    }

    /// A label, a weight, or both in either order.
    fn read_untitled(&self, cells: &[Cell<'_>], edges: &mut Edges<'_>) -> Result<(), ReadError> {
        let is_spaced = self.delimiter == Delimiter::Spaces;
        // Spreadsheets quote numbers too, but in an edge list quotes make a label.
        let is_weight =
            |cell: &Cell<'_>| !(cell.is_quoted && is_spaced) && Numerals::is_number(&cell.text);
        let is_one_formula =
            is_spaced && edges.options.has_formulas() && !cells.iter().any(|cell| cell.is_quoted);
        match cells {
            [only] if dictionary::is_dictionary(only) => return dictionary::read(only, edges),
            [name, weight]
                if name.text.chars().all(|c| c.is_alphanumeric() || c == '_')
                    && !is_weight(name)
                    && !weight.text.starts_with(['+', '-'])
                    && is_weight(weight) => {}
            [_, _, ..] if is_one_formula => {
                edges.label(&Cell::plain(edges.text, Cell::span_of(cells)));
                return Ok(());
            }
            _ => {}
        }
        for cell in cells.iter().filter(|cell| !cell.text.is_empty()) {
            if !edges.label_or_weight(cell, is_weight(cell)) {
                return Err(self.surplus(
                    cell,
                    "an edge has at most one label and one weight",
                    edges,
                ));
            }
        }
        Ok(())
    }

    fn surplus(&self, cell: &Cell<'_>, message: &str, edges: &Edges<'_>) -> ReadError {
        let hint = match self.delimiter {
            Delimiter::Spaces => {
                "put a name that has spaces in double quotes, or use `--labels formulas`, `--columns`, `--from adjlist` or `--from matrix`"
            }
            Delimiter::Char(_) => {
                "quote a cell that holds the delimiter; `--columns` says what each column holds, and `--from matrix` reads a matrix"
            }
        };
        edges.error(cell.span.clone(), message, hint)
    }
}
