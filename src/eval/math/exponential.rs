//! The exponential, the logarithm, and what is made of them.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use super::Binary::{
    Add, AddBits, And, Divide, Greatest, Least, Multiply, Or, Subtract, SubtractBits,
};
use super::Signs::{MinusProduct, ProductMinus, ProductPlus};
use super::parts::{Pair, ROUNDER, abs, exact_sum, negated_by, polynomial, quotient, remainder};
use super::{Comparison, Lanes, Shift};

const FRACTION_BITS: u8 = 52;
const EXPONENT_BIAS: f64 = 1023.0;
/// log 2 less [`LN_2`].
const REST_OF_LN_2: f64 = 2.3190468138462996e-17;

/// The hyperbolic sine and cosine are taken from exp |x| and its inverse, both normal numbers.
pub(super) const LARGEST_HYPERBOLIC: f64 = 708.0;
/// An exponent multiplies the error of the logarithm, which up to here stays below half an ulp.
pub(super) const LARGEST_EXPONENT: f64 = 16.0;

/// An argument as n·log 2 + r.
struct Doublings<V> {
    /// The argument, cut off where the exponential is 0 or infinite anyway.
    x: V,
    n: V,
    /// 2ⁿ as two factors, so that products overflow and underflow just where the result does.
    powers: [V; 2],
}

#[inline(always)]
fn doublings<L: Lanes>(lanes: &L, x: L::Value) -> Doublings<L::Value> {
    // A NaN passes, since it is the right operand.
    let x = lanes.binary(Greatest, lanes.constant(-746.0), x);
    let x = lanes.binary(Least, lanes.constant(710.0), x);
    let rounder = lanes.constant(ROUNDER + 2.0 * EXPONENT_BIAS);
    let both_exponents = lanes.fused(ProductPlus, [x, lanes.constant(LOG2_E), rounder]);
    let first = lanes.shift(both_exponents, Shift::Right(1));
    let second = lanes.binary(SubtractBits, both_exponents, first);
    let to_exponent = Shift::Left(FRACTION_BITS);
    let powers = [lanes.shift(first, to_exponent), lanes.shift(second, to_exponent)];
    Doublings { x, n: lanes.binary(Subtract, both_exponents, rounder), powers }
}

#[inline(always)]
fn scaled<L: Lanes>(lanes: &L, value: L::Value, [first, second]: [L::Value; 2]) -> L::Value {
    lanes.binary(Multiply, lanes.binary(Multiply, value, first), second)
}

#[inline(always)]
pub(super) fn exp<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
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
    let Doublings { x, n, powers } = doublings(lanes, x);
    let r = remainder(lanes, x, n, [LN_2, REST_OF_LN_2]);
    scaled(lanes, polynomial(lanes, r, EXPONENTIAL), powers)
}

/// The exponential of a pair as 2ⁿ·(1 + r + rest), to a few more bits. Gives r and the rest, and 2ⁿ.
#[inline(always)]
fn long_exp<L: Lanes>(lanes: &L, [high, low]: Pair<L>) -> (Pair<L>, [L::Value; 2]) {
    /// exp r = 1 + r + r²·SERIES(r) to 2⁻⁶⁰ of r, for |r| ≤ log(2)/2.
    const SERIES: [f64; 11] = [
        0.5,
        0.1666666666666667,
        0.04166666666666667,
        0.008333333333326141,
        0.0013888888888883752,
        0.00019841269874800493,
        2.4801587325533363e-05,
        2.7557255425746435e-06,
        2.7557273661348637e-07,
        2.510520637395701e-08,
        2.0914679376583935e-09,
    ];
    let Doublings { x, n, powers } = doublings(lanes, high);
    let (r, low) = (remainder(lanes, x, n, [LN_2]), remainder(lanes, low, n, [REST_OF_LN_2]));
    let rest = lanes.binary(Multiply, lanes.binary(Multiply, r, r), polynomial(lanes, r, SERIES));
    let correction = lanes.fused(ProductPlus, [low, lanes.binary(Add, r, rest), low]);
    ([r, lanes.binary(Add, rest, correction)], powers)
}

/// exp x − 1, for x from 0 to [`LARGEST_HYPERBOLIC`].
#[inline(always)]
fn exp_less_one<L: Lanes>(lanes: &L, x: L::Value) -> Pair<L> {
    let ([r, rest], [first, second]) = long_exp(lanes, [x, lanes.constant(0.0)]);
    let power = lanes.binary(Multiply, first, second);
    let large =
        lanes.fused(ProductPlus, [power, r, lanes.binary(Subtract, power, lanes.constant(1.0))]);
    exact_sum(lanes, large, lanes.binary(Multiply, power, rest))
}

/// With e = exp |x| − 1, it is (e + e/(e + 1))/2.
#[inline(always)]
pub(super) fn sinh<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    let [e, rest] = exp_less_one(lanes, abs(lanes, x));
    let share = lanes.binary(Divide, e, lanes.binary(Add, e, lanes.constant(1.0)));
    let twice = lanes.binary(Add, e, lanes.binary(Add, share, rest));
    negated_by(lanes, lanes.binary(Multiply, twice, lanes.constant(0.5)), x)
}

