//! Searching for shorter expressions by equality saturation.

mod language;

pub use language::{Term, TermError};
