//! Integers and rationals of any size.

use dashu_int::ops::{EstimatedLog2, UnsignedAbs};
use dashu_int::{IBig, Sign};
use num_rational::BigRational;

use super::{Builtin, Fault, Fraction, Semiring, Value, factored, magnitude, valuation};
use crate::eval::{Domain, EvalError, Tape, Weights};
use crate::{Limit, Limits};

/// Two factors of this size take some tens of microseconds to multiply, which pays for a handover.
const BITS_WORTH_A_THREAD: u64 = 20_000;

/// A tape with exact weights, and the choice of the arithmetic that suits them.
pub(in crate::eval) struct ExactRun<'a> {
    tape: &'a Tape,
    ring: Rationals,
    inputs: Vec<Fraction>,
    literals: Vec<Fraction>,
    reduces_once: bool,
}

impl<'a> ExactRun<'a> {
    pub(in crate::eval) fn new(
        tape: &'a Tape,
        weights: &Weights,
        limits: &Limits,
    ) -> Result<Self, EvalError> {
        let ring = Rationals { limits: limits.clone() };
        let (inputs, literals) = (ring.inputs(tape, weights, limits)?, tape.literals_in(&ring)?);
        let leaves = || inputs.iter().chain(&literals);
        let degree =
            tape.run(&Degrees, &vec![1; inputs.len()], &vec![1; literals.len()], |_| Ok(()))?;
        let longest_leaf = leaves().map(Fraction::bits).max().unwrap_or(0);
        let looks_huge = degree.saturating_mul(longest_leaf + 1) > limits.get(Limit::NumberBits);
        if looks_huge {
            magnitude::refuse_hopeless(tape, &inputs, &literals, limits)?;
            valuation::refuse_hopeless(tape, &inputs, &literals, limits)?;
        }
        // Where the degree outruns the tape, as in repeated squaring, a factor that is left
        // uncancelled grows exponentially, and could take a small value past the limit.
        let can_wait = !tape.divides() && (!looks_huge || degree <= 2 * tape.operations());
        let reduces_once = can_wait && !leaves().all(Fraction::is_integer);
        Ok(Self { tape, ring, inputs, literals, reduces_once })
    }

    pub(in crate::eval) fn value(&self) -> Result<BigRational, EvalError> {
        let limits = &self.ring.limits;
        let admit = |value: &Fraction| limits.check(Limit::NumberBits, value.bits());
        let value = if self.reduces_once {
            factored::evaluate(self.tape, &self.inputs, &self.literals, limits)?
        } else {
            self.tape.run(&self.ring, &self.inputs, &self.literals, admit)?
        };
        admit(&value)?;
        Ok(value.to_rational())
    }
}

/// Fractions in lowest terms after every step. On integers that costs nothing.
struct Rationals {
    limits: Limits,
}

impl Semiring for Rationals {
    type Value = Fraction;

    fn name(&self) -> String {
        Domain::Exact.to_string()
    }

    fn zero(&self) -> Fraction {
        Fraction::integer(0)
    }

    fn one(&self) -> Fraction {
        Fraction::integer(1)
    }

    fn add(&self, left: &Fraction, right: &Fraction) -> Fraction {
        left.add(right)
    }

    fn multiply(&self, left: &Fraction, right: &Fraction) -> Fraction {
        left.multiply(right)
    }

    fn add_products(&self, [a, b]: [&Fraction; 2], [c, d]: [&Fraction; 2]) -> Fraction {
        let (left, right) = (|| a.multiply(b), || c.multiply(d));
        let is_large = [a, b, c, d].iter().all(|factor| factor.bits() >= BITS_WORTH_A_THREAD);
        let (left, right) = if is_large { rayon::join(left, right) } else { (left(), right()) };
        left.add(&right)
    }

    fn negate(&self, value: &Fraction) -> Result<Fraction, Fault> {
        Ok(value.negated())
    }

    fn divide(&self, left: &Fraction, right: &Fraction) -> Result<Fraction, Fault> {
        Ok(left.multiply(&right.inverse().ok_or(Fault::DivisionByZero)?))
    }

    fn power(&self, base: &Fraction, exponent: u64) -> Result<Fraction, Fault> {
        let magnitude = (&base.numerator).unsigned_abs();
        let larger_part = (&magnitude).max(&base.denominator);
        let exponent = if larger_part.is_one() {
            // The powers of 0, 1 and -1 repeat, so any exponent is within reach.
            exponent.min(2 + exponent % 2)
        } else {
            let bits = f64::from(larger_part.log2_bounds().0) * exponent as f64;
            self.limits.check(Limit::NumberBits, bits as u64)?;
            exponent
        } as usize;
        let sign = if exponent % 2 == 1 { base.numerator.sign() } else { Sign::Positive };
        let numerator = IBig::from_parts(sign, magnitude.pow(exponent));
        Ok(Fraction { numerator, denominator: base.denominator.pow(exponent) })
    }

    fn literal(&self, number: &BigRational) -> Result<Fraction, Fault> {
        Ok(number.into())
    }
}

impl Builtin for Rationals {
    fn import(&self, weight: &Fraction) -> Result<Fraction, Fault> {
        Ok(weight.clone())
    }

    fn export(&self, result: Fraction) -> Value {
        Value::Number(result.to_rational())
    }
}

/// The most leaves that are multiplied together anywhere on the way to a value.
struct Degrees;

impl Semiring for Degrees {
    type Value = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        0
    }

    fn add(&self, left: &u64, right: &u64) -> u64 {
        *left.max(right)
    }

    fn multiply(&self, left: &u64, right: &u64) -> u64 {
        left.saturating_add(*right)
    }

    fn negate(&self, value: &u64) -> Result<u64, Fault> {
        Ok(*value)
    }

    fn divide(&self, left: &u64, right: &u64) -> Result<u64, Fault> {
        Ok(self.multiply(left, right))
    }

    fn power(&self, base: &u64, exponent: u64) -> Result<u64, Fault> {
        Ok(base.saturating_mul(exponent.max(1)))
    }
}
