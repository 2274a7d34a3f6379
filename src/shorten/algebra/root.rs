//! Perfect powers.
//!
//! Let θ multiply each term by a weighted sum of its exponents. If `f = gᵏ` then `g·θf − k·f·θg = 0`.
//! That is linear in g, so g comes out term by term, as a quotient does in long division.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::division::Remainder;
use super::split_content;
use crate::expr::{Budget, Monomial, Polynomial, VarId, mul_numbers};
use crate::random::Rng;

/// The primitive base and the greatest exponent above 1 whose power is `primitive`, itself a
/// [`Content::primitive`](super::Content::primitive). `None` if there is none or the budget ends.
pub(crate) fn perfect_power(
    primitive: &Polynomial,
    budget: &mut Budget,
) -> Option<(Polynomial, u32)> {
    let ends = [primitive.terms().first()?, primitive.terms().last()?];
    let common =
        ends.iter().flat_map(|term| term.0.powers()).fold(0, |gcd, power| power.1.gcd(&gcd));
    // A k-th power of a sum has more than k terms.
    let highest = common.min(primitive.len() as u32 - 1);
    (2..=highest).rev().filter(|&exponent| common.is_multiple_of(exponent)).find_map(|exponent| {
        let base = root(primitive, exponent, budget)?;
        (base.pow(exponent.into(), budget)? == *primitive).then_some((base, exponent))
    })
}

/// The only primitive polynomial that can be the root.
fn root(power: &Polynomial, exponent: u32, budget: &mut Budget) -> Option<Polynomial> {
    let root_of = |(monomial, value): &(Monomial, BigRational)| {
        let magnitude = value.numer().magnitude();
        let root =
            Some(magnitude.nth_root(exponent)).filter(|root| root.pow(exponent) == *magnitude)?;
        let powers = monomial.powers().iter().map(|&(base, power)| (base, power / exponent));
        Some((Monomial::from_sorted(powers), BigRational::from_integer(root.into())))
    };
    let leading = power.terms().first()?;
    let (first, last) = (root_of(leading)?, root_of(power.terms().last()?)?);

    let weights: Vec<BigInt> = power.terms().iter().map(|term| weight(&term.0)).collect();
    // What one term t of g adds to g·θf − k·f·θg.
    let contribution = |(monomial, value): &(Monomial, BigRational)| {
        let own = weight(monomial) * exponent;
        let weigh = |(term, weight): (&(Monomial, _), &BigInt)| {
            (term.0.clone(), mul_numbers(&term.1, &(weight - &own).into()))
        };
        let weighed = power.terms().iter().zip(&weights).map(weigh);
        Polynomial::from_terms(weighed.collect()).scaled(monomial, value)
    };

    budget.spend(power.weight())?;
    let mut remainder = Remainder::new(contribution(&first));
    let mut terms = vec![first];
    while let Some((monomial, value)) = remainder.leading() {
        let monomial = monomial.over(&leading.0).filter(|monomial| *monomial >= last.0)?;
        let slope = Some(weight(&monomial) * exponent - &weights[0]).filter(|s| !s.is_zero())?;
        // By Gauss's lemma the root has integer coefficients.
        let value = Some(value / (&leading.1 * slope)).filter(|value| value.denom().is_one())?;
        let term = (monomial, value);
        remainder.add(contribution(&term), budget)?;
        terms.push(term);
    }
    Some(split_content(&Polynomial::from_terms(terms)).primitive)
}

fn weight(monomial: &Monomial) -> BigInt {
    let of = |variable: VarId| Rng::new(variable.index() as u64).next_u64() >> 36;
    let parts = monomial.powers().iter().map(|&(base, exponent)| of(base) * u64::from(exponent));
    parts.map(u128::from).sum::<u128>().into()
}
