//! The size of an expression as written out, and the recurrences that give it.

use std::fmt;

use num_bigint::{BigInt, BigUint};

use crate::expr::Size;

/// The paper's two measures of an expression.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WrittenSize {
    /// Occurrences of labels.
    pub terms: BigUint,
    /// Plus signs.
    pub plus: BigUint,
}

impl WrittenSize {
    pub(super) fn new(terms: impl Into<BigUint>, plus: impl Into<BigUint>) -> Self {
        Self { terms: terms.into(), plus: plus.into() }
    }

    /// The size of an expression that holds this one and `other`, once each.
    pub(super) fn and(self, other: &Self) -> Self {
        Self { terms: self.terms + &other.terms, plus: self.plus + &other.plus }
    }
}

impl From<Size> for WrittenSize {
    fn from(size: Size) -> Self {
        Self { terms: size.terms, plus: size.plus }
    }
}

/// As in `31 terms and 11 plus signs`, with counts beyond 30 digits cut to three.
impl fmt::Display for WrittenSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let readable = |count: &BigUint| match count.to_string() {
            digits if digits.len() <= 30 => digits,
            digits => format!("about {}.{}e{}", &digits[..1], &digits[1..3], digits.len() - 1),
        };
        write!(f, "{} terms and {} plus signs", readable(&self.terms), readable(&self.plus))
    }
}

/// The sequence with `x(n) = weights[0]·x(n-1) + weights[1]·x(n-2) + …`, ready to give its nth value.
pub(super) struct Recurrence {
    /// `x(n)` as a combination of `x(1), x(2), …`.
    combination: Vec<BigInt>,
}

impl Recurrence {
    /// Takes O(log n) products: shifting the sequence is multiplying by t, so the combination is
    /// tⁿ⁻¹ modulo the characteristic polynomial. `n` is at least 1.
    pub(super) fn at(n: usize, weights: &[i8]) -> Self {
        let order = weights.len();
        let mut power = vec![BigInt::ZERO; order];
        power[0] = 1.into();
        for bit in (0..usize::BITS - (n - 1).leading_zeros()).rev() {
            let shift = ((n - 1) >> bit) & 1;
            let mut square = vec![BigInt::ZERO; 2 * order];
            for (i, left) in power.iter().enumerate() {
                for (j, right) in power.iter().enumerate().skip(i) {
                    square[i + j + shift] += (left * right) << u8::from(i != j);
                }
            }
            for degree in (order..2 * order).rev() {
                let top = std::mem::take(&mut square[degree]);
                for (lag, &weight) in weights.iter().enumerate() {
                    square[degree - 1 - lag] += &top * weight;
                }
            }
            square.truncate(order);
            power = square;
        }
        Self { combination: power }
    }

    /// The nth value of the sequence that starts with `first`, which must not turn negative.
    pub(super) fn starting(&self, first: &[u8]) -> BigUint {
        let value: BigInt = self.combination.iter().zip(first).map(|(weight, &x)| weight * x).sum();
        value.into_parts().1
    }
}
