//! A partial factorisation that needs no polynomial gcd.
//!
//! A factor without the variable x divides each coefficient of the polynomial in x. The shortest of those
//! has at most half the terms, so factoring it gives a few divisors to try at little cost.

use std::collections::BTreeMap;

use super::{Polynomial, disjoint_factors, divide_exactly, perfect_power, split_content};
use crate::expr::{Budget, VarId};

/// How many variables are tried when factoring a coefficient. Trying all takes factorial time.
const VARIABLES_IN_COEFFICIENTS: usize = 3;

/// Primitive bases and exponents whose product is `primitive`, itself a
/// [`Content::primitive`](super::Content::primitive).
///
/// Factors that all have the same variables, as those of `x^2 - y^2` do, are not told apart.
pub(crate) fn factor(primitive: Polynomial, budget: &mut Budget) -> Vec<(Polynomial, u32)> {
    factor_by(primitive, usize::MAX, budget)
}

/// Recurses at most log₂ of the number of terms deep.
fn factor_by(
    primitive: Polynomial,
    variables: usize,
    budget: &mut Budget,
) -> Vec<(Polynomial, u32)> {
    let mut powers = Vec::new();
    let mut pending: Vec<_> =
        disjoint_factors(primitive, budget).into_iter().map(|part| (part, 1)).collect();
    while let Some((part, exponent)) = pending.pop() {
        if let Some((base, inner)) = perfect_power(&part, budget) {
            pending.push((base, exponent * inner));
        } else if let Some((divisor, mut quotient)) = find_divisor(&part, variables, budget) {
            let mut times = 1;
            while let Some(smaller) = divide_exactly(&quotient, &divisor, budget) {
                (quotient, times) = (smaller, times + 1);
            }
            powers.push((divisor, exponent * times));
            pending.push((quotient, exponent));
        } else if part.len() > 1 {
            powers.push((part, exponent));
        }
    }
    powers
}

/// A divisor that lacks some variable, and the quotient.
fn find_divisor(
    whole: &Polynomial,
    variables: usize,
    budget: &mut Budget,
) -> Option<(Polynomial, Polynomial)> {
    budget.spend(whole.weight())?;
    for (variable, exponent) in shortest_coefficients(whole).into_iter().take(variables) {
        budget.spend(whole.len() as u64)?;
        let terms = whole.terms().iter().filter(|term| term.0.exponent(variable) == exponent);
        let coefficient = Polynomial::from_terms(terms.cloned().collect());
        budget.spend(4 * coefficient.weight())?;
        let primitive = split_content(&coefficient).primitive;
        for (divisor, _) in factor_by(primitive, VARIABLES_IN_COEFFICIENTS, budget) {
            if let Some(quotient) = divide_exactly(whole, &divisor, budget) {
                return Some((divisor, quotient));
            }
        }
    }
    None
}

/// For each variable, the exponent with the fewest terms, shortest first. A single term has no divisor
/// to offer, so such variables are left out.
fn shortest_coefficients(whole: &Polynomial) -> Vec<(VarId, u32)> {
    let mut lengths: BTreeMap<(VarId, u32), usize> = BTreeMap::new();
    for power in whole.powers() {
        *lengths.entry(power).or_default() += 1;
        *lengths.entry((power.0, 0)).or_insert(whole.len()) -= 1;
    }
    let lengths: Vec<_> = lengths.into_iter().map(|(power, length)| (length, power)).collect();
    let by_variable = lengths.chunk_by(|left, right| left.1.0 == right.1.0);
    let mut shortest: Vec<_> =
        by_variable.filter_map(|lengths| lengths.iter().min()).filter(|it| it.0 > 1).collect();
    shortest.sort_unstable();
    shortest.into_iter().map(|&(_, power)| power).collect()
}
