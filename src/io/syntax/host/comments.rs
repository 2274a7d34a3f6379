//! Comments in all languages, and telling LaTeX from the rest.

use std::borrow::Cow;

use super::{Dialect, Formulas};
use crate::io::escape::unquote;
use crate::io::syntax::latex;
use crate::io::syntax::token::leading_word;
use crate::io::{Note, ReadError, Span};

/// The first comment after a formula, for each mark that could also be an operator there.
#[derive(Default)]
pub(super) struct Doubtful {
    slashes: Option<Span>,
    exclamation: Option<Span>,
    /// Whether some comment may be for C's preprocessor.
    directive: bool,
}

impl Doubtful {
    /// Accepts these comments if the language has them.
    pub(super) fn justify(self, formulas: &mut Formulas<'_>) -> Result<(), ReadError> {
        if let Some(span) = self.slashes.filter(|_| formulas.dialect != Dialect::C) {
            let error = ReadError::new("`//` could be a rounding division or a comment");
            let hint = "write `/` to divide, and `#` before a comment";
            return Err(error.at(formulas.file, span).with_hint(hint));
        }
        if self.exclamation.is_some() && formulas.dialect != Dialect::Fortran {
            let note = Note::new("what follows ` !` is read as a comment, as in Fortran");
            formulas.notes.push(note.with_remedy("there are no factorials"));
        }
        if self.directive && formulas.text.contains(';') {
            let note = Note::new(
                "lines for the preprocessor are skipped, so a macro is read as a plain name, and every branch is read",
            );
            formulas.notes.push(note.with_remedy("paste what `cc -E` prints").warning());
        }
        Ok(())
    }
}

/// The length of the label in quotes that starts the text, if one does.
fn label_length(text: &str) -> Option<usize> {
    let (opening, closing) =
        [('"', '"'), ('“', '”')].into_iter().find(|it| text.starts_with(it.0))?;
    unquote(&text[opening.len_utf8()..], closing).map(|(_, length)| opening.len_utf8() + length)
}

/// Blanks out comments, unless the text turns out to be LaTeX, whose comments the lexer knows.
pub(super) fn blank(formulas: &mut Formulas<'_>) -> Result<Doubtful, ReadError> {
    let original = formulas.text.clone();
    let (mut doubtful, mut position) = (Doubtful::default(), 0);
    let marks = ['"', '“', '#', '/', '%', '!', '(', '\\', '$', ':'];
    // The last sign before `position` that is neither a blank nor in a comment.
    let (mut has_colon, mut previous) = (false, '\n');
    let mut has_julia_comments = true;
    while let Some(at) = original[position..].find(marks).map(|found| position + found) {
        let rest = &original[at..];
        previous = original[position..at]
            .trim_end_matches([' ', '\t'])
            .chars()
            .next_back()
            .unwrap_or(previous);
        let (starts_line, is_spaced) =
            (matches!(previous, '\n' | '\r' | '\u{feff}'), original[..at].ends_with([' ', '\t']));
        let to_line_end = || rest.find('\n').unwrap_or(rest.len());
        let closed_by = |end: &str| {
            let error =
                || ReadError::new("this comment is never closed").at(formulas.file, at..at + 2);
            rest[2..]
                .find(end)
                .map(|length| length + 4)
                .ok_or_else(|| error().with_hint(format!("end it with {end}")))
        };
        position = at + rest.chars().next().map_or(1, char::len_utf8);
        let after = &original[position..];
        let comment = match rest.as_bytes()[0] {
            // Julia's and MATLAB's blocks.
            b'#' if after.starts_with("= ") || after.starts_with("=\n") => {
                let length = has_julia_comments.then(|| after[1..].find("=#")).flatten();
                has_julia_comments = length.is_some();
                Some(length.map_or_else(to_line_end, |length| length + "#==#".len()))
            }
            b'%' if starts_line && after.lines().next().is_some_and(|it| it.trim_end() == "{") => {
                Some(closed_by("%}")?)
            }
            b'#' => {
                if starts_line && ["define", "if", "ifdef", "else"].contains(&leading_word(after)) {
                    doubtful.directive = true;
                }
                Some(to_line_end())
            }
            // Python's docstrings.
            b'"' if starts_line && after.starts_with("\"\"") => {
                after[2..].find("\"\"\"").map(|length| length + 6)
            }
            b'/' if after.starts_with('*') => Some(closed_by("*/")?),
            // Not C's `(*p)`.
            b'(' if after.starts_with("* ") || after.starts_with("*\n") => Some(closed_by("*)")?),
            b'/' if after.starts_with('/') && (starts_line || ";{},".contains(previous)) => {
                Some(to_line_end())
            }
            b'/' if after.starts_with("/ ")
                && is_spaced
                && !after[1..].trim_start().starts_with(|c: char| c.is_ascii_digit()) =>
            {
                doubtful.slashes.get_or_insert(at..at + 2);
                Some(to_line_end())
            }
            b'%' if (starts_line || previous == ';') && !is_percent_name(after) => {
                Some(to_line_end())
            }
            b'!' if starts_line || ";&".contains(previous) => Some(to_line_end()),
            b'!' if is_spaced && !after.starts_with('=') => {
                doubtful.exclamation.get_or_insert(at..at + 1);
                Some(to_line_end())
            }
            b':' => {
                has_colon |= !after.starts_with(':') && previous != ':';
                None
            }
            b'$' if has_colon && !starts_line => {
                formulas.overwrite(at, ";");
                None
            }
            b'$' if original[..at].ends_with("\n     ") => None,
            b'\\'
                if after.starts_with(['\n', '\r'])
                    || latex::mathematica_letter(after).is_some() =>
            {
                None
            }
            b'\\' | b'$' => {
                formulas.dialect = Dialect::Latex;
                break;
            }
            b'(' | b'/' | b'%' | b'!' => None,
            _ => {
                position = at + label_length(rest).unwrap_or_else(to_line_end);
                None
            }
        };
        if let Some(length) = comment {
            formulas.blank(at..at + length);
            position = at + length;
        } else {
            previous = original[..position].chars().next_back().unwrap_or(previous);
        }
    }
    Ok(doubtful)
}

/// Whether a `%` before this text starts Maxima's `%pi*x` or Maple's `%1 :=`, and no comment.
fn is_percent_name(text: &str) -> bool {
    let word = leading_word(text);
    let next = text[word.len()..].trim_start_matches(' ');
    match word {
        "pi" | "e" => !next.starts_with(char::is_alphabetic),
        _ => {
            crate::io::number::is_digits(word)
                && (next.starts_with(":=") || next.starts_with(['*', '+', '/', '^', '=']))
        }
    }
}

/// The text with `?` for each byte inside quotes.
pub(super) fn without_labels(text: &str) -> Cow<'_, str> {
    let (mut masked, mut position) = (Cow::Borrowed(text), 0);
    while let Some(at) = text[position..].find(['"', '“']).map(|found| position + found) {
        // A quote that is never closed ends the reading.
        let Some(length) = label_length(&text[at..]) else { break };
        masked.to_mut().replace_range(at..at + length, &"?".repeat(length));
        position = at + length;
    }
    masked
}
