//! A dry run on logarithms, which refuses a number that is sure to pass the limit before any time
//! goes into the steps that lead up to it.

use dashu_int::Sign;
use dashu_int::ops::EstimatedLog2;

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
    let bounds = |leaves: &[Fraction]| leaves.iter().map(Magnitude::of).collect::<Vec<_>>();
    let admit = |value: &Option<Magnitude>| {
        let fewest_bits = value.map_or(0.0, |value| value.low.max(-value.high));
        limits.check(Limit::NumberBits, fewest_bits as u64)
    };
    tape.run(&Magnitudes, &bounds(inputs), &bounds(literals), admit).map(drop)
}

/// The sign of a number that is not zero, and bounds on the binary logarithm of its size.
#[derive(Clone, Copy)]
struct Magnitude {
    sign: Sign,
    low: f64,
    high: f64,
}

impl Magnitude {
    /// Widens the bounds by more than any rounding that went into them.
    fn new(sign: Sign, low: f64, high: f64) -> Self {
        let slack = 1e-12 * (1.0 + low.abs() + high.abs());
        Self { sign, low: low - slack, high: high + slack }
    }

    fn of(number: &Fraction) -> Option<Self> {
        (!number.is_zero()).then(|| {
            let (above, below) = (number.numerator.log2_bounds(), number.denominator.log2_bounds());
            let less = |a: f32, b: f32| f64::from(a) - f64::from(b);
            Self::new(number.numerator.sign(), less(above.0, below.1), less(above.1, below.0))
        })
    }
}

/// log₂(2^a + 2^b).
fn log_sum(a: f64, b: f64) -> f64 {
    a.max(b) + (1.0 + (-(a - b).abs()).exp2()).log2()
}

struct Magnitudes;

impl Semiring for Magnitudes {
    /// `None` for a number that may be zero, about which nothing is claimed.
    type Value = Option<Magnitude>;

    fn zero(&self) -> Self::Value {
        None
    }

    fn one(&self) -> Self::Value {
        Some(Magnitude::new(Sign::Positive, 0.0, 0.0))
    }

    fn add(&self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        let (a, b) = left.zip(*right)?;
        if a.sign == b.sign {
            return Some(Magnitude::new(a.sign, log_sum(a.low, b.low), log_sum(a.high, b.high)));
        }
        let (large, small) = if a.low > b.low { (a, b) } else { (b, a) };
        let gap = large.low - small.high;
        let low = large.low + (1.0 - (-gap).exp2()).log2();
        (gap > 0.5).then(|| Magnitude::new(large.sign, low, large.high))
    }

    fn multiply(&self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        let (a, b) = left.zip(*right)?;
        Some(Magnitude::new(a.sign * b.sign, a.low + b.low, a.high + b.high))
    }

    fn negate(&self, value: &Self::Value) -> Result<Self::Value, Fault> {
        Ok(value.map(|value| Magnitude { sign: -value.sign, ..value }))
    }

    fn divide(&self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Fault> {
        let inverse = right.map(|b| Magnitude { low: -b.high, high: -b.low, ..b });
        Ok(self.multiply(left, &inverse))
    }

    fn call_function(&self, _: Function, _: &[&Self::Value]) -> Result<Self::Value, Fault> {
        Ok(None)
    }
}
