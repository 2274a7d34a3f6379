//! Greatest common divisors, square-free parts and irreducible factors, in any number of variables.
//!
//! All three are found in one way. A [change of coordinates](coordinates) gives the polynomial a single
//! leading term in a main variable, so that its divisors have one too, and no content. With numbers
//! for the other variables the problem is then solved modulo a prime, and the variables are brought
//! back one by one by [sparse interpolation](interpolation). The points are random, but every answer
//! is checked by exact arithmetic, so a bad point costs only time.

mod coordinates;
mod disjoint;
mod factor;
mod gcd;
mod interpolation;
mod lifting;
mod line;
mod square_free;

pub(crate) use disjoint::disjoint_factors;
pub(crate) use factor::{factor_fully, factor_partly};
pub(crate) use gcd::{Gcd, gcd};

use super::Failure;

/// Why one attempt gave no answer.
enum Setback {
    /// A point or a prime was a root of something that matters. Others will do.
    Unlucky,
    Failure(Failure),
}

impl From<Failure> for Setback {
    fn from(failure: Failure) -> Self {
        Self::Failure(failure)
    }
}

/// Repeats an attempt, which is told how many came before it, while it is unlucky. Each must spend
/// from a budget.
fn until_lucky<T>(mut attempt: impl FnMut(u32) -> Result<T, Setback>) -> Result<T, Failure> {
    for earlier in 0..u32::MAX {
        match attempt(earlier) {
            Ok(answer) => return Ok(answer),
            Err(Setback::Failure(failure)) => return Err(failure),
            Err(Setback::Unlucky) => {}
        }
    }
    Err(Failure::OutOfWork)
}
