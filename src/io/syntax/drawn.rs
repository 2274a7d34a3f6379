//! Recognising a formula that is drawn over several lines, as SymPy's `pprint` and Maxima do it.
//!
//! Read line by line, such a drawing can be a well-formed formula with another meaning: the bar of a
//! fraction is a run of minus signs.

use crate::io::{ReadError, Span};

/// Signs that only drawings have.
const DRAWING_SIGNS: [char; 16] =
    ['─', '━', '╱', '╲', '│', '⎛', '⎜', '⎝', '⎡', '⎢', '⎣', '⎧', '⌠', '⎷', '⎽', '‾'];

/// A drawing has few lines, so only the start of a long text is examined.
const LINES_EXAMINED: usize = 200;

/// In bytes. Drawings are broken at the width of a terminal.
const LONGEST_SCRIPT_LINE: usize = 1000;

fn refusal(text: &str, span: Span) -> ReadError {
    ReadError::new("this is a formula drawn in two dimensions, with raised exponents or fraction bars")
        .at(text, span)
        .with_hint("paste it in one line: print(expr) in SymPy, InputForm in Mathematica, lprint in Maple, display2d:false in Maxima")
}

/// Each line with its offset. One with a comment or a label in it counts as empty.
fn lines(text: &str) -> Vec<(usize, &str)> {
    let lines = text.split_inclusive('\n').take(LINES_EXAMINED).scan(0, |offset, line| {
        *offset += line.len();
        let is_prose = line.trim_start().starts_with('%')
            || line.contains(['#', '!', '"', '“', ';', '&'])
            || ["//", "/*", "(*", r"\text"].iter().any(|it| line.contains(it));
        Some((*offset - line.len(), if is_prose { "" } else { line.trim_end() }))
    });
    lines.collect()
}

fn has_ink(line: &str, columns: Span) -> bool {
    line.chars().skip(columns.start).take(columns.len()).any(|c| !c.is_whitespace())
}

/// The first run of minus signs that `is_bar` accepts, given its line, and that has something above and below it.
fn fraction_bar(lines: &[(usize, &str)], is_bar: impl Fn(&str, &str) -> bool) -> Option<Span> {
    lines.windows(3).find_map(|window| {
        let [(_, above), (offset, line), (_, below)] = *window else { return None };
        let [above, below] =
            [above, below].map(|line| line.chars().map(|c| !c.is_whitespace()).collect::<Vec<_>>());
        let (mut start, mut column) = (0, 0);
        line.split_inclusive(|c| c != '-').find_map(|piece| {
            let run = &piece[..piece.len() - piece.trim_start_matches('-').len()];
            let (span, columns) =
                (offset + start..offset + start + run.len(), column..column + run.len());
            (start, column) = (start + piece.len(), column + piece.chars().count());
            let is_inked =
                |ink: &[bool]| columns.clone().any(|column| ink.get(column) == Some(&true));
            (is_inked(&above) && is_inked(&below) && is_bar(run, line)).then_some(span)
        })
    })
}

/// Whether all that `script` holds stands over or under blanks in `base`, starting straight after some of it.
fn is_script_of(script: &str, base: &str) -> bool {
    if !script.starts_with(' ') || script.contains('=') || script.len() > LONGEST_SCRIPT_LINE {
        return false;
    }
    let mut inked =
        script.chars().enumerate().filter(|(_, c)| !c.is_whitespace()).map(|(column, _)| column);
    let ends_base = |c: char| !c.is_whitespace() && !"+-*=(,".contains(c);
    inked.clone().next().is_some_and(|first| base.chars().nth(first - 1).is_some_and(ends_base))
        && inked.all(|column| !has_ink(base, column..column + 1))
}

/// The first line that holds only the exponents of the next one and starts a paragraph, or holds only
/// the subscripts of the one above and ends a paragraph.
fn scripts(lines: &[(usize, &str)]) -> Option<Span> {
    let line = |at: usize| lines.get(at).map_or("", |(_, line)| line);
    lines.iter().enumerate().find_map(|(at, &(offset, script))| {
        let (above, below, ink) = (line(at.wrapping_sub(1)), line(at + 1), script.trim_start());
        let is_raised = above.is_empty() && !ink.starts_with('+') && is_script_of(script, below);
        let is_lowered = below.is_empty()
            && ink.chars().all(|c| c.is_ascii_digit() || c == ' ')
            && !above.ends_with(['+', '-', '*', '/', '=', '(', ','])
            && is_script_of(script, above);
        (is_raised || is_lowered).then(|| offset + script.len() - ink.len()..offset + script.len())
    })
}

/// Refuses a drawing that might otherwise be read as a formula.
pub(super) fn refuse_if_certain(text: &str) -> Result<(), ReadError> {
    let lines = lines(text);
    if lines.len() < 2 {
        return Ok(());
    }
    // A narrow bar could be a minus, unless it stands beside another sign.
    let is_bar = |run: &str, line: &str| {
        run.len() > 2
            || line.trim_start().chars().all(|c| c == '-')
            || (run.len() == 2 && line.split(' ').any(|word| word == run))
            || ["- + ", " + - ", "- - ", "-*"].iter().any(|signs| line.contains(signs))
            || [" + -", " - -", "*-", "= -"].iter().any(|signs| line.ends_with(signs))
    };
    fraction_bar(&lines, is_bar)
        .or_else(|| scripts(&lines))
        .map_or(Ok(()), |span| Err(refusal(text, span)))
}

/// A better error for a text that could not be read, if it looks like a drawing.
pub(super) fn explain(text: &str, error: ReadError) -> ReadError {
    let lines = lines(text);
    let sign = lines.iter().find_map(|(offset, line)| {
        line.find(DRAWING_SIGNS).map(|at| offset + at..offset + at + '─'.len_utf8())
    });
    let has_root = || {
        lines
            .iter()
            .find_map(|(offset, line)| line.find(r"\/ ").map(|at| offset + at..offset + at + 2))
    };
    // A tall bracket in ASCII has `/` above `\` or `|`.
    let has_bracket = || {
        lines.windows(2).find_map(|pair| {
            let mut columns = pair[0].1.bytes().zip(pair[1].1.bytes());
            let at = pair[0].0 + columns.position(|it| matches!(it, (b'/', b'\\' | b'|')))?;
            pair[0].1.starts_with([' ', '/']).then_some(at..at + 1)
        })
    };
    match sign.or_else(has_root).or_else(has_bracket) {
        Some(span) if error.limit().is_none() => refusal(text, span),
        _ => error,
    }
}
