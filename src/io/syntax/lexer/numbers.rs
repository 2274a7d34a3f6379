//! Numbers, with the suffixes that programming languages give them.
//!
//! `2.5d-1` is a quarter in Fortran and `2.5*d - 1` on paper, and `0.5f` is a half or `0.5*f`. In a
//! language that has no products without `*` the letters belong to the number. Elsewhere they do if
//! the digits look like code and the letters are not used as a variable, and the guess is said.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::Lexer;
use crate::io::ReadError;
use crate::io::number::{Decimal, is_digits, leading_digits};
use crate::io::syntax::assembler::Operator;
use crate::io::syntax::guesses::Guess;
use crate::io::syntax::host::Dialect;
use crate::io::syntax::token::{
    Kind, Numeral, SUPERSCRIPTS, continues_name, leading_word, script_digits, starts_name,
};
use crate::{Limit, LimitError, Limits};

/// Letters after a number that may be a part of it.
struct Suffix<'a> {
    exponent: Option<i64>,
    /// Whether it is a part of the number even on slight evidence, as in `1d0`.
    is_typical: bool,
    rest: &'a str,
}

impl<'a> Suffix<'a> {
    fn scan(literal: &str, after: &'a str, dialect: Dialect) -> Option<Self> {
        let word = leading_word(after);
        let marks_type =
            |is_typical| Self { exponent: None, is_typical, rest: &after[word.len()..] };
        if ["f64", "f32"].contains(&word) {
            return Some(marks_type(true));
        }
        let letters = if dialect == Dialect::C { "" } else { "dDqQfb" };
        if let Some(signed) = after.strip_prefix(|c| letters.contains(c))
            && !literal.contains(['e', 'E'])
            && let Some((exponent, rest)) = Decimal::scan_signed_exponent(signed)
            && !rest.starts_with(|c| c == '.' || continues_name(c))
        {
            // Maxima writes `1.5b0`, but `0.5b1` is more often half of `b1`.
            let is_typical = if after.starts_with(['b', 'q', 'Q']) {
                exponent == 0 && literal.contains('.')
            } else {
                literal.contains('.') || literal == "1" || exponent == 0
            };
            return Some(Self { exponent: Some(exponent), is_typical, rest });
        }
        let is_float = !is_digits(literal);
        let is_suffix = match word.to_ascii_lowercase().as_str() {
            "f" | "l" if is_float => true,
            "l" | "u" | "ul" | "ll" | "ull" if dialect == Dialect::C => true,
            "f" | "l" | "ul" | "ll" | "ull" if dialect == Dialect::LikeC => {
                return Some(marks_type(false));
            }
            _ => false,
        };
        is_suffix.then(|| marks_type(true))
    }
}

impl<'a> Lexer<'a> {
    pub(super) fn number(
        &mut self,
        (decimal, after): (Decimal<'a>, &'a str),
    ) -> Result<(), ReadError> {
        self.leave(after);
        let literal = self.scanned();
        if is_digits(literal) && after.starts_with("\\\n") {
            return self.wrapped_integer(literal);
        }
        if literal == "0" && after.starts_with(['x', 'X']) && self.hexadecimal()? {
            return Ok(());
        }
        if literal == "0" && after.starts_with(['b', 'o']) && is_digits(&leading_word(after)[1..]) {
            self.position += leading_word(after).len();
            return Err(self.error("this number is not in base 10 or 16", "write it in decimal"));
        }
        if self.source.dialect == Dialect::C
            && literal.len() > 1
            && is_digits(literal)
            && literal.starts_with('0')
        {
            return Err(self.error("in C, this number is octal", "write it without the leading 0"));
        }
        if self.eat("`") {
            // Mathematica's mark of precision.
            self.leave(
                self.rest().trim_start_matches(|c: char| c.is_ascii_digit() || "`.".contains(c)),
            );
            let scaled = self.rest().strip_prefix("*^").and_then(Decimal::scan_signed_exponent);
            scaled.inspect(|(_, rest)| self.leave(rest));
            return self.emit_number(decimal.scaled(scaled.map(|it| it.0)), Numeral::Decimal);
        }
        if after.starts_with(starts_name)
            && let Some(exponent) = self.suffix(literal)
        {
            let is_integer = is_digits(literal) && after.starts_with(['l', 'L', 'u', 'U']);
            let numeral = if is_integer { Numeral::Integer } else { Numeral::Decimal };
            return self.emit_number(decimal.scaled(exponent), numeral);
        }
        let exponent = literal.find(['e', 'E']);
        if after.starts_with('_') || (exponent.is_some() && after.starts_with(starts_name)) {
            self.position += leading_word(after).len();
            let hint = "write a product with `*`, and a number with digits alone";
            return Err(self.error("this could be a number or a product", hint));
        }
        if let Some(exponent) = exponent.filter(|_| !self.source.dialect.is_compiled()) {
            self.scientific.push((self.start..self.position, leading_word(&literal[exponent..])));
        }
        let numeral = if is_digits(literal) { Numeral::Integer } else { Numeral::Decimal };
        self.emit_number(decimal, numeral)
    }

