//! What stands around a whole program: an anonymous function, a block with local names, or a type.

use super::{Formulas, between_commas};
use crate::io::syntax::token::{bracket_length, continues_name, leading_word};

pub(super) fn blank(formulas: &mut Formulas<'_>, code: &str) {
    let whole = code.trim().trim_end_matches(';');
    let start = code.len() - code.trim_start().len();
    if let Some(header) = anonymous_header(whole) {
        return formulas.blank(start + header.start..start + header.end);
    }
    let word = leading_word(whole);
    let brackets = &whole[word.len()..];
    if bracket_length(brackets.bytes()) != Some(brackets.len()) || brackets.len() < 2 {
        return;
    }
    let (first, end) = (start + word.len() + 1, start + whole.len() - 1);
    match (word, &brackets[..1]) {
        // CasADi.
        ("SX" | "MX", "(") => {}
        ("Module" | "Block", "[") | ("block", "(") if block(formulas, &code[first..end], first) => {
        }
        _ => return,
    }
    formulas.blank(start..first);
    formulas.blank(end..end + 1);
}

/// MATLAB's `@(x, y)` or Python's `lambda x, y:`, if the text is one function with or without a name.
fn anonymous_header(whole: &str) -> Option<std::ops::Range<usize>> {
    let named = whole[leading_word(whole).len()..].trim_start().strip_prefix('=');
    let function = named.unwrap_or(whole).trim_start();
    let (parameters, body) = match function.strip_prefix("@(") {
        Some(rest) => rest.split_once(')')?,
        None => function.strip_prefix("lambda ")?.split_once(':')?,
    };
    let is_alone = !body.contains(['=', '\n']) && (body.contains('[') || !body.contains(';'));
    let is_list = parameters.chars().all(|c| continues_name(c) || ", ".contains(c));
    (is_alone && is_list).then_some(whole.len() - function.len()..whole.len() - body.len())
}

/// Turns Mathematica's `{t, u}, t = a; t*t` or Maxima's `[t], t:a, t*t` into statements, and says
/// whether it was either. Local names with a first value are left alone, since those are set all at once.
fn block(formulas: &mut Formulas<'_>, inside: &str, start: usize) -> bool {
    let mut parts = between_commas(inside);
    let is_locals = |(_, list): (usize, &str)| {
        list.trim_start().starts_with(['{', '[']) && !list.contains(['=', ':'])
    };
    if !parts.next().is_some_and(is_locals) {
        return false;
    }
    for (position, (offset, _)) in parts.enumerate() {
        match position {
            0 => formulas.blank(start..start + offset),
            _ => formulas.overwrite(start + offset - 1, ";"),
        }
    }
    true
}
