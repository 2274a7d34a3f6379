//! Rows of cells, as edge lists, CSV, TSV and JSON have them, and what tells their layout.
//!
//! Graphs, weights and points settle a layout in one way. What the user states in a [`Layout`]
//! comes first. Then comes evidence: the titles, the variables that are wanted, and whole columns.
//! What is still a guess, and could change the answer, becomes a [`Note`](super::Note).

pub(super) mod evidence;
pub(super) mod json;
mod layout;
mod numerals;
pub(super) mod records;
mod rows;
mod titles;

pub(super) use layout::Choice;
pub use layout::{DecimalMark, Layout};
pub(super) use numerals::Numerals;
pub(super) use rows::{Cell, Delimiter, Rows};
pub(super) use titles::{
    LABEL_TITLES, MOST_TITLE_ROWS, WEIGHT_TITLES, is_index_title, listed, title, words,
};
