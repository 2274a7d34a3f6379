//! Fortran in free and fixed form: declarations, continuation lines and letter case.

use rustc_hash::FxHashMap;

use super::fixed_form::{MARGIN, continuation};
use super::{Dialect, Formulas, between_commas, find_word, lines};
use crate::io::error::abridged;
use crate::io::number::leading_digits;
use crate::io::syntax::functions::meaning;
use crate::io::syntax::token::{continues_name, leading_word, starts_name};
use crate::io::{Note, ReadError, Span};

fn is_one_of(word: &str, keywords: &str) -> bool {
    keywords.split_whitespace().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

/// The first word of a statement and what follows it, unless the statement assigns to that word.
fn keyword(statement: &str) -> Option<(&str, &str)> {
    let word = leading_word(statement);
    let rest = statement[word.len()..].trim_start();
    (!word.is_empty() && !rest.starts_with('=')).then_some((word, rest))
}

/// What follows the type that starts a declaration: `real(8)`, `real*8` or `double precision`.
fn after_type(statement: &str) -> Option<&str> {
    let (word, rest) = keyword(statement)?;
    if is_one_of(word, "double") {
        return keyword(rest)
            .filter(|(word, _)| is_one_of(word, "precision"))
            .map(|(_, rest)| rest);
    }
    if !is_one_of(word, "real integer doubleprecision") {
        return None;
    }
    if let Some((_, names)) = rest.split_once("::") {
        return Some(names.trim_start());
    }
    let names = match rest.strip_prefix('*') {
        Some(size) => size[leading_digits(size).len()..].strip_prefix(' ')?,
        None if rest.starts_with('(') => rest.split_once(')')?.1,
        None => rest,
    };
    let names = names.trim_start();
    let is_list = names.starts_with(starts_name) && !names.contains(['+', '^', '/']);
    is_list.then_some(names)
}

/// The mark in the sixth column, if the five before it are blank.
fn continuation_mark(line: &str) -> Option<char> {
    continuation(line).map(|(mark, _)| mark).filter(|&mark| mark != '0')
}

pub(super) fn is_fortran(code: &str) -> bool {
    !code.contains('^')
        && (has_statement(code)
            || literals(code).next().is_some_and(|word| !is_variable(code, word)))
}

/// Whether some line is a declaration, a header or a continuation.
pub(super) fn has_statement(code: &str) -> bool {
    let is_header = |(word, rest): (&str, &str)| {
        let next = leading_word(rest);
        (is_one_of(word, "subroutine") && rest.starts_with(starts_name))
            || (is_one_of(word, "implicit") && is_one_of(next, "none real double"))
            || (is_one_of(word, "end") && is_one_of(next, "function subroutine program module"))
            || (is_one_of(word, "parameter") && rest.starts_with('(') && rest.contains('='))
    };
    let assigns = code.contains('=');
    let is_statement = |(_, line): (usize, &str)| {
        keyword(line).is_some_and(is_header)
            || (line.ends_with('&') && !line.ends_with("&&"))
            || (assigns && after_type(line).is_some())
    };
    let is_continuation = |line: &str| {
        matches!(continuation_mark(line), Some('@' | '&' | '$')) && !line.contains('=')
    };
    lines(code).any(is_statement) || code.lines().any(is_continuation)
}

fn is_variable(code: &str, word: &str) -> bool {
    find_word(code, word).any(|at| !code[..at].ends_with('.'))
}

/// For each number such as `2.5d-1` or `1.0_dp`, the name that it would hold if it were a product.
fn literals(code: &str) -> impl Iterator<Item = &str> {
    let suffix = |(at, _): (usize, &str)| {
        let whole = code[..at].trim_end_matches(|c: char| c.is_ascii_digit());
        let rest = &code[at + 1..];
        let suffix = &rest[leading_digits(rest).len()..];
        let is_number =
            !whole.ends_with(continues_name) && (whole.len() < at || suffix.len() < rest.len());
        let exponent =
            suffix.strip_prefix(['d', 'D']).map(|it| it.strip_prefix(['+', '-']).unwrap_or(it));
        let has_exponent = exponent.is_some_and(|digits| {
            let rest = &digits[leading_digits(digits).len()..];
            rest.len() < digits.len() && !rest.starts_with(|c| c == '.' || continues_name(c))
        });
        let has_kind = suffix.starts_with('_') && !suffix.starts_with("_f");
        (is_number && (has_exponent || has_kind)).then(|| leading_word(suffix))
    };
    code.match_indices('.').filter_map(suffix)
}

pub(super) fn blank(formulas: &mut Formulas<'_>, code: &str) -> Result<(), ReadError> {
    formulas.dialect = Dialect::Fortran;
    let is_doubtful = |word: &&str| !word.starts_with('_') && !is_one_of(word, "d0 d00");
    if let Some(word) = literals(code).find(is_doubtful).filter(|_| !has_statement(code)) {
        let note = Note::new(format!(
            "`{}` after a number is read as its exponent, as in Fortran",
            abridged(word)
        ));
        formulas.notes.push(note.with_remedy("write `*` after the digits for a product"));
    }
    join_continuations(formulas, code);
    unify_case(formulas);
    let code = super::comments::without_labels(&formulas.text).into_owned();
    let mut is_in_interface = false;
    for (start, line) in lines(&code) {
        let whole = start..start + line.len();
        let Some((word, rest)) = keyword(line) else { continue };
        let is_element = rest.starts_with('(')
            && rest.split_once(')').is_some_and(|(_, it)| it.trim_start().starts_with('='));
        if is_in_interface || is_one_of(word, "interface") {
            is_in_interface = !is_one_of(word, "end endinterface")
                || !line.to_ascii_lowercase().contains("interface");
            formulas.blank(whole);
        } else if let Some(names) = after_type(line) {
            if is_one_of(leading_word(names), "function") {
                formulas.begin_procedure(whole.clone())?;
            }
            formulas.blank(start..whole.end - names.len());
            declare(formulas, names, whole.end - names.len(), is_one_of(word, "integer"));
            if line.to_ascii_lowercase().contains("out)") {
                for (_, name) in between_commas(names) {
                    formulas.declared.results.intern(leading_word(name.trim_start()));
                }
            }
        } else if is_element {
        } else if is_one_of(word, "parameter")
            && let Some(names) = rest.strip_prefix('(').and_then(|it| it.strip_suffix(')'))
        {
            formulas.blank(start..whole.end - names.len() - 1);
            formulas.blank(whole.end - 1..whole.end);
            declare(formulas, names, whole.end - names.len() - 1, false);
        } else if is_one_of(word, "if else elseif do select where forall goto call") {
            return Err(formulas.refuse_control_flow(start..start + word.len()));
        } else if is_one_of(word, SCAFFOLDING)
            && (rest.is_empty() || rest.starts_with(|c| starts_name(c) || ",:".contains(c)))
        {
            if is_one_of(word, "subroutine function pure elemental recursive") {
                formulas.begin_procedure(whole.clone())?;
            }
            formulas.blank(whole);
        }
    }
    Ok(())
}

const SCAFFOLDING: &str = "subroutine function pure elemental recursive program module contains use implicit end \
    return stop continue dimension external intrinsic save private public";

/// Keeps the names that are given a value, as definitions. A kind such as `dp = kind(1d0)` is none.
fn declare(formulas: &mut Formulas<'_>, names: &str, start: usize, is_integer: bool) {
    for (offset, declarator) in between_commas(names) {
        let span = start + offset..start + names.len().min(offset + declarator.len() + 1);
        if is_integer {
            formulas.declared.integers.intern(leading_word(declarator.trim_start()));
        }
        if !declarator.contains('=') || declarator.to_ascii_lowercase().contains("kind") {
            formulas.blank(span);
        } else if span.len() > declarator.len() {
            formulas.overwrite(span.end - 1, ";");
        }
    }
}

/// Puts each statement on one line. A name or number that a break cuts in two is closed up.
fn join_continuations(formulas: &mut Formulas<'_>, code: &str) {
    let is_free = lines(code).any(|(_, line)| line.ends_with('&'));
    let keeps_margin = code
        .lines()
        .find(|line| !line.trim().is_empty())
        .is_some_and(|line| line.starts_with("      "));
    // The end of the line above, without its `&`, and whether it had one.
    let mut above: Option<(usize, bool)> = None;
    for (start, line) in lines(code).filter(|(_, line)| !line.is_empty()) {
        let column = start - code[..start].rfind('\n').map_or(0, |at| at + 1);
        let mark =
            continuation_mark(&code[start - column..]).filter(|_| !is_free && column + 1 == MARGIN);
        // Without a margin above it, a sign there is an operator.
        let mark = mark.filter(|&mark| keeps_margin || "@&$".contains(mark));
        let has_mark = mark.is_some() || (is_free && line.starts_with('&') && line.len() > 1);
        let content = start + usize::from(has_mark)
            ..start + line.len()
                - usize::from(line.ends_with('&') && (line.len() > 1 || !has_mark));
        let mut end = content.end;
        if let Some((above, _)) = above.filter(|&(_, is_continued)| is_continued || has_mark) {
            let may_cut_token = has_mark && !matches!(mark, Some('+' | '-' | '*'));
            end = join(formulas, above, content, may_cut_token);
        }
        above = Some((end, line.ends_with('&')));
    }
}

/// Blanks all between the end of one line and the content of the next, and gives that content's new end.
fn join(formulas: &mut Formulas<'_>, end: usize, next: Span, may_cut_token: bool) -> usize {
    let gap = " ".repeat(next.start - end);
    if !may_cut_token {
        formulas.overwrite(end, &gap);
        return next.end;
    }
    // Only the first word moves, so that errors in the rest keep their place.
    let content = &formulas.text[next.clone()];
    let ends_word =
        |&(at, c): &(usize, char)| c.is_whitespace() || "()/,".contains(c) || (c == '*' && at > 1);
    let moved = match content.char_indices().find(ends_word).map(|(length, _)| length) {
        Some(length) => content[..length].to_owned(),
        None => content.to_owned(),
    };
    let is_whole = moved.len() == next.len();
    // A word that fills its line may go on in the next, so it ends where it now stands.
    formulas.overwrite(end, &(moved.clone() + &gap));
    if is_whole { end + moved.len() } else { next.end }
}

/// Gives each name the letter case that it has first.
fn unify_case(formulas: &mut Formulas<'_>) {
    let code = super::comments::without_labels(&formulas.text).into_owned();
    let mut first: FxHashMap<String, &str> = FxHashMap::default();
    let (mut offset, mut changed) = (0, None);
    for piece in code.split_inclusive(|c| !continues_name(c)) {
        let word = leading_word(piece);
        if word.starts_with(starts_name) && !code[..offset].ends_with('.') {
            let chosen = *first.entry(word.to_ascii_lowercase()).or_insert(word);
            if chosen != word {
                formulas.overwrite(offset, chosen);
                let is_keyword = is_one_of(word, SCAFFOLDING)
                    || is_one_of(word, "real integer double precision intent in out");
                changed =
                    changed.or((!is_keyword && meaning(word).is_none()).then_some((word, chosen)));
            }
        }
        offset += piece.len();
    }
    if let Some((word, chosen)) = changed {
        let [word, chosen] = [word, chosen].map(abridged);
        let note = Note::new(format!(
            "this is read as Fortran, which ignores letter case: `{word}` is `{chosen}`"
        ));
        formulas.notes.push(note.with_remedy("a name in double quotes keeps its spelling"));
    }
}
