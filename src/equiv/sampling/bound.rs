//! How large the primes and matrices must be, and how many the trials, for these very inputs.
//!
//! All quantities are upper bounds held in floats. They are only added and multiplied, so rounding
//! moves them by far less than the margins that are added at the end.

use num_rational::BigRational;

use crate::equiv::CheckError;
use crate::equiv::algebra::{Algebra, Halt, evaluate};
use crate::equiv::pair::Pair;

pub(in crate::equiv) const WORD_PRIME_BITS: u64 = 63;

const CONFIDENCE_BITS: u64 = 128;

/// With less confidence than this from a trial, one large prime is better than many small ones.
const LEAST_BITS_PER_TRIAL: u64 = 16;

/// The logarithm of the largest degree or coefficient length that is tested.
const MOST_RISK_BITS: f64 = 1000.0;

/// A random test that unequal inputs pass with a probability of at most `2^error_bound_log2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Plan {
    pub(super) rows: usize,
    pub(super) prime_bits: u64,
    pub(super) trials: u64,
    pub(super) error_bound_log2: i32,
}

impl Plan {
    /// The bound holds for inputs that differ on some matrices with so many rows.
    pub(super) fn new(pair: &Pair, rows: usize) -> Result<Self, CheckError> {
        // A trial with a prime of b bits misses with a probability of at most risk / 2^(b-1).
        let risk = Fractions::decisive_polynomial(pair, rows)
            .map(|size| size.degree + 4.0 * size.height + 1.0)
            .filter(|risk| risk.log2() <= MOST_RISK_BITS)
            .ok_or(CheckError::DegreeTooLarge)?;
        let risk_bits = u64::from((risk * 1.001).log2().ceil() as u32);
        let per_trial = (WORD_PRIME_BITS - 1).saturating_sub(risk_bits);
        let (prime_bits, trials, confidence) = if per_trial >= LEAST_BITS_PER_TRIAL {
            let trials = CONFIDENCE_BITS.div_ceil(per_trial);
            (WORD_PRIME_BITS, trials, trials * per_trial)
        } else {
            // Half of the allowed error is left for the chance that the prime is composite.
            (risk_bits + CONFIDENCE_BITS + 2, 1, CONFIDENCE_BITS)
        };
        Ok(Self { rows, prime_bits, trials, error_bound_log2: -(confidence as i32) })
    }

    /// The cost, in evaluations modulo a prime of one word.
    pub(super) fn word_passes(self) -> f64 {
        (self.trials * self.prime_bits.div_ceil(64).pow(2)) as f64
    }
}

/// Bounds on a polynomial with integer coefficients, or on a matrix of them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Size {
    degree: f64,
    /// log₂ of the sum of the coefficients' magnitudes; in a matrix, over the heaviest row.
    height: f64,
}

impl Size {
    fn constant(height: f64) -> Self {
        Self { degree: 0.0, height }
    }

    fn plus(self, other: Self) -> Self {
        Self { degree: self.degree.max(other.degree), height: self.height.max(other.height) + 1.0 }
    }

    fn times(self, other: Self) -> Self {
        Self { degree: self.degree + other.degree, height: self.height + other.height }
    }

    fn power(self, exponent: usize) -> Self {
        let scaled = |value: f64| if exponent == 0 { 0.0 } else { value * exponent as f64 };
        Self { degree: scaled(self.degree), height: scaled(self.height) }
    }
}

/// A matrix of polynomials over one polynomial, never reduced.
#[derive(Clone, Copy)]
struct Fraction {
    above: Size,
    below: Size,
}

struct Fractions {
    rows: usize,
    /// The product of all that must not vanish for the inputs to be defined.
    divisors: Size,
}

impl Fractions {
    /// Bounds a polynomial that is not zero if the inputs differ, and that vanishes wherever they
    /// agree or are undefined: an entry of their difference's numerator, times all divisors.
    fn decisive_polynomial(pair: &Pair, rows: usize) -> Option<Size> {
        let above = Size { degree: 1.0, height: (rows as f64).log2() };
        let variable = Fraction { above, below: Size::default() };
        let mut fractions = Self { rows, divisors: Size::default() };
        let [left, right] = evaluate(&mut fractions, pair, |_, _| Ok(variable)).ok()?;
        Some(fractions.sub(&left, &right).ok()?.above.times(fractions.divisors))
    }
}

impl Algebra for Fractions {
    type Value = Fraction;

    fn constant(&mut self, value: &BigRational) -> Result<Fraction, Halt> {
        let above = Size::constant(value.numer().bits() as f64);
        let below = Size::constant((value.denom() - 1u8).bits() as f64);
        self.divisors = self.divisors.times(below);
        Ok(Fraction { above, below })
    }

    fn neg(&mut self, value: &Fraction) -> Result<Fraction, Halt> {
        Ok(*value)
    }

    fn add(&mut self, left: &Fraction, right: &Fraction) -> Result<Fraction, Halt> {
        let above = left.above.times(right.below).plus(right.above.times(left.below));
        Ok(Fraction { above, below: left.below.times(right.below) })
    }

