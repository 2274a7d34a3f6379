//! The factors of `xⁿ ± 1`, which are known, and which split too finely modulo a prime.

use dashu_int::IBig;

use super::Integral;
use crate::poly::Failure;
use crate::poly::integer::bits;
use crate::poly::work::Meter;
use crate::work::Budget;

/// `None` unless the polynomial, whose leading coefficient is positive, is `xⁿ ± 1`.
pub(super) fn of_binomial(
    whole: &Integral,
    budget: &mut Budget,
) -> Result<Option<Vec<Integral>>, Failure> {
    let [constant, middle @ .., leading] = whole.coefficients() else { return Ok(None) };
    if !leading.is_one() || bits(constant) != 1 || !middle.iter().all(IBig::is_zero) {
        return Ok(None);
    }
    // xⁿ + 1 is (x²ⁿ − 1)/(xⁿ − 1).
    let (degree, is_sum) = (whole.degree(), constant.is_one());
    let period = if is_sum { 2 * degree } else { degree };
    let orders = (1..=period).filter(|&order| period.is_multiple_of(order));
    let orders = orders.filter(|&order| !(is_sum && degree.is_multiple_of(order)));
    orders.map(|order| cyclotomic(order, budget)).collect::<Result<_, _>>().map(Some)
}

/// The product of `(1 − x^(order/d))^μ(d)` over the square-free divisors d, as a power series.
fn cyclotomic(order: usize, budget: &mut Budget) -> Result<Integral, Failure> {
    // Each `order/d`, and whether μ(d) is 1.
    let (mut steps, mut degree, mut rest) = (vec![(order, true)], order, order);
    for prime in 2..=order {
        if rest.is_multiple_of(prime) {
            degree -= degree / prime;
            let more: Vec<_> = steps.iter().map(|&(step, even)| (step / prime, !even)).collect();
            steps.extend(more);
            while rest.is_multiple_of(prime) {
                rest /= prime;
            }
        }
    }
    budget.word_products(4 * order)?;
    budget.integer_products(degree * steps.len(), [0, 0])?;
    let mut series = vec![IBig::ZERO; degree + 1];
    series[0] = IBig::ONE;
    for (step, multiplies) in steps {
        if multiplies {
            (step..=degree).rev().for_each(|at| series[at] = &series[at] - &series[at - step]);
        } else {
            (step..=degree).for_each(|at| series[at] = &series[at] + &series[at - step]);
        }
    }
    Ok(series.into_iter().collect::<Integral>().primitive())
}
