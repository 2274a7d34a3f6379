//! The instructions that the routines are written in, and what each means.

use crate::expr::Function;

/// An instruction on two values of 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::eval) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// The left if it is less, and otherwise the right, even where either is NaN.
    Least,
    /// The left if it is greater, and otherwise the right.
    Greatest,
    And,
    Or,
    Xor,
    /// The wrapping sum of the bits as integers.
    AddBits,
    SubtractBits,
}

/// A test of two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::eval) enum Comparison {
    /// Only machine code asks this, to find a divisor that is zero.
    #[cfg_attr(not(all(feature = "native", target_arch = "x86_64")), expect(dead_code))]
    Equal,
    Less,
    /// Greater, or one of them is NaN.
    NotAtMost,
    /// One of them is NaN.
    Unordered,
}

/// Which sum of a product `a*b` and a third value `c` is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::eval) enum Signs {
    /// `a*b + c`
    ProductPlus,
    /// `a*b - c`
    ProductMinus,
    /// `c - a*b`
    MinusProduct,
}

/// A move of the bits by so many places, with zeros coming in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::eval) enum Shift {
    Left(u8),
    Right(u8),
}

/// Something that carries out instructions, or records them. A routine has no branches, so each
/// lane of a vector can follow it.
pub(in crate::eval) trait Lanes {
    type Value: Copy;

    fn constant(&self, value: f64) -> Self::Value;

    fn binary(&self, operation: Binary, left: Self::Value, right: Self::Value) -> Self::Value;

    /// With one rounding.
    fn fused(&self, signs: Signs, operands: [Self::Value; 3]) -> Self::Value;

    fn square_root(&self, value: Self::Value) -> Self::Value;

    fn shift(&self, value: Self::Value, shift: Shift) -> Self::Value;

    /// All ones where the comparison holds, and all zeros elsewhere.
    fn compare(&self, comparison: Comparison, left: Self::Value, right: Self::Value)
    -> Self::Value;

    /// Chooses by the sign bit of `condition`.
    fn select(&self, condition: Self::Value, set: Self::Value, clear: Self::Value) -> Self::Value;

    /// A function that has no routine, one lane at a time.
    fn library_call(&self, function: Function, arguments: [Self::Value; 2]) -> Self::Value;
}

/// One lane, computed at once. The compiler vectorises a loop over it.
pub(in crate::eval) struct Scalar;

impl Lanes for Scalar {
    type Value = f64;

    #[inline(always)]
    fn constant(&self, value: f64) -> f64 {
        value
    }

    #[inline(always)]
    fn binary(&self, operation: Binary, left: f64, right: f64) -> f64 {
        let (left_bits, right_bits) = (left.to_bits(), right.to_bits());
        match operation {
            Binary::Add => left + right,
            Binary::Subtract => left - right,
            Binary::Multiply => left * right,
            Binary::Divide => left / right,
            Binary::Least if left < right => left,
            Binary::Greatest if left > right => left,
            Binary::Least | Binary::Greatest => right,
            Binary::And => f64::from_bits(left_bits & right_bits),
            Binary::Or => f64::from_bits(left_bits | right_bits),
            Binary::Xor => f64::from_bits(left_bits ^ right_bits),
            Binary::AddBits => f64::from_bits(left_bits.wrapping_add(right_bits)),
            Binary::SubtractBits => f64::from_bits(left_bits.wrapping_sub(right_bits)),
        }
    }

    #[inline(always)]
    fn fused(&self, signs: Signs, [a, b, c]: [f64; 3]) -> f64 {
        match signs {
            Signs::ProductPlus => a.mul_add(b, c),
            Signs::ProductMinus => a.mul_add(b, -c),
            Signs::MinusProduct => (-a).mul_add(b, c),
        }
    }

    #[inline(always)]
    fn square_root(&self, value: f64) -> f64 {
        value.sqrt()
    }

    #[inline(always)]
    fn shift(&self, value: f64, shift: Shift) -> f64 {
        f64::from_bits(match shift {
            Shift::Left(places) => value.to_bits() << places,
            Shift::Right(places) => value.to_bits() >> places,
        })
    }

    #[inline(always)]
    fn compare(&self, comparison: Comparison, left: f64, right: f64) -> f64 {
        let is_unordered = left.is_nan() | right.is_nan();
        let holds = match comparison {
            Comparison::Equal => left == right,
            Comparison::Less => left < right,
            Comparison::NotAtMost => (left > right) | is_unordered,
            Comparison::Unordered => is_unordered,
        };
        f64::from_bits(if holds { u64::MAX } else { 0 })
    }

    #[inline(always)]
    fn select(&self, condition: f64, set: f64, clear: f64) -> f64 {
        if condition.is_sign_negative() { set } else { clear }
    }

    fn library_call(&self, function: Function, arguments: [f64; 2]) -> f64 {
        super::from_library(function, arguments)
    }
}
