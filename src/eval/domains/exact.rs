//! Integers and rationals of any size.

use std::cmp::{max_by, min_by};

use dashu_int::ops::{BitTest, EstimatedLog2, UnsignedAbs};
use dashu_int::{IBig, Sign};
use num_rational::BigRational;

use super::{Builtin, Fault, Fraction, Semiring, Value, factored, magnitude, valuation};
use crate::eval::waves::Sizable;
use crate::eval::{Domain, EvalError, Tape, Weights, big};
use crate::expr::Function;
use crate::{Limit, Limits};

/// Where no value can have this many bits, a step is too short to hand to another thread.
const FEWEST_BITS_FOR_WAVES: u64 = 1 << 14;

/// A tape with exact weights, and the choice of the arithmetic that suits them.
pub(in crate::eval) struct ExactRun<'a> {
    tape: &'a Tape,
    ring: Rationals,
    inputs: Vec<Fraction>,
    literals: Vec<Fraction>,
    reduces_once: bool,
    may_be_long: bool,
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
        let degrees =
            tape.run(&Degrees, &vec![1; inputs.len()], &vec![1; literals.len()], |_| Ok(()))?;
        let degree = degrees.into_iter().max().unwrap_or(0);
        let longest_leaf = leaves().map(Fraction::bits).max().unwrap_or(0);
        let likely_bits = degree.saturating_mul(longest_leaf + 1);
        let looks_huge = likely_bits > limits.get(Limit::NumberBits);
        if looks_huge {
            magnitude::refuse_hopeless(tape, &inputs, &literals, limits)?;
            valuation::refuse_hopeless(tape, &inputs, &literals, limits)?;
        }
        // Where the degree outruns the tape, as in repeated squaring, a factor that is left
        // uncancelled grows exponentially, and could take a small value past the limit.
        let is_polynomial = !tape.divides() && !tape.has_calls();
        let can_wait = is_polynomial && (!looks_huge || degree <= 2 * tape.operations());
        let reduces_once = can_wait && !leaves().all(Fraction::is_integer);
        // A sum of fractions is as long as all their denominators, whatever its degree.
        let may_be_long = likely_bits >= FEWEST_BITS_FOR_WAVES
            || (reduces_once && inputs.len() as u64 * longest_leaf >= FEWEST_BITS_FOR_WAVES);
        Ok(Self { tape, ring, inputs, literals, reduces_once, may_be_long })
    }

    pub(in crate::eval) fn values(&self) -> Result<Vec<BigRational>, EvalError> {
        let limits = &self.ring.limits;
        let admit = |value: &Fraction| limits.check(Limit::NumberBits, value.bits());
        let in_waves = self.may_be_long && rayon::current_num_threads() > 1;
        let values = if self.reduces_once {
            factored::evaluate(self.tape, &self.inputs, &self.literals, limits, in_waves)?
        } else {
            self.tape.run_within(&self.ring, &self.inputs, &self.literals, limits, in_waves)?
        };
        values.iter().try_for_each(admit)?;
        Ok(values.iter().map(Fraction::to_rational).collect())
    }
}

/// Fractions in lowest terms after every step. On integers that costs nothing.
struct Rationals {
    limits: Limits,
}

impl Rationals {
    /// `base^exponent`, if that is a fraction. `function` is the call to blame if not.
    fn rational_power(
        &self,
        function: Function,
        base: &Fraction,
        exponent: &Fraction,
    ) -> Result<Fraction, Fault> {
        let is_negative = |number: &Fraction| number.numerator.sign() == Sign::Negative;
        if is_negative(base) && !exponent.is_integer() {
            return Err(Fault::OutsideDomain(function));
        }
        let root = base.root(&exponent.denominator).ok_or(Fault::Irrational(function))?;
        let root = if is_negative(exponent) { self.divide(&self.one(), &root)? } else { root };
        // Past 64 bits only the powers of 0, 1 and -1 are within the limit, and only parity counts.
        let count = (&exponent.numerator).unsigned_abs();
        self.power(&root, u64::try_from(&count).unwrap_or(u64::MAX - 1 + u64::from(count.bit(0))))
    }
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
        if [a, b, c, d].iter().all(|factor| factor.is_integer()) {
            let [a, b, c, d] = [a, b, c, d].map(|factor| &factor.numerator);
            return Fraction::integer(big::add_products([a, b], [c, d]));
        }
        a.multiply(b).add(&c.multiply(d))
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

    fn call_function(
        &self,
        function: Function,
        arguments: &[&Fraction],
    ) -> Result<Fraction, Fault> {
        match (function, arguments) {
            (Function::Abs, &[x]) if x.numerator.sign() == Sign::Negative => Ok(x.negated()),
            (Function::Abs, &[x]) => Ok(x.clone()),
            (Function::Sign, &[x]) => Ok(Fraction::integer(x.numerator.signum())),
            (Function::Min, &[x, y]) => Ok(min_by(x, y, |x, y| x.compare(y)).clone()),
            (Function::Max, &[x, y]) => Ok(max_by(x, y, |x, y| x.compare(y)).clone()),
            (Function::Sqrt, &[x]) => {
                self.rational_power(function, x, &Fraction::reduced(IBig::ONE, 2u8.into()))
            }
            (Function::Pow, &[x, y]) => self.rational_power(function, x, y),
            _ => Err(Fault::NoFunction(function)),
        }
    }

    fn literal(&self, number: &BigRational) -> Result<Fraction, Fault> {
        Ok(number.into())
    }
}

impl Sizable for Rationals {
    fn bits(value: &Fraction) -> u64 {
        value.bits()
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

    fn call_function(&self, _: Function, arguments: &[&u64]) -> Result<u64, Fault> {
        Ok(arguments.iter().fold(0, |most, &&degree| most.max(degree)))
    }
}
