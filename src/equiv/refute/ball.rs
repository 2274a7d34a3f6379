//! Real numbers as balls that are certain to contain them.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::equiv::algebra::{Algebra, Halt};

/// Magnitudes are kept between 2 to this power and its reciprocal, some 5,000 digits. Above that nothing
/// is known of a value, and below it only that it is so small.
pub(super) const RANGE_BITS: i64 = 1 << 14;

/// The numbers within `radius` of `middle`, both times 2 to the `exponent`.
#[derive(Clone, Debug, Default)]
pub(super) struct Ball {
    middle: BigInt,
    radius: BigInt,
    exponent: i64,
}

impl Ball {
    /// Zero, give or take 2 to this power.
    pub(super) fn around_zero(exponent: i64) -> Self {
        Self { middle: BigInt::ZERO, radius: BigInt::one(), exponent }
    }

    pub(super) fn is_exact(&self) -> bool {
        self.radius.is_zero()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.is_exact() && self.middle.is_zero()
    }

    pub(super) fn is_positive(&self) -> bool {
        self.middle > self.radius
    }

    pub(super) fn is_negative(&self) -> bool {
        -&self.middle > self.radius
    }

    /// Every number in the ball is smaller in magnitude than 2 to this power.
    pub(super) fn magnitude(&self) -> i64 {
        match (self.middle.abs() + &self.radius).bits() {
            0 => -2 * RANGE_BITS,
            bits => self.exponent + bits as i64,
        }
    }

    pub(super) fn times_power_of_two(&self, exponent: i64) -> Self {
        Self { exponent: self.exponent + exponent, ..self.clone() }
    }

    pub(super) fn middle(&self) -> BigRational {
        self.scaled(&self.middle)
    }

    pub(super) fn radius(&self) -> BigRational {
        self.scaled(&self.radius)
    }

    fn scaled(&self, integer: &BigInt) -> BigRational {
        let [up, down] = [self.exponent, -self.exponent].map(|shift| shift.max(0));
        BigRational::new(integer << up, BigInt::one() << down)
    }

    fn between(low: BigInt, high: BigInt, exponent: i64) -> Self {
        Self { middle: &low + &high, radius: high - low, exponent: exponent - 1 }
    }

    pub(super) fn abs(&self) -> Self {
        let middle = self.middle.abs();
        match middle >= self.radius {
            true => Self { middle, ..self.clone() },
            false => Self::between(BigInt::ZERO, middle + &self.radius, self.exponent),
        }
    }
}

/// Arithmetic on balls. `Undefined` means that the result certainly does not exist, and `Exhausted` that
/// nothing is known of it.
pub(super) struct Balls {
    /// The bits that are kept of each result.
    pub(super) precision: i64,
    /// How many results have been rounded, as a measure of work.
    pub(super) steps: u64,
}

impl Balls {
    pub(super) fn new(precision: i64) -> Self {
        Self { precision, steps: 0 }
    }

    fn round(&mut self, mut ball: Ball) -> Result<Ball, Halt> {
        self.steps += 1 + self.precision as u64 / 512;
        let magnitude = ball.magnitude();
        if ball.is_zero() {
            return Ok(Ball::default());
        } else if magnitude > RANGE_BITS {
            return Err(Halt::Exhausted);
        } else if magnitude < -RANGE_BITS {
            return Ok(Ball::around_zero(-RANGE_BITS));
        }
        let excess = magnitude - ball.exponent - self.precision;
        if excess > 0 {
            let is_cut = |part: &BigInt| {
                u8::from(part.trailing_zeros().is_some_and(|zeros| zeros < excess as u64))
            };
            let lost = is_cut(&ball.middle) + is_cut(&ball.radius);
            ball.middle >>= excess;
            ball.radius = (ball.radius >> excess) + lost;
            ball.exponent += excess;
        }
        Ok(ball)
    }

    pub(super) fn sqrt(&mut self, ball: &Ball) -> Result<Ball, Halt> {
        if ball.middle < ball.radius {
            return Err(if ball.is_negative() { Halt::Undefined } else { Halt::Exhausted });
        }
        let shift = 2 * self.precision + ball.exponent.rem_euclid(2);
        let [low, high] =
            [&ball.middle - &ball.radius, &ball.middle + &ball.radius].map(|it| it << shift);
        let root = high.sqrt();
        let above = &root + u8::from(&root * &root < high);
        self.steps += 16;
        self.round(Ball::between(low.sqrt(), above, (ball.exponent - shift) / 2))
    }
}

impl Algebra for Balls {
    type Value = Ball;

    fn constant(&mut self, value: &BigRational) -> Result<Ball, Halt> {
        let [above, below] =
            [value.numer(), value.denom()].map(|it| Ball { middle: it.clone(), ..Ball::default() });
        let above = self.round(above)?;
        if value.is_integer() {
            Ok(above)
        } else {
            self.round(below).and_then(|below| self.quotient(&above, &below))
        }
    }

    fn neg(&mut self, value: &Ball) -> Result<Ball, Halt> {
        Ok(Ball { middle: -&value.middle, ..value.clone() })
    }

    fn add(&mut self, left: &Ball, right: &Ball) -> Result<Ball, Halt> {
        let exponent = left.exponent.min(right.exponent);
        let (left_shift, right_shift) = (left.exponent - exponent, right.exponent - exponent);
        let sum = |left: &BigInt, right: &BigInt| (left << left_shift) + (right << right_shift);
        let (middle, radius) = (sum(&left.middle, &right.middle), sum(&left.radius, &right.radius));
        self.round(Ball { middle, radius, exponent })
    }

    fn mul(&mut self, left: &Ball, right: &Ball) -> Result<Ball, Halt> {
        self.round(Ball {
            middle: &left.middle * &right.middle,
            radius: (left.middle.abs() + &left.radius) * &right.radius
                + right.middle.abs() * &left.radius,
            exponent: left.exponent + right.exponent,
        })
    }

    /// Within r of m, the reciprocal is within r/(|m|·(|m| − r)) of 1/m.
    fn invert(&mut self, value: &Ball) -> Result<Ball, Halt> {
        let least = value.middle.abs() - &value.radius;
        if !least.is_positive() {
            return Err(if value.is_zero() { Halt::Undefined } else { Halt::Exhausted });
        }
        let shift = self.precision + value.middle.bits() as i64;
        let (middle, remainder) = (BigInt::one() << shift).div_rem(&value.middle);
        let spread = (&value.radius << shift).div_ceil(&(value.middle.abs() * least));
        let radius = spread + u8::from(!remainder.is_zero());
        self.round(Ball { middle, radius, exponent: -shift - value.exponent })
    }
}
