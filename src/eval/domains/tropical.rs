//! Shortest and longest paths, with exact lengths.

use std::cmp::Ordering;

use super::{Builtin, Fault, Fraction, Semiring, Value};
use crate::eval::Domain;

#[derive(PartialEq, Eq)]
pub(in crate::eval) struct Tropical {
    /// How the better of two lengths compares with the other.
    better: Ordering,
}

impl Tropical {
    pub(in crate::eval) const MIN: Self = Self { better: Ordering::Less };
    pub(in crate::eval) const MAX: Self = Self { better: Ordering::Greater };
}

impl Semiring for Tropical {
    /// `None` where there is no path.
    type Value = Option<Fraction>;

    fn name(&self) -> String {
        if *self == Self::MIN { Domain::MinPlus } else { Domain::MaxPlus }.to_string()
    }

    fn zero(&self) -> Self::Value {
        None
    }

    fn one(&self) -> Self::Value {
        Some(Fraction::integer(0))
    }

    fn add(&self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        match (left, right) {
            (Some(a), Some(b)) if b.compare(a) == self.better => right.clone(),
            (Some(_), _) => left.clone(),
            (None, _) => right.clone(),
        }
    }

    fn multiply(&self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        Some(left.as_ref()?.add(right.as_ref()?))
    }
}

impl Builtin for Tropical {
    fn import(&self, weight: &Fraction) -> Result<Self::Value, Fault> {
        Ok(Some(weight.clone()))
    }

    fn export(&self, result: Self::Value) -> Value {
        match result {
            Some(length) => Value::Number(length.to_rational()),
            None if *self == Self::MIN => Value::Infinity,
            None => Value::NegativeInfinity,
        }
    }
}
