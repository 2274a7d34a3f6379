//! What the routines have in common.

use super::Binary::{Add, And, Divide, Multiply, Subtract, Xor};
use super::Lanes;
use super::Signs::{MinusProduct, ProductPlus};

/// A small number added to this is rounded to an integer, which then stands in the lowest bits.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

/// A rounded value, and the small rest that makes it good to many more bits.
pub(super) type Pair<L> = [<L as Lanes>::Value; 2];

#[inline(always)]
pub(super) fn abs<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    lanes.binary(And, x, lanes.constant(f64::from_bits(u64::MAX >> 1)))
}

/// Negated if the sign bit of the condition is set.
#[inline(always)]
pub(super) fn negated_by<L: Lanes>(lanes: &L, value: L::Value, condition: L::Value) -> L::Value {
    lanes.binary(Xor, value, lanes.binary(And, condition, lanes.constant(-0.0)))
}

/// By Horner's rule. The constant term comes first.
#[inline(always)]
pub(super) fn polynomial<L: Lanes, const N: usize>(
    lanes: &L,
    x: L::Value,
    terms: [f64; N],
) -> L::Value {
    let mut sum = lanes.constant(terms[N - 1]);
    for degree in (0..N - 1).rev() {
        sum = lanes.fused(ProductPlus, [sum, x, lanes.constant(terms[degree])]);
    }
    sum
}

/// `x - count*unit`, for a unit given as a sum of ever smaller parts.
#[inline(always)]
pub(super) fn remainder<L: Lanes, const N: usize>(
    lanes: &L,
    mut x: L::Value,
    count: L::Value,
    unit: [f64; N],
) -> L::Value {
    for part in unit {
        x = lanes.fused(MinusProduct, [count, lanes.constant(part), x]);
    }
    x
}

/// Exact, if `large` is a multiple of the last place of `small`, as any larger number is.
#[inline(always)]
pub(super) fn exact_sum<L: Lanes>(lanes: &L, large: L::Value, small: L::Value) -> Pair<L> {
    let sum = lanes.binary(Add, large, small);
    [sum, lanes.binary(Add, lanes.binary(Subtract, large, sum), small)]
}

/// The divisor's inverse must be a normal number.
#[inline(always)]
pub(super) fn quotient<L: Lanes>(lanes: &L, dividend: Pair<L>, divisor: Pair<L>) -> Pair<L> {
    let inverse = lanes.binary(Divide, lanes.constant(1.0), divisor[0]);
    let first = lanes.binary(Multiply, dividend[0], inverse);
    let [high, low] = [
        lanes.fused(MinusProduct, [first, divisor[0], dividend[0]]),
        lanes.fused(MinusProduct, [first, divisor[1], dividend[1]]),
    ];
    [first, lanes.binary(Multiply, lanes.binary(Add, high, low), inverse)]
}
