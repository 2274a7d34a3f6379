//! Rows of cells, as edge lists, CSV and TSV have them, and the numbers in those cells.

mod numerals;
mod rows;
mod titles;

pub(super) use numerals::Numerals;
pub(super) use rows::{Cell, Delimiter, Rows};
pub(super) use titles::{LABEL_TITLES, MOST_TITLE_ROWS, WEIGHT_TITLES, title};
