//! Numbers in a line of a table or a message.

use std::fmt::Display;

/// Longer integers are cut.
const MOST_DIGITS: usize = 15;

/// A count in full, or as `1.23e45` if it is too long.
pub fn brief(count: &impl Display) -> String {
    match count.to_string() {
        digits if digits.len() <= MOST_DIGITS => digits,
        digits => format!("{}.{}e{}", &digits[..1], &digits[1..3], digits.len() - 1),
    }
}

/// An exact integer in full, or both its ends if it is too long, so that two can be told apart.
pub fn ends(digits: &str) -> String {
    const KEPT: usize = MOST_DIGITS / 2;
    match digits.len() {
        length if length <= MOST_DIGITS => digits.to_owned(),
        length => format!("{}…{}", &digits[..KEPT], &digits[length - KEPT..]),
    }
}

/// As in `1 node` and `2 nodes`.
pub fn counted(count: impl Display, noun: &str) -> String {
    match brief(&count).as_str() {
        "1" => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}
