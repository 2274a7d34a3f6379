//! Functions as straight-line code.
//!
//! Each transcendental routine reduces its argument to a short interval, where a polynomial of
//! nearly least error takes over. The errors quoted beside the polynomials are relative, with the
//! coefficients as rounded here. Rounding in the arithmetic adds about one ulp.

use super::Binary::{Greatest, Least};
use super::circular::{LARGEST_ANGLE, acos, asin, atan2, cos, sin, tan};
use super::exponential::{LARGEST_EXPONENT, LARGEST_HYPERBOLIC, cosh, exp, log, pow, sinh, tanh};
use super::parts::abs;
use super::{Comparison, Lanes};
use crate::expr::Function;

/// The least and the greatest value of an argument, unless it may be anything, NaN included.
type Bounds = Option<(f64, f64)>;

/// The arguments for which [`routine`] is right. They never have a fault, but for those of `sqrt`.
#[inline(always)]
pub(in crate::eval) fn routine_bounds(function: Function) -> [Bounds; 2] {
    const POSITIVE: Bounds = Some((f64::MIN_POSITIVE, f64::MAX));
    let within = |largest: f64| Some((-largest, largest));
    match function {
        Function::Sin | Function::Cos | Function::Tan => [within(LARGEST_ANGLE), None],
        Function::Asin | Function::Acos => [within(1.0), None],
        Function::Atan => [within(f64::MAX / 2.0), None],
        Function::Atan2 => [within(f64::MAX / 2.0); 2],
        Function::Sinh | Function::Cosh => [within(LARGEST_HYPERBOLIC), None],
        Function::Log => [POSITIVE, None],
        Function::Pow => [POSITIVE, within(LARGEST_EXPONENT)],
        _ => [None; 2],
    }
}

/// Whether the arguments are within their [`routine_bounds`]. It has no branch that depends on them.
#[inline(always)]
pub(in crate::eval) fn is_covered(function: Function, [x, y]: [f64; 2]) -> bool {
    let holds =
        |bounds: Bounds, it| bounds.is_none_or(|(least, most)| (least <= it) & (it <= most));
    let [of_x, of_y] = routine_bounds(function);
    holds(of_x, x) & holds(of_y, y)
}

/// A function of arguments within their [`routine_bounds`]. One that takes a single argument ignores `y`.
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
    lanes.select(lanes.compare(Comparison::Less, zero, magnitude), unit, magnitude)
}
