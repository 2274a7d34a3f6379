//! Moving constant factors about.

use num_traits::ToPrimitive;

use super::Choices;
use super::factors::Direction;
use crate::circuit::gates::gate::{product, quotient, sum};
use crate::circuit::gates::{Binary, Circuit, Signal};
use crate::poly::Residue;

/// `k*y` is tried as `(k - 1)*y + y` up to this k. Beyond it the parts hardly ever meet their like.
const MAX_SPLIT: i64 = 6;

const FORWARD: Direction = Direction { mirrored: false };

impl Circuit<'_> {
    /// The signal as a constant factor of it and the rest, if it has one.
    fn split_constant(&mut self, signal: Signal) -> Option<(Signal, Signal)> {
        let factors = self.factors(signal, FORWARD);
        let position = factors.signals().position(|factor| self.is_constant(factor))?;
        Some((factors.signal(position), self.cofactor(&factors, position, FORWARD)?))
    }

    /// `constant*signal`, with the constant folded into one that the signal has as a factor.
    pub(super) fn scaled(&mut self, constant: Signal, signal: Signal) -> Option<Signal> {
        if let Some(found) = self.find(self.key(constant) * self.key(signal)) {
            return Some(found);
        }
        let Some((own, rest)) = self.split_constant(signal) else {
            return self.draft(product(constant, signal));
        };
        let folded = self.draft(product(constant, own))?;
        self.draft(product(folded, rest))
    }

    /// `k*a + y = k*(a + y/k)`, which is no dearer if y has a constant factor too.
    pub(super) fn take_out_constant(
        &mut self,
        x: Signal,
        y: Signal,
        choices: &mut Choices,
    ) -> Option<Binary> {
        let (mut constant, mut rest) = self.split_constant(x)?;
        // 4*a + 6*b = 2*(2*a + 3*b)
        if choices.below(4) == 0
            && let Some((outer, inner)) = self.split_product(self.integer(constant)?, choices)
        {
            (constant, rest) = (outer, self.draft(product(inner, rest))?);
        }
        let reciprocal = self.draft(quotient(Self::ONE, constant))?;
        let other = self.scaled(reciprocal, y)?;
        Some(product(constant, self.draft(sum(rest, other))?))
    }

    /// `6*y = 2*(3*y) = 5*y + y`.
    pub(super) fn split_integer(
        &mut self,
        x: Signal,
        y: Signal,
        choices: &mut Choices,
    ) -> Option<Binary> {
        let whole = self.integer(x)?;
        if let Some((outer, inner)) = self.split_product(whole, choices) {
            return Some(product(outer, self.draft(product(inner, y))?));
        }
        let unit = Some(whole.signum()).filter(|_| whole.abs() <= MAX_SPLIT)?;
        let lower = self.small_integer(whole - unit)?;
        Some(sum(self.draft(product(lower, y))?, y.negated_if(unit < 0)))
    }

    /// Two integers with this product, if a random number from 2 to 5 is one of them.
    fn split_product(&mut self, whole: i64, choices: &mut Choices) -> Option<(Signal, Signal)> {
        let part =
            Some(2 + choices.below(4) as i64).filter(|&it| whole % it == 0 && whole.abs() > it)?;
        Some(choices.shuffled(self.small_integer(part)?, self.small_integer(whole / part)?))
    }

    fn integer(&self, signal: Signal) -> Option<i64> {
        let held = self.held_constant(signal)?.as_fraction().filter(|it| it.is_integer())?;
        let held = i64::from(held.numer().to_i32()?);
        Some(if signal.is_negated() { -held } else { held })
    }

    fn small_integer(&mut self, value: i64) -> Option<Signal> {
        Some(self.recognise(Residue::new(value.unsigned_abs()))?.negated_if(value < 0))
    }
}
