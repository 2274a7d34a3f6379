//! Numbers modulo a fixed prime, as fingerprints that guide a search. They prove nothing.

use std::ops::{Add, Mul, Neg, Sub};

use num_rational::BigRational;

use super::{Element, Field};
use crate::expr::VarId;
use crate::poly::Monomial;
use crate::poly::integer::from_num;
use crate::random::scramble;

/// A safe prime with no pattern in its bits, so that powers and everyday constants do not collide. It
/// is 3 modulo 4, and every prime up to 47 is a square modulo it, so `sqrt(15)` has a true fingerprint.
const FIELD: Field = Field::new(0x5001_28ec_4907_a0a7);

/// An element of one field, with the operators that a fixed prime allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Residue(Element);

impl Residue {
    pub(crate) const ZERO: Self = Self(Element::ZERO);
    pub(crate) const ONE: Self = Self(FIELD.one);

    #[inline]
    pub(crate) fn new(value: u64) -> Self {
        Self(FIELD.of_word(value))
    }

    /// Never zero, and the same for the same seed.
    pub(crate) fn random(seed: u64) -> Self {
        // An odd number below 2⁶², and so below the prime.
        Self::new(scramble(seed) >> 2 | 1)
    }

    pub(crate) fn of_number(value: &BigRational) -> Self {
        let reduce = |integer| Self(FIELD.of_integer(&from_num(integer)));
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
        Self(FIELD.pow(self.0, exponent))
    }

    /// Zero for zero.
    pub(crate) fn inverse(self) -> Self {
        Self(FIELD.inverse(self.0))
    }

    /// One of its square roots, if it has any.
    pub(crate) fn sqrt(self) -> Option<Self> {
        Some(self.pow(FIELD.prime / 4 + 1)).filter(|&root| root * root == self)
    }

    /// The fraction with this residue whose numerator and denominator are below `bound`, by rational
    /// reconstruction.
    pub(crate) fn as_fraction(self, bound: i64) -> Option<(i64, i64)> {
        let (mut above, mut below) = ([FIELD.prime as i64, FIELD.to_word(self.0) as i64], [0, 1]);
        while above[1] >= bound {
            let quotient = above[0] / above[1];
            above = [above[1], above[0] % above[1]];
            below = [below[1], below[0] - quotient * below[1]];
            if below[1].abs() >= bound {
                return None;
            }
        }
        Some((above[1] * below[1].signum(), below[1].abs()))
    }
}

impl Add for Residue {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(FIELD.add(self.0, other.0))
    }
}

impl Sub for Residue {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(FIELD.sub(self.0, other.0))
    }
}

impl Mul for Residue {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self(FIELD.mul(self.0, other.0))
    }
}

impl Neg for Residue {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(FIELD.neg(self.0))
    }
}
