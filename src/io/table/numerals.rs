//! Numbers as spreadsheets write them, with decimal commas, thousands separators and currency signs.
//!
//! `1.250` may be 1.25 or 1250. One file has one decimal mark, so its other numbers decide: `0,5`
//! and `2.500.000` both show that the mark is a comma.

use std::borrow::Cow;

use num_rational::BigRational;

use super::{Cell, DecimalMark, Delimiter, Layout};
use crate::Limits;
use crate::io::error::abridged;
use crate::io::number::{is_digits, leading_digits, no_room, parse_rational};
use crate::io::{Note, ReadError};

/// Which decimal mark a file uses, as far as the numbers seen so far show.
#[derive(Clone, Debug, Default)]
pub(in crate::io) struct Numerals {
    stated: Option<char>,
    /// Spreadsheets separate by semicolons where the comma is the decimal mark.
    has_semicolons: bool,
    /// As in JSON, where only a number in quotes can be in another convention.
    has_grammar: bool,
    /// The first number that shows the mark to be a point, and the first that shows a comma.
    with_point: Option<String>,
    with_comma: Option<String>,
    /// The first number like `1.250`.
    doubtful: Option<String>,
    currencies: Vec<char>,
}

const CURRENCIES: [char; 6] = ['$', '€', '£', '¥', '₹', '₩'];
const REMEDY: &str = "`--decimal-mark point` or `--decimal-mark comma` settles it";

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

/// The digits on either side of the point, in a number such as `-12.5`. Most numbers are like that,
/// and take a short way.
fn around_point(text: &str) -> Option<(&str, &str)> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let whole = leading_digits(digits);
    let decimals = digits[whole.len()..].strip_prefix('.')?;
    (!whole.is_empty() && is_digits(decimals)).then_some((whole, decimals))
}

/// The text without a currency sign before or after its digits.
fn without_currency(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && !text.contains('$') {
        return text.into();
    }
    let digits = unsigned(text);
    match digits.strip_prefix(CURRENCIES).or_else(|| digits.strip_suffix(CURRENCIES)) {
        Some(bare) => format!("{}{}", &text[..text.len() - digits.len()], bare.trim()).into(),
        None => text.into(),
    }
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

/// What one number says about the decimal mark.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Evidence {
    Nothing,
    Shows(char),
    /// It has this one mark, with three digits after it.
    Doubtful(char),
}

impl Evidence {
    fn of(text: &str) -> Self {
        if let Some((whole, decimals)) = around_point(text) {
            let may_be_grouped = decimals.len() == 3 && whole.len() <= 3 && !whole.starts_with('0');
            return if may_be_grouped { Self::Doubtful('.') } else { Self::Shows('.') };
        }
        let Some(last) = text.chars().rfind(|c| matches!(c, '.' | ',')) else {
            return Self::Nothing;
        };
        let is_numeric =
            |c: char| c.is_ascii_digit() || ".,+-−eE%".contains(c) || SEPARATORS.contains(&c);
        match (text.matches(last).count(), is_grouped(text, &[last])) {
            (1, true) => Self::Doubtful(last),
            (_, true) => Self::Shows(other(last)),
            (1, false)
                if text.chars().all(is_numeric) && text.contains(|c: char| c.is_ascii_digit()) =>
            {
                Self::Shows(last)
            }
            _ => Self::Nothing,
        }
    }
}

impl Numerals {
    pub(in crate::io) fn new(layout: &Layout, delimiter: Delimiter) -> Self {
        let stated =
            layout.decimal_mark.map(|mark| if mark == DecimalMark::Point { '.' } else { ',' });
        Self { stated, has_semicolons: delimiter == Delimiter::Char(b';'), ..Self::default() }
    }

    /// For a format whose grammar gives a number outside quotes a decimal point.
    pub(in crate::io) fn with_grammar(layout: &Layout) -> Self {
        Self { has_grammar: true, ..Self::new(layout, Delimiter::Spaces) }
    }

    fn follows_grammar(&self, cell: &Cell<'_>) -> bool {
        self.has_grammar && !cell.is_quoted
    }

    /// Takes note of what a cell shows.
    pub(in crate::io) fn observe(&mut self, cell: &Cell<'_>) {
        if self.follows_grammar(cell) {
            return;
        }
        let bare = without_currency(&cell.text);
        if bare.len() < cell.text.len() {
            let sign = cell.text.chars().find(|c| CURRENCIES.contains(c));
            self.currencies.extend(sign.filter(|sign| !self.currencies.contains(sign)));
        }
        let example = match Evidence::of(&bare) {
            Evidence::Shows('.') => &mut self.with_point,
            Evidence::Shows(_) => &mut self.with_comma,
            Evidence::Doubtful('.') => &mut self.doubtful,
            _ => return,
        };
        example.get_or_insert_with(|| abridged(&cell.text));
    }

