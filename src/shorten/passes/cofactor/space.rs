//! Factoring a prime polynomial, stated as a problem for the search.
//!
//! The estimate of a polynomial is the cost of Horner's rule, and the lower bound is that each variable
//! is written once. A move parts the terms in two, by a variable or by a kernel: a sum that divides
//! many of them. It takes a few passes over the polynomial, and its parts are factored as far as that
//! loses nothing.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::horner;
use super::recipe::{SplitStep, has_constant, push_factored};
use crate::expr::VarId;
use crate::graph::Measure;
use crate::poly::{
    Monomial, Polynomial, disjoint_factors, divide_exactly, mul_numbers, split_content,
};
use crate::search::recipe::cost_and_primes;
use crate::search::{FIRST_BREADTH, Space};
use crate::work::Budget;

/// How many factors of each cofactor are tried as kernels.
const KERNELS_PER_VARIABLE: u8 = 2;
/// The work of a split's allocations.
const SPLIT_WORK: u64 = 100;

#[derive(Clone, Copy, Debug)]
pub(super) enum Split {
    /// The terms with this variable, and the rest.
    Cofactor(VarId),
    /// The multiples of one factor of the variable's leading coefficient, the longest first, and the rest.
    Kernel(VarId, u8),
    /// The constant term, and the rest.
    Constant,
}

/// What one split may spend. It depends on the polynomial alone, so that a split made again comes out the same.
pub(super) fn allowance(polynomial: &Polynomial) -> Budget {
    Budget::new(10_000 + 200 * polynomial.weight())
}

impl Split {
    pub(super) fn recipe(
        self,
        polynomial: &Polynomial,
        budget: &mut Budget,
    ) -> Option<Vec<SplitStep>> {
        budget.spend(3 * polynomial.weight())?;
        let partition = |is_taken: &dyn Fn(&Monomial) -> bool| {
            let (taken, rest) =
                polynomial.terms().iter().cloned().partition(|term| is_taken(&term.0));
            (Polynomial::from_terms(taken), Polynomial::from_terms(rest))
        };
        let (factors, rest) = match self {
            Self::Constant => {
                let (taken, rest) = partition(&|monomial| !monomial.is_one());
                (vec![taken], rest)
            }
            Self::Cofactor(variable) => {
                let (taken, rest) = partition(&|monomial| monomial.exponent(variable) > 0);
                (vec![taken], rest)
            }
            Self::Kernel(variable, rank) => {
                let degree =
                    polynomial.terms().iter().map(|term| term.0.exponent(variable)).max()?;
                let leading = partition(&|monomial| monomial.exponent(variable) == degree).0;
                let mut kernels = disjoint_factors(split_content(&leading).primitive, budget);
                kernels.sort_by_key(|kernel| std::cmp::Reverse(kernel.len()));
                let kernel =
                    kernels.into_iter().nth(rank.into()).filter(|kernel| kernel.len() > 1)?;
                // Factors that share a variable leave a square of it.
                let has_square = polynomial.powers().any(|power| power.1 > 1);
                let exact =
                    has_square.then(|| divide_exactly(polynomial, &kernel, budget)).flatten();
                let quotient = exact.unwrap_or_else(|| weak_quotient(polynomial, &kernel));
                let rest = polynomial.clone().minus(quotient.times(&kernel, budget)?);
                // With no more than the leading terms in it, this adds nothing to the cofactor's split.
                let is_new = quotient.terms().iter().any(|term| term.0.exponent(variable) < degree);
                is_new.then_some((vec![quotient, kernel], rest))?
            }
        };
        if rest.is_zero() && factors.len() == 1 {
            return None;
        }
        let mut recipe = Vec::new();
        for (position, factor) in factors.into_iter().enumerate() {
            push_factored(factor, &mut recipe, budget);
            recipe.extend((position > 0).then_some(SplitStep::Product));
        }
        if !rest.is_zero() {
            push_factored(rest, &mut recipe, budget);
            recipe.push(SplitStep::Sum);
        }
        let is_smaller = |step: &SplitStep| !matches!(step, SplitStep::Prime(part) if part.len() >= polynomial.len());
        recipe.iter().all(is_smaller).then_some(recipe)
    }
}

