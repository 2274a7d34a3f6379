//! The types of an array's values.

use num_rational::BigRational;

use crate::io::ReadError;
use crate::io::error::abridged;

/// As NumPy spells it: `<f8` is a little-endian float of eight bytes.
#[derive(Clone, Debug)]
pub(super) struct Element {
    is_big_endian: bool,
    kind: char,
    size: usize,
}

impl Element {
    pub(super) fn parse(spelling: &str) -> Result<Self, ReadError> {
        let mut rest = spelling.trim_start_matches(['<', '>', '|', '=']).chars();
        let kind = rest.next().unwrap_or_default();
        // A date has its unit in brackets, and a character of text takes four bytes.
        let count = rest.as_str().split('[').next().and_then(|count| count.parse::<u32>().ok());
        let size = count
            .filter(|_| kind != 'O')
            .map(|count| count as usize * if kind == 'U' { 4 } else { 1 });
        let size = size.ok_or_else(|| {
            not_numbers(format_args!("the array has the type `{}`", abridged(spelling)))
        })?;
        Ok(Self { is_big_endian: spelling.starts_with('>'), kind, size })
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }

    pub(super) fn is_float(&self) -> bool {
        self.kind == 'f'
    }

    /// Itself, if its values can be read for this variable.
    pub(super) fn numeric(&self, variable: &str) -> Result<Self, ReadError> {
        match (self.kind, self.size) {
            ('f', 4 | 8) | ('i' | 'u', 1 | 2 | 4 | 8) | ('b', 1) => Ok(self.clone()),
            (kind, size) => Err(not_numbers(format_args!(
                "the column of `{}` has the type `{kind}{size}`",
                abridged(variable)
            ))),
        }
    }

    #[inline]
    fn bits(&self, bytes: &[u8]) -> u64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        match bytes.try_into() {
            _ if self.is_big_endian => bytes.iter().fold(0, append),
            Ok(word) => u64::from_le_bytes(word),
            Err(_) => bytes.iter().rev().fold(0, append),
        }
    }

    fn integer(&self, bytes: &[u8]) -> i128 {
        let (bits, unused) = (self.bits(bytes), 64 - 8 * self.size);
        if self.kind == 'i' { ((bits << unused) as i64 >> unused).into() } else { bits.into() }
    }

    #[inline]
    pub(super) fn rounded(&self, bytes: &[u8]) -> f64 {
        match (self.kind, self.size) {
            ('f', 8) => f64::from_bits(self.bits(bytes)),
            ('f', _) => f32::from_bits(self.bits(bytes) as u32).into(),
            _ => self.integer(bytes) as f64,
        }
    }

    /// `None` for an infinity or NaN.
    pub(super) fn exact(&self, bytes: &[u8]) -> Option<BigRational> {
        match self.is_float() {
            true => BigRational::from_float(self.rounded(bytes)),
            false => Some(BigRational::from_integer(self.integer(bytes).into())),
        }
    }
}

fn not_numbers(message: impl std::fmt::Display) -> ReadError {
    ReadError::new(message)
        .with_hint("save floats of 32 or 64 bits, or integers, as `array.astype(float)` gives")
}
