//! The sine, cosine and tangent, and their inverses.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};

use super::Binary::{Add, Divide, Greatest, Least, Multiply, Or, Subtract, Xor};
use super::Comparison::{Less, Unordered};
use super::Signs::{MinusProduct, ProductMinus, ProductPlus};
use super::parts::{ROUNDER, abs, exact_sum, negated_by, polynomial, quotient, remainder};
use super::{Lanes, Shift};

/// Up to here, the third part of π/2 changes only a remainder so small that it is its own sine.
pub(super) const LARGEST_ANGLE: f64 = (1 << 26) as f64;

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
/// cos r = 1 + r²·COSINE(r²) to 2⁻⁶⁴.
const COSINE: [f64; 7] = [
    -0.5,
    0.0416666666666666,
    -0.0013888888888874472,
    2.480158728966928e-5,
    -2.755731440018782e-7,
    2.0875729146370835e-9,
    -1.1359926397796683e-11,
];

/// The nearest count of them in the magnitude of an angle: in the lowest bits, and as a number.
#[inline(always)]
fn quarter_turns<L: Lanes>(lanes: &L, x: L::Value) -> [L::Value; 2] {
    let rounder = lanes.constant(ROUNDER);
    let rounded = lanes.fused(ProductPlus, [abs(lanes, x), lanes.constant(FRAC_2_PI), rounder]);
    [rounded, lanes.binary(Subtract, rounded, rounder)]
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
    let [rounded, n] = quarter_turns(lanes, x);
    let r = remainder(lanes, abs(lanes, x), n, QUARTER_TURN);
    let square = lanes.binary(Multiply, r, r);
    let cube = lanes.binary(Multiply, square, r);
    let sine = lanes.fused(ProductPlus, [cube, polynomial(lanes, square, SINE), r]);
    let cosine =
        lanes.fused(ProductPlus, [polynomial(lanes, square, COSINE), square, lanes.constant(1.0)]);
    let is_odd = lanes.shift(rounded, Shift::Left(63));
    Angle {
        is_odd,
        is_past_half_turn: lanes.shift(rounded, Shift::Left(62)),
        sine: lanes.select(is_odd, cosine, sine),
        cosine: lanes.select(is_odd, sine, cosine),
    }
}

#[inline(always)]
pub(super) fn sin<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    let angle = angle(lanes, x);
    negated_by(lanes, angle.sine, lanes.binary(Xor, angle.is_past_half_turn, x))
}

#[inline(always)]
pub(super) fn cos<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    let angle = angle(lanes, x);
    negated_by(lanes, angle.cosine, lanes.binary(Xor, angle.is_past_half_turn, angle.is_odd))
}

/// A quotient doubles the errors of the sine and the cosine, so here each keeps what rounding drops.
#[inline(always)]
pub(super) fn tan<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    let [rounded, n] = quarter_turns(lanes, x);
    let exact = remainder(lanes, abs(lanes, x), n, [QUARTER_TURN[0]]);
    let second = lanes.binary(Multiply, n, lanes.constant(-QUARTER_TURN[1]));
    let lost = lanes.fused(ProductMinus, [n, lanes.constant(-QUARTER_TURN[1]), second]);
    let [r, dropped] = exact_sum(lanes, exact, second);
    let dropped = remainder(lanes, lanes.binary(Add, dropped, lost), n, [QUARTER_TURN[2]]);
    let square = lanes.binary(Multiply, r, r);
    let cube = lanes.binary(Multiply, square, r);
    let sine_rest = lanes.fused(ProductPlus, [cube, polynomial(lanes, square, SINE), dropped]);
    let cosine_rest = lanes.binary(Multiply, square, polynomial(lanes, square, COSINE));
    let cosine_rest = lanes.fused(MinusProduct, [r, dropped, cosine_rest]);
    let (sine, cosine) =
        (exact_sum(lanes, r, sine_rest), exact_sum(lanes, lanes.constant(1.0), cosine_rest));
    let is_odd = lanes.shift(rounded, Shift::Left(63));
    let [high, low] = quotient(
        lanes,
        [lanes.select(is_odd, cosine[0], sine[0]), lanes.select(is_odd, cosine[1], sine[1])],
        [lanes.select(is_odd, sine[0], cosine[0]), lanes.select(is_odd, sine[1], cosine[1])],
    );
    negated_by(lanes, lanes.binary(Add, high, low), lanes.binary(Xor, is_odd, x))
}

