//! Arithmetic modulo primes of one machine word: numbers, and polynomials in one variable.

mod dense;
mod factor;
mod field;
mod matrix;
mod primes;
mod residue;
mod vandermonde;

pub(super) use dense::Dense;
pub(super) use factor::DistinctDegrees;
pub(super) use field::{Element, Field};
pub(crate) use matrix::Matrix;
pub(super) use primes::Primes;
pub(crate) use residue::Residue;
pub(super) use vandermonde::Vandermonde;