#[inline(always)]
pub(super) fn cosh<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    let (growth, half) = (exp(lanes, abs(lanes, x)), lanes.constant(0.5));
    lanes.fused(ProductPlus, [growth, half, lanes.binary(Divide, half, growth)])
}

/// With e = exp 2|x| − 1, it is e/(e + 2).
#[inline(always)]
pub(super) fn tanh<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    // From here on the result rounds to 1.
    let magnitude = lanes.binary(Least, lanes.constant(20.0), abs(lanes, x));
    let ([e, rest], two) =
        (exp_less_one(lanes, lanes.binary(Add, magnitude, magnitude)), lanes.constant(2.0));
    let [sum, dropped] =
        exact_sum(lanes, lanes.binary(Greatest, two, e), lanes.binary(Least, two, e));
    let [high, low] = quotient(lanes, [e, rest], [sum, lanes.binary(Add, dropped, rest)]);
    negated_by(lanes, lanes.binary(Add, high, low), x)
}

/// A positive normal number as 2ⁿ·m, with m between √½ and √2. Gives n and m.
#[inline(always)]
fn binade<L: Lanes>(lanes: &L, x: L::Value) -> [L::Value; 2] {
    let from_bits = |bits| lanes.constant(f64::from_bits(bits));
    let moved = lanes.binary(AddBits, x, from_bits(1f64.to_bits() - FRAC_1_SQRT_2.to_bits()));
    let exponent = lanes.shift(moved, Shift::Right(FRACTION_BITS));
    let exponent = lanes.binary(Or, exponent, lanes.constant(ROUNDER));
    let n = lanes.binary(Subtract, exponent, lanes.constant(ROUNDER + EXPONENT_BIAS));
    let fraction = lanes.binary(And, moved, from_bits((1 << FRACTION_BITS) - 1));
    [n, lanes.binary(AddBits, fraction, lanes.constant(FRAC_1_SQRT_2))]
}

/// For x = 2ⁿ·(1 + f) and s = f/(2 + f), the logarithm is n·log 2 + 2·atanh s, and
/// 2·atanh s = f − s·(f − s²·SERIES(s²)).
#[inline(always)]
pub(super) fn log<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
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
    let [n, near_one] = binade(lanes, x);
    let f = lanes.binary(Subtract, near_one, lanes.constant(1.0));
    let s = lanes.binary(Divide, f, lanes.binary(Add, near_one, lanes.constant(1.0)));
    let square = lanes.binary(Multiply, s, s);
    let bracket = lanes.fused(MinusProduct, [square, polynomial(lanes, square, SERIES), f]);
    let small = lanes.binary(Multiply, n, lanes.constant(REST_OF_LN_2));
    let small = lanes.fused(MinusProduct, [s, bracket, small]);
    let value = lanes.binary(Add, lanes.fused(ProductPlus, [n, lanes.constant(LN_2), f]), small);
    // All ones are a NaN.
    lanes.binary(Or, value, lanes.compare(Comparison::NotAtMost, lanes.constant(0.0), x))
}

/// The same as a pair, to about 2⁻⁶⁰.
#[inline(always)]
fn long_log<L: Lanes>(lanes: &L, x: L::Value) -> Pair<L> {
    /// 2·atanh s = 2s + s³·SERIES(s²) to 2⁻⁶⁰.
    const SERIES: [f64; 8] = [
        0.6666666666666666,
        0.4000000000000088,
        0.28571428570803614,
        0.22222222391713917,
        0.18181795640132906,
        0.15386239702814658,
        0.13268773138656886,
        0.13086626147840102,
    ];
    /// So short that its product with any n is exact.
    const HEAD_OF_LN_2: f64 = f64::from_bits(LN_2.to_bits() >> 11 << 11);
    let ([n, near_one], one) = (binade(lanes, x), lanes.constant(1.0));
    let f = lanes.binary(Subtract, near_one, one);
    let [s, dropped] = quotient(lanes, [f, lanes.constant(0.0)], exact_sum(lanes, one, near_one));
    let (square, twice_dropped) =
        (lanes.binary(Multiply, s, s), lanes.binary(Add, dropped, dropped));
    let head = lanes.binary(Multiply, n, lanes.constant(HEAD_OF_LN_2));
    let [large, small] = exact_sum(lanes, head, lanes.binary(Add, s, s));
    let small = remainder(
        lanes,
        lanes.binary(Add, small, twice_dropped),
        n,
        [HEAD_OF_LN_2 - LN_2 - REST_OF_LN_2],
    );
    let slope = lanes.fused(ProductPlus, [s, polynomial(lanes, square, SERIES), twice_dropped]);
    exact_sum(lanes, large, lanes.fused(ProductPlus, [square, slope, small]))
}

/// exp(y·log x), in pairs, so that a power that is a double comes out exactly.
#[inline(always)]
pub(super) fn pow<L: Lanes>(lanes: &L, x: L::Value, y: L::Value) -> L::Value {
    let [high, low] = long_log(lanes, x);
    let product = lanes.binary(Multiply, y, high);
    let dropped = lanes.fused(ProductPlus, [y, low, lanes.fused(ProductMinus, [y, high, product])]);
    let ([r, rest], powers) = long_exp(lanes, [product, dropped]);
    let [large, small] = exact_sum(lanes, lanes.constant(1.0), r);
    scaled(lanes, lanes.binary(Add, large, lanes.binary(Add, small, rest)), powers)
}
