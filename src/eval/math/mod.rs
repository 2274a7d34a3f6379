//! The known functions in `f64`.
//!
//! All but `erf` are written once, as [routines](routines) over abstract [`Lanes`]. The scalar
//! and vector interpreters carry out a routine's instructions and the native back end compiles them,
//! so all three give the same bits. That one, and the rare arguments that a routine does
//! not cover, go to the `libm` crate.

mod circular;
mod exponential;
mod lanes;
mod parts;
mod routines;

pub(super) use lanes::{Binary, Comparison, Lanes, Scalar, Shift, Signs};
#[cfg(all(feature = "native", target_arch = "x86_64"))]
pub(super) use routines::gaps;
pub(super) use routines::{is_covered, routine};

use super::Fault;
use super::dispatch::compiled_for_each;
use crate::expr::Function;

/// The value as IEEE 754 has it. A function of one argument ignores the second.
pub(super) fn call(function: Function, arguments: [f64; 2]) -> f64 {
    if !is_covered(function, arguments) {
        return from_library(function, arguments);
    }
    // The dispatch makes a fused product one instruction instead of a call.
    compiled_for_each(
        pulp::Arch::new(),
        #[inline(always)]
        || routine(&Scalar, function, arguments),
    )
}

/// Whether [`fault`] can find one.
pub(super) fn can_fail(function: Function) -> bool {
    use Function::{Acos, Asin, Log, Pow, Sqrt};
    matches!(function, Sqrt | Log | Asin | Acos | Pow)
}

/// Why a call has no real value. A NaN is no fault: it comes from an input or an overflow.
#[inline(always)]
pub(super) fn fault(function: Function, [x, y]: [f64; 2]) -> Option<Fault> {
    let is_outside = match function {
        Function::Sqrt => x < 0.0,
        Function::Log => x <= 0.0,
        Function::Asin | Function::Acos => x.abs() > 1.0,
        Function::Pow if x == 0.0 && y < 0.0 => return Some(Fault::DivisionByZero),
        Function::Pow => x < 0.0 && y.fract().abs() > 0.0,
        _ => false,
    };
    is_outside.then_some(Fault::OutsideDomain(function))
}

/// For the arguments that a routine does not cover.
pub(super) fn from_library(function: Function, [x, y]: [f64; 2]) -> f64 {
    match function {
        Function::Sin => libm::sin(x),
        Function::Cos => libm::cos(x),
        Function::Tan => libm::tan(x),
        Function::Atan => libm::atan(x),
        Function::Atan2 => libm::atan2(x, y),
        Function::Sinh => libm::sinh(x),
        Function::Cosh => libm::cosh(x),
        Function::Log => libm::log(x),
        Function::Erf => libm::erf(x),
        Function::Pow => libm::pow(x, y),
        // Their routines cover every argument.
        Function::Exp
        | Function::Asin
        | Function::Acos
        | Function::Tanh
        | Function::Sqrt
        | Function::Abs
        | Function::Sign
        | Function::Min
        | Function::Max => call(function, [x, y]),
    }
}
