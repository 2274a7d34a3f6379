//! Functions as straight-line code.
//!
//! Each transcendental routine reduces its argument to a short interval, where a polynomial of
//! least relative error takes over. The errors quoted are those of the polynomials with their
//! coefficients as rounded here. Rounding in the arithmetic adds about one ulp.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI, FRAC_PI_2, LN_2, LOG2_E};
use std::ops::RangeInclusive;

use super::Binary::{
    Add, AddBits, And, Divide, Greatest, Least, Multiply, Or, Subtract, SubtractBits, Xor,
};
use super::Signs::{MinusProduct, ProductPlus};
use super::{Comparison, Lanes, Shift};
use crate::expr::Function;

/// A small number added to this is rounded to an integer, which then stands in the lowest bits.
const ROUNDER: f64 = (3u64 << 51) as f64;
const FRACTION_BITS: u8 = 52;
const EXPONENT_BIAS: f64 = 1023.0;
/// log 2 less [`LN_2`].
const REST_OF_LN_2: f64 = 2.3190468138462996e-17;

/// The arguments for which [`routine`] is right, if it is not for all.
#[inline(always)]
pub(in crate::eval) fn routine_range(function: Function) -> Option<RangeInclusive<f64>> {
    /// Up to here, the third part of π/2 changes only a remainder so small that it is its own sine.
    const LARGEST_ANGLE: f64 = (1 << 26) as f64;
    match function {
        Function::Sin | Function::Cos => Some(-LARGEST_ANGLE..=LARGEST_ANGLE),
        Function::Log => Some(f64::MIN_POSITIVE..=f64::MAX),
        _ => None,
    }
}

/// A function of arguments within its [`routine_range`]. One that takes a single argument ignores `y`.
#[inline(always)]
pub(in crate::eval) fn routine<L: Lanes>(
    lanes: &L,
    function: Function,
    [x, y]: [L::Value; 2],
) -> L::Value {
    // As in C, `min` and `max` pass over a NaN.
    let extreme = |which| {
        lanes.select(lanes.compare(Comparison::Unordered, y, y), x, lanes.binary(which, x, y))
    };
    match function {
        Function::Sin => sin(lanes, x),
        Function::Cos => cos(lanes, x),
        Function::Exp => exp(lanes, x),
        Function::Log => log(lanes, x),
        Function::Sqrt => lanes.square_root(x),
        Function::Abs => abs(lanes, x),
        Function::Sign => sign(lanes, x),
        Function::Min => extreme(Least),
        Function::Max => extreme(Greatest),
        _ => lanes.library_call(function, [x, y]),
    }
}

#[inline(always)]
fn abs<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    lanes.binary(And, x, lanes.constant(f64::from_bits(u64::MAX >> 1)))
}

#[inline(always)]
fn sign<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    let (zero, magnitude) = (lanes.constant(0.0), abs(lanes, x));
    let unit = lanes.select(x, lanes.constant(-1.0), lanes.constant(1.0));
    lanes.select(lanes.compare(Comparison::Less, zero, magnitude), unit, magnitude)
}

/// By Horner's rule. The constant term comes first.
#[inline(always)]
fn polynomial<L: Lanes, const N: usize>(lanes: &L, x: L::Value, terms: [f64; N]) -> L::Value {
    let mut sum = lanes.constant(terms[N - 1]);
    for degree in (0..N - 1).rev() {
        sum = lanes.fused(ProductPlus, [sum, x, lanes.constant(terms[degree])]);
    }
    sum
}

/// `x - count*unit`, for a unit given as a sum of ever smaller parts.
#[inline(always)]
fn remainder<L: Lanes, const N: usize>(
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

/// The magnitude of an angle as n·π/2 + r. Its sine and its cosine share all of this.
struct Angle<V> {
    /// The two lowest bits of n, each moved to the place of the sign.
    is_odd: V,
    is_past_half_turn: V,
    /// The sine and the cosine of r, for an even n. For an odd one they are exchanged.
    sine: V,
    cosine: V,
}

#[inline(always)]
fn angle<L: Lanes>(lanes: &L, x: L::Value) -> Angle<L::Value> {
    const QUARTER_TURN: [f64; 3] = [FRAC_PI_2, 6.123233995736766e-17, -1.4973849048591698e-33];
    /// sin r = r + r³·SINE(r²) to 2⁻⁵⁸, for |r| ≤ π/4.
    const SINE: [f64; 6] = [
        -0.16666666666666632,
        0.00833333333332249,
        -0.00019841269829857456,
        2.7557313706745785e-6,
        -2.5050760180046194e-8,
        1.5896904504066519e-10,
    ];
    /// cos r = COSINE(r²) to 2⁻⁶⁴.
    const COSINE: [f64; 8] = [
        1.0,
        -0.5,
        0.0416666666666666,
        -0.0013888888888874472,
        2.480158728966928e-5,
        -2.755731440018782e-7,
        2.0875729146370835e-9,
        -1.1359926397796683e-11,
    ];
    let (magnitude, rounder) = (abs(lanes, x), lanes.constant(ROUNDER));
    let rounded = lanes.fused(ProductPlus, [magnitude, lanes.constant(FRAC_2_PI), rounder]);
    let r = remainder(lanes, magnitude, lanes.binary(Subtract, rounded, rounder), QUARTER_TURN);
    let square = lanes.binary(Multiply, r, r);
    let cube = lanes.binary(Multiply, square, r);
    let sine = lanes.fused(ProductPlus, [cube, polynomial(lanes, square, SINE), r]);
    let cosine = polynomial(lanes, square, COSINE);
    let is_odd = lanes.shift(rounded, Shift::Left(63));
    Angle {
        is_odd,
        is_past_half_turn: lanes.shift(rounded, Shift::Left(62)),
        sine: lanes.select(is_odd, cosine, sine),
        cosine: lanes.select(is_odd, sine, cosine),
    }
}

/// Negated if the sign bits of the two conditions differ.
#[inline(always)]
fn negated_by<L: Lanes>(lanes: &L, value: L::Value, [a, b]: [L::Value; 2]) -> L::Value {
    lanes.binary(Xor, value, lanes.binary(And, lanes.binary(Xor, a, b), lanes.constant(-0.0)))
}

#[inline(always)]
fn sin<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    let angle = angle(lanes, x);
    negated_by(lanes, angle.sine, [angle.is_past_half_turn, x])
}

