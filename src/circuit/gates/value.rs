//! The fingerprints by which a circuit knows that two gates compute the same thing.

use std::hash::Hash;
use std::ops::{Add, Mul, Neg};

use crate::expr::VarId;
pub(super) use crate::poly::Matrix;
use crate::poly::Residue;

/// An element of a ring in which the variables are given random values.
pub(super) trait Value:
    Copy + Ord + Hash + From<Residue> + Add<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// Whether factors may change places.
    const COMMUTES: bool;
    /// The work of proposing a rewrite, beside that of the gates it visits.
    const WORK: u64;

    fn of_variable(variable: VarId) -> Self;

    /// `None` where dividing is not possible.
    fn reciprocal(self) -> Option<Self>;
}

impl Value for Residue {
    const COMMUTES: bool = true;
    const WORK: u64 = 1;

    fn of_variable(variable: VarId) -> Self {
        Self::of_variable(variable)
    }

    fn reciprocal(self) -> Option<Self> {
        (self != Self::ZERO).then(|| self.inverse())
    }
}

/// Matrices tell `a*b` from `b*a`.
impl Value for Matrix {
    const COMMUTES: bool = false;
    const WORK: u64 = 3;

    fn of_variable(variable: VarId) -> Self {
        Self::of_variable("", variable.index() as u64, true)
    }

    /// A quotient does not say on which side it divides.
    fn reciprocal(self) -> Option<Self> {
        None
    }
}

impl From<Residue> for Matrix {
    fn from(scalar: Residue) -> Self {
        Self::scalar(scalar)
    }
}

impl Add for Matrix {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.plus(other)
    }
}

impl Neg for Matrix {
    type Output = Self;

    fn neg(self) -> Self {
        self.negated()
    }
}

impl Mul for Matrix {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.times(other)
    }
}