    /// Passes the letters after a number if they belong to it, and gives the exponent in them.
    fn suffix(&mut self, literal: &str) -> Option<Option<i64>> {
        let (after, dialect) = (self.rest(), self.source.dialect);
        let word = leading_word(after);
        if let Some(kind) = word.strip_prefix('_') {
            // Fortran's kinds and Rust's types, but not the groups of `1_000`.
            let is_kind = match is_digits(literal) {
                true => ["f64", "f32"].contains(&kind),
                false => kind.starts_with(starts_name) || ["4", "8", "10", "16"].contains(&kind),
            };
            self.position += if is_kind { word.len() } else { 0 };
            return is_kind.then_some(None);
        }
        let written = |rest: &str| &self.source.text[self.start..self.source.end - rest.len()];
        if word == "im" || (word == "j" && (literal == "1" || literal.contains('.'))) {
            self.guesses.add(Guess::Imaginary, written(&after[word.len()..]));
        }
        let suffix = Suffix::scan(literal, after, dialect).filter(|_| dialect != Dialect::Latex)?;
        if !dialect.is_compiled() {
            let is_variable = self.vocabulary.is_variable(word)
                || self.source.options.labels.is_some_and(|labels| labels.find(word).is_some());
            // `2b - 1` is too common to remark on, but `5d-1` is as likely to be a half.
            let is_doubtful =
                after.starts_with(['d', 'D', 'f', 'L', 'U']) && !self.vocabulary.stands_alone(word);
            if is_variable && !is_doubtful && !literal.contains(['.', 'e', 'E']) {
                return None;
            }
            if is_variable || !suffix.is_typical {
                self.guesses.add(Guess::NumberTimesName, written(suffix.rest));
                return None;
            }
            self.guesses.add(Guess::SuffixedNumber, written(suffix.rest));
        }
        self.leave(suffix.rest);
        Some(suffix.exponent)
    }

    /// Reads the rest of `0x1f` or `0x1.8p-2`, and says whether it was there.
    fn hexadecimal(&mut self) -> Result<bool, ReadError> {
        let digits =
            |text: &'a str| text.split_at(text.bytes().take_while(u8::is_ascii_hexdigit).count());
        let (whole, rest) = digits(&self.rest()[1..]);
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), digits);
        let scaled = rest.strip_prefix(['p', 'P']).and_then(Decimal::scan_signed_exponent);
        let (exponent, rest) = scaled.unwrap_or((0, rest));
        let mantissa = BigInt::parse_bytes([whole, fraction].concat().as_bytes(), 16);
        let Some(mantissa) = mantissa.filter(|_| !rest.starts_with(continues_name)) else {
            return Ok(false);
        };
        self.leave(rest);
        let shift = exponent.saturating_sub(4 * fraction.len() as i64);
        let numeral = if scaled.is_some() { Numeral::Decimal } else { Numeral::Integer };
        self.emit_value(numeral, |limits| {
            limits.check(Limit::NumberBits, shift.unsigned_abs())?;
            let cancelled =
                mantissa.trailing_zeros().unwrap_or(u64::MAX).min(shift.min(0).unsigned_abs());
            Ok(BigRational::new_raw(
                (mantissa << shift.max(0)) >> cancelled,
                BigInt::from(1) << (shift.min(0).unsigned_abs() - cancelled),
            ))
        })?;
        Ok(true)
    }

    /// FORM breaks a long integer over lines with backslashes.
    fn wrapped_integer(&mut self, first: &str) -> Result<(), ReadError> {
        let mut digits = first.to_owned();
        while self.eat("\\\n") {
            let line = self.rest().trim_start_matches(' ');
            digits += leading_digits(line);
            self.leave(&line[leading_digits(line).len()..]);
        }
        self.emit_digits(&digits)
    }

    pub(super) fn emit_digits(&mut self, digits: &str) -> Result<(), ReadError> {
        let missing = || self.error("a number is missing here", "write it in digits");
        self.emit_number(Decimal::scan(digits).ok_or_else(missing)?.0, Numeral::Integer)
    }

    pub(super) fn emit_number(
        &mut self,
        decimal: Decimal<'_>,
        numeral: Numeral,
    ) -> Result<(), ReadError> {
        self.emit_value(numeral, |limits| decimal.value(limits))
    }

    fn emit_value(
        &mut self,
        numeral: Numeral,
        work_out: impl FnOnce(&Limits) -> Result<BigRational, LimitError>,
    ) -> Result<(), ReadError> {
        let place = |error| ReadError::from(error).at(self.source.file, self.start..self.position);
        let value = match self.is_skimming {
            true => BigRational::default(),
            false => work_out(self.source.limits).map_err(place)?,
        };
        self.emit(Kind::Number(value, numeral));
        Ok(())
    }

    pub(super) fn superscript(&mut self) -> Result<(), ReadError> {
        let is_negative = self.eat("⁻");
        let (digits, length) = script_digits(self.rest(), SUPERSCRIPTS);
        self.position += length;
        self.emit(Kind::Operator(Operator::Pow));
        if is_negative {
            self.emit(Kind::Operator(Operator::Sub));
        }
        self.emit_digits(&digits)
    }
}
