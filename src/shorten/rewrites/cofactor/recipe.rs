//! A polynomial as sums, products and powers of primes, which share no variable with each other.

use num_rational::BigRational;
use num_traits::One;
use rustc_hash::FxHashMap;

use crate::expr::{Budget, VarId};
use crate::graph::{Measure, find_leader};
use crate::poly::{Content, Monomial, Polynomial, disjoint_factors, perfect_power, split_content};

/// One instruction of a stack machine.
#[derive(Clone, Debug)]
pub(super) enum Step {
    Term(Monomial, BigRational),
    /// A polynomial that has to be split to get any shorter.
    Prime(Polynomial),
    Power(u32),
    Product,
    Sum,
}

/// The cost of everything but the primes.
pub(super) fn own_cost(recipe: &[Step], measure: Measure) -> f64 {
    let cost = |step: &Step| match step {
        Step::Term(monomial, _) => measure.term * monomial.powers().len() as f64,
        Step::Sum => measure.plus,
        Step::Prime(_) | Step::Power(_) | Step::Product => 0.0,
    };
    recipe.iter().map(cost).sum()
}

/// Appends steps that push `polynomial`. What the budget does not reach is left as a prime.
pub(super) fn push_factored(polynomial: Polynomial, recipe: &mut Vec<Step>, budget: &mut Budget) {
    let mut pending = vec![Step::Prime(polynomial)];
    while let Some(step) = pending.pop() {
        match step {
            Step::Prime(polynomial) if polynomial.len() <= 1 => {
                let (monomial, number) = polynomial.into_terms().pop().unwrap_or_default();
                recipe.push(Step::Term(monomial, number));
            }
            Step::Prime(polynomial) if budget.spend(3 * polynomial.weight()).is_some() => {
                match take_apart(&polynomial, budget) {
                    Some(steps) => pending.extend(steps.into_iter().rev()),
                    None => recipe.push(Step::Prime(polynomial)),
                }
            }
            other => recipe.push(other),
        }
    }
}

/// One level of structure, if there is any.
fn take_apart(polynomial: &Polynomial, budget: &mut Budget) -> Option<Vec<Step>> {
    // Unconnected terms are quick to find, and only with a constant can they be a product: x*y + x + y + 1.
    let summands = disjoint_summands(polynomial);
    if summands.len() > 1 && !has_constant(polynomial) {
        return joined(summands, &Step::Sum);
    }
    let Content { number, monomial, primitive } = split_content(polynomial);
    if !number.is_one() || !monomial.is_one() {
        return Some(vec![Step::Term(monomial, number), Step::Prime(primitive), Step::Product]);
    }
    if let Some((base, exponent)) = perfect_power(&primitive, budget) {
        return Some(vec![Step::Prime(base), Step::Power(exponent)]);
    }
    joined(disjoint_factors(primitive, budget), &Step::Product)
        .or_else(|| joined(summands, &Step::Sum))
}

pub(super) fn has_constant(polynomial: &Polynomial) -> bool {
    polynomial.terms().last().is_some_and(|term| term.0.is_one())
}

fn joined(parts: Vec<Polynomial>, join: &Step) -> Option<Vec<Step>> {
    let steps = |(position, part)| [Some(Step::Prime(part)), (position > 0).then(|| join.clone())];
    (parts.len() > 1).then(|| parts.into_iter().enumerate().flat_map(steps).flatten().collect())
}

/// The groups of terms that shared variables connect, if there are several. A constant stays with a
/// single group, which it may complete to a product.
fn disjoint_summands(polynomial: &Polynomial) -> Vec<Polynomial> {
    let mut leader: Vec<usize> = (0..polynomial.len()).collect();
    let mut first_term_with: FxHashMap<VarId, usize> = FxHashMap::default();
    let mut groups = polynomial.len();
    for (index, (monomial, _)) in polynomial.terms().iter().enumerate() {
        for &(variable, _) in monomial.powers() {
            let (a, b) = (
                find_leader(&mut leader, index),
                find_leader(&mut leader, *first_term_with.entry(variable).or_insert(index)),
            );
            leader[a.max(b)] = a.min(b);
            groups -= usize::from(a != b);
        }
    }
    if groups == 1 || (groups == 2 && has_constant(polynomial) && polynomial.len() > 2) {
        return Vec::new();
    }
    let mut terms = vec![Vec::new(); polynomial.len()];
    for (index, term) in polynomial.terms().iter().enumerate() {
        terms[find_leader(&mut leader, index)].push(term.clone());
    }
    terms.into_iter().filter(|terms| !terms.is_empty()).map(Polynomial::from_terms).collect()
}
