//! Matrix Market, as SciPy, R's Matrix package and the SuiteSparse collection write it.

use super::{Edges, matrix};
use crate::io::ReadError;
use crate::io::table::{Cell, Delimiter, Rows};

const BANNER: &str = "%%matrixmarket";

pub(in crate::io) fn starts(text: &str) -> bool {
    text.trim_start().get(..BANNER.len()).is_some_and(|start| start.eq_ignore_ascii_case(BANNER))
}

/// What the first line says of the entries.
struct Banner {
    /// Every entry is listed, column by column.
    is_dense: bool,
    /// The entries are places alone.
    is_pattern: bool,
}

impl Banner {
    fn read(edges: &Edges<'_>) -> Result<Self, ReadError> {
        let line = edges.text.trim_start().lines().next().unwrap_or_default();
        let start = edges.text.len() - edges.text.trim_start().len();
        let (span, line) = (start..start + line.len(), line.to_ascii_lowercase());
        let hint = "start with %%MatrixMarket matrix coordinate real general";
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [BANNER, "matrix", _, "complex", ..] => {
                Err(edges.error(span, "a weight cannot be complex", hint))
            }
            [BANNER, "matrix", _, _, "symmetric" | "skew-symmetric" | "hermitian"] => {
                Err(edges
                    .undirected(span, "write `general` to keep just the entries that are listed"))
            }
            [BANNER, "matrix", storage @ ("coordinate" | "array"), field, "general"] => {
                Ok(Self { is_dense: storage == "array", is_pattern: field == "pattern" })
            }
            _ => {
                Err(edges.error(span, "this is not the first line of a Matrix Market matrix", hint))
            }
        }
    }
}

pub(super) fn read(edges: &mut Edges<'_>) -> Result<(), ReadError> {
    let banner = Banner::read(edges)?;
    let (mut rows, mut row) = (Rows::new(edges.text, Delimiter::Spaces), Vec::new());
    rows.read(&mut row)?;
    let sizes_at = Cell::span_of(&row);
    let sizes: Option<Vec<u64>> = Cell::texts(&row).map(|size| size.parse().ok()).collect();
    let (order, expected) = match (sizes.as_deref(), banner.is_dense) {
        (Some(&[height, width, ..]), _) if height != width => {
            let hint = "an adjacency matrix has a row and a column for each vertex";
            return Err(edges.error(sizes_at, "this matrix is not square", hint));
        }
        (Some(&[order, _]), true) => (order, order.saturating_mul(order)),
        (Some(&[order, _, entries]), false) => (order, entries),
        _ => {
            let hint =
                "write the numbers of rows and columns, and for `coordinate` that of entries";
            return Err(edges.error(sizes_at, "this is not the size of a matrix", hint));
        }
    };

    let mut count = 0;
    while rows.read(&mut row)? {
        let span = Cell::span_of(&row);
        if count == expected {
            return Err(edges.error(
                span,
                format!("the matrix has only {expected} entries"),
                "correct its size",
            ));
        }
        let index = |cell: &Cell<'_>| {
            let index = cell.text.parse().ok().filter(|index| (1..=order).contains(index));
            index.ok_or_else(|| {
                edges.error(
                    cell.span.clone(),
                    "this is not a row or a column of the matrix",
                    format!("they count from 1 to {order}"),
                )
            })
        };
        let one = Cell { text: "1".into(), span: span.clone(), is_quoted: false };
        let (from, to, weight) = match (&row[..], banner.is_dense, banner.is_pattern) {
            ([weight], true, _) => (count % order + 1, count / order + 1, weight),
            ([from, to], false, true) => (index(from)?, index(to)?, &one),
            ([from, to, weight], false, false) => (index(from)?, index(to)?, weight),
            _ => {
                return Err(edges.error(
                    span,
                    "this is not an entry of the matrix",
                    "check it against the first line",
                ));
            }
        };
        count += 1;
        // A zero that a sparse matrix stores is an edge, unless it is on the diagonal.
        if !((banner.is_dense || from == to) && matrix::is_zero(&weight.text)) {
            edges.add(&from.to_string(), &to.to_string(), span)?;
            edges.weight(weight);
        }
    }
    if count < expected {
        let message = format!("the matrix should have {expected} entries, and has {count}");
        return Err(edges.error(sizes_at, message, "the file may be cut short"));
    }
    Ok(())
}
