//! Exact constants as decimals.

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::Pow;

use crate::io::syntax;

/// How text and LaTeX show a constant. Either way it is exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Constants {
    /// As `981/100`.
    #[default]
    Fractions,
    /// As `9.81` or `6.674e-11`, where the decimal ends. A third is still `1/3`.
    Decimals,
}

impl Constants {
    /// The way that the text of an expression writes them: `Decimals` if it has any.
    pub fn of(text: &str) -> Self {
        if syntax::has_decimals(text) { Self::Decimals } else { Self::Fractions }
    }
}

/// A number with more bits than this is not worth converting: no one typed it as a decimal.
const MOST_BITS: u64 = 4096;
/// More zeros than this before or after the digits call for an exponent.
const MOST_ZEROS: usize = 5;
/// A fraction such as 1/2⁶⁴ ends too, but only after many more digits than a double has.
const MOST_DIGITS: usize = 20;

/// A number that is not negative as a decimal, if it has one of a reasonable length.
pub(super) fn decimal(value: &BigRational, may_have_exponent: bool) -> Option<String> {
    let (numerator, denominator) = (value.numer().magnitude(), value.denom().magnitude());
    if numerator.bits().max(denominator.bits()) > MOST_BITS {
        return None;
    }
    // Enough places for any power of 2 or 5 that could divide the denominator.
    let places = denominator.bits() as usize - 1;
    let scaled = numerator * BigUint::from(10u8).pow(places);
    if &scaled % denominator != BigUint::ZERO {
        return None;
    }
    let all = (scaled / denominator).to_string();
    let digits = all.trim_end_matches('0');
    let point = all.len() as isize - places as isize;
    if digits.is_empty() || (digits.len() > MOST_DIGITS && digits.len() > value.to_string().len()) {
        return None;
    }
    let zeros = (-point).max(point - digits.len() as isize).max(0).unsigned_abs();
    Some(if zeros > MOST_ZEROS && may_have_exponent {
        let (first, rest) = digits.split_at(1);
        format!("{first}{}{rest}e{}", if rest.is_empty() { "" } else { "." }, point - 1)
    } else if point <= 0 {
        format!("0.{}{digits}", "0".repeat(zeros))
    } else if point.unsigned_abs() >= digits.len() {
        format!("{digits}{}", "0".repeat(zeros))
    } else {
        let (whole, fraction) = digits.split_at(point.unsigned_abs());
        format!("{whole}.{fraction}")
    })
}