    /// Whether the mark is stated, or some number has shown one.
    pub(in crate::io) fn is_settled(&self) -> bool {
        self.stated.is_some() || self.with_point.is_some() || self.with_comma.is_some()
    }

    /// The mark, unless nothing shows it or the numbers disagree.
    pub(in crate::io) fn mark(&self) -> Option<char> {
        self.stated.or(match (&self.with_point, &self.with_comma) {
            (Some(_), None) => Some('.'),
            (None, Some(_)) => Some(','),
            _ => None,
        })
    }

    /// Whether the cell's value depends on the file's decimal mark.
    pub(in crate::io) fn is_doubtful(&self, cell: &Cell<'_>) -> bool {
        !self.follows_grammar(cell)
            && matches!(Evidence::of(&without_currency(&cell.text)), Evidence::Doubtful(_))
    }

    /// The mark that a doubtful number with `seen` in it is read by.
    pub(in crate::io) fn mark_beside(&self, seen: char) -> Option<char> {
        let is_usual = !self.is_settled() && (seen == '.' || self.has_semicolons);
        self.mark().or(is_usual.then_some(seen))
    }

    /// The guesses that the numbers seen so far call for.
    pub(in crate::io) fn notes(&self) -> Vec<Note> {
        let guess = match (&self.with_point, &self.with_comma, &self.doubtful) {
            _ if self.stated.is_some() => None,
            (Some(point), Some(comma), _) => Some(format!(
                "`{point}` and `{comma}` have different decimal marks, and each is read with its own"
            )),
            (None, Some(comma), Some(doubtful)) => Some(format!(
                "the point in `{doubtful}` is read as separating thousands, since the file has `{comma}`"
            )),
            (None, None, Some(doubtful)) if self.has_semicolons => Some(format!(
                "the point in `{doubtful}` is read as a decimal mark, though between semicolons it may separate thousands"
            )),
            _ => None,
        };
        let currencies = self.currencies.get(..2).map(|signs| {
            Note::new(format_args!(
                "amounts in {} and in {} are read as plain numbers",
                signs[0], signs[1]
            ))
        });
        guess
            .map(|guess| Note::new(guess).with_remedy(REMEDY))
            .into_iter()
            .chain(currencies)
            .collect()
    }

    /// The text with a decimal point and no separators, if it is a number; otherwise anything but a number.
    pub(in crate::io) fn plain<'a>(&self, cell: &'a Cell<'_>) -> Result<Cow<'a, str>, ReadError> {
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"+-/".contains(&byte);
        if self.follows_grammar(cell) || cell.text.bytes().all(is_plain) {
            return Ok(cell.text.as_ref().into());
        }
        let text = without_currency(&cell.text);
        let mark = match Evidence::of(&text) {
            Evidence::Nothing => '.',
            Evidence::Shows(mark) if self.stated == Some(other(mark)) => {
                let message = format!(
                    "`{}` is not a number with the decimal mark `{}`",
                    abridged(&text),
                    other(mark)
                );
                return Err(ReadError::new(message).with_hint("check `--decimal-mark`"));
            }
            Evidence::Shows(mark) => mark,
            Evidence::Doubtful(seen) => self.mark_beside(seen).ok_or_else(|| {
                ReadError::new(format!("the `{seen}` in `{text}` could mark decimals or thousands"))
                    .with_hint(REMEDY)
            })?,
        };
        if mark == '.' && around_point(&text).is_some() {
            return Ok(text);
        }
        let (whole, decimals) = text.split_at(text.find(mark).unwrap_or(text.len()));
        let mut separators = SEPARATORS.to_vec();
        separators.push(other(mark));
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

    /// The exact value, or `None` if the cell is not a number. An error has no place yet.
    pub(in crate::io) fn parse(
        &self,
        cell: &Cell<'_>,
        limits: &Limits,
    ) -> Result<Option<BigRational>, ReadError> {
        Ok(parse_rational(&self.plain(cell)?, limits)?)
    }

    /// The exact value of a cell that must be a number. An error has no place yet.
    pub(in crate::io) fn require(
        &self,
        cell: &Cell<'_>,
        limits: &Limits,
    ) -> Result<BigRational, ReadError> {
        self.parse(cell, limits)?.ok_or_else(|| {
            let message = match cell.text.as_ref() {
                "" => "a number is missing here".to_owned(),
                text => format!("`{}` is not a number", abridged(text)),
            };
            ReadError::new(message).with_hint("write one such as 12, -0.5, 1e-3 or 3/4")
        })
    }

    /// Whether the text is a number in some convention.
    pub(in crate::io) fn is_number(text: &str) -> bool {
        let parse = || Self::default().parse(&Cell::plain(text, 0..text.len()), &no_room());
        is_digits(text)
            || around_point(text).is_some()
            || (unsigned(text).starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',')
                && !matches!(parse(), Ok(None)))
    }

    /// Whether the text is a number, perhaps after a currency sign.
    pub(in crate::io) fn is_amount(text: &str) -> bool {
        Self::is_number(&without_currency(text))
    }
}
