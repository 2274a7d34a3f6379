//! Exact arithmetic that pays for each operation first, so that no number outgrows the budget.

use num_rational::{BigRational, Ratio};
use num_traits::{ToPrimitive, Zero};

use super::algebra::{Algebra, Budget, Field, Halt};

/// What it costs to reduce a fraction of machine words.
const NARROW_GCD_STEPS: u64 = 4;

pub(super) struct Rationals {
    pub(super) budget: Budget,
}

fn words(value: &BigRational) -> u64 {
    (value.numer().bits() + value.denom().bits()) / 64 + 1
}

/// Sums and products of two such fractions cannot overflow.
fn narrow(value: &BigRational) -> Option<Ratio<i128>> {
    let half = |part: &num_bigint::BigInt| part.to_i64().map(i128::from);
    Some(Ratio::new_raw(half(value.numer())?, half(value.denom())?))
}

fn widen(value: Ratio<i128>) -> BigRational {
    BigRational::new_raw((*value.numer()).into(), (*value.denom()).into())
}

impl Rationals {
    /// Reducing a fraction takes a binary gcd: a pass over the words for each bit.
    fn pay_for_gcd(&mut self, left: &BigRational, right: &BigRational) -> Result<(), Halt> {
        let words = words(left) + words(right);
        self.budget.spend(words.saturating_mul(words + 16))
    }
}

impl Algebra for Rationals {
    type Value = BigRational;

    fn constant(&mut self, value: &BigRational) -> Result<BigRational, Halt> {
        Ok(value.clone())
    }

    fn neg(&mut self, value: &BigRational) -> Result<BigRational, Halt> {
        self.budget.spend(words(value))?;
        Ok(-value)
    }

    fn add(&mut self, left: &BigRational, right: &BigRational) -> Result<BigRational, Halt> {
        self.budget.spend(1 + (words(left) + words(right)) / 16)?;
        if left.is_integer() && right.is_integer() {
            Ok((left.numer() + right.numer()).into())
        } else if let (Some(left), Some(right)) = (narrow(left), narrow(right)) {
            self.budget.spend(NARROW_GCD_STEPS).map(|()| widen(left + right))
        } else {
            self.pay_for_gcd(left, right).map(|()| left + right)
        }
    }

    fn mul(&mut self, left: &BigRational, right: &BigRational) -> Result<BigRational, Halt> {
        self.budget.spend(1 + words(left).saturating_mul(words(right)) / 16)?;
        if left.is_integer() && right.is_integer() {
            Ok((left.numer() * right.numer()).into())
        } else if let (Some(left), Some(right)) = (narrow(left), narrow(right)) {
            self.budget.spend(NARROW_GCD_STEPS).map(|()| widen(left * right))
        } else {
            self.pay_for_gcd(left, right).map(|()| left * right)
        }
    }

    fn invert(&mut self, value: &BigRational) -> Result<BigRational, Halt> {
        self.budget.spend(words(value))?;
        if value.is_zero() { Err(Halt::Undefined) } else { Ok(value.recip()) }
    }
}

impl Field for Rationals {
    fn is_zero(value: &BigRational) -> bool {
        value.is_zero()
    }

    fn to_rational(value: &BigRational) -> BigRational {
        value.clone()
    }
}
