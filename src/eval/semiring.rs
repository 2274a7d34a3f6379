//! The arithmetic that a tape runs in.

use num_rational::BigRational;
use num_traits::Signed;

use super::Fault;
use crate::expr::Function;
use crate::power::{by_bits, by_squaring};

/// Values with a sum and a product, for [`Tape::evaluate_in`](super::Tape::evaluate_in).
///
/// The product need not commute: a tape keeps the order of factors, and on a graph that is the
/// order of the edges along each path. Subtraction, division and calls are errors unless you supply
/// them.
///
/// The capacity of the widest path is the path sum with `max` as sum and `min` as product:
///
/// ```
/// use pathsum::eval::{Plan, Semiring, Tape};
/// use pathsum::graph::DagBuilder;
///
/// struct Widest;
///
/// impl Semiring for Widest {
///     type Value = u32;
///     fn zero(&self) -> u32 { 0 }
///     fn one(&self) -> u32 { u32::MAX }
///     fn add(&self, left: &u32, right: &u32) -> u32 { *left.max(right) }
///     fn multiply(&self, left: &u32, right: &u32) -> u32 { *left.min(right) }
/// }
///
/// let dag = DagBuilder::new().edge("s", "m", "9").edge("m", "t", "5").edge("s", "t", "3").build()?;
/// let tape = Tape::for_graph(&dag, Plan::Sweep);
/// assert_eq!(tape.evaluate_in(&Widest, |label| label.parse().ok())?, 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Semiring {
    /// An element.
    type Value: Clone;

    /// The sum of nothing.
    fn zero(&self) -> Self::Value;

    /// The product of nothing.
    fn one(&self) -> Self::Value;

    /// `left + right`.
    fn add(&self, left: &Self::Value, right: &Self::Value) -> Self::Value;

    /// `left * right`.
    fn multiply(&self, left: &Self::Value, right: &Self::Value) -> Self::Value;

    /// `a*b + c*d`, the commonest step of a tape. Override it if it has a faster way than its parts.
    #[inline]
    fn add_products(&self, [a, b]: [&Self::Value; 2], [c, d]: [&Self::Value; 2]) -> Self::Value {
        self.add(&self.multiply(a, b), &self.multiply(c, d))
    }

    /// What error messages call this domain. By default, the name of the type.
    fn name(&self) -> String {
        std::any::type_name::<Self>().to_owned()
    }

    /// `-value`.
    fn negate(&self, _value: &Self::Value) -> Result<Self::Value, Fault> {
        Err(Fault::NoSubtraction)
    }

    /// `left - right`. By default, the sum with the negation.
    fn subtract(&self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Fault> {
        Ok(self.add(left, &self.negate(right)?))
    }

    /// `left / right`.
    fn divide(&self, _left: &Self::Value, _right: &Self::Value) -> Result<Self::Value, Fault> {
        Err(Fault::NoDivision)
    }

    /// `base^exponent`, by default through square-and-multiply. Anything to the power 0 is 1. For a
    /// negative exponent a tape divides 1 by the base first.
    fn power(&self, base: &Self::Value, exponent: u64) -> Result<Self::Value, Fault> {
        let multiply = |left: &_, right: &_| self.multiply(left, right);
        Ok(by_squaring(base, exponent, multiply).unwrap_or_else(|| self.one()))
    }

    /// The value of a known function, with as many arguments as it takes. π is `acos(-1)`.
    fn call_function(
        &self,
        function: Function,
        _arguments: &[&Self::Value],
    ) -> Result<Self::Value, Fault> {
        Err(Fault::NoFunction(function))
    }

    /// The value of a number written in an expression. By default k is 1 + … + 1, k times, and a
    /// fraction is an error.
    fn literal(&self, number: &BigRational) -> Result<Self::Value, Fault> {
        if !number.is_integer() {
            return Err(Fault::NoFractions);
        }
        let count = number.numer().magnitude();
        let add = |left: &_, right: &_| self.add(left, right);
        let sum = match count.bits().checked_sub(1) {
            Some(top_bit) => by_bits(&self.one(), top_bit, |bit| count.bit(bit), add),
            None => self.zero(),
        };
        if number.is_negative() { self.negate(&sum) } else { Ok(sum) }
    }
}
