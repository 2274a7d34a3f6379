//! What edges have besides their ends, kept column by column until the whole file is known.

use rustc_hash::FxHashMap;

use crate::io::Span;
use crate::io::table::Cell;

/// The cells of one attribute, packed, for the edges that have it.
#[derive(Default)]
pub(super) struct Column {
    pub(super) title: String,
    text: String,
    entries: Vec<Entry>,
}

struct Entry {
    edge: u32,
    is_quoted: bool,
    /// Where its part of the column's text ends.
    end: usize,
    span: Span,
}

impl Column {
    /// Edges must come in order. A second cell for an edge is passed over.
    pub(super) fn push(&mut self, edge: usize, cell: &Cell<'_>) {
        if !cell.text.is_empty() && !self.has(edge) {
            self.text.push_str(&cell.text);
            let (is_quoted, span) = (cell.is_quoted, cell.span.clone());
            self.entries.push(Entry { edge: edge as u32, is_quoted, end: self.text.len(), span });
        }
    }

    /// Whether the latest edge has a cell.
    pub(super) fn has(&self, edge: usize) -> bool {
        self.entries.last().is_some_and(|entry| entry.edge as usize == edge)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        let starts = [0].into_iter().chain(self.entries.iter().map(|entry| entry.end));
        starts.zip(&self.entries).map(|(start, entry)| &self.text[start..entry.end])
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        self.texts().zip(&self.entries).map(|(text, entry)| Cell {
            text: text.into(),
            span: entry.span.clone(),
            is_quoted: entry.is_quoted,
        })
    }

    /// Each edge's cell in turn, without end.
    pub(super) fn by_edge(&self) -> impl Iterator<Item = Option<Cell<'_>>> {
        let mut cells = self.entries.iter().zip(self.cells()).peekable();
        (0..).map(move |edge| cells.next_if(|(entry, _)| entry.edge == edge).map(|(_, cell)| cell))
    }
}

#[derive(Default)]
pub(super) struct Attributes {
    /// What the format itself shows to be a label or a weight. A titled column comes first.
    pub(super) labels: Column,
    pub(super) weights: Column,
    /// In a table, every column in order, with the ends left empty.
    pub(super) titled: Vec<Column>,
    by_title: FxHashMap<String, usize>,
}

impl Attributes {
    pub(super) fn declare(&mut self, title: &str) -> usize {
        self.titled.push(Column { title: title.to_owned(), ..Column::default() });
        self.titled.len() - 1
    }

    /// The position of the column with this title, which is made if it is new.
    pub(super) fn find(&mut self, title: &str) -> usize {
        self.by_title.get(title).copied().unwrap_or_else(|| {
            let position = self.declare(title);
            self.by_title.insert(title.to_owned(), position);
            position
        })
    }
}
