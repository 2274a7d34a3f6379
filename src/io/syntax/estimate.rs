//! The value of a constant subexpression, as far as reading needs it.

use num_rational::Ratio;

use super::assembler::Operator;
use crate::power::by_squaring;

/// What is known of a subexpression's value: enough to find exponents and refuse absurd powers.
#[derive(Clone, Copy, Debug)]
pub(super) enum Estimate {
    Unknown,
    Small(Ratio<i64>),
    /// A number of about this many bits.
    Large(f64),
}

impl Estimate {
    pub(super) fn of(numerator: i128, denominator: i128) -> Self {
        let (numerator, denominator) = Ratio::new(numerator, denominator).into_raw();
        let height = numerator.abs().max(denominator);
        match i64::try_from(height) {
            Ok(_) => Self::Small(Ratio::new_raw(numerator as i64, denominator as i64)),
            Err(_) => Self::Large((height as f64).log2()),
        }
    }

    pub(super) fn bits(self) -> Option<f64> {
        match self {
            Self::Unknown => None,
            Self::Small(value) => Some((value.numer().abs().max(*value.denom()) as f64).log2()),
            Self::Large(bits) => Some(bits),
        }
    }

    pub(super) fn combine(self, operator: Operator, other: Self) -> Self {
        let (Self::Small(left), Self::Small(right)) = (self, other) else {
            return self.bits().zip(other.bits()).map_or(Self::Unknown, |(left, right)| {
                Self::Large(if operator == Operator::Mul { left + right } else { left.max(right) })
            });
        };
        let [a, b, c, d] = [left.numer(), left.denom(), right.numer(), right.denom()]
            .map(|&part| i128::from(part));
        match operator {
            Operator::Add => Self::of(a * d + c * b, b * d),
            Operator::Sub => Self::of(a * d - c * b, b * d),
            Operator::Mul => Self::of(a * c, b * d),
            Operator::Div if c != 0 => Self::of(a * d, b * c),
            Operator::Div | Operator::Pow => Self::Unknown,
        }
    }

    pub(super) fn power(self, exponent: i64) -> Self {
        let multiply = |left: &Self, right: &Self| left.combine(Operator::Mul, *right);
        let power = by_squaring(&self, exponent.unsigned_abs(), multiply).unwrap_or(Self::of(1, 1));
        if exponent < 0 { Self::of(1, 1).combine(Operator::Div, power) } else { power }
    }
}
