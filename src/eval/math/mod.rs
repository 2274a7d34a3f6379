//! The known functions in `f64`.
//!
//! The common ones are written once, as [routines](routines) over abstract [`Lanes`]. The scalar
//! and vector interpreters carry out a routine's instructions and the native back end compiles them,
//! so all three give the same bits. The other functions, and the rare arguments that a routine does
//! not cover, go to the `libm` crate.

mod lanes;
mod routines;

pub(super) use lanes::{Binary, Comparison, Lanes, Scalar, Shift, Signs};
pub(super) use routines::{routine, routine_range};

use super::Fault;
use crate::expr::Function;

/// The value as IEEE 754 has it. A function of one argument ignores the second.
#[inline(always)]
pub(super) fn call(function: Function, arguments: [f64; 2]) -> f64 {
    match routine_range(function) {
        Some(range) if !range.contains(&arguments[0]) => from_library(function, arguments),
        _ => routine(&Scalar, function, arguments),
    }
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

fn from_library(function: Function, [x, y]: [f64; 2]) -> f64 {
    match function {
        Function::Sin => libm::sin(x),
        Function::Cos => libm::cos(x),
        Function::Tan => libm::tan(x),
        Function::Asin => libm::asin(x),
        Function::Acos => libm::acos(x),
        Function::Atan => libm::atan(x),
        Function::Atan2 => libm::atan2(x, y),
        Function::Sinh => libm::sinh(x),
        Function::Cosh => libm::cosh(x),
        Function::Tanh => libm::tanh(x),
        Function::Log => libm::log(x),
        Function::Erf => libm::erf(x),
        Function::Pow => libm::pow(x, y),
        // Their routines cover every argument.
        Function::Exp
        | Function::Sqrt
        | Function::Abs
        | Function::Sign
        | Function::Min
        | Function::Max => routine(&Scalar, function, [x, y]),
    }
}
