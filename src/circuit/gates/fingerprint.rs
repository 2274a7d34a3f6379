//! The values by which a circuit knows that two gates compute the same thing.

use std::array;
use std::ops::{Add, Neg, Sub};

use crate::poly::Residue;
use crate::random::Rng;

/// A gate's value when the variables are given random values in a [`Ring`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fingerprint(pub(super) [Residue; 4]);

/// How fingerprints multiply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ring {
    /// Entry by entry, as values at four points. One point tells gates apart, and the others show
    /// which are linearly dependent.
    Points,
    /// As 2×2 matrices by rows, which tell `a*b` from `b*a`.
    Matrices,
}

impl Ring {
    pub(super) fn commutes(self) -> bool {
        self == Self::Points
    }

    pub(super) fn scalar(self, value: Residue) -> Fingerprint {
        let off_diagonal = if self.commutes() { value } else { Residue::ZERO };
        Fingerprint([value, off_diagonal, off_diagonal, value])
    }

    #[inline]
    pub(super) fn product(self, left: Fingerprint, right: Fingerprint) -> Fingerprint {
        let ([a, b, c, d], [e, f, g, h]) = (left.0, right.0);
        Fingerprint(match self {
            Self::Points => [a * e, b * f, c * g, d * h],
            Self::Matrices => [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h],
        })
    }

    /// `None` for zero, and for a matrix that is no scalar: a quotient does not say on which side it
    /// divides.
    pub(super) fn reciprocal(self, mut value: Fingerprint) -> Option<Fingerprint> {
        if value == self.scalar(value.key()) {
            return (value.key() != Residue::ZERO).then(|| self.scalar(value.key().inverse()));
        }
        (self.commutes() && !value.0.contains(&Residue::ZERO)).then(|| {
            invert_all(&mut value.0);
            value
        })
    }
}

/// Inverts residues that are not zero, with one inversion and three products for each.
pub(super) fn invert_all(values: &mut [Residue]) {
    let mut product = Residue::ONE;
    let mut extend = |&value: &Residue| {
        let before = product;
        product = product * value;
        before
    };
    let products_before: Vec<Residue> = values.iter().map(&mut extend).collect();
    let mut inverse = product.inverse();
    for (value, before) in values.iter_mut().zip(products_before).rev() {
        (*value, inverse) = (inverse * before, inverse * *value);
    }
}

impl Fingerprint {
    /// The same for the same seed.
    pub(super) fn random(seed: u64) -> Self {
        let mut rng = Rng::new(seed);
        Self(array::from_fn(|_| Residue::new(rng.next_u64())))
    }

    /// Entry by entry. `None` for a negative power of zero.
    pub(super) fn pow(self, exponent: i64) -> Option<Self> {
        let power = Self(self.0.map(|entry| entry.pow(exponent.unsigned_abs())));
        if exponent < 0 { Ring::Points.reciprocal(power) } else { Some(power) }
    }

    /// The entry that gates are looked up by.
    pub(super) fn key(self) -> Residue {
        self.0[0]
    }
}

impl Add for Fingerprint {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(array::from_fn(|entry| self.0[entry] + other.0[entry]))
    }
}

impl Sub for Fingerprint {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(array::from_fn(|entry| self.0[entry] - other.0[entry]))
    }
}

impl Neg for Fingerprint {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self([Residue::ZERO; 4]) - self
    }
}
