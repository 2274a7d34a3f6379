//! The integers modulo a prime below 2⁶³, by Montgomery's multiplication, which needs no division.

use dashu_int::IBig;

use crate::power::by_squaring;
use crate::random::Rng;

/// A number of some [`Field`], held times 2⁶⁴. The default is zero in all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::poly) struct Element(u64);

impl Element {
    pub(in crate::poly) const ZERO: Self = Self(0);

    pub(in crate::poly) fn is_zero(self) -> bool {
        self.0 == 0
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::poly) struct Field {
    pub(in crate::poly) prime: u64,
    pub(in crate::poly) one: Element,
    /// The inverse of the prime modulo 2⁶⁴.
    prime_inverse: u64,
    /// The number 2⁶⁴.
    radix: Element,
}

impl Field {
    /// The modulus is odd. All but division works even if it is not prime.
    pub(super) const fn new(prime: u64) -> Self {
        // Each Newton step doubles the number of right bits.
        let mut inverse = prime;
        while prime.wrapping_mul(inverse) != 1 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(inverse)));
        }
        let one = prime.wrapping_neg() % prime;
        let radix = Element((((one as u128) << 64) % prime as u128) as u64);
        Self { prime, one: Element(one), prime_inverse: inverse, radix }
    }

    #[inline]
    pub(in crate::poly) fn of_word(self, value: u64) -> Element {
        self.mul(Element(value), self.radix)
    }

    pub(in crate::poly) fn of_integer(self, value: &IBig) -> Element {
        let rest = value % self.prime as i64;
        let magnitude = self.of_word(rest.unsigned_abs());
        if rest < 0 { self.neg(magnitude) } else { magnitude }
    }

    /// The representative from 0 to below the prime.
    pub(in crate::poly) fn to_word(self, value: Element) -> u64 {
        self.reduce(value.0.into()).0
    }

    /// Never zero.
    pub(in crate::poly) fn random(self, rng: &mut Rng) -> Element {
        Element(1 + rng.next_u64() % (self.prime - 1))
    }

    #[inline]
    pub(in crate::poly) fn add(self, left: Element, right: Element) -> Element {
        let sum = left.0 + right.0;
        Element(sum.min(sum.wrapping_sub(self.prime)))
    }

    #[inline]
    pub(in crate::poly) fn sub(self, left: Element, right: Element) -> Element {
        let difference = left.0.wrapping_sub(right.0);
        Element(difference.min(difference.wrapping_add(self.prime)))
    }

    #[inline]
    pub(in crate::poly) fn neg(self, value: Element) -> Element {
        self.sub(Element::ZERO, value)
    }

    #[inline]
    pub(in crate::poly) fn mul(self, left: Element, right: Element) -> Element {
        self.reduce(u128::from(left.0) * u128::from(right.0))
    }

    /// The sum of the products, with one reduction for them all.
    #[inline]
    pub(in crate::poly) fn dot<'a>(
        self,
        left: &[Element],
        right: impl IntoIterator<Item = &'a Element>,
    ) -> Element {
        let (mut sum, mut carries) = (0u128, 0u64);
        for (left, right) in left.iter().zip(right) {
            let (more, carried) = sum.overflowing_add(u128::from(left.0) * u128::from(right.0));
            (sum, carries) = (more, carries + u64::from(carried));
        }
        // The two upper words count 2⁶⁴ each, which is all that the reduction takes away.
        let upper = self.reduce(u128::from(carries) << 64 | sum >> 64);
        self.reduce(u128::from(self.mul(upper, self.radix).0) << 64 | u128::from(sum as u64))
    }

    /// Divides by 2⁶⁴ a number whose high word is below the prime.
    #[inline]
    fn reduce(self, wide: u128) -> Element {
        // This multiple of the prime has the same low word, so their difference divides by 2⁶⁴.
        let factor = (wide as u64).wrapping_mul(self.prime_inverse);
        let multiple = u128::from(factor) * u128::from(self.prime);
        self.sub(Element((wide >> 64) as u64), Element((multiple >> 64) as u64))
    }

    pub(in crate::poly) fn pow(self, base: Element, exponent: u64) -> Element {
        by_squaring(&base, exponent, |&left, &right| self.mul(left, right)).unwrap_or(self.one)
    }

    /// Zero for zero.
    pub(in crate::poly) fn inverse(self, value: Element) -> Element {
        if value == self.one { value } else { self.pow(value, self.prime - 2) }
    }
}
