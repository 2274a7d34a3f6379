//! Python, MATLAB, Julia and the algebra systems: prompts, imports, function headers and `return`.

use super::{Dialect, Formulas, between_commas, find_word, lines, wrappers};
use crate::io::error::abridged;
use crate::io::number::leading_digits;
use crate::io::syntax::token::{bracket_length, continues_name, leading_word, starts_name};
use crate::io::{Note, ReadError};

pub(super) fn blank(formulas: &mut Formulas<'_>, code: &str) -> Result<(), ReadError> {
    formulas.dialect = dialect(code);
    wrappers::blank(formulas, code);
    let is_form = lines(code).any(|(_, line)| line == ".end");
    let mut is_in_function = false;
    let mut skipped_to = 0;
    for (start, line) in lines(code) {
        if start < skipped_to {
            continue;
        }
        let prompt = prompt_length(line);
        if prompt > 0 {
            formulas.blank(start..start + prompt);
        }
        let (end, line) = (start + line.len(), line[prompt..].trim_start());
        let start = end - line.len();
        let word = leading_word(line);
        let rest = line[word.len()..].trim_start();
        let has_object =
            line[word.len()..].starts_with(' ') && rest.starts_with(|c| starts_name(c) || c == '[');
        match word {
            "import" | "syms" | "using" | "Symbols"
                if has_object && !rest.contains(['*', '+', '=']) =>
            {
                formulas.blank(start..end)
            }
            "from" if find_word(rest, "import").next().is_some() => formulas.blank(start..end),
            "def" if has_object && rest.contains('(') => {
                formulas.begin_procedure(start..end)?;
                let opening = start + line.find('(').unwrap_or(0);
                let closed = opening
                    + bracket_length(code[opening..].bytes()).unwrap_or(code.len() - opening);
                skipped_to =
                    code[closed..].find(':').map_or(code.len(), |colon| closed + colon + 1);
                formulas.blank(start..skipped_to);
                is_in_function = true;
            }
            "function" if has_object && rest.contains('(') && rest.ends_with(')') => {
                formulas.begin_procedure(start..end)?;
                let results = rest.split_once('=').map_or("", |(results, _)| results);
                for name in results.split(|c| !continues_name(c)) {
                    formulas.declared.results.intern(name);
                }
                formulas.blank(start..end);
                is_in_function = true;
            }
            "begin" if rest.is_empty() && code.trim_end().ends_with("\nend") => {
                formulas.blank(start..end);
                is_in_function = true;
            }
            _ if is_form && is_form_directive(line) => formulas.blank(start..end),
            "end" | "endfunction" | "return" if is_in_function && ["", ";"].contains(&rest) => {
                formulas.blank(start..end)
            }
            "return"
                if is_in_function
                    || has_object
                    || rest.starts_with('(') && line[word.len()..].starts_with(' ') =>
            {
                formulas.blank(start..start + word.len());
                // Python's `return a, b` is a list, whose brackets go where the word was.
                if between_commas(rest).nth(1).is_some() && !rest.ends_with(',') {
                    let list =
                        format!("[{}]", formulas.text[end - rest.len()..end].trim_end_matches(';'));
                    formulas.blank(start..end);
                    formulas.overwrite(end - list.len(), &list);
                }
            }
            "Local" | "local" | "const" | "let" | "var" if has_object && rest.contains('=') => {
                formulas.blank(start..start + word.len())
            }
            "if" | "for" | "while" | "elif" | "elseif"
                if line[word.len()..].starts_with(' ')
                    && (has_object || rest.starts_with('('))
                    && (rest.contains([':', '<', '>', '=']) || is_in_function) =>
            {
                return Err(formulas.refuse_control_flow(start..start + word.len()));
            }
            _ if declares_symbols(line) || is_decorator(line) => formulas.blank(start..end),
            _ if allocates(line) => {
                formulas.blank(start..end);
                let note = Note::new(format!(
                    "only the elements of `{}` that are given a value are read",
                    abridged(word)
                ));
                formulas.notes.push(note.with_remedy("give each a value if its position matters"));
            }
            _ => {}
        }
        if line.ends_with("...") {
            // MATLAB's continuation, with the line break after it.
            let next = code.len() - code[end..].trim_start().len();
            formulas.overwrite(end - "...".len(), &" ".repeat(next + "...".len() - end));
        }
    }
    Ok(())
}

