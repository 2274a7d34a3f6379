//! Factors that share no variable.
//!
//! Write θₓ for `x·∂/∂x`, which multiplies each term by its exponent of x. A polynomial f is
//! `g(X)·h(Y)` exactly when `θₓθᵧ log f = 0`, that is `f·θₓθᵧf = θₓf·θᵧf`, for all x in X and y in Y.
//! That is tested at a random point, for a random mix of all x in X at once.

use rustc_hash::FxHashMap;

use crate::expr::VarId;
use crate::poly::{Monomial, Polynomial, Residue, split_content};
use crate::work::Budget;

/// Primitive factors, no two with a variable in common, whose product is `primitive`.
///
/// The argument is a [`Content::primitive`](crate::poly::Content::primitive). It comes back alone if it has
/// no such factors, and less finely split if the budget ends.
pub(crate) fn disjoint_factors(primitive: Polynomial, budget: &mut Budget) -> Vec<Polynomial> {
    let (mut factors, mut rest) = (Vec::new(), primitive);
    while let Some((factor, cofactor)) = split_off_factor(&rest, budget) {
        factors.push(factor);
        rest = cofactor;
    }
    factors.push(rest);
    factors
}

fn split_off_factor(whole: &Polynomial, budget: &mut Budget) -> Option<(Polynomial, Polynomial)> {
    // The numbers of terms multiply, and each factor has at least two.
    let count = whole.len();
    (2..=count.isqrt()).find(|&divisor| count.is_multiple_of(divisor))?;

    let inside = entangled_with_first(whole, budget)?;
    let factor = part_in(whole, |variable| inside.contains_key(&variable));
    let cofactor = part_in(whole, |variable| !inside.contains_key(&variable));
    let splits = factor.len().min(cofactor.len()) > 1
        && factor.len() * cofactor.len() == count
        && factor.times(&cofactor, budget)? == *whole;
    splits.then_some((factor, cofactor))
}

/// The variables of the first variable's factor, each with its weight in the mix. `None` if that is all.
fn entangled_with_first(
    whole: &Polynomial,
    budget: &mut Budget,
) -> Option<FxHashMap<VarId, Residue>> {
    let weighted = |variable: VarId| (variable, Residue::random(!(variable.index() as u64)));
    let mut inside = FxHashMap::from_iter([weighted(whole.powers().next()?.0)]);
    let values: Vec<Residue> = whole.terms().iter().map(Residue::of_term).collect();
    loop {
        budget.spend(whole.weight())?;
        let (mut total, mut mixed) = (Residue::ZERO, Residue::ZERO);
        // For each y outside: θᵧf, and θᵧ of the mix.
        let mut outside: FxHashMap<VarId, (Residue, Residue)> = FxHashMap::default();
        for ((monomial, _), &value) in whole.terms().iter().zip(&values) {
            let powers = monomial.powers().iter().map(|&(base, e)| (base, Residue::new(e.into())));
            let weight = powers
                .clone()
                .filter_map(|(base, exponent)| Some(*inside.get(&base)? * exponent))
                .fold(Residue::ZERO, |sum, part| sum + part);
            total = total + value;
            mixed = mixed + weight * value;
            for (base, exponent) in powers.filter(|power| !inside.contains_key(&power.0)) {
                let (once, twice) = outside.entry(base).or_default();
                *once = *once + exponent * value;
                *twice = *twice + exponent * weight * value;
            }
        }
        let known = inside.len();
        let entangled = outside.iter().filter(|(_, (once, twice))| total * *twice != mixed * *once);
        inside.extend(entangled.map(|(&variable, _)| weighted(variable)));
        if inside.len() == known + outside.len() {
            return None;
        } else if inside.len() == known {
            return Some(inside);
        }
    }
}

/// The primitive part of the terms that agree with the leading one in all the other variables.
fn part_in(whole: &Polynomial, is_inside: impl Fn(VarId) -> bool) -> Polynomial {
    let outer = |monomial: &Monomial| monomial.restricted(|variable| !is_inside(variable));
    let leading = outer(&whole.terms()[0].0);
    let terms = whole.terms().iter().filter(|term| outer(&term.0) == leading).cloned();
    split_content(&Polynomial::from_terms(terms.collect())).primitive
}
