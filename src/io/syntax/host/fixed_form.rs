//! Fortran's fixed form, in which the first six columns hold comments and marks of continuation.

use super::fortran::is_fortran;
use super::{Dialect, Formulas};
use crate::io::syntax::token::leading_word;

/// A statement starts after this many columns, the last of which marks a continuation.
pub(super) const MARGIN: usize = 6;

fn is_comment(line: &str) -> bool {
    let defines = line[leading_word(line).len()..].trim_start().starts_with(['=', '(', '[']);
    line.starts_with(['C', 'c', '*']) && !defines
}

/// What stands in the sixth column, if the five before it are blank, and the rest of the line.
pub(super) fn continuation(line: &str) -> Option<(char, &str)> {
    let mut rest = line.strip_prefix("     ")?.chars();
    Some((rest.next().filter(char::is_ascii_graphic)?, rest.as_str()))
}

/// If all the statements keep the margin, blanks out comments and makes each mark of continuation a `&`.
/// Any sign can be a mark, and Maple's is `#`.
pub(super) fn normalise(formulas: &mut Formulas<'_>) {
    let file = formulas.file;
    let is_blank = |line: &str| line.starts_with('!') || line.trim().is_empty();
    let mut statements = file.lines().filter(|line| !is_blank(line) && !is_comment(line));
    if !statements.clone().all(|line| line.starts_with("     "))
        || !statements.clone().any(|line| line.contains('='))
        || statements.next().and_then(continuation).is_some()
    {
        return;
    }
    let may_have_marks = !file.contains([';', '^']);
    let (mut plain, mut offset, mut above) = (Formulas::new(file, Dialect::Plain), 0, "");
    for line in file.split_inclusive('\n') {
        if is_comment(line) {
            plain.blank(offset..offset + line.len());
        } else if !is_blank(line) {
            if may_have_marks && continuation(line).is_some_and(|it| is_mark(above, it)) {
                plain.overwrite(offset + MARGIN - 1, "&");
            }
            above = line.trim_end();
        }
        offset += line.len();
    }
    // Otherwise `c*x` could be the result of an indented program.
    let opens_with_comment =
        is_comment(file) && file[1..].starts_with(char::is_whitespace) && !file.contains(';');
    if is_fortran(&plain.text) || opens_with_comment {
        *formulas = plain;
    }
}

/// An operator in the sixth column is a mark only if the formula does not need it.
fn is_mark(above: &str, (mark, rest): (char, &str)) -> bool {
    let signs = ['+', '-', '*', '/', '=', '(', ','];
    match mark {
        '+' | '-' | '*' | '/' => {
            above.ends_with(signs) || rest.trim_start().starts_with(&signs[..4])
        }
        _ => mark != '0',
    }
}
