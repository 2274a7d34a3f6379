//! Edge lists, CSV and TSV: an edge to a row.

use super::columns::{Columns, find_header, repeats};
use super::{EdgeData, Edges, dictionary};
use crate::Limit;
use crate::io::ReadError;
use crate::io::table::{Cell, Delimiter, Numerals, Rows};

pub(super) fn read(edges: &mut Edges<'_>, delimiter: Delimiter) -> Result<(), ReadError> {
    let mut rows = Rows::new(edges.text, delimiter);
    let (columns, header) = find_header(&mut rows, delimiter, edges)?.unzip();
    let sample = rows.sample();
    let weights = sample.iter().flat_map(|row| match columns {
        Some(columns) => {
            columns.weight.or(columns.unnamed).and_then(|at| row.get(at..=at)).unwrap_or_default()
        }
        None => row.get(2..).unwrap_or_default(),
    });
    let numerals = Numerals::of(weights.map(|cell| cell.text.as_ref()), delimiter);
    let table = Table { numerals, delimiter };

    refuse_too_many(edges, &edges.text[rows.position()..], header.as_deref(), delimiter)?;
    let mut row = Vec::new();
    while rows.read(&mut row)? {
        if header.as_ref().is_some_and(|header| repeats(&row, header)) {
            continue;
        }
        let span = Cell::span_of(&row);
        if row.len() > 2
            && ["->", "→", "--"].contains(&row[1].text.as_ref())
            && row.remove(1).text == "--"
        {
            return Err(edges.undirected(span, "write each edge as `from to label`"));
        }
        let end = |position: usize| {
            row.get(position).map(|cell| cell.text.as_ref()).filter(|name| !name.is_empty())
        };
        let (from, to) = columns.map_or((0, 1), |columns| (columns.from, columns.to));
        let (Some(from), Some(to)) = (end(from), end(to)) else {
            let hint = "each row is `from to` or `from to label`; start a comment with `# `";
            return Err(edges.error(span, "an edge needs two ends", hint));
        };
        let data = match &columns {
            Some(columns) => table.titled_data(&row, columns, edges)?,
            None => table.untitled_data(&row[2..], edges)?,
        };
        edges.add(from, to, data, span)?;
    }
    Ok(())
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
    numerals: Numerals,
    delimiter: Delimiter,
}

impl Table {
    fn titled_data<'a>(
        &self,
        row: &'a [Cell<'_>],
        columns: &Columns,
        edges: &Edges<'_>,
    ) -> Result<EdgeData<'a>, ReadError> {
        if columns.width == 2 {
            return self.untitled_data(&row[2..], edges);
        }
        if let Some(extra) = row.get(columns.width) {
            return Err(self.surplus(extra, "this row has more cells than the header", edges));
        }
        let cell = |column: Option<usize>| row.get(column?).filter(|cell| !cell.text.is_empty());
        if let Some(direction) = cell(columns.direction).filter(|cell| cell.title() == "undirected")
        {
            return Err(edges.undirected(direction.span.clone(), "export it as a directed graph"));
        }
        if let Some(unnamed) = cell(columns.unnamed) {
            return self.untitled_data(std::slice::from_ref(unnamed), edges);
        }
        let weight =
            cell(columns.weight).map(|cell| self.numerals.require(cell, edges.text, edges.limits));
        Ok(EdgeData {
            label: cell(columns.label).map(|cell| cell.text.as_ref().into()),
            weight: weight.transpose()?,
        })
    }

    /// A label, a weight, or both in either order.
    fn untitled_data<'a>(
        &self,
        cells: &'a [Cell<'_>],
        edges: &Edges<'_>,
    ) -> Result<EdgeData<'a>, ReadError> {
        if let [only] = cells
            && dictionary::is_dictionary(only)
        {
            return dictionary::read(only, edges);
        }
        let mut data = EdgeData::default();
        for cell in cells.iter().filter(|cell| !cell.text.is_empty()) {
            // Spreadsheets quote numbers too, but in an edge list quotes make a label.
            let may_be_number = !(cell.is_quoted && self.delimiter == Delimiter::Spaces)
                && Numerals::is_number(&cell.text);
            let was_given = if may_be_number {
                data.weight
                    .replace(self.numerals.require(cell, edges.text, edges.limits)?)
                    .is_some()
            } else {
                data.label.replace(cell.text.as_ref().into()).is_some()
            };
            if was_given {
                return Err(self.surplus(
                    cell,
                    "an edge has at most one label and one weight",
                    edges,
                ));
            }
        }
        Ok(data)
    }

    fn surplus(&self, cell: &Cell<'_>, message: &str, edges: &Edges<'_>) -> ReadError {
        let hint = match self.delimiter {
            Delimiter::Spaces => {
                "put a name that has spaces in double quotes; start a comment with `#`"
            }
            Delimiter::Char(_) => {
                "quote a cell that holds the delimiter, and title the columns from, to, label and weight"
            }
        };
        edges.error(cell.span.clone(), message, hint)
    }
}
