//! Rows of cells, as edge lists, CSV and TSV have them, and the numbers in those cells.

mod numerals;
mod rows;

pub(super) use numerals::Numerals;
pub(super) use rows::{Cell, Delimiter, Rows};
