//! Polynomials that would factor but for a few terms.
//!
//! Differentiating removes a remainder of low degree, and keeps most of a repeated factor: if
//! `f = gᵏ·h + r`, then g divides the derivatives by a variable that r lacks. So the factors of the
//! first two derivatives are tried as divisors.

use super::arithmetic::power;
use super::work::Meter;
use super::{Failure, Polynomial, factor_partly, split_content};
use crate::expr::VarId;
use crate::work::Budget;

/// Polynomials r with fewer terms than `primitive`, whose removal leaves a product, the shortest first.
/// None has a fraction, so `x^2 + x` is not taken for a square less a quarter.
pub(crate) fn small_remainders(
    primitive: &Polynomial,
    variables: &[VarId],
    budget: &mut Budget,
) -> Vec<Polynomial> {
    let mut remainders = Vec::new();
    // What was found before the budget ended is as good as ever.
    _ = variables
        .iter()
        .try_for_each(|&main| by_variable(primitive, main, &mut remainders, budget));
    remainders.sort_by_key(Polynomial::weight);
    remainders
}

fn by_variable(
    whole: &Polynomial,
    main: VarId,
    remainders: &mut Vec<Polynomial>,
    budget: &mut Budget,
) -> Result<(), Failure> {
    let mut derivative = whole.clone();
    for order in 1..=2 {
        budget.terms(3 * derivative.weight())?;
        derivative = derivative.derivative(main);
        for (base, times) in factor_partly(split_content(&derivative).primitive, budget) {
            // Differentiating took nothing from a factor that lacks the variable.
            let (exponent, main) = match base.degree_in(main) {
                0 => (times, base.variables()[0]),
                degree
                    if u64::from(degree) * u64::from(times + order)
                        <= whole.degree_in(main).into() =>
                {
                    (times + order, main)
                }
                _ => continue,
            };
            let rest = whole.remainder(&power(&base, exponent.into(), budget)?, main, budget)?;
            let is_small = (1..whole.len() - 1).contains(&rest.len())
                && rest.terms().iter().all(|term| term.1.is_integer());
            if is_small && !remainders.contains(&rest) {
                remainders.push(rest);
            }
        }
    }
    Ok(())
}
