//! The known functions on balls.
//!
//! Each reduces its argument by an exact identity, sums a power series, and widens the sum by a bound on
//! the series' tail. Every step is ball arithmetic, so no other analysis of rounding is needed.

use num_traits::{Signed, ToPrimitive};

use super::ball::{Ball, Balls, RANGE_BITS};
use crate::equiv::algebra::{Algebra, Halt};
use crate::expr::Function;

/// Arguments are brought below 2 to this power before a series, which then gains 16 bits a term or more.
const SMALL: i64 = -8;

/// More halvings than any argument in range needs, unless its ball is too wide to shrink.
const MOST_HALVINGS: i64 = 32;

impl Balls {
    /// A function of one argument ignores `second`.
    pub(super) fn call(
        &mut self,
        function: Function,
        x: &Ball,
        second: &Ball,
    ) -> Result<Ball, Halt> {
        match function {
            Function::Sin => self.cos_sin(x).map(|[_, sine]| sine),
            Function::Cos => self.cos_sin(x).map(|[cosine, _]| cosine),
            Function::Tan => {
                self.cos_sin(x).and_then(|[cosine, sine]| self.quotient(&sine, &cosine))
            }
            Function::Asin => self.asin(x),
            Function::Acos => {
                let (right_angle, arcsine) = (self.right_angle()?, self.asin(x)?);
                self.sub(&right_angle, &arcsine)
            }
            Function::Atan => self.atan(x),
            Function::Atan2 => self.atan2(x, second),
            Function::Sinh | Function::Cosh | Function::Tanh => self.hyperbolic(function, x),
            Function::Exp => self.exp(x),
            Function::Log => self.log(x),
            Function::Sqrt => self.sqrt(x),
            Function::Abs => Ok(x.abs()),
            Function::Sign => self.sign(x),
            Function::Min | Function::Max => {
                let gap = self.sub(x, second)?;
                if gap.is_positive() || gap.is_negative() {
                    return Ok(if gap.is_positive() == (function == Function::Max) {
                        x
                    } else {
                        second
                    }
                    .clone());
                }
                self.widened(x, &gap)
            }
            Function::Erf => self.erf(x),
            Function::Pow => self.pow(x, second),
        }
    }

    /// `value`, give or take anything as large as `error`.
    fn widened(&mut self, value: &Ball, error: &Ball) -> Result<Ball, Halt> {
        let error =
            if error.is_zero() { Ball::default() } else { Ball::around_zero(error.magnitude()) };
        self.add(value, &error)
    }

    /// Term k is term k − 1 times `step` times the fraction `ratio(k)`. From term `settled` on, each must be
    /// at most half the one before, so that the tail after any term is no larger than it.
    fn series(
        &mut self,
        first: &Ball,
        step: &Ball,
        settled: i64,
        ratio: impl Fn(i64) -> (i64, i64),
    ) -> Result<Ball, Halt> {
        let (mut sum, mut term) = (first.clone(), first.clone());
        for k in 1..=settled + self.precision {
            let (above, below) = ratio(k);
            let factor = self.fraction(above, below)?;
            term = self.mul(&term, step).and_then(|term| self.mul(&term, &factor))?;
            sum = self.add(&sum, &term)?;
            if k >= settled && term.magnitude() < sum.magnitude() - self.precision || term.is_zero()
            {
                break;
            }
        }
        self.widened(&sum, &term)
    }

    fn exp(&mut self, x: &Ball) -> Result<Ball, Halt> {
        let limit = self.integer(RANGE_BITS)?;
        if self.add(x, &limit)?.is_negative() {
            return Ok(Ball::around_zero(-RANGE_BITS));
        }
        let halvings = (x.magnitude() - SMALL).max(0);
        if halvings > MOST_HALVINGS {
            return Err(Halt::Exhausted);
        }
        let one = self.integer(1)?;
        let small = self.series(&one, &x.times_power_of_two(-halvings), 1, |k| (1, k))?;
        self.power(&small, 1 << halvings)
    }

    fn hyperbolic(&mut self, function: Function, x: &Ball) -> Result<Ball, Halt> {
        let negated = self.neg(x)?;
        let (rising, falling) = (self.exp(x)?, self.exp(&negated)?);
        let (odd, even) = (self.sub(&rising, &falling)?, self.add(&rising, &falling)?);
        match function {
            Function::Sinh => Ok(odd.times_power_of_two(-1)),
            Function::Cosh => Ok(even.times_power_of_two(-1)),
            _ => self.quotient(&odd, &even),
        }
    }