/// The terms q, free of the kernel's variables, such that `polynomial` has every term of `q·kernel`.
/// A constant term need not be there, as it costs no variable to take it away again.
fn weak_quotient(polynomial: &Polynomial, kernel: &Polynomial) -> Polynomial {
    let variables = kernel.variables();
    let in_kernel = |variable: VarId| variables.binary_search(&variable).is_ok();
    let coefficient: FxHashMap<&Monomial, &BigRational> =
        kernel.terms().iter().map(|term| (&term.0, &term.1)).collect();
    // For each candidate q: its coefficient, which the kernel's first term fixes, and the terms found.
    let mut candidates: BTreeMap<Monomial, (BigRational, usize)> = BTreeMap::new();
    for (monomial, number) in polynomial.terms().iter().filter(|term| !term.0.is_one()) {
        if let Some(&in_kernel_times) = coefficient.get(&monomial.restricted(in_kernel)) {
            let first = || {
                (
                    if in_kernel_times.is_one() {
                        number.clone()
                    } else {
                        number / in_kernel_times
                    },
                    0,
                )
            };
            let (ratio, found) = candidates
                .entry(monomial.restricted(|variable| !in_kernel(variable)))
                .or_insert_with(first);
            *found += usize::from(mul_numbers(ratio, in_kernel_times) == *number);
        }
    }
    let has_constant = coefficient.contains_key(&Monomial::default());
    let complete = candidates
        .into_iter()
        .filter(|(q, (_, found))| found + usize::from(has_constant && q.is_one()) == kernel.len());
    Polynomial::from_terms(
        complete.map(|(q, (ratio, _))| (q, ratio)).filter(|term| !term.1.is_zero()).collect(),
    )
}

pub(super) struct Cofactors {
    pub(super) measure: Measure,
}

impl Space for Cofactors {
    type Problem = Polynomial;
    type Move = Split;
    /// Horner's scheme is quick to find again.
    type Fallback = ();

    fn fingerprint(polynomial: &Polynomial) -> u64 {
        FxBuildHasher.hash_one(polynomial)
    }

    fn lower_bound(&self, polynomial: &Polynomial) -> f64 {
        self.measure.term * polynomial.variables().len() as f64 + self.measure.plus
    }

    fn fallback(&self, polynomial: &Polynomial, work: &mut u64) -> (f64, ()) {
        let (cost, powers_visited) = horner::cost(polynomial, self.measure);
        *work += powers_visited * 2 / 5 + polynomial.weight();
        (cost, ())
    }

    fn moves(&self, polynomial: &Polynomial, (): &()) -> (Vec<Split>, usize) {
        let mut counts: BTreeMap<VarId, usize> = BTreeMap::new();
        polynomial.powers().for_each(|power| *counts.entry(power.0).or_default() += 1);
        let mut variables: Vec<VarId> = counts.keys().copied().collect();
        variables.sort_by_key(|variable| std::cmp::Reverse(counts[variable]));
        let splits = |variable| {
            [Split::Cofactor(variable)]
                .into_iter()
                .chain((0..KERNELS_PER_VARIABLE).map(move |rank| Split::Kernel(variable, rank)))
        };
        let constant = has_constant(polynomial).then_some(Split::Constant);
        (
            constant.into_iter().chain(variables.into_iter().flat_map(splits)).collect(),
            FIRST_BREADTH,
        )
    }

    fn split(
        &self,
        polynomial: &Polynomial,
        (): &(),
        how: Split,
        work: &mut u64,
    ) -> Option<(f64, Vec<Polynomial>)> {
        let mut budget = allowance(polynomial);
        let allowed = budget.left();
        let recipe = how.recipe(polynomial, &mut budget);
        *work += SPLIT_WORK + allowed - budget.left();
        Some(cost_and_primes(recipe?, self.measure))
    }
}
