//! Residues, in one machine word where the modulus allows.

use dashu_int::ops::{ExtendedGcd, RemEuclid};
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

use super::{Builtin, Fault, Fraction, Semiring, Value};
use crate::eval::fraction::from_num;

pub(in crate::eval) struct BigResidues {
    modulus: UBig,
}

impl BigResidues {
    pub(in crate::eval) fn new(modulus: &BigUint) -> Self {
        Self { modulus: from_num(modulus) }
    }

    fn residue(&self, integer: &IBig) -> UBig {
        integer.rem_euclid(self.modulus.as_ibig())
    }

    fn inverse(&self, value: &UBig) -> Result<UBig, Fault> {
        if value.is_zero() {
            return Err(Fault::DivisionByZero);
        }
        let (common, inverse, _) = value.gcd_ext(&self.modulus);
        if common.is_one() { Ok(self.residue(&inverse)) } else { Err(Fault::NotInvertible) }
    }
}

impl Semiring for BigResidues {
    type Value = UBig;

    fn name(&self) -> String {
        format!("mod:{}", self.modulus)
    }

    fn zero(&self) -> UBig {
        UBig::ZERO
    }

    fn one(&self) -> UBig {
        UBig::ONE
    }

    fn add(&self, left: &UBig, right: &UBig) -> UBig {
        (left + right) % &self.modulus
    }

    fn multiply(&self, left: &UBig, right: &UBig) -> UBig {
        left * right % &self.modulus
    }

    fn negate(&self, value: &UBig) -> Result<UBig, Fault> {
        Ok((&self.modulus - value) % &self.modulus)
    }

    fn divide(&self, left: &UBig, right: &UBig) -> Result<UBig, Fault> {
        Ok(self.multiply(left, &self.inverse(right)?))
    }

    fn literal(&self, number: &BigRational) -> Result<UBig, Fault> {
        self.import(&number.into())
    }
}

impl Builtin for BigResidues {
    fn import(&self, weight: &Fraction) -> Result<UBig, Fault> {
        let numerator = self.residue(&weight.numerator);
        if weight.is_integer() {
            return Ok(numerator);
        }
        self.divide(&numerator, &(&weight.denominator % &self.modulus))
    }

    fn export(&self, result: UBig) -> Value {
        Value::Number(Fraction::integer(result).to_rational())
    }
}

pub(in crate::eval) struct Residues {
    modulus: u64,
    /// The same ring, for the rarer operations.
    general: BigResidues,
}

impl Residues {
    pub(in crate::eval) fn new(modulus: u64) -> Self {
        Self { modulus, general: BigResidues { modulus: modulus.into() } }
    }
}

impl Semiring for Residues {
    type Value = u64;

    fn name(&self) -> String {
        self.general.name()
    }

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, left: &u64, right: &u64) -> u64 {
        let (difference, is_short) = left.overflowing_sub(self.modulus - right);
        difference.wrapping_add(if is_short { self.modulus } else { 0 })
    }

    fn multiply(&self, left: &u64, right: &u64) -> u64 {
        (u128::from(*left) * u128::from(*right) % u128::from(self.modulus)) as u64
    }

    fn negate(&self, value: &u64) -> Result<u64, Fault> {
        Ok(if *value == 0 { 0 } else { self.modulus - value })
    }

    fn divide(&self, left: &u64, right: &u64) -> Result<u64, Fault> {
        let inverse = self.general.inverse(&UBig::from(*right))? % self.modulus;
        Ok(self.multiply(left, &inverse))
    }

    fn literal(&self, number: &BigRational) -> Result<u64, Fault> {
        self.import(&number.into())
    }
}

impl Builtin for Residues {
    fn import(&self, weight: &Fraction) -> Result<u64, Fault> {
        Ok(self.general.import(weight)? % self.modulus)
    }

    fn export(&self, result: u64) -> Value {
        Value::Number(BigInt::from(result).into())
    }
}
