//! The words that people put above columns.

use crate::io::error::abridged;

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

/// A title's words in lower case: `FromStop_id` has `from`, `stop` and `id`.
pub(in crate::io) fn words(title: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for c in title.chars() {
        if c.is_alphanumeric() {
            let starts_word = !previous.is_alphanumeric()
                || (previous.is_lowercase() && c.is_uppercase())
                || previous.is_numeric() != c.is_numeric();
            match words.last_mut() {
                Some(word) if !starts_word => word.extend(c.to_lowercase()),
                _ => words.push(c.to_lowercase().collect()),
            }
        }
        previous = c;
    }
    words
}

/// Whether a column with this title only numbers or identifies its rows.
pub(in crate::io) fn is_index_title(title: &str) -> bool {
    const INDEXES: [&str; 12] =
        ["index", "idx", "id", "key", "row", "rowid", "rownames", "no", "nr", "fid", "uid", "uuid"];
    match words(title).iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => true,
        // pandas, where an index was read back as a column or reset.
        ["unnamed" | "level", number] => number.parse::<usize>().is_ok(),
        [word] | ["edge" | "row" | "link" | "arc", word] => INDEXES.contains(&word),
        _ => false,
    }
}

/// A few names for a message: `` `a`, `b`, … ``.
pub(in crate::io) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 8;
    let shown = names.into_iter().take(SHOWN + 1).enumerate().map(|(index, name)| match index {
        SHOWN => "…".to_owned(),
        _ => format!("`{}`", abridged(name)),
    });
    shown.collect::<Vec<_>>().join(", ")
}
