//! C and the languages that look like it: declarations, function headers, casts and `return`.

use super::{Dialect, Formulas, between_commas, find_word, lines};
use crate::io::ReadError;
use crate::io::syntax::token::{continues_name, leading_word, starts_name};

const INTEGER_TYPES: [&str; 7] =
    ["int", "long", "short", "unsigned", "size_t", "int64_t", "int32_t"];

/// Words that start a declaration.
const DECLARERS: [&str; 16] = [
    "double",
    "float",
    "const",
    "constexpr",
    "static",
    "inline",
    "auto",
    "void",
    "extern",
    "template",
    "let",
    "fn",
    "pub",
    "public",
    "final",
    "casadi_real",
];

/// Whether some statement is a declaration.
pub(super) fn is_c(code: &str) -> bool {
    let (has_ends, has_powers) = (code.contains([';', '{']), code.contains('^'));
    let is_declaration = |statement: &str| {
        let word = leading_word(statement);
        let rest = &statement[word.len()..];
        // Julia and others have `const` and `let` too.
        let is_declarer =
            DECLARERS.contains(&word) && !(has_powers && ["const", "let"].contains(&word));
        (is_declarer || INTEGER_TYPES.contains(&word))
            && rest.starts_with([' ', '\t', '<'])
            && rest.trim_start_matches([' ', '\t', '*', '&', '<']).starts_with(starts_name)
            && (rest.contains('=')
                || (has_ends && (rest.contains(['(', ',']) || !rest.contains(['*', '+', '-']))))
    };
    let mut statements = lines(code).flat_map(|(_, line)| line.split(';')).map(str::trim_start);
    let has_arrow = code.contains("->") && code.contains('=') && !code.contains(['{', '^']);
    statements.any(is_declaration)
        || ["std::", "static_cast<"].iter().any(|it| code.contains(it))
        || has_cast(code)
        || (has_arrow && code.trim_end().ends_with(';'))
}

/// Whether a type stands in brackets before an operand, as in `(double)n`.
fn has_cast(code: &str) -> bool {
    let is_cast = |(at, _): (usize, &str)| {
        let word = leading_word(&code[at + 1..]);
        let operand = code[at + 1 + word.len()..].strip_prefix(')').map(str::trim_start);
        (["double", "float"].contains(&word) || INTEGER_TYPES.contains(&word))
            && !code[..at].ends_with(continues_name)
            && operand.is_some_and(|it| it.starts_with(|c| c == '(' || continues_name(c)))
    };
    code.match_indices('(').any(is_cast)
}

pub(super) fn blank(formulas: &mut Formulas<'_>, code: &str) -> Result<(), ReadError> {
    formulas.dialect = Dialect::C;
    let (mut start, mut depth, mut is_assigning) = (0, 0usize, false);
    for (at, byte) in code.bytes().enumerate().chain([(code.len(), b';')]) {
        let is_block = depth == 0 && !is_assigning && at > 0;
        match byte {
            b'{' if is_block
                && !code[start..at].trim().is_empty()
                && leading_word(code[start..at].trim_start()) != "return" =>
            {
                header(formulas, code, start, at)?
            }
            b'{' if is_block && code[start..at].trim().is_empty() && start > 0 => {
                formulas.blank(at..at + 1)
            }
            b'}' if depth == 0 => {
                statement(formulas, code, start, at)?;
                formulas.overwrite(at, ";");
            }
            b';' if depth == 0 || at == code.len() => statement(formulas, code, start, at)?,
            _ => {
                match byte {
                    b'(' | b'[' | b'{' => depth += 1,
                    b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                    b'=' if depth == 0 => is_assigning = true,
                    _ => {}
                }
                continue;
            }
        }
        (start, is_assigning) = (at + 1, false);
    }
    for cast in ["(double)", "(float)"] {
        for (at, _) in code.match_indices(cast) {
            cast_to_floating(formulas, code, at, cast);
        }
    }
    Ok(())
}

/// Turns `(double)n` into `double(n)`, so that `(double)1/2` is a half.
fn cast_to_floating(formulas: &mut Formulas<'_>, code: &str, at: usize, cast: &str) {
    if !formulas.text[at..].starts_with(cast) {
        return;
    }
    let after = &code[at + cast.len()..];
    let word = leading_word(after.trim_start_matches(' '));
    let rest = &after.trim_start_matches(' ')[word.len()..];
    let name = cast.trim_matches(['(', ')']);
    if rest.starts_with('(') && word.is_empty() {
        formulas.overwrite(at, &format!("{name:>0$}", cast.len()));
    } else if word.is_empty() || rest.starts_with(['(', '[', '.', ':']) || rest.starts_with("->") {
        formulas.blank(at..at + cast.len());
    } else if formulas.text[..code.len() - rest.len()].ends_with(word) {
        formulas.overwrite(at, &format!("{name}({})", &after[..after.len() - rest.len()]));
    }
}