fn dialect(code: &str) -> Dialect {
    // `2.*x` is C as well.
    let is_elementwise = |(at, _): (usize, &str)| {
        let before = code[..at].trim_end_matches(|c: char| c.is_ascii_digit());
        code[at + 1..].starts_with(['*', '/', '^'])
            && (before.len() == at || before.ends_with(continues_name))
    };
    let defines_with_colon = |statement: &str| {
        let statement = statement[prompt_length(statement)..].trim_start().trim_start_matches('%');
        let name = leading_word(statement);
        let value = statement[name.len()..].trim_start_matches(' ').strip_prefix(':');
        !name.is_empty()
            && value.is_some_and(|value| {
                !value.starts_with([':', '=']) && !value.contains('=') && !value.trim().is_empty()
            })
    };
    if code.match_indices('.').any(is_elementwise) {
        Dialect::Elementwise
    } else if code.contains(':')
        && lines(code).flat_map(|(_, line)| line.split([';', ','])).any(defines_with_colon)
    {
        Dialect::Maxima
    } else if !code.contains('^')
        && !code.contains("**")
        && (["pow(", "fabs(", "M_PI"].iter().any(|it| code.contains(it))
            || code.trim_end().ends_with(';'))
    {
        Dialect::LikeC
    } else {
        Dialect::Plain
    }
}

/// The bytes in a prompt such as `>>> `, `(%o1)` or `Out[3]:`.
fn prompt_length(line: &str) -> usize {
    let numbered = [("(%i", ")"), ("(%o", ")"), ("Out[", "]:"), ("In [", "]:")].iter().find_map(
        |(opening, closing)| {
            let number = line.strip_prefix(opening)?;
            number[leading_digits(number).len()..].strip_prefix(closing)
        },
    );
    let fixed =
        || [">>> ", ">> ", "julia> ", "sage: "].iter().find_map(|prompt| line.strip_prefix(prompt));
    numbered.or_else(fixed).map_or(0, |rest| line.len() - rest.len())
}

/// Whether a line is SymPy's `x, y = symbols('x y')`.
fn declares_symbols(line: &str) -> bool {
    line.ends_with(')')
        && line.split_once('=').is_some_and(|(names, value)| {
            let callee = value.split('(').next().unwrap_or_default().trim();
            names.chars().all(|c| continues_name(c) || ", ".contains(c))
                && ["symbols", "Symbol", "dynamicsymbols"]
                    .contains(&callee.rsplit('.').next().unwrap_or(callee))
                && value.contains(['\'', '?'])
        })
}

/// Python's `@njit`, and not CasADi's `@1`.
fn is_decorator(line: &str) -> bool {
    line.strip_prefix('@').is_some_and(|name| name.starts_with(starts_name))
}

/// Whether a line is `J = zeros(2, 2)` or `out = np.empty(3)`.
fn allocates(line: &str) -> bool {
    let Some(value) = line[leading_word(line).len()..].trim_start().strip_prefix('=') else {
        return false;
    };
    let Some((callee, _)) = value.split_once('(') else { return false };
    let arguments = value[callee.len()..].trim_end_matches(';');
    let (library, function) = callee.trim().rsplit_once('.').unwrap_or(("", callee.trim()));
    ["zeros", "empty"].contains(&function)
        && library.chars().all(continues_name)
        && bracket_length(arguments.bytes()) == Some(arguments.len())
}

/// Whether a line of a FORM program changes no expression.
fn is_form_directive(line: &str) -> bool {
    let word = leading_word(line.strip_prefix('.').unwrap_or(line)).to_ascii_lowercase();
    let directives =
        ["end", "sort", "print", "format", "on", "off", "symbol", "symbols", "bracket"];
    directives.contains(&word.as_str())
        && !line.contains(['=', '*', '^'])
        && (line.starts_with('.') || line.ends_with(';'))
}
