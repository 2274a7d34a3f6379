//! The value of a term at a random point, which tells equal terms from different ones almost always.

use num_rational::BigRational;

use super::Residue;
use crate::power::by_squaring;
use crate::random::Rng;

/// A 2×2 matrix modulo a prime, by rows. Where products may be reordered the matrices are diagonal,
/// which makes two points at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Matrix([Residue; 4]);

impl Matrix {
    pub(crate) fn of_variable(name: &str, seed: u64, keeps_order: bool) -> Self {
        let mut rng = Rng::for_name(seed, name);
        let [a, b, c, d] = [(); 4].map(|()| Residue::new(rng.next_u64()));
        Self(if keeps_order { [a, b, c, d] } else { [a, Residue::ZERO, Residue::ZERO, d] })
    }

    pub(crate) fn of_number(number: &BigRational) -> Self {
        Self::scalar(Residue::of_number(number))
    }

    pub(crate) fn scalar(residue: Residue) -> Self {
        Self([residue, Residue::ZERO, Residue::ZERO, residue])
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] + other.0[index]))
    }

    pub(crate) fn negated(self) -> Self {
        Self(self.0.map(|entry| Residue::ZERO - entry))
    }

    pub(crate) fn times(self, other: Self) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (self.0, other.0);
        Self([a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h])
    }

    pub(crate) fn inverse(self) -> Option<Self> {
        let [a, b, c, d] = self.0;
        let determinant =
            Some(a * d - b * c).filter(|&determinant| determinant != Residue::ZERO)?;
        let adjugate = Self([d, Residue::ZERO - b, Residue::ZERO - c, a]);
        Some(adjugate.times(Self::scalar(determinant.inverse())))
    }

    pub(crate) fn pow(self, exponent: i64) -> Option<Self> {
        let base = if exponent < 0 { self.inverse()? } else { self };
        let power = by_squaring(&base, exponent.unsigned_abs(), |left, right| left.times(*right));
        Some(power.unwrap_or(Self::scalar(Residue::ONE)))
    }
}