fn refuse_control_flow(
    formulas: &Formulas<'_>,
    start: usize,
    statement: &str,
) -> Result<(), ReadError> {
    let word = leading_word(statement);
    let is_control =
        ["if", "else", "for", "while", "do", "switch", "goto", "loop", "match"].contains(&word);
    if is_control { Err(formulas.refuse_control_flow(start..start + word.len())) } else { Ok(()) }
}

/// What stands before the `{` at `end`.
fn header(
    formulas: &mut Formulas<'_>,
    code: &str,
    start: usize,
    end: usize,
) -> Result<(), ReadError> {
    let header = code[start..end].trim_start();
    refuse_control_flow(formulas, end - header.len(), header)?;
    if header.contains('(') {
        formulas.begin_procedure(end - header.len()..end)?;
    }
    for parameter in header.split(['(', ',', ')']) {
        note_integer(
            formulas,
            parameter,
            parameter.rsplit(|c| !continues_name(c)).find(|it| !it.is_empty()),
        );
    }
    formulas.blank(start..end + 1);
    Ok(())
}

fn note_integer(formulas: &mut Formulas<'_>, types: &str, name: Option<&str>) {
    let has = |word| find_word(types, word).next().is_some();
    if let Some(name) = name.filter(|_| INTEGER_TYPES.into_iter().any(has) && !has("double")) {
        formulas.declared.integers.intern(name);
    }
}

/// The statement that ends at `end`, with its `;`.
fn statement(
    formulas: &mut Formulas<'_>,
    code: &str,
    start: usize,
    end: usize,
) -> Result<(), ReadError> {
    let text = code[start..end].trim_start();
    let (start, past_end) = (end - text.len(), code.len().min(end + 1));
    refuse_control_flow(formulas, start, text)?;
    let word = leading_word(text);
    let is_status = word == "return" && ["", "0"].contains(&text[word.len()..].trim());
    if text.is_empty()
        || is_status
        || text.starts_with("(void)")
        || ["using", "use", "typedef", "import"].contains(&word)
    {
        formulas.blank(start..past_end);
    } else if find_word(&text[..text.find('=').unwrap_or(0)], "char").next().is_some() {
        // A string, or a list of names.
        formulas.blank(start..past_end);
    } else if word == "return" {
        formulas.blank(start..start + word.len());
    } else if let Some(target) = text.strip_prefix('*') {
        // An output through a pointer.
        formulas.blank(start..start + 1);
        formulas.declared.results.intern(leading_word(target));
    } else if let Some(length) = type_length(text) {
        formulas.blank(start..start + length);
        for (offset, declarator) in between_commas(&text[length..]) {
            let at = start + length + offset;
            let name = declarator.trim_start_matches(|c| !starts_name(c));
            note_integer(formulas, &text[..length], Some(leading_word(name)));
            let separator = (at + declarator.len()).min(code.len())
                ..(at + declarator.len() + 1).min(code.len());
            let Some(equals) =
                declarator.find('=').filter(|&equals| equals >= declarator.len() - name.len())
            else {
                formulas.blank(at..separator.end);
                continue;
            };
            // Rust's `: f64` and an array's length stand between the name and its value.
            let name_start = at + declarator.len() - name.len();
            formulas.blank(at..name_start);
            formulas.blank(name_start + leading_word(name).len()..at + equals);
            formulas.overwrite(separator.start, &";"[..separator.len()]);
        }
    }
    Ok(())
}

/// The bytes before the first name that a statement declares, if it is a declaration. Without products
/// by juxtaposition, two words in a row can be nothing else.
fn type_length(statement: &str) -> Option<usize> {
    let (mut rest, mut length) = (statement, None);
    loop {
        let word = leading_word(rest);
        let mut after = &rest[word.len()..];
        if let Some(qualified) = after.strip_prefix("::").filter(|_| !word.is_empty()) {
            rest = qualified;
            continue;
        }
        if after.starts_with('<') {
            after = after.split_once('>').map_or(after, |(_, after)| after);
        }
        let is_type = DECLARERS.contains(&word) || INTEGER_TYPES.contains(&word);
        let next =
            after.trim_start_matches(|c: char| c.is_whitespace() || (is_type && "*&".contains(c)));
        if !word.starts_with(starts_name)
            || next.len() == after.len()
            || !next.starts_with(starts_name)
        {
            return length;
        }
        (rest, length) = (next, Some(statement.len() - next.len()));
    }
}
