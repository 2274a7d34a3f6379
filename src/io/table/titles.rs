//! The words that people put above columns.

/// How far down a header is looked for.
pub(in crate::io) const MOST_TITLE_ROWS: usize = 20;

/// In order of preference.
pub(in crate::io) const LABEL_TITLES: [&str; 6] =
    ["label", "variable", "var", "symbol", "name", "edge"];
/// In order of preference.
pub(in crate::io) const WEIGHT_TITLES: [&str; 7] =
    ["weight", "value", "cost", "length", "duration", "probability", "distance"];

/// A title as it is compared: `From node` is `from`, `source_id` is `source`, and `Edge Label` is `label`.
pub(in crate::io) fn title(text: &str) -> String {
    let letters: String =
        text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    let bare = ["id", "node", "vertex", "edge"].iter().fold(letters.as_str(), |word, extra| {
        let rest = word.strip_suffix(extra).or_else(|| word.strip_prefix(extra));
        rest.filter(|rest| !rest.is_empty()).unwrap_or(word)
    });
    bare.to_owned()
}
