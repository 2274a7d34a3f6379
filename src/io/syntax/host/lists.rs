//! Lists in other notations: what `sympy.cse` returns, and the matrices of MATLAB and Julia.

use super::{Dialect, Formulas, between_commas, lines};
use crate::io::Note;
use crate::io::syntax::token::{bracket_length, continues_name, is_plain_name};

pub(super) fn rewrite(formulas: &mut Formulas<'_>, code: &str) {
    if !code.contains('[') || formulas.dialect.is_compiled() {
        return;
    }
    if rewrite_replacements(formulas, code).is_none() {
        rewrite_matrices(formulas, code);
        join_rows(formulas, code);
    }
}

/// MATLAB shows a matrix as a list on each line.
fn join_rows(formulas: &mut Formulas<'_>, code: &str) {
    let is_row = |line: &str| {
        line.starts_with('[')
            && line.contains(',')
            && bracket_length(line.bytes()) == Some(line.len())
    };
    for ((start, above), (next, below)) in lines(code).zip(lines(code).skip(1)) {
        if is_row(above) && is_row(below) {
            formulas.overwrite(start + above.len() - 1, ",");
            formulas.overwrite(next, " ");
        }
    }
}

/// Turns `([(x0, a + b)], [x0**2])` into `x0 = a + b; [x0**2]`, with or without the outer brackets.
fn rewrite_replacements(formulas: &mut Formulas<'_>, code: &str) -> Option<()> {
    let whole = code.trim();
    let is_pair = whole.starts_with('(') && bracket_length(whole.bytes()) == Some(whole.len());
    let inside = if is_pair { whole[1..whole.len() - 1].trim_start() } else { whole };
    let end = code.trim_end().len() - usize::from(is_pair);
    let start = end - inside.len();
    let list = &inside[..bracket_length(inside.bytes())
        .filter(|&length| length > 1 && inside.starts_with('['))?];
    let after = inside[list.len()..].trim_start();
    let reduced = after.strip_prefix(',').unwrap_or(after).trim_start();
    if !reduced.starts_with(['[', 'M']) {
        return None;
    }
    let mut pairs = Vec::new();
    for (offset, item) in
        between_commas(&list[1..list.len() - 1]).filter(|(_, item)| !item.trim().is_empty())
    {
        let pair = item.trim().strip_prefix('(')?.strip_suffix(')')?;
        let (name, _) = pair.split_once(',').filter(|(name, _)| is_plain_name(name.trim()))?;
        let opening = start + 1 + offset + item.len() - item.trim_start().len();
        pairs.push((opening + 1..opening + 1 + pair.len(), name.len()));
    }
    let mut blanked_to = 0;
    for (pair, name_length) in pairs {
        formulas.blank(blanked_to..pair.start);
        formulas.overwrite(pair.start + name_length, "=");
        // A long formula is broken over lines, which inside brackets part nothing.
        let joined = formulas.text[pair.clone()].replace(['\n', '\r'], " ");
        formulas.overwrite(pair.start, &(joined + ";"));
        blanked_to = pair.end + 1;
    }
    formulas.blank(blanked_to..end - reduced.len());
    formulas.blank(end..code.len());
    Some(())
}

/// A square bracket that is open.
struct Row {
    start: usize,
    /// Where MATLAB would see one item end and another start.
    gaps: Vec<usize>,
    has_semicolon: bool,
}

/// Turns `[a b; c d]` into `[a,b, c,d]`. Without a semicolon or a `.*`, a space is a product.
fn rewrite_matrices(formulas: &mut Formulas<'_>, code: &str) {
    // `None` for a bracket in which spaces part nothing.
    let mut open: Vec<Option<Row>> = Vec::new();
    let ends_item = |c| continues_name(c) || ")]?".contains(c);
    for (at, byte) in code.bytes().enumerate() {
        match (byte, open.last_mut()) {
            (b'[', _) if !code[..at].ends_with(ends_item) => {
                open.push(Some(Row { start: at, gaps: Vec::new(), has_semicolon: false }))
            }
            (b'(' | b'[' | b'{', _) => open.push(None),
            (b';', Some(Some(row))) => {
                row.has_semicolon = true;
                row.gaps.push(at);
            }
            (b' ' | b'\t' | b'\n' | b'\r', Some(Some(row))) if code[..at].ends_with(ends_item) => {
                let next = code[at..].trim_start();
                let unsigned = next.strip_prefix(['+', '-']).unwrap_or(next);
                let is_fraction = unsigned
                    .strip_prefix('.')
                    .is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit()));
                if is_fraction || unsigned.starts_with(|c| continues_name(c) || "([?".contains(c)) {
                    row.gaps.push(at);
                }
            }
            (b')' | b']' | b'}', _) => {
                let Some(row) = open.pop().flatten().filter(|row| !row.gaps.is_empty()) else {
                    continue;
                };
                let is_whole = code[at + 1..].trim_start().is_empty()
                    && code[..row.start].trim_end().is_empty();
                if row.has_semicolon || formulas.dialect == Dialect::Elementwise {
                    row.gaps.iter().for_each(|&gap| formulas.overwrite(gap, ","));
                } else if is_whole && !code.contains(',') {
                    let note =
                        Note::new("the spaces in `[…]` are read as in a formula, not as in MATLAB");
                    formulas.notes.push(note.with_remedy("put commas between the items of a list"));
                }
            }
            _ => {}
        }
    }
}
