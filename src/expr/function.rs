//! The functions whose meaning is known.

use std::fmt;

/// A real function of real arguments. Each means what it does in C, and is undefined where C gives
/// NaN or has a pole.
///
/// It displays as its [`name`](Self::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Function {
    /// The sine of an angle in radians.
    Sin,
    /// The cosine.
    Cos,
    /// The tangent.
    Tan,
    /// The inverse sine, from −π/2 to π/2.
    Asin,
    /// The inverse cosine, from 0 to π.
    Acos,
    /// The inverse tangent, between −π/2 and π/2.
    Atan,
    /// `atan2(y, x)` is the angle of the point (x, y), above −π and up to π.
    Atan2,
    /// The hyperbolic sine.
    Sinh,
    /// The hyperbolic cosine.
    Cosh,
    /// The hyperbolic tangent.
    Tanh,
    /// The exponential.
    Exp,
    /// The natural logarithm.
    Log,
    /// The square root that is not negative.
    Sqrt,
    /// The absolute value.
    Abs,
    /// −1, 0 or 1.
    Sign,
    /// The lesser of two.
    Min,
    /// The greater of two.
    Max,
    /// The error function.
    Erf,
    /// `pow(base, exponent)`, for an exponent that is not written as an integer.
    Pow,
}

impl Function {
    /// Every known function.
    pub const ALL: &[Self] = &[
        Self::Sin,
        Self::Cos,
        Self::Tan,
        Self::Asin,
        Self::Acos,
        Self::Atan,
        Self::Atan2,
        Self::Sinh,
        Self::Cosh,
        Self::Tanh,
        Self::Exp,
        Self::Log,
        Self::Sqrt,
        Self::Abs,
        Self::Sign,
        Self::Min,
        Self::Max,
        Self::Erf,
        Self::Pow,
    ];

    /// The name that it is printed under.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Asin => "asin",
            Self::Acos => "acos",
            Self::Atan => "atan",
            Self::Atan2 => "atan2",
            Self::Sinh => "sinh",
            Self::Cosh => "cosh",
            Self::Tanh => "tanh",
            Self::Exp => "exp",
            Self::Log => "log",
            Self::Sqrt => "sqrt",
            Self::Abs => "abs",
            Self::Sign => "sign",
            Self::Min => "min",
            Self::Max => "max",
            Self::Erf => "erf",
            Self::Pow => "pow",
        }
    }

    /// The function with exactly this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|function| function.name() == name)
    }

    /// The number of its arguments.
    pub fn arity(self) -> usize {
        if matches!(self, Self::Atan2 | Self::Min | Self::Max | Self::Pow) { 2 } else { 1 }
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
