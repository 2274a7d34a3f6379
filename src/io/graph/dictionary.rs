//! The data of an edge as networkx writes it: `{'weight': 3, 'label': 'a'}`.

use std::borrow::Cow;

use super::Edges;
use crate::io::ReadError;
use crate::io::escape::unquote;
use crate::io::table::Cell;

pub(super) fn is_dictionary(cell: &Cell<'_>) -> bool {
    ["{}", "{'", "{\""].iter().any(|start| cell.text.starts_with(start)) && !cell.is_quoted
}

pub(super) fn read(cell: &Cell<'_>, edges: &mut Edges<'_>) -> Result<(), ReadError> {
    let malformed = |edges: &Edges<'_>| {
        edges.error(
            cell.span.clone(),
            "this is not a dictionary of edge data",
            "write {'label': 'a', 'weight': 2}",
        )
    };
    let mut rest = cell.text[1..].strip_suffix('}').ok_or_else(|| malformed(edges))?.trim();
    while !rest.is_empty() {
        let (key, after_key) = value(rest, ':').ok_or_else(|| malformed(edges))?;
        let (text, after_value) = value(after_key, ',').ok_or_else(|| malformed(edges))?;
        rest = after_value;
        let is_quoted = after_key.starts_with(['\'', '"']);
        if !is_quoted && text == "None" {
            continue;
        }
        let text = if is_quoted { text } else { unwrapped(&text).into() };
        let value = Cell { text, span: cell.span.clone(), is_quoted };
        // An edge with a `name` keeps it, though others have a `label`.
        if key.eq_ignore_ascii_case("name") {
            edges.label(&value);
        }
        edges.attribute(&key, &value)?;
    }
    Ok(())
}

/// A string's content or another value's text, and what follows the `separator` after it.
fn value(text: &str, separator: char) -> Option<(Cow<'_, str>, &str)> {
    let (mut depth, mut end, mut string) = (0usize, 0, None);
    while let Some(c) = text[end..].chars().next().filter(|&c| depth > 0 || c != separator) {
        end += c.len_utf8();
        match c {
            '\'' | '"' => {
                let (content, length) = unquote(&text[end..], c)?;
                string = Some(content).filter(|_| end == 1);
                end += length;
            }
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    let value = string.unwrap_or_else(|| text[..end].trim_end().into());
    (depth == 0 && end > 0).then(|| (value, text.get(end + 1..).unwrap_or_default().trim_start()))
}

/// The value inside `np.float64(0.5)`, `Decimal('0.5')` or `Fraction(1, 2)`.
fn unwrapped(value: &str) -> String {
    match value.strip_suffix(')').and_then(|call| call.split_once('(')) {
        Some(("Fraction", parts)) => parts.replace(", ", "/"),
        Some((kind, inside)) if kind == "Decimal" || kind.starts_with("np.") => {
            inside.replace('\'', "")
        }
        _ => value.to_owned(),
    }
}