    fn mul(&mut self, left: &Fraction, right: &Fraction) -> Result<Fraction, Halt> {
        Ok(Fraction { above: left.above.times(right.above), below: left.below.times(right.below) })
    }

    /// The inverse of N/d is d·adj(N)/det(N), and a minor is at most the product of its row sums.
    fn invert(&mut self, value: &Fraction) -> Result<Fraction, Halt> {
        let row_length = Size::constant((self.rows as f64).log2());
        let adjugate = value.above.power(self.rows - 1).times(row_length);
        let determinant = value.above.power(self.rows);
        self.divisors = self.divisors.times(determinant);
        Ok(Fraction { above: value.below.times(adjugate), below: determinant })
    }
}

/// A size of matrices on which the inputs differ if they differ in free variables.
pub(super) fn faithful_rows(pair: &Pair) -> usize {
    let variable = Series { degree: 1.0, words_log2: 0.0, states: 2.0 };
    let sides = evaluate(&mut FreeSeries, pair, |_, _| Ok(variable)).ok();
    let difference = sides.and_then(|[left, right]| FreeSeries.sub(&left, &right).ok());
    difference.map_or(usize::MAX, |Series { degree, words_log2, states }| {
        let by_degree = (degree / 2.0).floor() + 1.0;
        let by_words = (words_log2 * 1.001).floor() + 1.0;
        by_degree.min(by_words).min(states) as usize
    })
}

/// Bounds on a power series in free variables.
#[derive(Clone, Copy)]
struct Series {
    degree: f64,
    /// log₂ of the number of words that have a coefficient.
    words_log2: f64,
    /// The states of a weighted automaton for it.
    states: f64,
}

impl Series {
    const CONSTANT: Self = Self { degree: 0.0, words_log2: 0.0, states: 1.0 };

    fn new(degree: f64, words_log2: f64, states: f64) -> Self {
        if degree == 0.0 { Self::CONSTANT } else { Self { degree, words_log2, states } }
    }
}

struct FreeSeries;

impl Algebra for FreeSeries {
    type Value = Series;

    fn constant(&mut self, _: &BigRational) -> Result<Series, Halt> {
        Ok(Series::CONSTANT)
    }

    fn neg(&mut self, value: &Series) -> Result<Series, Halt> {
        Ok(*value)
    }

    fn add(&mut self, left: &Series, right: &Series) -> Result<Series, Halt> {
        let more = left.words_log2.max(right.words_log2);
        let fewer = left.words_log2.min(right.words_log2);
        let gain = if more.is_finite() { (1.0 + (fewer - more).exp2()).log2() } else { 0.0 };
        Ok(Series::new(left.degree.max(right.degree), more + gain, left.states + right.states))
    }

    fn mul(&mut self, left: &Series, right: &Series) -> Result<Series, Halt> {
        let words_log2 = left.words_log2 + right.words_log2;
        Ok(Series::new(left.degree + right.degree, words_log2, left.states + right.states))
    }

    fn invert(&mut self, value: &Series) -> Result<Series, Halt> {
        Ok(match value.degree {
            0.0 => Series::CONSTANT,
            _ => Series::new(f64::INFINITY, f64::INFINITY, value.states + 1.0),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn against_zero(text: &str) -> Pair {
        Pair::against_zero(&text.parse().unwrap())
    }

    #[test]
    fn the_bounds_cover_the_true_degree_and_height() {
        // The numerator times the divisors, and the sum of its coefficients' magnitudes.
        for (text, degree, sum) in [
            ("(x + y)^100", 100.0, 2f64.powi(100)),
            ("1000*x*y - 24", 2.0, 1024.0),
            ("1/x + 1/y", 3.0, 2.0),
            ("(x + 7)^-9", 1.0, 8.0),
            ("0.001*x", 1.0, 1000.0),
        ] {
            let size = Fractions::decisive_polynomial(&against_zero(text), 1).unwrap();
            assert!(size.degree >= degree && size.height >= f64::log2(sum), "{text}: {size:?}");
        }
    }

    #[test]
    fn higher_degrees_get_more_trials_and_then_larger_primes() {
        for bits in [1, 10, 30, 45, 47, 62] {
            let plan = Plan::new(&against_zero(&format!("x^{}", 1u64 << bits)), 1).unwrap();
            // A polynomial of this degree can have so many roots.
            let confidence = plan.trials * (plan.prime_bits - 1 - bits);
            assert!(confidence >= plan.error_bound_log2.unsigned_abs().into(), "{plan:?}");
            assert!(plan.error_bound_log2 <= -128, "{plan:?}");
        }
    }

    #[test]
    fn matrices_grow_with_the_least_of_degree_words_and_states() {
        for (text, rows) in [("(a + b)^6", 4), ("a^100*b - b*a^100", 2), ("1/a", 5)] {
            assert_eq!(faithful_rows(&against_zero(text)), rows, "{text}");
        }
    }
}
