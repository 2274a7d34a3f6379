//! A file means the same however it was saved.

use pathsum::io::{Points, read_text};
use pathsum::{Limit, Limits};

use crate::assert_refused;

/// The text with each kind of line end, in each encoding. It must fit Latin-1.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let forms = |text: String| {
        let marked = format!("\u{feff}{text}");
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        [
            text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            marked.into_bytes(),
            text.into_bytes(),
        ]
    };
    ["\n", "\r\n", "\r"].into_iter().flat_map(|end| forms(text.replace('\n', end))).collect()
}

#[test]
fn every_form_decodes_alike() {
    let text = "Zürich Genève é\nGenève Köln ß\n";
    for bytes in saved_forms(text) {
        assert_eq!(read_text(&bytes[..], &Limits::default()).unwrap(), text);
    }
}

#[test]
fn every_form_of_a_long_table_streams_alike() {
    const ROWS: usize = 12_000;
    let rows: String = (0..ROWS).map(|row| format!("{row};\"é\n\"\n")).collect();
    for bytes in saved_forms(&format!("größe;note\n{rows}oops;\n")) {
        let mut points = Points::new(&bytes[..], ["größe"], &Limits::default()).unwrap();
        let mut point = [0.0];
        for row in 0..ROWS {
            assert_eq!((points.read_f64(&mut point), point), (Ok(true), [row as f64]));
        }
        assert_refused(points.read_f64(&mut point), "not a number", (2 * ROWS + 2, 1));
    }
}

#[test]
fn a_pasted_code_block_loses_its_fences_and_keeps_its_lines() {
    assert_eq!(read_text(&b"```text\ns t a\n```\n"[..], &Limits::default()).unwrap(), "\ns t a\n");
}

#[test]
fn xml_names_its_own_encoding() {
    let text =
        read_text(&b"<?xml version='1.0' encoding='ISO-8859-2'?>\xb3"[..], &Limits::default());
    assert!(text.unwrap().ends_with('ł'));
}

#[test]
fn another_code_page_is_refused_and_not_misread() {
    let read = |bytes: &[u8]| read_text(bytes, &Limits::default());
    for cyrillic_or_korean in [&b"s t\ns t \xef\xf3\xf2\xfc"[..], b"s t\ns t \xb0\xe6\xb7\xce"] {
        assert_refused(read(cyrillic_or_korean), "does not read as Windows-1252", (2, 5));
    }
    assert_eq!(read(b"a\xe7\xe3o \xab\xa0\xe9tait\xa0\xbb").unwrap(), "ação «\u{a0}était\u{a0}»");
}

#[test]
fn what_is_not_text_is_named() {
    let read = |bytes: &[u8]| read_text(bytes, &Limits::default());
    assert_refused(read(b"\xc3\xa9 b\nb \xe9"), "these bytes are not", (2, 3));
    assert!(read(b"PK\x03\x04").unwrap_err().message().contains("spreadsheet"));
    assert!(
        read_text(std::io::repeat(0), &Limits::default())
            .unwrap_err()
            .message()
            .contains("not a text file")
    );
}

#[test]
fn an_endless_stream_stops_at_the_limit() {
    let limits = Limits::default().with(Limit::FileBytes, 200_000);
    assert!(read_text(std::io::repeat(b'x'), &limits).unwrap_err().limit().is_some());
    assert!(
        Points::new(std::io::repeat(b'x'), ["x"], &limits)
            .is_err_and(|error| error.limit().is_some())
    );
}
