//! Numbers as spreadsheets write them, with decimal commas and thousands separators.

use std::borrow::Cow;

use num_rational::BigRational;

use super::{Cell, Delimiter};
use crate::Limits;
use crate::io::error::abridged;
use crate::io::number::{is_digits, parse_rational};
use crate::io::{ReadError, Span};

/// Which decimal mark a file uses, as far as its unambiguous numbers show.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::io) struct Numerals {
    has_decimal_comma: bool,
    has_decimal_point: bool,
    /// Spreadsheets separate by semicolons where the comma is the decimal mark.
    has_semicolons: bool,
}

/// The marks that never start decimals.
const SEPARATORS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

fn unsigned(text: &str) -> &str {
    text.trim_start_matches(['+', '-', '−'])
}

/// Whether this is digits in threes after a shorter first group, such as `12,345`.
fn is_grouped(text: &str, separators: &[char]) -> bool {
    let mut groups = unsigned(text).split(separators);
    let first = groups.next().unwrap_or_default();
    is_digits(first)
        && first.len() <= 3
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// The last point or comma, if it can only be a decimal mark.
fn certain_mark(text: &str) -> Option<char> {
    let mark = text.chars().rfind(|c| matches!(c, '.' | ','))?;
    let is_numeric =
        |c: char| c.is_ascii_digit() || ".,+-−eE%".contains(c) || SEPARATORS.contains(&c);
    (text.chars().all(is_numeric) && !is_grouped(text, &[mark])).then_some(mark)
}

impl Numerals {
    pub(in crate::io) fn of<'a>(
        cells: impl IntoIterator<Item = &'a str>,
        delimiter: Delimiter,
    ) -> Self {
        let mut numerals =
            Self { has_semicolons: delimiter == Delimiter::Char(b';'), ..Self::default() };
        for mark in cells.into_iter().filter_map(certain_mark) {
            numerals.has_decimal_comma |= mark == ',';
            numerals.has_decimal_point |= mark == '.';
        }
        numerals
    }

    /// Whether a point can be taken as a decimal point without a closer look.
    pub(in crate::io) fn trusts_points(self) -> bool {
        self.has_decimal_point || !self.has_decimal_comma
    }

    /// The text with a decimal point and no separators, if it is a number; otherwise anything but a number.
    pub(in crate::io) fn plain(self, text: &str) -> Result<Cow<'_, str>, ReadError> {
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"+-/".contains(&byte);
        if text.bytes().all(is_plain) {
            return Ok(text.into());
        }
        let mark = match certain_mark(text) {
            Some(mark) => mark,
            None if is_grouped(text, &SEPARATORS) => '.',
            None if is_grouped(text, &['.']) => self.mark_beside(text, '.')?,
            None if is_grouped(text, &[',']) => self.mark_beside(text, ',')?,
            None => '.',
        };
        let (whole, decimals) = text.split_at(text.find(mark).unwrap_or(text.len()));
        let mut separators = SEPARATORS.to_vec();
        separators.push(if mark == '.' { ',' } else { '.' });
        let whole = if is_grouped(whole, &separators) {
            whole.replace(&separators[..], "")
        } else {
            whole.to_owned()
        };
        let plain = (whole + &decimals.replacen(mark, ".", 1)).replace('−', "-");
        Ok(plain
            .strip_suffix('%')
            .map_or_else(|| plain.clone(), |percent| format!("{}e-2", percent.trim_end()))
            .into())
    }

    /// The decimal mark of a number such as `1,234`, in which `seen` may be either kind of mark.
    fn mark_beside(self, text: &str, seen: char) -> Result<char, ReadError> {
        match (seen, self.has_decimal_point, self.has_decimal_comma) {
            _ if text.matches(seen).count() > 1 => Ok(if seen == '.' { ',' } else { '.' }),
            ('.', ..) if self.trusts_points() => Ok('.'),
            (',', true, false) => Ok('.'),
            (',', false, has_comma) if has_comma || self.has_semicolons => Ok(','),
            _ => Err(ReadError::new(format!(
                "the `{seen}` in `{text}` could mark decimals or thousands"
            ))
            .with_hint("write numbers without thousands separators; add a 0 after three decimals")),
        }
    }

    /// The exact value, or `None` if the text is not a number. `span` places it in `file`.
    pub(in crate::io) fn parse(
        self,
        text: &str,
        file: &str,
        span: Span,
        limits: &Limits,
    ) -> Result<Option<BigRational>, ReadError> {
        let parse = || Ok(parse_rational(&self.plain(text)?, limits)?);
        parse().map_err(|error: ReadError| error.at(file, span))
    }

    /// The exact value of a cell that must be a number.
    pub(in crate::io) fn require(
        self,
        cell: &Cell<'_>,
        file: &str,
        limits: &Limits,
    ) -> Result<BigRational, ReadError> {
        self.parse(&cell.text, file, cell.span.clone(), limits)?.ok_or_else(|| {
            let message = match cell.text.as_ref() {
                "" => "a number is missing here".to_owned(),
                text => format!("`{}` is not a number", abridged(text)),
            };
            ReadError::new(message)
                .at(file, cell.span.clone())
                .with_hint("write one such as 12, -0.5, 1e-3 or 3/4")
        })
    }

    /// Whether the text is a number in some convention.
    pub(in crate::io) fn is_number(text: &str) -> bool {
        // With no room for digits, a number is recognised without being worked out.
        let no_room = Limits::default().with(crate::Limit::NumberBits, 0);
        unsigned(text).starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',')
            && !matches!(Self::default().parse(text, "", 0..0, &no_room), Ok(None))
    }
}
