//! A dry run on the powers of one factor of a denominator. It finds the hopeless fractions whose
//! size stays ordinary while their denominator explodes, as when `4*t*(1 - t)` is iterated.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};

use super::{Fault, Fraction, Semiring};
use crate::eval::{EvalError, Tape};
use crate::expr::Function;
use crate::{Limit, Limits};

pub(super) fn refuse_hopeless(
    tape: &Tape,
    inputs: &[Fraction],
    literals: &[Fraction],
    limits: &Limits,
) -> Result<(), EvalError> {
    let denominators = inputs.iter().chain(literals).map(|leaf| &leaf.denominator);
    let Some(mut rest) = denominators.max().cloned() else { return Ok(()) };
    let mut bases = Vec::from([2u8, 3, 5].map(UBig::from));
    bases.retain(|prime| rest.remove(prime) > Some(0));
    bases.extend((!rest.is_one()).then_some(rest));
    for base in bases {
        let [inputs, literals] = [inputs, literals]
            .map(|leaves| leaves.iter().map(|leaf| valuation(leaf, &base)).collect::<Vec<_>>());
        let admit = |exponent: &Option<i64>| {
            let count = exponent.map_or(0, i64::unsigned_abs);
            limits.check(Limit::NumberBits, count.saturating_mul(base.bit_len() as u64 - 1))
        };
        tape.run(&Valuations, &inputs, &literals, admit)?;
    }
    Ok(())
}

/// The e for which the number is base^e times a fraction whose parts are coprime to the base.
fn valuation(number: &Fraction, base: &UBig) -> Option<i64> {
    let exponent = |mut part: UBig| {
        let count = part.remove(base)?;
        part.gcd(base).is_one().then_some(count as i64)
    };
    Some(exponent((&number.numerator).unsigned_abs())? - exponent(number.denominator.clone())?)
}

struct Valuations;

impl Semiring for Valuations {
    /// `None` where it is not known.
    type Value = Option<i64>;

    fn zero(&self) -> Option<i64> {
        None
    }

    fn one(&self) -> Option<i64> {
        Some(0)
    }

    fn add(&self, left: &Option<i64>, right: &Option<i64>) -> Option<i64> {
        left.zip(*right).filter(|(a, b)| a != b).map(|(a, b)| a.min(b))
    }

    fn multiply(&self, left: &Option<i64>, right: &Option<i64>) -> Option<i64> {
        (*left)?.checked_add((*right)?)
    }

    fn negate(&self, value: &Option<i64>) -> Result<Option<i64>, Fault> {
        Ok(*value)
    }

    fn divide(&self, left: &Option<i64>, right: &Option<i64>) -> Result<Option<i64>, Fault> {
        Ok(left.zip(*right).and_then(|(a, b)| a.checked_sub(b)))
    }

    fn call_function(&self, _: Function, _: &[&Self::Value]) -> Result<Self::Value, Fault> {
        Ok(None)
    }
}
