//! From bytes in whatever encoding to text with `\n` line ends.

mod spellings;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::ReadError;
use crate::{Limit, Limits};

pub use spellings::{Spellings, normal_form};

/// How much of a file is looked at to tell its encoding and layout.
pub(super) const HEAD_BYTES: usize = 1 << 16;

/// Formats that tables and graphs are often kept in, by their first bytes.
const BINARY_FORMATS: [(&[u8], &str); 14] = [
    (b"\xd0\xcf\x11\xe0", "an Excel workbook"),
    (b"PAR1\x15", "a Parquet file"),
    (b"ARROW1\0", "an Arrow or Feather file"),
    (b"\x93NUMPY", "a NumPy array"),
    (b"\x89HDF", "an HDF5 file"),
    (b"SQLite format 3\0", "an SQLite database"),
    (b"MATLAB 5.0 MAT-file", "a MATLAB file"),
    (b"\x80\x02", "a Python pickle"),
    (b"\x80\x03", "a Python pickle"),
    (b"\x80\x04", "a Python pickle"),
    (b"\x80\x05", "a Python pickle"),
    (b"BZh91AY&SY", "a bzip2 archive"),
    (b"\xfd7zXZ\0", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
];

/// Reads a whole file as [`read_text`] does. One that is too large is refused unread.
pub fn read_file(path: impl AsRef<Path>, limits: &Limits) -> Result<String, ReadError> {
    let file = File::open(path)?;
    limits.check(Limit::FileBytes, file.metadata()?.len())?;
    read_text(file, limits)
}

/// Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark, and turns every kind
/// of line end into `\n`.
pub fn read_text(source: impl Read, limits: &Limits) -> Result<String, ReadError> {
    let mut source = source.take(limits.get(Limit::FileBytes).saturating_add(1));
    let mut bytes = Vec::new();
    source.by_ref().take(HEAD_BYTES as u64).read_to_end(&mut bytes)?;
    let (encoding, mark) = sniff(&bytes)?;
    source.read_to_end(&mut bytes)?;
    limits.check(Limit::FileBytes, bytes.len() as u64)?;
    bytes.drain(..mark);
    let text = match encoding {
        None => decode_unmarked(bytes)?,
        Some(encoding) => match encoding.decode_without_bom_handling(&bytes) {
            (text, false) => text.into_owned(),
            (text, true) => return Err(damaged(&text, encoding)),
        },
    };
    Ok(tidied(text))
}

/// The encoding, if the start of a file shows it, and the length of the byte-order mark.
pub(super) fn sniff(head: &[u8]) -> Result<(Option<&'static Encoding>, usize), ReadError> {
    let refuse =
        |what: &str, hint: &str| Err(ReadError::new(format!("this is {what}")).with_hint(hint));
    match head {
        [0x1f, 0x8b, ..] => {
            return refuse("a gzip archive", "unpack it first, or pipe it through zcat");
        }
        [b'P', b'K', 3, 4, ..] => return refuse("a spreadsheet or zip archive", "save it as CSV"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return refuse("UTF-32", "save it as UTF-8");
        }
        _ => {}
    }
    if let Some((_, name)) = BINARY_FORMATS.iter().find(|(start, _)| head.starts_with(start)) {
        return refuse(&format!("{name}, which is not read here"), "write it as text, such as CSV");
    }
    if let Some((encoding, mark)) = Encoding::for_bom(head) {
        return Ok((Some(encoding), mark));
    }
    // In UTF-16, the high byte of every ASCII character is zero.
    let zeros =
        |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, 0) => Ok((None, 0)),
        (even, odd) if odd > 8 * even && 8 * odd > head.len() => Ok((Some(UTF_16LE), 0)),
        (even, odd) if even > 8 * odd && 8 * even > head.len() => Ok((Some(UTF_16BE), 0)),
        _ => refuse("not a text file: it has zero bytes", "save it as UTF-8 text"),
    }
}

/// UTF-8 if it is valid, else what it declares, else Windows-1252 if no part of it looks like UTF-8.
pub(super) fn decode_unmarked(bytes: Vec<u8>) -> Result<String, ReadError> {
    String::from_utf8(bytes).or_else(|error| {
        let bytes = error.as_bytes();
        if let Some(declared) = declared_in_xml(bytes) {
            Ok(declared.decode_without_bom_handling(bytes).0.into_owned())
        } else if bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) {
            decode_western(bytes)
        } else {
            Err(damaged(&String::from_utf8_lossy(bytes), UTF_8))
        }
    })
}

/// Western words have few accented letters in a row. Those of other scripts have nothing else, and
/// would read as the wrong letters.
fn decode_western(bytes: &[u8]) -> Result<String, ReadError> {
    const FOREIGN_RUN: usize = 4;
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let mut runs = text.split(|c: char| c.is_ascii() || c.is_whitespace());
    let Some(run) = runs.find(|run| run.chars().count() >= FOREIGN_RUN) else {
        return Ok(text.into_owned());
    };
    let start = text.find(run).unwrap_or(0);
    Err(ReadError::new("the file is not UTF-8, and this does not read as Windows-1252")
        .at(&text, start..start + run.len())
        .with_hint("it may be in another code page; save it again as UTF-8"))
}

/// The legacy encoding in `<?xml version="1.0" encoding="…"?>`.
fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = Encoding::for_label(value.split(['"', '\'']).nth(1)?.as_bytes())?;
    (encoding.is_ascii_compatible() && encoding != UTF_8).then_some(encoding)
}

fn damaged(lossy: &str, encoding: &'static Encoding) -> ReadError {
    let replacement = char::REPLACEMENT_CHARACTER;
    let start = lossy.find(replacement).unwrap_or(0);
    ReadError::new(format!("the file is in {}, but these bytes are not", encoding.name()))
        .at(lossy, start..start + replacement.len_utf8())
        .with_hint("it is cut short or mixes encodings; save it again as UTF-8")
}

/// The text with `\n` line ends, and without what editors and pasting put around it.
pub(super) fn tidied(mut text: String) -> String {
    // DOS programs end a file with Ctrl-Z, and joining files leaves marks at the starts of lines.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    for line_end in ["\r\n", "\r", "\n\u{feff}"] {
        if text.contains(line_end) {
            text = text.replace(line_end, "\n");
        }
    }
    // The fences of a Markdown code block.
    if let Some(fenced) = text.trim_end().strip_suffix("\n```") {
        text.truncate(fenced.len() + 1);
    }
    if text.starts_with("```") {
        text.drain(..text.find('\n').unwrap_or(0));
    }
    text
}

/// The whole lines among the first bytes, or the start of the first line if that is longer.
pub(super) fn head(text: &str) -> &str {
    if text.len() <= HEAD_BYTES {
        return text;
    }
    let cut = &text[..(0..=HEAD_BYTES).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)];
    cut.rsplit_once('\n').map_or(cut, |(lines, _)| lines)
}
