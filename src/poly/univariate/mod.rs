//! Factoring over ℤ in one variable.
//!
//! The polynomial is factored modulo a prime, and those factors are lifted to a power of the prime
//! that exceeds every coefficient of a true factor. Each true factor is then a product of some of
//! them, and lattice reduction finds which.

mod cyclotomic;
mod hensel;
mod integral;
mod lattice;
mod recombine;

pub(super) use integral::Integral;

use super::Failure;
use super::modular::{Dense, DistinctDegrees, Primes};
use super::work::Meter;
use crate::work::Budget;

/// One more prime is tried for each so many modular factors, in the hope of fewer. Below that,
/// recombining them costs less than factoring again.
const FACTORS_PER_PRIME: usize = 10;
const MOST_PRIMES: usize = 5;

/// The irreducible factors of a primitive, square-free polynomial whose constant term is not zero.
/// Each is primitive, with a positive leading coefficient.
pub(super) fn irreducible_factors(
    whole: Integral,
    budget: &mut Budget,
) -> Result<Vec<Integral>, Failure> {
    if whole.degree() == 1 {
        return Ok(vec![whole]);
    }
    if let Some(factors) = cyclotomic::of_binomial(&whole, budget)? {
        return Ok(factors);
    }
    let mut primes = Primes::default();
    let (mut best, mut tried) = (modular_image(&whole, &mut primes, budget)?, 1);
    while tried < MOST_PRIMES && best.count() > tried * FACTORS_PER_PRIME {
        let other = modular_image(&whole, &mut primes, budget)?;
        best = std::cmp::min_by_key(best, other, DistinctDegrees::count);
        tried += 1;
    }
    if best.count() == 1 {
        return Ok(vec![whole]);
    }
    let field = best.field();
    recombine::true_factors(whole, best.split(budget)?, field, budget)
}

/// Factors modulo the next prime that keeps the degree and the distinct roots.
fn modular_image(
    whole: &Integral,
    primes: &mut Primes,
    budget: &mut Budget,
) -> Result<DistinctDegrees, Failure> {
    loop {
        let field = primes.next_field();
        budget.integer_products(whole.degree(), [whole.height(), 64])?;
        let image = Dense::of_integers(whole.coefficients(), field);
        if image.degree() == whole.degree() && image.is_square_free(field, budget)? {
            return DistinctDegrees::new(image.monic(field), field, budget);
        }
    }
}
