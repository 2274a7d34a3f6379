//! Polynomials that would factor but for a few terms.
//!
//! Differentiating removes a remainder of low degree, and keeps most of a repeated factor: if
//! `f = gᵏ·h + r`, then g divides the derivatives by a variable that r lacks. So the factors of the
//! first two derivatives are tried as divisors.

use num_integer::Integer;

use super::arithmetic::power;
use super::work::Meter;
use super::{Failure, Polynomial, factor_partly, split_content};
use crate::expr::VarId;
use crate::work::Budget;

/// Polynomials r with fewer terms than `whole`, whose removal leaves a product. The first are short, or
/// leave a high power. None has a new denominator, so `x^2 + x` is not taken for a square less a quarter.
pub(crate) fn small_remainders(
    whole: &Polynomial,
    variables: &[VarId],
    budget: &mut Budget,
) -> Vec<Polynomial> {
    let mut remainders = Vec::new();
    // What was found before the budget ended is as good as ever.
    _ = variables.iter().try_for_each(|&main| by_variable(whole, main, &mut remainders, budget));
    remainders.sort_by_cached_key(|(rest, exponent)| rest.weight() as i64 - i64::from(*exponent));
    remainders.into_iter().map(|(rest, _)| rest).collect()
}

/// Adds each new remainder, with the exponent of the power that it leaves.
fn by_variable(
    whole: &Polynomial,
    main: VarId,
    remainders: &mut Vec<(Polynomial, u32)>,
    budget: &mut Budget,
) -> Result<(), Failure> {
    let denominator = split_content(whole).number.denom().clone();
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
                && rest.terms().iter().all(|term| denominator.is_multiple_of(term.1.denom()));
            if is_small && remainders.iter().all(|known| known.0 != rest) {
                remainders.push((rest, exponent));
            }
        }
    }
    Ok(())
}
