//! Functions as straight-line code.
//!
//! Each transcendental routine reduces its argument to a short interval, where a polynomial of
//! nearly least error takes over. The errors quoted beside the polynomials are relative, with the
//! coefficients as rounded here. Rounding in the arithmetic adds about one ulp.

use super::Binary::{Greatest, Least};
use super::Comparison::{Less, NotAtMost};
use super::circular::{LARGEST_ANGLE, acos, asin, atan2, cos, sin, tan};
use super::exponential::{LARGEST_EXPONENT, LARGEST_HYPERBOLIC, cosh, exp, log, pow, sinh, tanh};
use super::parts::abs;
use super::{Comparison, Lanes, Scalar};
use crate::expr::Function;

/// A comparison, and its two sides.
type Test<L> = (Comparison, <L as Lanes>::Value, <L as Lanes>::Value);

/// Tests for the rare arguments at which [`routine`] is not right. Except in `pow`, a NaN and an
/// argument outside the function's domain are not among them: there the routine gives NaN.
#[inline(always)]
pub(in crate::eval) fn gaps<L: Lanes>(
    lanes: &L,
    function: Function,
    [x, y]: [L::Value; 2],
) -> [Option<Test<L>>; 3] {
    let beyond = |largest, it| Some((Less, lanes.constant(largest), abs(lanes, it)));
    let too_small = |it| Some((Less, it, lanes.constant(f64::MIN_POSITIVE)));
    let not_at_most = |largest, it| Some((NotAtMost, it, lanes.constant(largest)));
    match function {
        Function::Sin | Function::Cos | Function::Tan => [beyond(LARGEST_ANGLE, x), None, None],
        Function::Atan | Function::Atan2 => {
            [beyond(f64::MAX / 2.0, x), beyond(f64::MAX / 2.0, y), None]
        }
        Function::Sinh | Function::Cosh => [beyond(LARGEST_HYPERBOLIC, x), None, None],
        Function::Log => [beyond(f64::MAX, x), too_small(abs(lanes, x)), None],
        Function::Pow => {
            [too_small(x), not_at_most(f64::MAX, x), not_at_most(LARGEST_EXPONENT, abs(lanes, y))]
        }
        _ => [None; 3],
    }
}

/// Whether the arguments are in none of the [`gaps`]. It has no branch that depends on them.
#[inline(always)]
pub(in crate::eval) fn is_covered(function: Function, arguments: [f64; 2]) -> bool {
    let bits = |test: Option<Test<Scalar>>| {
        test.map_or(0, |(how, left, right)| Scalar.compare(how, left, right).to_bits())
    };
    let [first, second, third] = gaps(&Scalar, function, arguments);
    bits(first) | bits(second) | bits(third) == 0
}

/// A function of arguments outside its [`gaps`]. One that takes a single argument ignores `y`.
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
        Function::Tan => tan(lanes, x),
        Function::Asin => asin(lanes, x),
        Function::Acos => acos(lanes, x),
        Function::Atan => atan2(lanes, x, lanes.constant(1.0)),
        Function::Atan2 => atan2(lanes, x, y),
        Function::Sinh => sinh(lanes, x),
        Function::Cosh => cosh(lanes, x),
        Function::Tanh => tanh(lanes, x),
        Function::Pow => pow(lanes, x, y),
        Function::Exp => exp(lanes, x),
        Function::Log => log(lanes, x),
        Function::Sqrt => lanes.square_root(x),
        Function::Abs => abs(lanes, x),
        Function::Sign => sign(lanes, x),
        Function::Min => extreme(Least),
        Function::Max => extreme(Greatest),
        Function::Erf => lanes.library_call(function, [x, y]),
    }
}

#[inline(always)]
fn sign<L: Lanes>(lanes: &L, x: L::Value) -> L::Value {
    let (zero, magnitude) = (lanes.constant(0.0), abs(lanes, x));
    let unit = lanes.select(x, lanes.constant(-1.0), lanes.constant(1.0));
    lanes.select(lanes.compare(Less, zero, magnitude), unit, magnitude)
}
