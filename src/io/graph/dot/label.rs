//! The text that Graphviz would draw for an edge's label.

use std::borrow::Cow;

use crate::io::syntax::latex::greek;

/// A quoted or bare label, with its escapes carried out.
pub(super) fn plain<'a>(label: &'a str, from: &str, to: &str) -> Cow<'a, str> {
    if !label.contains(['\\', '&']) {
        return label.trim().into();
    }
    let (mut text, mut chars) = (String::new(), label.chars());
    while let Some(c) = chars.next() {
        match (c == '\\').then(|| chars.next()).flatten() {
            None => text.push(c),
            Some('n' | 'l' | 'r') => text.push('\n'),
            Some('T') => text.push_str(from),
            Some('H') => text.push_str(to),
            Some('E') => text.extend([from, "->", to]),
            Some('\\') => text.push('\\'),
            Some(other) => text.extend(['\\', other]),
        }
    }
    without_entities(text.trim()).into()
}

/// An HTML label without its tags: `a<sub>1</sub>` is `a1`. Cells and lines stay apart.
pub(super) fn html(label: &str) -> String {
    let mut parts = label.split('<');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for (tag, after) in parts.filter_map(|part| part.split_once('>')) {
        let name = tag.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        if ["br", "td"].iter().any(|parting| parting.eq_ignore_ascii_case(name)) {
            text.push(' ');
        }
        text.push_str(after);
    }
    without_entities(&text.split_whitespace().collect::<Vec<_>>().join(" "))
}

fn without_entities(text: &str) -> String {
    let mut parts = text.split('&');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (c, rest) = part
            .split_once(';')
            .and_then(|(name, rest)| Some((entity(name)?, rest)))
            .unwrap_or(('&', part));
        plain.push(c);
        plain.push_str(rest);
    }
    plain
}

fn entity(name: &str) -> Option<char> {
    match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        "nbsp" => Some('\u{a0}'),
        _ => match name.strip_prefix('#') {
            Some(number) => char::from_u32(match number.strip_prefix(['x', 'X']) {
                Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16).ok()?,
                None => number.parse().ok()?,
            }),
            None => greek(name),
        },
    }
}
