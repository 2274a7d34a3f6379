//! The data of an edge as networkx writes it: `{'weight': 3, 'label': 'a'}`.

use std::borrow::Cow;

use super::{EdgeData, Edges};
use crate::io::ReadError;
use crate::io::escape::unquote;
use crate::io::table::Cell;

pub(super) fn is_dictionary(cell: &Cell<'_>) -> bool {
    ["{}", "{'", "{\""].iter().any(|start| cell.text.starts_with(start)) && !cell.is_quoted
}

pub(super) fn read<'a>(cell: &'a Cell<'_>, edges: &Edges<'_>) -> Result<EdgeData<'a>, ReadError> {
    let malformed = || {
        edges.error(
            cell.span.clone(),
            "this is not a dictionary of edge data",
            "write {'label': 'a', 'weight': 2}",
        )
    };
    let mut rest = cell.text[1..].strip_suffix('}').ok_or_else(malformed)?.trim();
    let (mut data, mut name) = (EdgeData::default(), None);
    while !rest.is_empty() {
        let (key, after_key) = value(rest, ':').ok_or_else(malformed)?;
        let (value, after_value) = value(after_key, ',').ok_or_else(malformed)?;
        match key.to_lowercase().as_str() {
            "label" => data.label = Some(value),
            "name" => name = Some(value),
            "weight" => data.weight = Some(edges.weight(&number(&value), cell.span.clone())?),
            _ => {}
        }
        rest = after_value;
    }
    Ok(EdgeData { label: data.label.or(name), ..data })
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

/// The number inside `np.float64(0.5)`, `Decimal('0.5')` or `Fraction(1, 2)`.
fn number(value: &str) -> String {
    match value.strip_suffix(')').and_then(|call| call.split_once('(')) {
        Some(("Fraction", parts)) => parts.replace(", ", "/"),
        Some((kind, inside)) if kind == "Decimal" || kind.starts_with("np.") => {
            inside.replace('\'', "")
        }
        _ => value.to_owned(),
    }
}