    fn cos_sin(&mut self, x: &Ball) -> Result<[Ball; 2], Halt> {
        // Each doubling can lose two bits.
        let halvings = (x.magnitude() - SMALL).max(0);
        if halvings > self.precision / 2 {
            return Ok([0, 0].map(Ball::around_zero));
        }
        let (one, small) = (self.integer(1)?, x.times_power_of_two(-halvings));
        let square = self.mul(&small, &small)?;
        let mut cosine = self.series(&one, &square, 1, |k| (-1, (2 * k - 1) * 2 * k))?;
        let mut sine = self.series(&small, &square, 1, |k| (-1, 2 * k * (2 * k + 1)))?;
        for _ in 0..halvings {
            let square = self.mul(&sine, &sine)?.times_power_of_two(1);
            sine = self.mul(&sine, &cosine)?.times_power_of_two(1);
            cosine = self.sub(&one, &square)?;
        }
        Ok([cosine, sine])
    }

    /// x/(1 + √(1 + `sign`·x²)): the tangent of half the angle whose tangent (+1) or sine (−1) is x.
    fn half_angle(&mut self, x: &Ball, sign: i64) -> Result<Ball, Halt> {
        let (one, sign, square) = (self.integer(1)?, self.integer(sign)?, self.mul(x, x)?);
        let radicand = self.mul(&sign, &square).and_then(|square| self.add(&one, &square))?;
        let below = self.sqrt(&radicand).and_then(|root| self.add(&one, &root))?;
        self.quotient(x, &below)
    }

    /// x + `sign`·x³/3 + x⁵/5 + …, for a small x.
    fn odd_reciprocals(&mut self, x: &Ball, sign: i64) -> Result<Ball, Halt> {
        let square = self.mul(x, x)?;
        self.series(x, &square, 1, |k| (sign * (2 * k - 1), 2 * k + 1))
    }

    fn atan(&mut self, x: &Ball) -> Result<Ball, Halt> {
        let mut tangent = x.clone();
        for halvings in 0..MOST_HALVINGS {
            if tangent.magnitude() <= SMALL / 2 {
                return Ok(self.odd_reciprocals(&tangent, -1)?.times_power_of_two(halvings));
            }
            tangent = self.half_angle(&tangent, 1)?;
        }
        Err(Halt::Exhausted)
    }

    fn asin(&mut self, x: &Ball) -> Result<Ball, Halt> {
        let tangent = self.half_angle(x, -1)?;
        Ok(self.atan(&tangent)?.times_power_of_two(1))
    }

    fn right_angle(&mut self) -> Result<Ball, Halt> {
        let one = self.integer(1)?;
        self.asin(&one)
    }

    fn atan2(&mut self, y: &Ball, x: &Ball) -> Result<Ball, Halt> {
        if x.is_positive() {
            return self.quotient(y, x).and_then(|slope| self.atan(&slope));
        }
        let right_angle = self.right_angle()?;
        if y.is_zero() && !x.is_zero() {
            return x
                .is_negative()
                .then(|| right_angle.times_power_of_two(1))
                .ok_or(Halt::Exhausted);
        }
        let from_axis = self.quotient(x, y).and_then(|slope| self.atan(&slope))?;
        let axis = self.sign(y).and_then(|sign| self.mul(&sign, &right_angle))?;
        self.sub(&axis, &from_axis)
    }

    /// log x = 2·atanh((x − 1)/(x + 1)), after enough square roots.
    fn log(&mut self, x: &Ball) -> Result<Ball, Halt> {
        if !x.is_positive() {
            return Err(if x.is_negative() || x.is_zero() {
                Halt::Undefined
            } else {
                Halt::Exhausted
            });
        }
        let (one, mut root) = (self.integer(1)?, x.clone());
        for halvings in 0..MOST_HALVINGS {
            let (above, below) = (self.sub(&root, &one)?, self.add(&root, &one)?);
            let ratio = self.quotient(&above, &below)?;
            if ratio.magnitude() <= SMALL / 2 {
                return Ok(self.odd_reciprocals(&ratio, 1)?.times_power_of_two(halvings + 1));
            }
            root = self.sqrt(&root)?;
        }
        Err(Halt::Exhausted)
    }

    fn sign(&mut self, x: &Ball) -> Result<Ball, Halt> {
        match i64::from(x.is_positive()) - i64::from(x.is_negative()) {
            0 if !x.is_zero() => Ok(Ball::around_zero(0)),
            sign => self.integer(sign),
        }
    }

