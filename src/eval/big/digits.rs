//! Between integers and polynomials whose coefficients are their digits.

use std::array::from_fn;
use std::sync::LazyLock;

use dashu_int::ops::{BitTest, ExtendedGcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use pulp::{Scalar, Simd};

use super::residues::{INVERSES, PRIMES, Residues};

/// Two products of 2²¹ digits each then have coefficients below 2¹⁹⁸, about a quarter of the
/// product of the primes.
const DIGIT_BYTES: usize = 11;
/// Half a digit, which a double holds exactly.
const LIMB_BITS: usize = 4 * DIGIT_BYTES;
const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;
/// The limbs in the product of the primes.
const LIMBS: usize = 5;

pub(super) fn digit_count(number: &IBig) -> usize {
    (number.bit_len() + 1).div_ceil(8 * DIGIT_BYTES)
}

/// Appends the digits of a number's magnitude, the lowest first. Each
/// has a size just over ½.
#[inline(always)]
pub(super) fn digits<S: Simd>(simd: S, number: &IBig, coefficients: &mut Vec<Residues<S>>) {
    let mut bytes = number.unsigned_abs().to_le_bytes().into_vec();
    bytes.resize(digit_count(number) * DIGIT_BYTES, 0);
    for digit in bytes.as_chunks::<DIGIT_BYTES>().0 {
        let word = |start: usize| u64::from_le_bytes(from_fn(|at| digit[start + at]));
        let (low, high) = (word(0) & LIMB_MASK, word(DIGIT_BYTES - 8) >> (64 - LIMB_BITS));
        let [low, high] = [low as i64 as f64, high as i64 as f64 * (1u64 << LIMB_BITS) as f64];
        coefficients.push(Residues::splat(simd, high).reduced() + Residues::splat(simd, low));
    }
}

/// The constants of the Chinese remainder theorem.
pub(super) struct Remainders {
    /// For each prime, the inverse of the product of the others. Coefficients are multiplied by this
    /// before they come to [`Self::number`].
    pub(super) weights: [f64; 4],
    /// In limbs: for each prime the product of the others, and then the product of all.
    cofactors: [[i64; LIMBS - 1]; 4],
    product: [i64; LIMBS],
}

pub(super) static REMAINDERS: LazyLock<Remainders> = LazyLock::new(|| {
    fn limbs<const N: usize>(number: &UBig) -> [i64; N] {
        from_fn(|index| ((number >> (index * LIMB_BITS)) & LIMB_MASK) as i64)
    }
    let product: UBig = PRIMES.into_iter().map(UBig::from).product();
    let weight = |prime: u64| ((&product / prime).gcd_ext(UBig::from(prime)).1).to_f64().value();
    Remainders {
        weights: Residues::new(Scalar, PRIMES.map(weight)).reduced().lanes,
        cofactors: PRIMES.map(|prime| limbs(&(&product / prime))),
        product: limbs(&product),
    }
});

impl Remainders {
    /// The integer whose digits, before carrying, are these weighted coefficients of either sign.
    #[inline(always)]
    pub(super) fn number<S>(&self, coefficients: &[Residues<S>]) -> IBig {
        /// Digits enough for the last carry and its sign.
        const BEYOND: usize = 3;
        let mut bytes = vec![0; (coefficients.len() + BEYOND) * DIGIT_BYTES];
        let mut pending = [0i128; LIMBS];
        let digits = bytes.as_chunks_mut::<DIGIT_BYTES>().0;
        for (index, digit) in digits.iter_mut().enumerate() {
            let residues =
                coefficients.get(index).map_or([0.0; 4], |coefficient| coefficient.lanes);
            // The coefficient is Σ residue·cofactor less the nearest multiple of the product.
            let multiple: f64 = (0..4).map(|lane| residues[lane] * INVERSES[lane]).sum();
            let multiple = multiple.round_ties_even() as i64;
            for (sum, limb) in pending.iter_mut().zip(self.product) {
                *sum -= i128::from(multiple * limb);
            }
            for (&residue, cofactor) in residues.iter().zip(&self.cofactors) {
                for (sum, &limb) in pending.iter_mut().zip(cofactor) {
                    *sum += i128::from(residue as i64) * i128::from(limb);
                }
            }
            let [low, high, third, fourth, fifth] = pending;
            let high = high + (low >> LIMB_BITS);
            let value = high << LIMB_BITS | low & i128::from(LIMB_MASK);
            digit.copy_from_slice(&value.to_le_bytes()[..DIGIT_BYTES]);
            pending = [third + (high >> LIMB_BITS), fourth, fifth, 0, 0];
        }
        IBig::from_le_bytes(&bytes)
    }
}
