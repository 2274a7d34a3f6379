//! A polynomial as sums, products and powers of primes, which share no variable with each other.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

use crate::expr::VarId;
use crate::graph::{Measure, find_leader, unite};
use crate::poly::{Content, Monomial, Polynomial, disjoint_factors, perfect_power, split_content};
use crate::search::recipe::{Instruction, Leaf, joined};
use crate::work::Budget;

/// One instruction of a recipe for a polynomial.
pub(super) type SplitStep = Instruction<(Monomial, BigRational), Polynomial>;

impl Leaf for (Monomial, BigRational) {
    fn cost(&self, measure: Measure) -> f64 {
        measure.term * self.0.powers().len() as f64
    }
}

/// Appends steps that push `polynomial`. What the budget does not reach is left as a prime.
pub(super) fn push_factored(
    polynomial: Polynomial,
    recipe: &mut Vec<SplitStep>,
    budget: &mut Budget,
) {
    let mut pending = vec![SplitStep::Prime(polynomial)];
    while let Some(step) = pending.pop() {
        match step {
            SplitStep::Prime(polynomial) if polynomial.len() <= 1 => {
                recipe.push(SplitStep::Leaf(polynomial.into_terms().pop().unwrap_or_default()));
            }
            SplitStep::Prime(polynomial) if budget.spend(3 * polynomial.weight()).is_some() => {
                match take_apart(&polynomial, budget) {
                    Some(steps) => pending.extend(steps.into_iter().rev()),
                    None => recipe.push(SplitStep::Prime(polynomial)),
                }
            }
            other => recipe.push(other),
        }
    }
}

/// One level of structure, if there is any.
fn take_apart(polynomial: &Polynomial, budget: &mut Budget) -> Option<Vec<SplitStep>> {
    // Unconnected terms are quick to find, and only with a constant can they be a product: x*y + x + y + 1.
    let summands = disjoint_summands(polynomial);
    if summands.len() > 1 && !has_constant(polynomial) {
        return joined_if_several(summands, SplitStep::Sum);
    }
    let common = polynomial.terms().iter().map(|term| term.0.clone()).reduce(|a, b| a.gcd(&b))?;
    if !common.is_one() {
        let lowered = |(monomial, number): &(Monomial, BigRational)| {
            Some((monomial.over(&common)?, number.clone()))
        };
        let rest = Polynomial::from_terms(polynomial.terms().iter().filter_map(lowered).collect());
        return Some(vec![
            SplitStep::Leaf((common, BigRational::one())),
            SplitStep::Prime(rest),
            SplitStep::Product,
        ]);
    }
    let product = has_related_denominators(polynomial).then(|| as_product(polynomial, budget));
    product.flatten().or_else(|| joined_if_several(summands, SplitStep::Sum))
}

/// A power, or factors that share no variable, or a number that is worth taking out. No variable is in every term.
fn as_product(polynomial: &Polynomial, budget: &mut Budget) -> Option<Vec<SplitStep>> {
    let Content { number, primitive, .. } = split_content(polynomial);
    let times_number = |steps: Vec<SplitStep>| {
        [
            vec![SplitStep::Leaf((Monomial::default(), number.clone()))],
            steps,
            vec![SplitStep::Product],
        ]
        .concat()
    };
    if !number.is_one() && is_worth_taking_out(&number, &primitive) {
        return Some(times_number(vec![SplitStep::Prime(primitive)]));
    } else if let Some((base, exponent)) = perfect_power(&primitive, budget) {
        return Some(times_number(vec![SplitStep::Prime(base), SplitStep::Power(exponent)]));
    }
    let mut factors = disjoint_factors(primitive, budget);
    let Some(host) = factors.iter_mut().find(|factor| !is_worth_taking_out(&number, factor)) else {
        return joined_if_several(factors, SplitStep::Product).map(times_number);
    };
    *host = host.scaled(&Monomial::default(), &number);
    joined_if_several(factors, SplitStep::Product)
}

/// Whether `number·(primitive)` takes no more multiplications than with the number in every
/// coefficient, and on a tie no more digits. So `2*(x + 2*y)` is written, and `0.01*(50*x + 981*y)` is not.
fn is_worth_taking_out(number: &BigRational, primitive: &Polynomial) -> bool {
    let price = |factor: &BigRational, is_multiplied: bool| match factor.abs().is_one() {
        true => (0, 0),
        false => (u64::from(is_multiplied), factor.numer().bits() + factor.denom().bits()),
    };
    let total = |polynomial: &Polynomial, first: (u64, u64)| {
        let prices = polynomial.terms().iter().map(|term| price(&term.1, !term.0.is_one()));
        prices.fold(first, |total, price| (total.0 + price.0, total.1 + price.1))
    };
    number.abs().is_one()
        || total(primitive, price(number, true))
            <= total(&primitive.scaled(&Monomial::default(), number), (0, 0))
}

/// Whether the common denominator is about as long as the longest one, as it is in any product or
/// power. In a series such as Σ xᵏ/k it has hundreds of digits, and is slow to find.
fn has_related_denominators(polynomial: &Polynomial) -> bool {
    let denominators = || polynomial.terms().iter().map(|term| term.1.denom());
    let most_bits = 64 + 2 * denominators().map(BigInt::bits).max().unwrap_or(0);
    let widen = |common: BigInt, next| Some(common.lcm(next)).filter(|it| it.bits() <= most_bits);
    denominators()
        .filter(|denominator| !denominator.is_one())
        .try_fold(BigInt::one(), widen)
        .is_some()
}

pub(super) fn has_constant(polynomial: &Polynomial) -> bool {
    polynomial.terms().last().is_some_and(|term| term.0.is_one())
}

fn joined_if_several(parts: Vec<Polynomial>, join: SplitStep) -> Option<Vec<SplitStep>> {
    (parts.len() > 1).then(|| joined(parts, join).collect())
}

/// The groups of terms that shared variables connect, if there are several. A constant stays with a
/// single group, which it may complete to a product.
fn disjoint_summands(polynomial: &Polynomial) -> Vec<Polynomial> {
    let mut leader: Vec<usize> = (0..polynomial.len()).collect();
    let mut first_term_with: FxHashMap<VarId, usize> = FxHashMap::default();
    let mut groups = polynomial.len();
    for (index, (monomial, _)) in polynomial.terms().iter().enumerate() {
        for &(variable, _) in monomial.powers() {
            let first = *first_term_with.entry(variable).or_insert(index);
            groups -= usize::from(unite(&mut leader, index, first));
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
