//! Reading a graph together with the notes about it.

use pathsum::io::{InputFormat, Noted, Reader};

use crate::listed;

/// The edges as [`listed`] shows them, and the notes on one line.
pub fn read_with(reader: &Reader<'_>, text: &str) -> (String, String) {
    let read = reader.read_path_sums(text, InputFormat::guess(text, None));
    let read = read.unwrap_or_else(|error| panic!("{text}: {error}"));
    (listed(read.value.dag()), said(&read))
}

pub fn said<T>(read: &Noted<T>) -> String {
    read.notes.iter().map(ToString::to_string).collect::<Vec<_>>().join(" | ")
}

/// Asserts that each text gives these edges, and no note.
#[track_caller]
pub fn assert_silent(texts: &[&str], expected: &str) {
    for text in texts {
        assert_eq!(read_with(&Reader::new(), text), (expected.to_owned(), String::new()), "{text}");
    }
}

/// Asserts that each text gives its edges, and a note with its phrase.
#[track_caller]
pub fn assert_noted(cases: &[(&str, &str, &str)]) {
    for (text, expected, phrase) in cases {
        let (edges, notes) = read_with(&Reader::new(), text);
        assert_eq!(edges, *expected, "{text}");
        assert!(notes.contains(phrase), "{text}: {notes}");
    }
}