/// `count·π/2 + u + u·z·series(z)`, with the small parts added first.
#[inline(always)]
fn arc<L: Lanes>(lanes: &L, count: L::Value, [u, z]: [L::Value; 2], series: [f64; 13]) -> L::Value {
    let head = lanes.binary(Multiply, count, lanes.constant(QUARTER_TURN[0]));
    let [large, dropped] = exact_sum(lanes, head, u);
    let small = lanes.fused(ProductPlus, [count, lanes.constant(QUARTER_TURN[1]), dropped]);
    let small = lanes
        .fused(ProductPlus, [lanes.binary(Multiply, u, z), polynomial(lanes, z, series), small]);
    lanes.binary(Add, large, small)
}

/// The point is mirrored into the first eighth of the circle. From a slope of 1/2 on, where the
/// difference of its coordinates is exact, the angle is measured from the diagonal.
#[inline(always)]
pub(super) fn atan2<L: Lanes>(lanes: &L, y: L::Value, x: L::Value) -> L::Value {
    /// atan u = u + u³·SERIES(u²) to 2⁻⁵⁷, for |u| ≤ 1/2.
    const SERIES: [f64; 13] = [
        -0.3333333333333333,
        0.19999999999999488,
        -0.14285714285599188,
        0.11111111100917376,
        -0.09090908620322523,
        0.07692294712540285,
        -0.06666435677235948,
        0.05879578429582425,
        -0.05240099507994713,
        0.04628024868570153,
        -0.03806653672057366,
        0.025006503566489507,
        -0.009215792047089858,
    ];
    let (height, width) = (abs(lanes, y), abs(lanes, x));
    let (short, long) = (lanes.binary(Least, height, width), lanes.binary(Greatest, height, width));
    let is_far = lanes.compare(Less, long, lanes.binary(Add, short, short));
    let dividend = lanes.select(is_far, lanes.binary(Subtract, short, long), short);
    let divisor = lanes.select(is_far, lanes.binary(Add, short, long), long);
    // At the origin, this keeps the quotient 0.
    let u = lanes.binary(
        Divide,
        dividend,
        lanes.binary(Greatest, divisor, lanes.constant(f64::from_bits(1))),
    );
    let is_steep = lanes.compare(Less, width, height);
    let count = lanes.select(is_steep, lanes.constant(1.0), lanes.constant(0.0));
    let count = lanes.select(is_far, lanes.constant(0.5), count);
    let count = lanes.select(x, lanes.binary(Subtract, lanes.constant(2.0), count), count);
    let u = negated_by(lanes, u, lanes.binary(Xor, is_steep, x));
    let angle = negated_by(lanes, arc(lanes, count, [u, lanes.binary(Multiply, u, u)], SERIES), y);
    // All ones are a NaN.
    lanes.binary(Or, angle, lanes.compare(Unordered, x, y))
}

/// asin u = u + u³·ARCSINE(u²) to 2⁻⁵⁷, for |u| ≤ 1/2.
const ARCSINE: [f64; 13] = [
    0.16666666666666669,
    0.07499999999998433,
    0.04464285714635543,
    0.030381944138531247,
    0.02237217294214989,
    0.017352392720869973,
    0.013971212973552933,
    0.011479177415184906,
    0.01032281435018578,
    0.005457506718640358,
    0.01740087944269402,
    -0.014851887071247204,
    0.028757851367421566,
];

/// Beyond 1/2, acos |x| = 2·asin √z with z = (1 − |x|)/2. Gives whether x lies there, 2√z, and the
/// square on which the series runs.
#[inline(always)]
fn halved<L: Lanes>(lanes: &L, x: L::Value) -> [L::Value; 3] {
    let (magnitude, half) = (abs(lanes, x), lanes.constant(0.5));
    let (is_far, z) =
        (lanes.compare(Less, half, magnitude), lanes.fused(MinusProduct, [magnitude, half, half]));
    let root = lanes.square_root(z);
    [is_far, lanes.binary(Add, root, root), lanes.select(is_far, z, lanes.binary(Multiply, x, x))]
}

#[inline(always)]
pub(super) fn asin<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    let [is_far, chord, z] = halved(lanes, x);
    let u = lanes.select(is_far, lanes.binary(Xor, chord, lanes.constant(-0.0)), abs(lanes, x));
    let count = lanes.select(is_far, lanes.constant(1.0), lanes.constant(0.0));
    negated_by(lanes, arc(lanes, count, [u, z], ARCSINE), x)
}

#[inline(always)]
pub(super) fn acos<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    let [is_far, chord, z] = halved(lanes, x);
    let u = lanes.select(
        is_far,
        negated_by(lanes, chord, x),
        lanes.binary(Xor, x, lanes.constant(-0.0)),
    );
    let count = lanes.select(x, lanes.constant(2.0), lanes.constant(0.0));
    arc(lanes, lanes.select(is_far, count, lanes.constant(1.0)), [u, z], ARCSINE)
}
