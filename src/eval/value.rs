//! Results, and how they are written.

use std::fmt;

use dashu_int::ops::{BitTest, DivRem};
use dashu_int::{Sign, UBig};
use num_rational::BigRational;

use super::fraction::Fraction;

/// A result in one of the built-in [`Domain`](super::Domain)s.
///
/// It displays in full. For a number of many thousand digits that is far faster than displaying the
/// [`BigRational`] itself.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// An exact number, a residue from 0 up, or the length of a path.
    Number(BigRational),
    /// A floating-point number. It displays with the fewest digits that read back to the same bits.
    Float(f64),
    /// The zero of `min-plus`: there is no path.
    Infinity,
    /// The zero of `max-plus`.
    NegativeInfinity,
    /// A truth value.
    Bool(bool),
}

impl Value {
    /// The value with a number rounded to so many significant digits, ties to even, and without
    /// trailing zeros: `0.5`, `1.25e400`. The rounding is exact, whatever the number's size.
    pub fn to_decimal(&self, digits: usize) -> String {
        match self {
            Self::Number(number) => decimal(Fraction::from(number), digits.max(1)),
            Self::Float(float) => BigRational::from_float(*float)
                .map_or_else(|| self.to_string(), |exact| Self::Number(exact).to_decimal(digits)),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => match Fraction::from(number) {
                whole if whole.is_integer() => write!(f, "{}", whole.numerator),
                Fraction { numerator, denominator } => write!(f, "{numerator}/{denominator}"),
            },
            Self::Float(float) if *float == 0.0 || (1e-5..1e16).contains(&float.abs()) => {
                write!(f, "{float}")
            }
            Self::Float(float) => write!(f, "{float:e}"),
            Self::Infinity => f.write_str("inf"),
            Self::NegativeInfinity => f.write_str("-inf"),
            Self::Bool(truth) => write!(f, "{truth}"),
        }
    }
}

fn decimal(number: Fraction, digits: usize) -> String {
    if number.is_zero() {
        return "0".to_owned();
    }
    let (sign, numerator) = number.numerator.into_parts();
    let (significand, exponent) = round(&numerator, &number.denominator, digits);
    let figures = significand.trim_end_matches('0');
    let with_point = |whole: usize| match figures.split_at_checked(whole) {
        Some((before, after)) if !after.is_empty() => format!("{before}.{after}"),
        _ => significand[..whole].to_owned(),
    };
    let magnitude = match exponent {
        -5..0 => format!("0.{}{figures}", "0".repeat(exponent.unsigned_abs() as usize - 1)),
        0.. if exponent < digits as i64 => with_point(exponent as usize + 1),
        _ => format!("{}e{exponent}", with_point(1)),
    };
    if sign == Sign::Negative { format!("-{magnitude}") } else { magnitude }
}

/// The leading digits of a positive fraction, and the power of ten that the first stands for.
fn round(numerator: &UBig, denominator: &UBig, digits: usize) -> (String, i64) {
    let ten_to = |power: i64| UBig::from(10u8).pow(power.max(0) as usize);
    let binary_exponent = numerator.bit_len() as f64 - denominator.bit_len() as f64 - 1.0;
    // The fraction exceeds 2^binary_exponent, so this is right or a little low.
    let mut exponent = (binary_exponent * std::f64::consts::LOG10_2 - 1e-6).floor() as i64;
    let shift = digits as i64 - 1 - exponent;
    let (dividend, mut divisor) = (numerator * ten_to(shift), denominator * ten_to(-shift));
    let too_long = ten_to(digits as i64);
    loop {
        let (quotient, remainder) = (&dividend).div_rem(&divisor);
        let rounds_up = (&(remainder << 1), quotient.bit(0)) > (&divisor, false);
        let rounded = quotient + u8::from(rounds_up);
        if rounded < too_long {
            return (rounded.to_string(), exponent);
        }
        divisor *= 10u8;
        exponent += 1;
    }
}
