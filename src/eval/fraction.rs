//! Rational numbers on dashu's integers, which hold small values inline and multiply, divide and
//! print large ones several times faster than num-bigint's.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::big::{add_products, div_rem, gcd, multiply, multiply_unsigned};

/// Always in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Fraction {
    pub(super) numerator: IBig,
    pub(super) denominator: UBig,
}

impl Fraction {
    pub(super) fn integer(value: impl Into<IBig>) -> Self {
        Self { numerator: value.into(), denominator: UBig::ONE }
    }

    /// The denominator is not zero.
    pub(super) fn reduced(numerator: IBig, denominator: UBig) -> Self {
        let (sign, magnitude) = numerator.into_parts();
        let common = gcd(&magnitude, &denominator);
        let cancel = |part| if common.is_one() { part } else { div_rem(&part, &common).0 };
        Self {
            numerator: IBig::from_parts(sign, cancel(magnitude)),
            denominator: cancel(denominator),
        }
    }

    pub(super) fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The length of the longer part.
    pub(super) fn bits(&self) -> u64 {
        self.numerator.bit_len().max(self.denominator.bit_len()) as u64
    }

    /// Only a factor that the denominators share can cancel, so no gcd involves the whole result.
    pub(super) fn add(&self, other: &Self) -> Self {
        if self.is_integer() && other.is_integer() {
            return Self::integer(&self.numerator + &other.numerator);
        }
        let shared = gcd(&self.denominator, &other.denominator);
        let (own, others) = (&self.denominator / &shared, &other.denominator / &shared);
        let sum =
            add_products([&self.numerator, others.as_ibig()], [&other.numerator, own.as_ibig()]);
        let part = Self::reduced(sum, shared);
        let denominator = multiply_unsigned(&multiply_unsigned(&part.denominator, &own), &others);
        Self { numerator: part.numerator, denominator }
    }

    pub(super) fn multiply(&self, other: &Self) -> Self {
        if self.is_integer() && other.is_integer() {
            return Self::integer(multiply(&self.numerator, &other.numerator));
        }
        let left = Self::reduced(self.numerator.clone(), other.denominator.clone());
        let right = Self::reduced(other.numerator.clone(), self.denominator.clone());
        Self {
            numerator: multiply(&left.numerator, &right.numerator),
            denominator: multiply_unsigned(&left.denominator, &right.denominator),
        }
    }

    pub(super) fn negated(&self) -> Self {
        Self { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    pub(super) fn inverse(&self) -> Option<Self> {
        (!self.is_zero()).then(|| Self {
            numerator: IBig::from_parts(self.numerator.sign(), self.denominator.clone()),
            denominator: (&self.numerator).unsigned_abs(),
        })
    }

    /// The root of this degree, if it is a fraction. Only for the degree 1 may `self` be negative.
    pub(super) fn root(&self, degree: &UBig) -> Option<Self> {
        let root = |part: UBig| {
            if part <= UBig::ONE || degree.is_one() {
                return Some(part);
            }
            let degree = usize::try_from(degree).ok().filter(|&degree| degree < part.bit_len())?;
            Some(part.nth_root(degree)).filter(|root| root.pow(degree) == part)
        };
        let numerator = root((&self.numerator).unsigned_abs())?;
        let numerator = IBig::from_parts(self.numerator.sign(), numerator);
        Some(Self { numerator, denominator: root(self.denominator.clone())? })
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        let (own, others) = (self.estimate(), other.estimate());
        if (own - others).abs() > 1e-12 * (1.0 + own.abs() + others.abs()) {
            return own.total_cmp(&others);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }

    /// From the leading bits alone. If it is finite, it is within 1e-15·(1 + |x|) of the value x.
    fn estimate(&self) -> f64 {
        let dropped = self.denominator.bit_len().saturating_sub(64);
        (&self.numerator >> dropped).to_f64().value()
            / (&self.denominator >> dropped).to_f64().value()
    }

    /// The nearest `f64`, however large the two parts are.
    pub(super) fn to_f64(&self) -> f64 {
        if self.bits() < u64::from(f64::MANTISSA_DIGITS) {
            return self.numerator.to_f64().value() / self.denominator.to_f64().value();
        }
        self.to_rational().to_f64().unwrap_or(f64::NAN)
    }

    pub(super) fn to_rational(&self) -> BigRational {
        let numerator = BigInt::from(to_num(&(&self.numerator).unsigned_abs()));
        let negative = self.numerator.sign() == Sign::Negative;
        let numerator = if negative { -numerator } else { numerator };
        BigRational::new_raw(numerator, to_num(&self.denominator).into())
    }
}

impl From<&BigRational> for Fraction {
    fn from(value: &BigRational) -> Self {
        let sign = if value.is_negative() { Sign::Negative } else { Sign::Positive };
        Self {
            numerator: IBig::from_parts(sign, from_num(value.numer().magnitude())),
            denominator: from_num(value.denom().magnitude()),
        }
    }
}

pub(super) fn from_num(value: &BigUint) -> UBig {
    value.to_u128().map_or_else(|| UBig::from_le_bytes(&value.to_bytes_le()), UBig::from)
}

pub(super) fn to_num(value: &UBig) -> BigUint {
    u128::try_from(value).map_or_else(|_| BigUint::from_bytes_le(&value.to_le_bytes()), Into::into)
}
