//! Fingerprints for calls that respect the identities among them.
//!
//! An argument is read as a sum of rational multiples of other things. Each of those is given a random
//! point on the unit circle, and the argument gets the product of their powers. Its cosine and sine are
//! the coordinates of that point, so `sin² + cos² = 1` and the formulas for sums and multiples of angles
//! hold among the fingerprints, and looking gates up by value applies them. `exp` is treated alike.

use std::hash::BuildHasher;
use std::ops::Neg;

use num_traits::ToPrimitive;
use rustc_hash::FxBuildHasher;

use super::{Binary, Circuit, Constant, Fingerprint, Gate, Op, Ring, Signal};
use crate::expr::{Callee, Function};
use crate::poly::Residue;
use crate::power::by_squaring;

/// Multiples are counted in parts of this size, which every number up to 16 divides.
const PARTS: i64 = 720_720;

/// An argument with more gates than this in its sums or products is taken as a whole.
const MAX_GATES: usize = 64;

/// The cosine and sine of an angle.
#[derive(Clone, Copy)]
pub(super) struct Rotation {
    pub(super) cos: Fingerprint,
    pub(super) sin: Fingerprint,
}

fn times(left: Fingerprint, right: Fingerprint) -> Fingerprint {
    Ring::Points.product(left, right)
}

impl Rotation {
    pub(super) fn none() -> Self {
        Self { cos: Ring::Points.scalar(Residue::ONE), sin: Ring::Points.scalar(Residue::ZERO) }
    }

    /// From the tangent of half the angle.
    fn random(seed: u64) -> Option<Self> {
        let (tangent, one) = (Fingerprint::random(seed), Self::none().cos);
        let square = times(tangent, tangent);
        let scale = Ring::Points.reciprocal(one + square)?;
        Some(Self { cos: times(one - square, scale), sin: times(tangent + tangent, scale) })
    }

    /// The rotation by the sum of the angles.
    pub(super) fn then(self, other: Self) -> Self {
        Self {
            cos: times(self.cos, other.cos) - times(self.sin, other.sin),
            sin: times(self.sin, other.cos) + times(self.cos, other.sin),
        }
    }

    fn repeated(self, count: i64) -> Self {
        let (base, count) = (if count < 0 { -self } else { self }, count.unsigned_abs());
        by_squaring(&base, count, |left, right| left.then(*right)).unwrap_or_else(Self::none)
    }
}

impl Neg for Rotation {
    type Output = Self;

    fn neg(self) -> Self {
        Self { sin: -self.sin, ..self }
    }
}

/// A summand of an argument.
struct Multiple {
    /// Stands for the value that this is a multiple of.
    seed: u64,
    /// How many [`PARTS`] of that.
    parts: i64,
}

impl Multiple {
    fn new(key: Residue, parts: i64) -> Self {
        let least = key.min(-key);
        Self {
            seed: FxBuildHasher.hash_one(least),
            parts: if least == key { parts } else { -parts },
        }
    }
}

impl Circuit<'_> {
    /// `None` for a function of which no identity is used.
    pub(super) fn value_of_known_call(
        &self,
        callee: Callee,
        argument: Signal,
    ) -> Option<Fingerprint> {
        match callee {
            _ if !self.ring.commutes() => None,
            Callee::Known(Function::Cos) => Some(self.rotation(argument)?.cos),
            Callee::Known(Function::Sin) => Some(self.rotation(argument)?.sin),
            Callee::Known(Function::Tan) => {
                let Rotation { cos, sin } = self.rotation(argument)?;
                Some(times(sin, self.ring.reciprocal(cos)?))
            }
            Callee::Known(Function::Exp) => self.exponential(argument),
            Callee::Known(function @ (Function::Sinh | Function::Cosh | Function::Tanh)) => {
                let growing = self.exponential(argument)?;
                let shrinking = self.ring.reciprocal(growing)?;
                let (even, odd) = (growing + shrinking, growing - shrinking);
                let below = if function == Function::Tanh {
                    even
                } else {
                    self.ring.scalar(Residue::new(2))
                };
                Some(times(
                    if function == Function::Cosh { even } else { odd },
                    self.ring.reciprocal(below)?,
                ))
            }
            _ => None,
        }
    }

    fn exponential(&self, argument: Signal) -> Option<Fingerprint> {
        self.multiples(argument).into_iter().try_fold(self.value(Self::ONE), |all, multiple| {
            Some(times(all, Fingerprint::random(!multiple.seed).pow(multiple.parts)?))
        })
    }

    pub(super) fn rotation(&self, angle: Signal) -> Option<Rotation> {
        self.multiples(angle).into_iter().try_fold(Rotation::none(), |all, multiple| {
            Some(all.then(Rotation::random(multiple.seed)?.repeated(multiple.parts)))
        })
    }

    /// `u`, if the operation is `sqrt(u)*sqrt(u)`. No fingerprint can respect this identity without
    /// also making `sqrt(x^2)` equal to `x` or `-x`, so it is applied as a program is read.
    pub(super) fn squared_root(&self, Binary(op, left, right): Binary) -> Option<Signal> {
        let Gate::Call { callee, arguments, .. } = self.slot(left).gate else { return None };
        let is_square = op == Op::Product && left.gate() == right.gate() && self.ring.commutes();
        (is_square && callee == Callee::Known(Function::Sqrt))
            .then(|| arguments.negated_if(left != right))
    }

    fn multiples(&self, argument: Signal) -> Vec<Multiple> {
        self.split_into_multiples(argument)
            .unwrap_or_else(|| vec![Multiple::new(self.key(argument), PARTS)])
    }

    fn split_into_multiples(&self, argument: Signal) -> Option<Vec<Multiple>> {
        let (mut multiples, mut pending) = (Vec::new(), vec![(argument, PARTS)]);
        for _ in 0..MAX_GATES {
            let Some((signal, parts)) = pending.pop() else { return Some(multiples) };
            if let Some(Binary(Op::Sum, left, right)) = self.binary(signal) {
                pending.extend([(left, parts), (right, parts)]);
                continue;
            }
            let (parts, key, factors) = self.without_fractions(signal, parts)?;
            match factors[..] {
                [inner] if inner != signal && key == self.key(inner) => {
                    pending.push((inner, parts))
                }
                _ => multiples.push(Multiple::new(key, parts)),
            }
        }
        None
    }

    /// Moves the fractions of a product into its number of parts. Returns that number, the key of what
    /// is left, and the factors that are no constants.
    fn without_fractions(
        &self,
        product: Signal,
        mut parts: i64,
    ) -> Option<(i64, Residue, Vec<Signal>)> {
        let (mut key, mut factors, mut pending) = (Residue::ONE, Vec::new(), vec![product]);
        for _ in 0..MAX_GATES {
            let Some(signal) = pending.pop() else { return Some((parts, key, factors)) };
            if let Some(Binary(Op::Product, left, right)) = self.binary(signal) {
                pending.extend([left, right]);
            } else if let Some(Constant { fraction, .. }) = self.held_constant(signal) {
                let (above, below) = (fraction.numer().to_i64()?, fraction.denom().to_i64()?);
                let above = if signal.is_negated() { above.checked_neg()? } else { above };
                parts = parts.checked_mul(above).filter(|it| it % below == 0 && *it > i64::MIN)?
                    / below;
                key = key * self.slot(signal).value.key() * Residue::of_number(fraction).inverse();
            } else {
                key = key * self.key(signal);
                factors.push(signal);
            }
        }
        None
    }
}
