//! The JSON that scripts rely on.

use pathsum::expr::Size;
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
        self.line(format_args!("{:#}", Value::Object(keys)))
    }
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
