//! Powers.
//!
//! Let θ multiply each term by its packed monomial, read as a number. If `g = fᵏ` then
//! `f·θg = k·g·θf`, which gives each term of g from those before it (J. C. P. Miller's recurrence).
//! The whole power then costs about as much as the last of k multiplications would.

use dashu_int::IBig;
use num_rational::BigRational;

use super::packing::{Cleared, Packing, Radix};
use super::{Remainder, product};
use crate::poly::integer::{bits, most_bits, to_num};
use crate::poly::work::Meter;
use crate::poly::{Failure, Polynomial};
use crate::work::Budget;

pub(in crate::poly) fn power(
    base: &Polynomial,
    exponent: u64,
    budget: &mut Budget,
) -> Result<Polynomial, Failure> {
    budget.terms(base.weight())?;
    match exponent {
        0 => return Ok(Polynomial::one()),
        1 => return Ok(base.clone()),
        _ if base.is_zero() => return Ok(Polynomial::default()),
        _ => {}
    }
    let degrees = base.degrees();
    let highest = degrees.pow(exponent).ok_or(Failure::DegreeTooHigh)?;
    let Cleared { numerators, denominator } = Cleared::new(base);
    if base.len() == 1 {
        let [above, below] = [&numerators[0], &denominator].map(|it| raised(it, exponent, budget));
        let [above, below] = [above?, below?].map(|it| to_num(&it));
        let number = BigRational::new_raw(above, below);
        return Ok(Polynomial::term(highest, number));
    }
    // A step of the recurrence is far dearer than one of a product, so a low power of a long sum
    // is multiplied out.
    let recurrence_pays = exponent > 2 && exponent * exponent > base.len() as u64;
    match Radix::new(&highest.times(&degrees)).filter(|_| recurrence_pays) {
        Some(radix) => {
            let denominator = raised(&denominator, exponent, budget)?;
            let weight = (degrees.powers().len() + 4 + bits(&denominator) / 4) as u64;
            let terms = by_recurrence(&radix.terms(base, numerators), exponent, weight, budget)?;
            Ok(radix.polynomial(&terms, &denominator))
        }
        None => (1..exponent).try_fold(base.clone(), |power, _| product(&power, base, budget)),
    }
}

fn raised(base: &IBig, exponent: u64, budget: &mut Budget) -> Result<IBig, Failure> {
    if bits(base) <= 1 {
        return Ok(if exponent.is_multiple_of(2) { base * base } else { base.clone() });
    }
    let exponent = usize::try_from(exponent).map_err(|_| Failure::OutOfWork)?;
    budget.integer_products(1, [bits(base).saturating_mul(exponent); 2])?;
    Ok(base.pow(exponent))
}

/// Each term of the result is paid for at `weight`, and for its coefficient.
fn by_recurrence(
    base: &[(u64, IBig)],
    exponent: u64,
    weight: u64,
    budget: &mut Budget,
) -> Result<Vec<(u64, IBig)>, Failure> {
    let ((first_key, first), height) = (&base[0], most_bits(base.iter().map(|term| &term.1)));
    let slope = |key: u64, base_key: u64| IBig::from(key) - base_key * exponent;
    let mut next = Some((first_key * exponent, raised(first, exponent, budget)?));
    let (mut terms, mut remainder) = (Vec::new(), Remainder::new(Vec::new()));
    let mut total = 0;
    while let Some((key, value)) = next {
        budget.growth(&mut total, weight + bits(&value) as u64 / 64)?;
        budget.integer_products(2 * base.len(), [bits(&value), height + 64])?;
        for (base_key, factor) in &base[1..] {
            remainder.add(key + base_key, &value * (factor * -slope(key, *base_key)));
        }
        terms.push((key, value));
        next = remainder.pop().map(|(key, sum)| {
            (key - first_key, sum / (first * slope(key - first_key, *first_key)))
        });
    }
    Ok(terms)
}
