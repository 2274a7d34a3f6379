//! Tables with aligned columns.

use std::fmt::Display;

use pathsum::io::printable;
use unicode_width::UnicodeWidthStr;

use super::style::{Palette, Style};
use super::{CliError, Output};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

/// Anything that can be displayed converts to a plain cell.
pub struct Cell {
    text: String,
    style: Style,
}

impl Cell {
    pub fn styled(text: impl Display, style: Style) -> Self {
        Self { text: printable(&text.to_string()).into_owned(), style }
    }
}

impl<T: Display> From<T> for Cell {
    fn from(text: T) -> Self {
        Self::styled(text, Style::Plain)
    }
}

pub struct Table {
    aligns: Vec<Align>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    /// A table with these column titles. If they are all empty, it has no header.
    pub fn new<T: Display>(columns: impl IntoIterator<Item = (T, Align)>) -> Self {
        let titled =
            columns.into_iter().map(|(title, align)| (Cell::styled(title, Style::Strong), align));
        let (header, aligns): (Vec<Cell>, _) = titled.unzip();
        let has_header = header.iter().any(|title| !title.text.is_empty());
        Self { aligns, rows: has_header.then_some(header).into_iter().collect() }
    }

    /// Adds a row. In one with too few cells, a last cell that is too wide runs on to the right.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<Cell>>) {
        self.rows.push(cells.into_iter().map(Into::into).take(self.aligns.len()).collect());
    }

    /// The lines, each with its line break.
    pub fn render(&self, palette: Palette) -> String {
        let mut widths = vec![0; self.aligns.len()];
        for row in &self.rows {
            let measured = row.len().saturating_sub(usize::from(row.len() < widths.len()));
            for (width, cell) in widths.iter_mut().zip(&row[..measured]) {
                *width = cell.text.width().max(*width);
            }
        }
        let line = |row: &Vec<Cell>| {
            let columns = row.iter().zip(&widths).zip(&self.aligns);
            let padded = columns.map(|((cell, width), align)| {
                let padding = " ".repeat(width.saturating_sub(cell.text.width()));
                let text = palette.paint(cell.style, &cell.text);
                if *align == Align::Left { text + &padding } else { padding + &text }
            });
            padded.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
        };
        self.rows.iter().map(line).collect()
    }
}

impl Output {
    pub fn table(&mut self, table: &Table) -> Result<(), CliError> {
        self.line(table.render(self.palette()).trim_end())
    }
}
