//! Exact numbers from their digits, in time well below quadratic.

use dashu_int::UBig;
use dashu_int::ops::Gcd;
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::Zero;

use crate::{Limit, LimitError, Limits};

/// An unsigned literal such as `12`, `0.5` or `1e-3`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decimal<'a> {
    whole: &'a str,
    fraction: &'a str,
    exponent: Option<i64>,
}

pub(super) fn leading_digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && leading_digits(text).len() == text.len()
}

impl<'a> Decimal<'a> {
    /// The literal that starts the text, and what follows it.
    pub(super) fn scan(text: &'a str) -> Option<(Self, &'a str)> {
        let whole = leading_digits(text);
        let (fraction, rest) = match text[whole.len()..].strip_prefix('.') {
            Some(rest) => rest.split_at(leading_digits(rest).len()),
            None => ("", &text[whole.len()..]),
        };
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let (exponent, rest) =
            scan_exponent(rest).map_or((None, rest), |(e, rest)| (Some(e), rest));
        Some((Self { whole, fraction, exponent }, rest))
    }

    /// The signed integer that starts the text, and what follows it.
    pub(super) fn scan_signed_exponent(signed: &str) -> Option<(i64, &str)> {
        let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        let digits = Some(leading_digits(unsigned)).filter(|digits| !digits.is_empty())?;
        let magnitude = digits.parse().unwrap_or(i64::MAX);
        let exponent = if signed.starts_with('-') { -magnitude } else { magnitude };
        Some((exponent, &unsigned[digits.len()..]))
    }

    /// The same digits with an exponent that was written in another way, if there was one.
    pub(super) fn scaled(self, exponent: Option<i64>) -> Self {
        Self { exponent: exponent.or(self.exponent), ..self }
    }

    pub(super) fn value(self, limits: &Limits) -> Result<BigRational, LimitError> {
        if let ("", None, Ok(small)) = (self.fraction, self.exponent, self.whole.parse::<u64>()) {
            return Ok(BigRational::from_integer(small.into()));
        }
        let digits = [self.whole, self.fraction].concat();
        let digits = digits.trim_start_matches('0');
        if digits.is_empty() {
            return Ok(BigRational::zero());
        }
        let scale = self.exponent.unwrap_or(0).saturating_sub(self.fraction.len() as i64);
        let (up, down) = (scale.max(0).unsigned_abs(), scale.min(0).unsigned_abs());
        let longest = (digits.len() as u64 - 1 + up).max(down);
        limits.check(Limit::NumberBits, (longest as f64 * std::f64::consts::LOG2_10) as u64)?;
        let power_of_ten = |exponent: u64| UBig::from(10u8).pow(exponent as usize);
        let numerator = digits.parse::<UBig>().unwrap_or_default() * power_of_ten(up);
        Ok(reduced(&numerator, &power_of_ten(down)))
    }
}

/// `e-3`, or Mathematica's `*^-3`.
fn scan_exponent(text: &str) -> Option<(i64, &str)> {
    let signed = text.strip_prefix(['e', 'E']).or_else(|| text.strip_prefix("*^"))?;
    Decimal::scan_signed_exponent(signed)
}

/// A signed decimal, or a quotient of two such as `-3/4`. `None` if the text is anything else.
pub(super) fn parse_rational(
    text: &str,
    limits: &Limits,
) -> Result<Option<BigRational>, LimitError> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let Some((numerator, rest)) = Decimal::scan(unsigned) else { return Ok(None) };
    let magnitude = match rest.strip_prefix('/').and_then(Decimal::scan) {
        None if rest.is_empty() => Some(numerator.value(limits)?),
        Some((denominator, "")) => quotient(&numerator.value(limits)?, &denominator.value(limits)?),
        _ => None,
    };
    Ok(magnitude.map(|magnitude| if text.starts_with('-') { -magnitude } else { magnitude }))
}

/// Limits with no room for digits, under which a number is recognised without being worked out.
pub(super) fn no_room() -> Limits {
    Limits::default().with(Limit::NumberBits, 0)
}

/// The quotient of two numbers that are not negative, unless the second is zero.
pub(super) fn quotient(dividend: &BigRational, divisor: &BigRational) -> Option<BigRational> {
    let big = |value: &num_bigint::BigInt| UBig::from_le_bytes(&value.magnitude().to_bytes_le());
    let (top, bottom) = (big(dividend.numer()), big(dividend.denom()));
    (!divisor.is_zero())
        .then(|| reduced(&(top * big(divisor.denom())), &(bottom * big(divisor.numer()))))
}

fn reduced(numerator: &UBig, denominator: &UBig) -> BigRational {
    let common = numerator.gcd(denominator);
    let part = |value: &UBig| BigUint::from_bytes_le(&(value / &common).to_le_bytes()).into();
    BigRational::new_raw(part(numerator), part(denominator))
}
