//! Numbers modulo a fixed prime, as fingerprints that guide a search. They prove nothing.

use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::Monomial;
use crate::expr::VarId;
use crate::random::Rng;

/// A safe prime with no pattern in its bits, so that powers and everyday constants do not collide.
const PRIME: u64 = 0x5bd1_e995_5bd1_ed2b;

/// The inverse of the prime modulo 2⁶⁴. Each Newton step doubles the number of right bits.
const PRIME_INVERSE: u64 = {
    let mut inverse = PRIME;
    while PRIME.wrapping_mul(inverse) != 1 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(PRIME.wrapping_mul(inverse)));
    }
    inverse
};

/// Held in Montgomery form: times 2⁶⁴.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Residue(u64);

impl Residue {
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const ONE: Self = Self(PRIME.wrapping_neg() % PRIME);
    const RADIX: Self = Self((((Self::ONE.0 as u128) << 64) % PRIME as u128) as u64);

    pub(crate) fn new(value: u64) -> Self {
        Self(value % PRIME) * Self::RADIX
    }

    /// Never zero, and the same for the same seed.
    pub(crate) fn random(seed: u64) -> Self {
        Self(1 + Rng::new(seed).next_u64() % (PRIME - 1))
    }

    pub(crate) fn of_number(value: &BigRational) -> Self {
        let reduce =
            |integer: &BigInt| Self::new(integer.mod_floor(&PRIME.into()).to_u64().unwrap_or(0));
        match value.is_integer() {
            true => reduce(value.numer()),
            false => reduce(value.numer()) * reduce(value.denom()).inverse(),
        }
    }

    /// The variable's value at one fixed random point.
    pub(crate) fn of_variable(variable: VarId) -> Self {
        Self::random(variable.index() as u64)
    }

    /// The term's value at that point.
    pub(crate) fn of_term((monomial, coefficient): &(Monomial, BigRational)) -> Self {
        let power = |&(base, exponent): &(_, u32)| Self::of_variable(base).pow(exponent.into());
        monomial.powers().iter().map(power).fold(Self::of_number(coefficient), Mul::mul)
    }

    pub(crate) fn pow(self, exponent: u64) -> Self {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            if exponent >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }

    /// Zero for zero.
    pub(crate) fn inverse(self) -> Self {
        self.pow(PRIME - 2)
    }
}

impl Add for Residue {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        Self(sum.min(sum.wrapping_sub(PRIME)))
    }
}

impl Sub for Residue {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let difference = self.0.wrapping_sub(other.0);
        Self(difference.min(difference.wrapping_add(PRIME)))
    }
}

impl Neg for Residue {
    type Output = Self;

    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl Mul for Residue {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        // This multiple of the prime has the product's low word, so their difference divides by 2⁶⁴.
        let multiple = u128::from((product as u64).wrapping_mul(PRIME_INVERSE)) * u128::from(PRIME);
        Self((product >> 64) as u64) - Self((multiple >> 64) as u64)
    }
}
