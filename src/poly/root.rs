//! Perfect powers, and powers with something added.
//!
//! Let θ multiply each term by a weighted sum of its exponents. If `f = gᵏ` then `g·θf − k·f·θg = 0`.
//! That is linear in g, so g comes out term by term, as a quotient does in long division.

use dashu_int::IBig;
use dashu_int::ops::DivRem;
use num_integer::Integer;
use num_rational::BigRational;

use super::arithmetic::{Cleared, Remainder};
use super::integer::{bits, most_bits, ratio};
use super::work::Meter;
use super::{Monomial, Polynomial, split_content};
use crate::expr::VarId;
use crate::random::Rng;
use crate::work::Budget;

/// The primitive base and the greatest exponent above 1 whose power is `primitive`, itself a
/// [`Content::primitive`](super::Content::primitive). `None` if there is none or the budget ends.
pub(crate) fn perfect_power(
    primitive: &Polynomial,
    budget: &mut Budget,
) -> Option<(Polynomial, u32)> {
    let (first, last) = (primitive.terms().first()?, primitive.terms().last()?);
    let is_power = |value: &BigRational, exponent: u32| {
        let magnitude = value.numer().magnitude();
        magnitude.nth_root(exponent).pow(exponent) == *magnitude
    };
    exponents(primitive).find_map(|exponent| {
        let ends_fit = last.0.powers().iter().all(|power| power.1.is_multiple_of(exponent))
            && is_power(&first.1, exponent)
            && is_power(&last.1, exponent);
        let base = ends_fit.then(|| root(primitive, exponent, primitive.len(), budget))??;
        (base.pow(exponent.into(), budget)? == *primitive).then_some((base, exponent))
    })
}

/// A polynomial as `number * base^exponent + rest`.
pub(crate) struct LeadingPower {
    pub(crate) number: BigRational,
    pub(crate) base: Polynomial,
    pub(crate) exponent: u32,
    pub(crate) rest: Polynomial,
}

/// A power of a short sum that has the leading term, and whose removal leaves far fewer terms.
pub(crate) fn leading_power(whole: &Polynomial, budget: &mut Budget) -> Option<LeadingPower> {
    const LONGEST_BASE: usize = 12;
    let leading = whole.terms().first()?;
    exponents(whole).find_map(|exponent| {
        let series = root(whole, exponent, LONGEST_BASE, budget)?.into_terms();
        // The rest may have lent the series some last terms that are not the base's.
        (2..=series.len()).rev().find_map(|length| {
            let base = split_content(&Polynomial::from_terms(series[..length].to_vec())).primitive;
            // The power is to be no larger than the whole, and so is what it may cost to find.
            let allowed =
                budget.left().min(whole.weight() * 4 * (length as u64 + 1) * u64::from(exponent));
            let mut trial = Budget::new(allowed);
            let power = base.pow(exponent.into(), &mut trial);
            budget.spend(allowed - trial.left() + whole.weight())?;
            let power = power?;
            let number = &leading.1 / &power.terms()[0].1;
            let rest = whole.clone().minus(power.scaled(&Monomial::default(), &number));
            let removed = whole.len().saturating_sub(rest.len());
            let pays = removed > (2 * length).max(power.len() / 2);
            pays.then_some(LeadingPower { number, base, exponent, rest })
        })
    })
}

/// The exponents above 1 of which the leading monomial is a power, the greatest first.
fn exponents(polynomial: &Polynomial) -> impl Iterator<Item = u32> {
    let powers = polynomial.terms().iter().take(1).flat_map(|term| term.0.powers());
    let common = powers.fold(0, |gcd, power| power.1.gcd(&gcd));
    // A k-th power of a sum has more than k terms.
    let below = (common + 1).min(polynomial.len() as u32);
    (2..below).rev().filter(move |&exponent| common.is_multiple_of(exponent))
}

/// The primitive part of the root's series, up to `most_terms` or the first with a negative exponent.
fn root(
    power: &Polynomial,
    exponent: u32,
    most_terms: usize,
    budget: &mut Budget,
) -> Option<Polynomial> {
    budget.terms(power.weight()).ok()?;
    let numerators = Cleared::new(power).numerators;
    let height = most_bits(&numerators);
    let monomials = power.terms().iter().map(|term| (&term.0, weight(&term.0)));
    let power_terms: Vec<_> = monomials.zip(numerators).collect();
    let (((leading, leading_weight), leading_value), lower) = power_terms.split_first()?;

    // If the root has integer coefficients, then so has the multiple of it that starts like this.
    let powers = leading.powers().iter().map(|&(base, power)| (base, power / exponent));
    let mut next = Some((Monomial::from_sorted(powers), leading_value.clone()));
    let (mut terms, mut remainder) = (Vec::new(), Remainder::new(Vec::new()));
    while terms.len() < most_terms
        && let Some((monomial, value)) = next.take().filter(|term| term.0.is_in_range())
    {
        budget.terms(power.weight()).ok()?;
        budget.integer_products(lower.len(), [bits(&value), height]).ok()?;
        // What this term of g adds to g·θf − k·f·θg.
        let own = weight(&monomial) * exponent;
        for ((other, weight), factor) in lower {
            remainder.add(other.times(&monomial), (weight - &own) * factor * &value);
        }
        terms.push((monomial, ratio(&value, &IBig::ONE)));
        next = remainder.pop().and_then(|(monomial, sum)| {
            let monomial = monomial.over(leading)?;
            let slope = (weight(&monomial) * exponent - leading_weight) * leading_value;
            let (value, rest) = (!slope.is_zero()).then(|| sum.div_rem(slope))?;
            rest.is_zero().then_some((monomial, value))
        });
    }
    Some(split_content(&Polynomial::from_terms(terms)).primitive)
}

fn weight(monomial: &Monomial) -> IBig {
    let of = |variable: VarId| Rng::new(variable.index() as u64).next_u64() >> 36;
    let parts = monomial.powers().iter().map(|&(base, exponent)| of(base) * u64::from(exponent));
    parts.map(u128::from).sum::<u128>().into()
}
