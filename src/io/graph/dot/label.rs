//! The text that Graphviz would draw for a label.
//!
//! One line of text cannot show all that a drawing does, so a label has two readings. The plain
//! one is what people mean: `a<sub>1</sub>` is `a1`. The faithful one keeps what the plain one
//! drops, and serves where two labels would otherwise become one.

use crate::io::graph::entities::without_entities;

pub(super) struct Drawn {
    pub(super) plain: String,
    /// Unless it is the same.
    pub(super) faithful: Option<String>,
}

impl Drawn {
    fn new(plain: String, faithful: String) -> Self {
        Self { faithful: Some(faithful).filter(|faithful| *faithful != plain), plain }
    }
}

/// What the escapes in a label stand for.
pub(super) struct Subject<'a> {
    pub(super) graph: &'a str,
    pub(super) object: Object<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Object<'a> {
    Vertex(&'a str),
    Edge(&'a str, &'a str),
}

impl Subject<'_> {
    fn push_escape(&self, escape: char, text: &mut String) -> bool {
        match (escape, self.object) {
            ('G', _) => text.push_str(self.graph),
            ('N', Object::Vertex(name))
            | ('T', Object::Edge(name, _))
            | ('H', Object::Edge(_, name)) => text.push_str(name),
            ('E', Object::Edge(from, to)) => text.extend([from, "->", to]),
            _ => return false,
        }
        true
    }
}

/// A quoted or bare label, with its escapes carried out.
pub(super) fn quoted(label: &str, subject: &Subject<'_>) -> Drawn {
    if !label.contains(['\\', '&']) {
        return Drawn { plain: label.trim().to_owned(), faithful: None };
    }
    let read = |keeps_unknown: bool| {
        let (mut text, mut chars) = (String::new(), label.chars());
        while let Some(c) = chars.next() {
            match (c == '\\').then(|| chars.next()).flatten() {
                None => text.push(c),
                Some('n' | 'l' | 'r') => text.push('\n'),
                Some(escape) if subject.push_escape(escape, &mut text) => {}
                Some(other) if keeps_unknown && other != '\\' => text.extend(['\\', other]),
                Some(other) => text.push(other),
            }
        }
        without_entities(text.trim()).into_owned()
    };
    Drawn::new(read(false), read(true))
}

/// An HTML label without its tags. `x<sup>2</sup>` is `x^2`, and cells and lines stay apart.
pub(super) fn html(label: &str, subject: &Subject<'_>) -> Drawn {
    let read = |is_faithful: bool| {
        let mut parts = label.split('<');
        let mut text = String::new();
        push_text(parts.next().unwrap_or_default(), subject, &mut text);
        let mut script_starts = Vec::new();
        for (tag, after) in parts.filter_map(|part| part.split_once('>')) {
            let (is_closing, tag) = tag.strip_prefix('/').map_or((false, tag), |tag| (true, tag));
            let name = tag.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
            let follows_digit = text.ends_with(|c: char| c.is_ascii_digit());
            match (name.to_ascii_lowercase().as_str(), is_closing) {
                ("br" | "td", false) => text.push(' '),
                ("sup", false) => script_starts.push(Some(mark(&mut text, '^'))),
                ("sub", false) => {
                    script_starts.push((is_faithful || follows_digit).then(|| mark(&mut text, '_')))
                }
                ("sup" | "sub", true) => {
                    if let Some(start) = script_starts.pop().flatten() {
                        close_script(&mut text, start, after);
                    }
                }
                (style @ ("o" | "u" | "s" | "b"), false) if is_faithful => {
                    text.extend([style, "("])
                }
                ("o" | "u" | "s" | "b", true) if is_faithful => text.push(')'),
                _ => {}
            }
            push_text(after, subject, &mut text);
        }
        without_entities(&text.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned()
    };
    Drawn::new(read(false), read(true))
}

fn push_text(part: &str, subject: &Subject<'_>, text: &mut String) {
    let mut pieces = part.split('\\');
    text.push_str(pieces.next().unwrap_or_default());
    for piece in pieces {
        let mut chars = piece.chars();
        match chars.next() {
            Some(escape) if subject.push_escape(escape, text) => text.push_str(chars.as_str()),
            _ => text.extend(["\\", piece]),
        }
    }
}

/// Starts a raised or lowered part, and gives the position of its bracket.
fn mark(text: &mut String, sign: char) -> usize {
    text.extend([sign, '(']);
    text.len() - 1
}

/// Ends a raised or lowered part, which needs no brackets if it is one short word.
fn close_script(text: &mut String, bracket: usize, after: &str) {
    const LONGEST_BARE: usize = 16;
    let script = &text[bracket + 1..];
    let is_word = script.len() <= LONGEST_BARE
        && (script.chars().all(char::is_numeric) || script.chars().all(char::is_alphabetic));
    if is_word && !after.starts_with(char::is_alphanumeric) {
        text.remove(bracket);
    } else {
        text.push(')');
    }
}
