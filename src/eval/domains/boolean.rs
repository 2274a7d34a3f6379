//! Truth values: is there a path of edges that are present?

use super::{Builtin, Fault, Fraction, Semiring, Value};
use crate::eval::Domain;

pub(in crate::eval) struct Booleans;

impl Semiring for Booleans {
    type Value = bool;

    fn name(&self) -> String {
        Domain::Bool.to_string()
    }

    fn zero(&self) -> bool {
        false
    }

    fn one(&self) -> bool {
        true
    }

    fn add(&self, left: &bool, right: &bool) -> bool {
        left | right
    }

    fn multiply(&self, left: &bool, right: &bool) -> bool {
        left & right
    }
}

impl Builtin for Booleans {
    fn import(&self, weight: &Fraction) -> Result<bool, Fault> {
        Ok(!weight.is_zero())
    }

    fn export(&self, result: bool) -> Value {
        Value::Bool(result)
    }
}
