//! What the rows of a table show about its header and its columns.

use rustc_hash::FxHashSet;

use super::{Cell, Delimiter, Numerals, Rows};
use crate::io::Note;

type Row<'a> = Vec<Cell<'a>>;

/// The text in one column, which is empty where a row is too short.
pub(in crate::io) fn column<'a>(
    rows: &'a [Row<'_>],
    at: usize,
) -> impl Iterator<Item = &'a str> + Clone {
    rows.iter().map(move |row| row.get(at).map_or("", |cell| cell.text.as_ref()))
}

/// Whether the cells are `first`, `first + 1` and so on.
pub(in crate::io) fn counts_from<'a>(
    first: usize,
    cells: impl IntoIterator<Item = &'a str>,
) -> bool {
    cells.into_iter().zip(first..).all(|(cell, number)| cell == number.to_string())
}

/// Whether the cells count from 0 or from 1, as an index does.
pub(in crate::io) fn counts<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    counts_from(0, cells.clone()) || counts_from(1, cells)
}

pub(in crate::io) fn are_distinct<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    let mut seen = FxHashSet::default();
    cells.into_iter().all(|cell| seen.insert(cell))
}

/// Whether there is a number, and nothing else but empty cells.
pub(in crate::io) fn are_numbers<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    let mut filled = cells.into_iter().filter(|cell| !cell.is_empty()).peekable();
    filled.peek().is_some() && filled.all(Numerals::is_amount)
}

/// Whether the row is `0,1,2` or `,0,1,2`, which pandas puts above columns that have no names.
pub(in crate::io) fn numbers_the_columns(row: &[Cell<'_>]) -> bool {
    let has_index = row.first().is_some_and(|first| first.text.is_empty());
    row.len() > 1 && counts_from(0, Cell::texts(&row[usize::from(has_index)..]))
}

/// How sure it is that each row starts with a name that has no title, as R's `write.table` has it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::io) enum RowNames {
    Absent,
    /// The names are integers and nothing is quoted, so the last title may be missing instead.
    Possible,
    Certain,
}

impl RowNames {
    pub(in crate::io) fn of(header: &[Cell<'_>], below: &[Row<'_>]) -> Self {
        let fits = !below.is_empty()
            && below.iter().all(|row| row.len() == header.len() + 1)
            && !Cell::texts(header).any(Numerals::is_number)
            && are_distinct(column(below, 0));
        let is_quoted =
            header.iter().chain(below.iter().map(|row| &row[0])).all(|cell| cell.is_quoted);
        match fits {
            true if is_quoted => Self::Certain,
            true if column(below, 0).all(|name| name.parse::<usize>().is_ok()) => Self::Possible,
            _ => Self::Absent,
        }
    }

    /// The header with an empty title above the row names.
    pub(in crate::io) fn titled<'a>(header: &[Cell<'a>]) -> Row<'a> {
        let start = Cell::span_of(header).start;
        let corner = Cell { text: "".into(), span: start..start, is_quoted: false };
        [corner].into_iter().chain(header.iter().cloned()).collect()
    }

    pub(in crate::io) fn note() -> Note {
        Note::new("the header is one title short, so the first column is taken for row names")
            .with_remedy("`--columns` names the columns by position")
    }
}

/// The words of the comment just above the first row, where NumPy's `savetxt` puts a header, if
/// there is one for each cell of that row. The two need not have the same delimiter.
pub(in crate::io) fn commented_header<'a>(
    text: &'a str,
    first_row: &[Cell<'_>],
) -> Option<Row<'a>> {
    let line_start = |end: usize| text[..end].rfind('\n').map_or(0, |at| at + 1);
    let end = line_start(first_row.first()?.span.start).checked_sub(1)?;
    let start = end - text[line_start(end)..end].strip_prefix('#')?.len();
    let delimiters =
        [b',', b';', b'\t'].map(Delimiter::Char).into_iter().chain([Delimiter::Spaces]);
    let mut splits = delimiters
        .filter_map(|delimiter| Rows::resumed(&text[..end], delimiter, start).sample().pop());
    splits.find(|titles| titles.len() == first_row.len())
}

/// The text below the comments that it starts with.
pub(in crate::io) fn below_comments(text: &str) -> &str {
    let comments = text.split_inclusive('\n').take_while(|line| line.starts_with("# "));
    &text[comments.map(str::len).sum()..]
}

/// A note on the first comment among `rows` that is as wide as a row, as `# 1,s,t` is under `id,from,to`.
pub(in crate::io) fn row_like_comment(rows: &Rows<'_>, width: usize) -> Option<Note> {
    let (text, from) = (rows.text(), rows.position().saturating_sub(1));
    let starts = text.get(from..)?.match_indices("\n#").map(|(at, _)| from + at + 1);
    let mut comments = starts.filter(|&start| rows.is_comment_at(start));
    let start =
        comments.find(|&start| rows.uncommented(start).is_some_and(|row| row.len() == width))?;
    let line = text[..start].matches('\n').count() + 1;
    let note = Note::new(format_args!("line {line} starts with `#`, and is skipped as a comment"));
    Some(note.with_remedy("if it is a row, put its first cell in quotes"))
}