    /// erf x = (2/√π)·exp(−x²)·Σ 2ᵏx²ᵏ⁺¹/(2k + 1)!!, and from |x| = 1 on it is within exp(−x²) of ±1.
    fn erf(&mut self, x: &Ball) -> Result<Ball, Halt> {
        let (one, square) = (self.integer(1)?, self.mul(x, x)?);
        let bell = self.neg(&square).and_then(|exponent| self.exp(&exponent))?;
        if x.magnitude() > 4 {
            let sign = self.sign(x)?;
            return match self.sub(&x.abs(), &one)?.is_positive() {
                true => self.widened(&sign, &bell),
                false => Ok(Ball::around_zero(0)),
            };
        }
        let settled = 2 << square.magnitude().max(0);
        let sum = self.series(x, &square, settled, |k| (2, 2 * k + 1))?;
        let root = self.right_angle().and_then(|angle| self.sqrt(&angle.times_power_of_two(1)))?;
        let product = self.mul(&bell, &sum)?.times_power_of_two(1);
        self.quotient(&product, &root)
    }

    fn pow(&mut self, base: &Ball, exponent: &Ball) -> Result<Ball, Halt> {
        let (middle, radius) = (exponent.middle(), exponent.radius());
        if let Some(integer) =
            middle.to_i64().filter(|_| exponent.is_exact() && middle.is_integer())
        {
            return self.signed_power(base, integer);
        }
        let may_be_integer = (middle.round() - middle).abs() <= radius;
        if base.is_zero() && exponent.is_positive() {
            return Ok(Ball::default());
        } else if !base.is_positive() && may_be_integer {
            return Err(Halt::Exhausted);
        }
        let logarithm = self.log(base)?;
        self.mul(exponent, &logarithm).and_then(|product| self.exp(&product))
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;

    use super::*;

    fn at(function: Function, arguments: [f64; 2], precision: i64) -> Result<Ball, Halt> {
        let mut balls = Balls::new(precision);
        let [x, y] =
            arguments.map(|it| balls.constant(&BigRational::from_float(it).unwrap()).unwrap());
        balls.call(function, &x, &y)
    }

    fn by_libm(function: Function, [x, y]: [f64; 2]) -> f64 {
        match function {
            Function::Sin => x.sin(),
            Function::Cos => x.cos(),
            Function::Tan => x.tan(),
            Function::Asin => x.asin(),
            Function::Acos => x.acos(),
            Function::Atan => x.atan(),
            Function::Atan2 => x.atan2(y),
            Function::Sinh => x.sinh(),
            Function::Cosh => x.cosh(),
            Function::Tanh => x.tanh(),
            Function::Exp => x.exp(),
            Function::Log => x.ln(),
            Function::Sqrt => x.sqrt(),
            Function::Abs => x.abs(),
            Function::Sign => x.signum(),
            Function::Min => x.min(y),
            Function::Max => x.max(y),
            Function::Erf => libm::erf(x),
            Function::Pow => x.powf(y),
        }
    }

    const POINTS: [[f64; 2]; 8] = [
        [0.3, 2.5],
        [-0.9, -3.0],
        [1.0, -0.7],
        [-1.0, 0.5],
        [2.7, 2.7],
        [-5.5, 4.0],
        [37.25, -1.5],
        [1e-9, 0.1],
    ];

    #[test]
    fn values_and_domains_are_those_of_libm() {
        for (&function, point) in
            Function::ALL.iter().flat_map(|it| POINTS.map(|point| (it, point)))
        {
            let (expected, found) = (by_libm(function, point), at(function, point, 128));
            if expected.is_nan() {
                assert_eq!(found.err(), Some(Halt::Undefined), "{function} at {point:?}");
                continue;
            }
            let ball = found.unwrap();
            let [middle, radius] = [ball.middle(), ball.radius()].map(|it| it.to_f64().unwrap());
            let error = (middle - expected).abs() + radius;
            assert!(error <= 1e-14 * expected.abs() + 1e-30, "{function} at {point:?}: {middle}");
        }
    }

    #[test]
    fn a_coarse_ball_contains_the_middle_of_a_fine_one() {
        for (&function, point) in
            Function::ALL.iter().flat_map(|it| POINTS.map(|point| (it, point)))
        {
            let Ok(fine) = at(function, point, 256) else { continue };
            for coarse in
                [8, 13, 24, 40].into_iter().filter_map(|bits| at(function, point, bits).ok())
            {
                let gap = (fine.middle() - coarse.middle()).abs();
                assert!(gap <= coarse.radius() + fine.radius(), "{function} at {point:?}");
            }
        }
    }
}
