//! IEEE doubles, one point at a time.

use num_rational::BigRational;

use super::{Builtin, Fault, Fraction, Semiring, Value};
use crate::eval::{Domain, math};
use crate::expr::Function;

pub(in crate::eval) struct Floats;

impl Semiring for Floats {
    type Value = f64;

    fn name(&self) -> String {
        Domain::F64.to_string()
    }

    fn zero(&self) -> f64 {
        0.0
    }

    fn one(&self) -> f64 {
        1.0
    }

    fn add(&self, left: &f64, right: &f64) -> f64 {
        left + right
    }

    fn multiply(&self, left: &f64, right: &f64) -> f64 {
        left * right
    }

    fn negate(&self, value: &f64) -> Result<f64, Fault> {
        Ok(-value)
    }

    fn divide(&self, left: &f64, right: &f64) -> Result<f64, Fault> {
        if *right == 0.0 { Err(Fault::DivisionByZero) } else { Ok(left / right) }
    }

    fn call_function(&self, function: Function, arguments: &[&f64]) -> Result<f64, Fault> {
        let arguments = [*arguments[0], *arguments[arguments.len() - 1]];
        math::fault(function, arguments).map_or_else(|| Ok(math::call(function, arguments)), Err)
    }

    fn literal(&self, number: &BigRational) -> Result<f64, Fault> {
        self.import(&number.into())
    }
}

impl Builtin for Floats {
    fn import(&self, weight: &Fraction) -> Result<f64, Fault> {
        Ok(weight.to_f64())
    }

    fn export(&self, result: f64) -> Value {
        Value::Float(result)
    }
}
