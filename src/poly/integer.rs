//! The integers of the inner loops. Unlike `BigInt`, an `IBig` of up to two words needs no allocation.

use dashu_int::IBig;
use dashu_int::ops::{Gcd, RemEuclid};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

pub(super) fn from_num(value: &BigInt) -> IBig {
    value.to_i128().map_or_else(|| IBig::from_le_bytes(&value.to_signed_bytes_le()), IBig::from)
}

pub(super) fn to_num(value: &IBig) -> BigInt {
    let long = |_| BigInt::from_signed_bytes_le(&value.to_le_bytes());
    i128::try_from(value).map_or_else(long, BigInt::from)
}

/// The quotient in lowest terms. The denominator is positive.
pub(super) fn ratio(numerator: &IBig, denominator: &IBig) -> BigRational {
    if denominator.is_one() {
        return BigRational::from_integer(to_num(numerator));
    }
    let common = gcd(numerator, denominator);
    BigRational::new_raw(to_num(&(numerator / &common)), to_num(&(denominator / &common)))
}

/// Never negative, and zero only if both are.
pub(super) fn gcd(left: &IBig, right: &IBig) -> IBig {
    if left.is_zero() && right.is_zero() { IBig::ZERO } else { left.gcd(right).into() }
}

/// The gcd of them all.
pub(super) fn common_divisor<'a>(values: impl IntoIterator<Item = &'a IBig>) -> IBig {
    let step = |common: IBig, value| if common.is_one() { common } else { gcd(&common, value) };
    values.into_iter().fold(IBig::ZERO, step)
}

/// The length of the greatest magnitude.
pub(super) fn most_bits<'a>(values: impl IntoIterator<Item = &'a IBig>) -> usize {
    values.into_iter().map(bits).max().unwrap_or(0)
}

/// The length of the magnitude.
pub(super) fn bits(value: &IBig) -> usize {
    let words = value.as_sign_words().1;
    words.last().map_or(0, |top| 8 * size_of_val(words) - top.leading_zeros() as usize)
}

/// The number of least magnitude that is congruent to `value`. The modulus is positive.
pub(super) fn balanced(value: &IBig, modulus: &IBig) -> IBig {
    let rest = IBig::from(value.rem_euclid(modulus));
    if (&rest << 1) > *modulus { rest - modulus } else { rest }
}
