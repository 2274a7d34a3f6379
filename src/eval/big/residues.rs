//! Exact arithmetic modulo four primes at once, in the lanes of a vector of doubles.
//!
//! A residue is any integer of its class, and bounds on its size are given in multiples of the
//! prime p. A fused multiply-add recovers the rounding error of a product, so nothing is lost.

use std::ops::{Add, Neg, Sub};

use pulp::{Scalar, Simd};

/// The four largest primes below 2⁵⁰ that are 1 modulo 2²³.
pub(super) const PRIMES: [u64; 4] =
    [0x3_ffff_fb80_0001, 0x3_ffff_ef80_0001, 0x3_ffff_e680_0001, 0x3_ffff_e580_0001];

const MODULI: [f64; 4] = [PRIMES[0] as f64, PRIMES[1] as f64, PRIMES[2] as f64, PRIMES[3] as f64];
pub(super) const INVERSES: [f64; 4] =
    [1.0 / MODULI[0], 1.0 / MODULI[1], 1.0 / MODULI[2], 1.0 / MODULI[3]];

/// Adding this and taking it off again rounds a number below 2⁵¹ to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The vectors of `S` have at most four lanes.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(super) struct Residues<S = Scalar> {
    simd: S,
    pub(super) lanes: [f64; 4],
}

/// One of pulp's operations, on as many vectors as make four lanes.
macro_rules! vectorwise {
    ($first:ident.$operation:ident($($other:ident),*)) => {{
        let mut result = $first;
        let vectors = S::as_mut_simd_f64s(&mut result.lanes).0;
        for at in 0..vectors.len() {
            vectors[at] = $first.simd.$operation(vectors[at] $(, S::as_simd_f64s(&$other.lanes).0[at])*);
        }
        result
    }};
}

impl<S: Simd> Residues<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, lanes: [f64; 4]) -> Self {
        Self { simd, lanes }
    }

    #[inline(always)]
    pub(super) fn splat(simd: S, value: f64) -> Self {
        Self::new(simd, [value; 4])
    }

    /// Of size at most ½.
    #[inline(always)]
    pub(super) fn reduced(self) -> Self {
        let (inverses, moduli) = (Self::new(self.simd, INVERSES), Self::new(self.simd, MODULI));
        let rounder = Self::splat(self.simd, ROUNDER);
        let minus_quotient = rounder - vectorwise!(self.mul_add_f64s(inverses, rounder));
        vectorwise!(minus_quotient.mul_add_f64s(moduli, self))
    }

    /// For `self` of size A ≤ 4 and a reduced `factor`, the product has a size of at most ½ + A/8.
    #[inline(always)]
    pub(super) fn times(self, factor: Self) -> Self {
        let rounded = vectorwise!(self.mul_f64s(factor));
        rounded.reduced() - vectorwise!(self.negate_mul_add_f64s(factor, rounded))
    }

    /// For reduced operands. The product is reduced too.
    #[inline(always)]
    pub(super) fn reduced_product(self, factor: Self) -> Self {
        self.times(factor).reduced()
    }

    /// The reduced inverse of 2 to this power, which is from 1 to 23.
    #[inline(always)]
    pub(super) fn inverse_of_two_to(simd: S, power: u32) -> Self {
        Self::new(simd, PRIMES.map(|prime| -((prime >> power) as f64)))
    }
}

impl<S: Simd> Add for Residues<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        vectorwise!(self.add_f64s(other))
    }
}

impl<S: Simd> Sub for Residues<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        vectorwise!(self.sub_f64s(other))
    }
}

impl<S: Simd> Neg for Residues<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        vectorwise!(self.neg_f64s())
    }
}
