//! What one entry of an adjacency matrix says.

use crate::io::table::{Layout, Numerals};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Entry {
    Blank,
    Zero,
    Infinite,
    Truth,
    Number,
    Word,
}

impl Entry {
    pub(super) fn of(text: &str, layout: &Layout) -> Self {
        let is = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        match text {
            _ if is_zero(text) || is(&["false"]) => Self::Zero,
            _ if is(&["", "-", "."]) || layout.is_missing(text) => Self::Blank,
            _ if is(&["inf", "+inf", "-inf", "infinity", "∞"]) => Self::Infinite,
            _ if is(&["true"]) => Self::Truth,
            _ if Numerals::is_amount(text) => Self::Number,
            _ => Self::Word,
        }
    }

    pub(super) fn is_edge(self) -> bool {
        matches!(self, Self::Truth | Self::Number | Self::Word)
    }
}

/// Whether this is a way to write 0, such as `0.0` or `0.000e+00`.
pub(in crate::io::graph) fn is_zero(text: &str) -> bool {
    let mantissa = text.split(['e', 'E']).next().unwrap_or(text);
    text == "0"
        || (mantissa.contains('0')
            && mantissa.bytes().all(|byte| b"0.,+-".contains(&byte))
            && Numerals::is_number(text))
}
