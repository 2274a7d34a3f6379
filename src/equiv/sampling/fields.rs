//! Arithmetic modulo a prime.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use crate::equiv::algebra::{Algebra, Field, Halt};

/// The integers modulo a prime that fits a machine word.
#[derive(Clone, Copy)]
pub(in crate::equiv) struct WordField(pub(in crate::equiv) u64);

impl WordField {
    pub(in crate::equiv) fn product(&self, left: u64, right: u64) -> u64 {
        (u128::from(left) * u128::from(right) % u128::from(self.0)) as u64
    }

    /// The first remainder of Euclid's algorithm that is at most `largest`, and what multiple of
    /// `residue` it is.
    pub(in crate::equiv) fn small_multiple(&self, residue: u64, largest: u64) -> (u64, i128) {
        let ([mut earlier, mut remainder], [mut earlier_factor, mut factor]) =
            ([self.0, residue], [0, 1]);
        while remainder > largest {
            let quotient = i128::from(earlier / remainder);
            (earlier, remainder) = (remainder, earlier % remainder);
            (earlier_factor, factor) = (factor, earlier_factor - quotient * factor);
        }
        (remainder, factor)
    }

    fn residue(&self, value: &BigInt) -> Result<u64, Halt> {
        match value.to_u64() {
            Some(word) => Ok(word % self.0),
            None => value.mod_floor(&self.0.into()).to_u64().ok_or(Halt::Undefined),
        }
    }
}

impl Algebra for WordField {
    type Value = u64;

    fn constant(&mut self, value: &BigRational) -> Result<u64, Halt> {
        let numerator = self.residue(value.numer())?;
        if value.is_integer() {
            return Ok(numerator);
        }
        let inverse = self.invert(&self.residue(value.denom())?)?;
        Ok(self.product(numerator, inverse))
    }

    fn neg(&mut self, &value: &u64) -> Result<u64, Halt> {
        Ok(if value == 0 { 0 } else { self.0 - value })
    }

    fn add(&mut self, &left: &u64, &right: &u64) -> Result<u64, Halt> {
        Ok(left.checked_sub(self.0 - right).unwrap_or_else(|| left + right))
    }

    fn mul(&mut self, &left: &u64, &right: &u64) -> Result<u64, Halt> {
        Ok(self.product(left, right))
    }

    fn invert(&mut self, value: &u64) -> Result<u64, Halt> {
        match self.small_multiple(*value, 1) {
            (1, inverse) => Ok(inverse.rem_euclid(self.0.into()) as u64),
            _ => Err(Halt::Undefined),
        }
    }
}

impl Field for WordField {
    fn is_zero(value: &u64) -> bool {
        *value == 0
    }

    fn to_rational(&value: &u64) -> BigRational {
        BigInt::from(value).into()
    }
}

/// Miller–Rabin with bases that no composite below 2⁶⁴ passes.
pub(in crate::equiv) fn is_word_prime(number: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if number < 2 || BASES.iter().any(|&base| number.is_multiple_of(base)) {
        return BASES.contains(&number);
    }
    let twos = (number - 1).trailing_zeros();
    let mut ring = WordField(number);
    BASES.iter().all(|base| {
        let first = ring.power(base, (number - 1) >> twos).ok();
        let squares = std::iter::successors(first, |&x| Some(ring.product(x, x)));
        first == Some(1) || squares.take(twos as usize).any(|x| x == number - 1)
    })
}

/// The integers modulo a prime of any size.
pub(super) struct WideField<'a>(pub(super) &'a BigUint);

impl Algebra for WideField<'_> {
    type Value = BigUint;

    fn constant(&mut self, value: &BigRational) -> Result<BigUint, Halt> {
        let numerator = value.numer().mod_floor(&self.0.clone().into());
        let inverse = self.invert(value.denom().magnitude())?;
        self.mul(numerator.magnitude(), &inverse)
    }

    fn neg(&mut self, value: &BigUint) -> Result<BigUint, Halt> {
        Ok((self.0 - value) % self.0)
    }

    fn add(&mut self, left: &BigUint, right: &BigUint) -> Result<BigUint, Halt> {
        Ok((left + right) % self.0)
    }

    fn mul(&mut self, left: &BigUint, right: &BigUint) -> Result<BigUint, Halt> {
        Ok(left * right % self.0)
    }

    fn invert(&mut self, value: &BigUint) -> Result<BigUint, Halt> {
        value.modinv(self.0).ok_or(Halt::Undefined)
    }
}

impl Field for WideField<'_> {
    fn is_zero(value: &BigUint) -> bool {
        value.is_zero()
    }

    fn to_rational(value: &BigUint) -> BigRational {
        BigInt::from(value.clone()).into()
    }
}

#[cfg(test)]
mod tests {
    use super::is_word_prime;

    #[test]
    fn primes_are_told_from_composites_and_strong_pseudoprimes() {
        for number in 0..3000u64 {
            let is_prime = number > 1 && (2..number).all(|divisor| number % divisor != 0);
            assert_eq!(is_word_prime(number), is_prime, "{number}");
        }
        assert!(is_word_prime((1 << 61) - 1) && is_word_prime(u64::MAX - 58));
        assert!(!is_word_prime(151 * 751 * 28_351));
        assert!(!is_word_prime(149_491 * 747_451 * 34_233_211));
    }
}
