//! The search for a straight-line program with few operations.
//!
//! A program is an [`Expr`](crate::expr::Expr) whose root lists its outputs. Two searches feed each
//! other, round by round:
//!
//! - [`Starts`] writes the program anew. It multiplies it out into a [`system`] of polynomials, changes
//!   variables there, and nests the result by a [`horner`] scheme; or it takes the [`adjoint`].
//! - A [`Tournament`] anneals the starts as circuits of [`gates`], a large one also in [`windows`], and
//!   goes on with those that do best.
//!
//! Where products are dear, a [`FlipSearch`] also looks for a [`bilinear`] scheme with fewer of them.
//!
//! The first two are guided by values at random points, and test what they return against what they were given.

mod adjoint;
mod allowance;
mod bilinear;
mod costs;
mod gates;
mod horner;
mod objective;
mod recipe;
mod starts;
mod system;
mod tournament;
mod walk;
mod windows;

pub(crate) use bilinear::FlipSearch;
pub use costs::{OperationCosts, OperationCostsError};
pub(crate) use objective::Objective;
pub(crate) use starts::Starts;
pub(crate) use tournament::Tournament;
