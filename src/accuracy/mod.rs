//! How much two equal programs are rounded in `f64`.
//!
//! Each is run in `f64` at a [`Sample`] of points, and compared with its true value there, which comes
//! from ball arithmetic of 256 bits or more. An error is relative to the true value, or absolute where
//! that is zero.
//!
//! ```
//! use pathsum::accuracy::Sample;
//! use pathsum::expr::{Expr, Program};
//!
//! let product: Program = "(x - y)*(x + y)".parse::<Expr>()?.into();
//! let squares: Program = "x^2 - y^2".parse::<Expr>()?.into();
//! let sample = Sample::new(["x", "y"], vec![vec![1.0 + 1e-9, 1.0]])?;
//! let accuracy = sample.compare(&product, &squares)?;
//! assert!(accuracy.before.worst < 1e-15 && accuracy.after.worst > 1e-10);
//! assert_eq!(accuracy.far_worse, ["out"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod measure;
mod sample;

pub use sample::Sample;

use crate::eval::BatchError;

/// The rounding errors of two programs at the same points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Accuracy {
    /// The points at which some output of the first program has a value that an `f64` can hold. The
    /// others are left out.
    pub points: usize,
    /// Of the first program.
    pub before: Rounding,
    /// Of the second. Where only the first is defined, its error is infinite.
    pub after: Rounding,
    /// The outputs that the second program computes far less accurately, in order: the upper quartile
    /// of their errors is 100 times as large, or the worst a million times.
    pub far_worse: Vec<String>,
}

/// The errors of one program, over all its outputs but those that the first program does not compute.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rounding {
    /// The median error. A correctly rounded value has at most 1.1e-16.
    pub median: f64,
    /// The largest error. It is infinite if the program overflows or gives NaN.
    pub worst: f64,
    /// The output that has it.
    pub worst_output: String,
}

/// Rounding errors cannot be measured.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AccuracyError {
    /// The points have no value for this variable.
    #[error("the points have no value for `{0}`")]
    MissingVariable(String),
    /// The point with this index has not one finite value for each variable.
    #[error("point {} does not have a finite value for each variable", .0 + 1)]
    BadPoint(usize),
    /// The programs do not have the same outputs in the same order.
    #[error("the two programs have different outputs")]
    DifferentOutputs,
    /// There is no point at which the first program has a value that an `f64` can hold.
    #[error("at none of the points does the input have a value in the range of f64")]
    NoValues,
    /// A program cannot be run, as when it calls an unknown function.
    #[error(transparent)]
    Evaluation(#[from] BatchError),
}
