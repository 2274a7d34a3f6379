//! Lines of `name = value`.

use super::Pair;
use crate::io::ReadError;
use crate::io::decode::head;
use crate::io::escape::unquote;
use crate::io::table::{Cell, Numerals};

/// Whether a line near the start has an `=` after a name and a number after that.
pub(super) fn is_list(text: &str) -> bool {
    let is_assignment = |line: &str| {
        let mut pairs = Vec::new();
        let is_read = read_line(line, 0, line.len(), &mut pairs).is_ok();
        let is_value =
            |value: &Cell<'_>| Numerals::is_number(&value.text) || !line.contains([',', ';', '\t']);
        is_read && pairs.first().is_some_and(|(_, value)| is_value(value))
    };
    let mut lines =
        head(text).lines().filter(|line| !line.starts_with("sep=") && !line.trim().is_empty());
    let (assignments, others) =
        lines.by_ref().filter(|line| !is_comment(line)).fold((0, 0), |(yes, no), line| {
            if is_assignment(line) { (yes + 1, no) } else { (yes, no + 1) }
        });
    assignments > 0 && assignments >= others
}

fn is_comment(text: &str) -> bool {
    ["#", ";", "//"].iter().any(|start| text.trim_start().starts_with(start))
}

pub(super) fn read(text: &str) -> Result<Vec<Pair<'_>>, ReadError> {
    let (mut pairs, mut start) = (Vec::new(), 0);
    for line in text.split('\n') {
        let is_title = pairs.is_empty() && !line.contains(|c: char| c == '=' || c.is_ascii_digit());
        if !is_title {
            read_line(text, start, start + line.len(), &mut pairs)?;
        }
        start += line.len() + 1;
    }
    Ok(pairs)
}

/// Reads the assignments in `text[position..end]`, which commas, semicolons or spaces part.
fn read_line<'a>(
    text: &'a str,
    mut position: usize,
    end: usize,
    pairs: &mut Vec<Pair<'a>>,
) -> Result<(), ReadError> {
    let is_separator = |c: char| c == ',' || c == ';' || c.is_whitespace();
    while !is_comment(&text[position..end]) {
        let rest = text[position..end].trim_start_matches(is_separator);
        position = end - rest.len();
        if rest.is_empty() || is_comment(rest) {
            break;
        }
        let malformed = || {
            ReadError::new("this is not an assignment")
                .at(text, position..end)
                .with_hint("write name = value, as in x = 3/4")
        };
        let name = match rest.strip_prefix('"') {
            Some(quoted) => {
                let (name, length) = unquote(quoted, '"').ok_or_else(malformed)?;
                Cell { text: name, span: position..position + 1 + length, is_quoted: true }
            }
            None => Cell::plain(
                text,
                position..position + rest.find('=').filter(|&at| at > 0).ok_or_else(malformed)?,
            ),
        };
        let after = text[name.span.end..end]
            .trim_start()
            .strip_prefix('=')
            .ok_or_else(malformed)?
            .trim_start();
        let value = match after.find(['=', '#', '"']).map(|at| after.split_at(at)) {
            Some((before, next)) if next.starts_with('=') => {
                let before = before.trim_end();
                &before[..before.rfind(is_separator).ok_or_else(malformed)?]
            }
            Some(("", quoted)) if quoted.starts_with('"') => {
                &quoted[..quoted[1..].find('"').ok_or_else(malformed)? + 2]
            }
            Some((before, _)) => before,
            None => after,
        };
        let start = end - after.len();
        position = start + value.len();
        let mut value =
            Cell::plain(text, start..start + value.trim_end_matches(is_separator).len());
        value.text = text[value.span.clone()].trim_matches('"').into();
        pairs.push((name, value));
    }
    Ok(())
}