#[inline(always)]
fn cos<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    let angle = angle(lanes, x);
    negated_by(lanes, angle.cosine, [angle.is_past_half_turn, angle.is_odd])
}

/// 2ⁿ·exp(r). The power is applied in two halves, so that the products overflow and underflow just
/// where the result does.
#[inline(always)]
fn exp<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    /// exp r to 2⁻⁵⁷, for |r| ≤ log(2)/2.
    const EXPONENTIAL: [f64; 12] = [
        1.0,
        1.0,
        0.5000000000000011,
        0.16666666666666463,
        0.04166666666652868,
        0.008333333333471419,
        0.0013888888943747232,
        0.0001984126954439171,
        2.480149311404231e-5,
        2.7557559659700354e-6,
        2.76302170306446e-7,
        2.500695717645476e-8,
    ];
    // Beyond these the result is 0 or infinite. A NaN passes, since it is the right operand.
    let x = lanes.binary(Greatest, lanes.constant(-746.0), x);
    let x = lanes.binary(Least, lanes.constant(710.0), x);
    let rounder = lanes.constant(ROUNDER + 2.0 * EXPONENT_BIAS);
    let both_exponents = lanes.fused(ProductPlus, [x, lanes.constant(LOG2_E), rounder]);
    let n = lanes.binary(Subtract, both_exponents, rounder);
    let r = remainder(lanes, x, n, [LN_2, REST_OF_LN_2]);
    let first = lanes.shift(both_exponents, Shift::Right(1));
    let second = lanes.binary(SubtractBits, both_exponents, first);
    let mut value = polynomial(lanes, r, EXPONENTIAL);
    for exponent in [first, second] {
        value = lanes.binary(Multiply, value, lanes.shift(exponent, Shift::Left(FRACTION_BITS)));
    }
    value
}

/// For x = 2ⁿ·(1 + f) with 1 + f between √½ and √2, and s = f/(2 + f), the logarithm is
/// n·log 2 + 2·atanh s, and 2·atanh s = f − s·(f − s²·SERIES(s²)).
#[inline(always)]
fn log<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    /// To 2⁻⁵⁹.
    const SERIES: [f64; 7] = [
        0.6666666666666734,
        0.3999999999941658,
        0.28571428742054267,
        0.2222219860123097,
        0.1818356310358913,
        0.15314077138575963,
        0.14795721921493404,
    ];
    let from_bits = |bits| lanes.constant(f64::from_bits(bits));
    let moved = lanes.binary(AddBits, x, from_bits(1f64.to_bits() - FRAC_1_SQRT_2.to_bits()));
    let exponent = lanes.shift(moved, Shift::Right(FRACTION_BITS));
    let exponent = lanes.binary(Or, exponent, lanes.constant(ROUNDER));
    let n = lanes.binary(Subtract, exponent, lanes.constant(ROUNDER + EXPONENT_BIAS));
    let fraction = lanes.binary(And, moved, from_bits((1 << FRACTION_BITS) - 1));
    let near_one = lanes.binary(AddBits, fraction, lanes.constant(FRAC_1_SQRT_2));

    let f = lanes.binary(Subtract, near_one, lanes.constant(1.0));
    let s = lanes.binary(Divide, f, lanes.binary(Add, near_one, lanes.constant(1.0)));
    let square = lanes.binary(Multiply, s, s);
    let bracket = lanes.fused(MinusProduct, [square, polynomial(lanes, square, SERIES), f]);
    let small = lanes.binary(Multiply, n, lanes.constant(REST_OF_LN_2));
    let small = lanes.fused(MinusProduct, [s, bracket, small]);
    lanes.binary(Add, lanes.fused(ProductPlus, [n, lanes.constant(LN_2), f]), small)
}
