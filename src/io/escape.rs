//! Keeping a user's text inert wherever it is written.

use std::borrow::Cow;

/// Whether a character can move the cursor, break a line, reorder text or hide.
pub(super) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
}

/// The text with control characters spelled out, so that it cannot drive a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    text.chars().for_each(|c| push_printable(&mut shown, c));
    Cow::Owned(shown)
}

fn push_printable(text: &mut String, c: char) {
    if is_unprintable(c) { text.extend(c.escape_default()) } else { text.push(c) }
}

/// The text in double quotes, as [`unquote`] reads it.
pub(super) fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        if matches!(c, '"' | '\\') {
            quoted.push('\\');
        }
        push_printable(&mut quoted, c);
    }
    quoted + "\""
}

/// Reads what follows an opening quote. Gives the content and the bytes used, or `None` if the
/// line ends first. A backslash that starts no escape stands for itself.
pub(super) fn unquote(text: &str, closing: char) -> Option<(Cow<'_, str>, usize)> {
    let mut content = Cow::Borrowed("");
    let mut rest = text;
    loop {
        let (plain, special) = rest.split_at(rest.find([closing, '\\', '\n'])?);
        content += plain;
        if let Some(after) = special.strip_prefix(closing) {
            return Some((content, text.len() - after.len()));
        }
        let escape = special.strip_prefix('\\')?;
        let (c, length) = match escape.chars().next()? {
            'n' => ('\n', 1),
            'r' => ('\r', 1),
            't' => ('\t', 1),
            c if c == closing || c == '\\' => (c, c.len_utf8()),
            _ => code_point(escape, "u{", 16).unwrap_or(('\\', 0)),
        };
        content.to_mut().push(c);
        rest = &escape[length..];
    }
}

/// Reads `opening`, a character's number and `}`. Gives the character and the bytes used.
pub(super) fn code_point(text: &str, opening: &str, radix: u32) -> Option<(char, usize)> {
    let digits = text.strip_prefix(opening)?;
    let length = digits.bytes().take(8).position(|byte| byte == b'}')?;
    let c = char::from_u32(u32::from_str_radix(&digits[..length], radix).ok()?)?;
    Some((c, opening.len() + length + 1))
}
