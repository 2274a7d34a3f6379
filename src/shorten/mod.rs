//! Searching for shorter expressions by equality saturation.

mod algebra;
mod language;

pub use language::{Term, TermError};
