//! The JSON that scripts rely on.

use std::borrow::Cow;

use pathsum::expr::Size;
use pathsum::io::printable;
use serde_json::{Map, Value, json};

use super::{CliError, Output};

/// Changes only if a key changes its meaning.
pub const FORMAT: u32 = 1;

impl Output {
    /// Writes the object, with `"format"` as its first key.
    pub fn json(&mut self, object: Value) -> Result<(), CliError> {
        let mut keys = Map::from_iter([("format".to_owned(), FORMAT.into())]);
        if let Value::Object(given) = object {
            keys.extend(given);
        }
        self.line(text(&Value::Object(keys)))
    }
}

/// A value as indented JSON, with an escape for each character that could drive a terminal or reorder a line.
pub fn text(value: &Value) -> String {
    let raw = format!("{value:#}");
    // JSON itself escapes the controls below the space.
    let is_safe =
        |c: char| c < '\u{7f}' || matches!(printable(c.encode_utf8(&mut [0; 4])), Cow::Borrowed(_));
    if raw.chars().all(is_safe) {
        return raw;
    }
    let mut escaped = String::with_capacity(raw.len());
    for c in raw.chars() {
        match is_safe(c) {
            true => escaped.push(c),
            false => escaped
                .extend(c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}"))),
        }
    }
    escaped
}

/// The four sizes. Those that can outgrow 64 bits are decimal strings.
pub fn size(size: &Size) -> Value {
    json!({
        "terms": size.terms.to_string(),
        "plus": size.plus.to_string(),
        "operations": size.operations,
        "depth": size.depth,
    })
}

/// The keys of one object and then those of another.
pub fn joined(mut first: Value, second: Value) -> Value {
    if let (Value::Object(keys), Value::Object(more)) = (&mut first, second) {
        keys.extend(more);
    }
    first
}
