//! Division by halves, so that its work is done by the fast product.
//!
//! A quotient much shorter than the divisor depends, but for a small correction, only on the
//! divisor's leading bits. Any other is found as two halves, each of which is that short. Every
//! second call has half the bits, so the recursion is shallow.

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{FEWEST_BITS, multiply_unsigned};

/// The divisor is not zero.
pub(in crate::eval) fn div_rem(dividend: &UBig, divisor: &UBig) -> (UBig, UBig) {
    div_rem_above(dividend, divisor, FEWEST_BITS)
}

/// `fewest_bits` is at least 4.
pub(super) fn div_rem_above(dividend: &UBig, divisor: &UBig, fewest_bits: usize) -> (UBig, UBig) {
    let quotient_bits = dividend.bit_len().saturating_sub(divisor.bit_len());
    if quotient_bits.min(divisor.bit_len()) < fewest_bits {
        return dividend.div_rem(divisor);
    }
    if 4 * quotient_bits > 3 * divisor.bit_len() {
        let half = quotient_bits / 2;
        let (low, high) = dividend.clone().split_bits(half);
        let (upper, rest) = div_rem_above(&high, divisor, fewest_bits);
        let (lower, rest) = div_rem_above(&(rest << half | low), divisor, fewest_bits);
        return (upper << half | lower, rest);
    }
    let dropped = divisor.bit_len() - quotient_bits;
    let (low, high) = dividend.clone().split_bits(dropped);
    let (divisor_low, divisor_high) = divisor.clone().split_bits(dropped);
    let (mut quotient, rest) = div_rem_above(&high, &divisor_high, fewest_bits);
    let mut rest = IBig::from(rest << dropped | low) - multiply_unsigned(&quotient, &divisor_low);
    // The quotient is at most 4 too large.
    while rest < IBig::ZERO {
        quotient -= 1u8;
        rest += divisor;
    }
    (quotient, rest.unsigned_abs())
}
