//! Short polynomials that equal a given one wherever some relations hold.
//!
//! A normal form is unique, and so finds whatever is constant, but it need not be short: modulo
//! `s² + c² = 1` it turns one of `s¹⁰` and `c¹⁰` into six terms. So it is only one start of a descent.
//! Each step of that adds a multiple of a relation, either to cancel one term or to bring a variable
//! as low as the relation can.

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::arithmetic::product;
use super::euclidean::Ring;
use super::work::Meter;
use super::{Failure, Fraction, Monomial, Polynomial, mul_numbers};
use crate::expr::VarId;
use crate::work::Budget;

/// Polynomials that are taken to be zero.
pub(crate) struct SideRelations {
    pub(crate) given: Vec<Polynomial>,
    /// The same in triangular form: each with its main variable, which no earlier one has.
    pub(crate) solved: Vec<(Polynomial, VarId)>,
}

impl SideRelations {
    /// Distinct polynomials that are congruent to `start`, the shortest first. There is at least one.
    pub(crate) fn short_equivalents(
        &self,
        start: &Polynomial,
        budget: &mut Budget,
    ) -> Vec<Polynomial> {
        let mut found = vec![start.clone()];
        // What was found before the budget ended is as good as ever.
        _ = self.explore(start, &mut found, budget);
        found.sort_by_cached_key(total_length);
        found
    }

    /// A polynomial whose product with `below` is congruent to `above`, as `a - I*b` is for
    /// `a^2 + b^2` over `a + I*b`. The divisor is rationalised, and then has to cancel.
    pub(crate) fn quotient(
        &self,
        above: &Polynomial,
        below: &Polynomial,
        budget: &mut Budget,
    ) -> Result<Option<Polynomial>, Failure> {
        let mut parts = [above.clone(), below.clone()];
        for (relation, main) in self.solved.iter().rev() {
            let mut ring = Ring { main: *main, budget };
            let (modulus, divisor) = (ring.split(relation)?, ring.split(&parts[1])?);
            let (dividend, inverse) = (ring.split(&parts[0])?, ring.inverse(&divisor, &modulus)?);
            let quotient = ring.product_modulo(&dividend, &inverse, &modulus)?;
            let quotient = ring.over(&quotient, Polynomial::one())?.unwrap_or_default();
            parts = [quotient.numerator(), quotient.denominator()].map(Polynomial::clone);
        }
        let [dividend, divisor] = parts.map(Fraction::from);
        let Some(quotient) = dividend.over(&divisor, budget)?.and_then(Fraction::into_polynomial)
        else {
            return Ok(None);
        };
        // A divisor of zero has no inverse, and what came in its place must not be trusted.
        let gap = product(&quotient, below, budget)?.minus(above.clone());
        Ok(self.normal_form(&gap, budget)?.is_zero().then_some(quotient))
    }

    fn normal_form(&self, start: &Polynomial, budget: &mut Budget) -> Result<Polynomial, Failure> {
        let mut relations = self.solved.iter().rev();
        relations.try_fold(start.clone(), |rest, (relation, main)| {
            rest.remainder(relation, *main, budget)
        })
    }

    fn explore(
        &self,
        start: &Polynomial,
        found: &mut Vec<Polynomial>,
        budget: &mut Budget,
    ) -> Result<(), Failure> {
        // The normal form may be huge, and is not to use up the work of the descent.
        let mut half = budget.portion(budget.left() / 2);
        let normal = self.normal_form(start, &mut half);
        budget.spend(budget.left() / 2 - half.left()).ok_or(Failure::OutOfWork)?;
        if let Some(constant) = normal.as_ref().ok().and_then(Polynomial::as_constant) {
            *found = vec![Polynomial::constant(constant)];
            return Ok(());
        }
        for mut current in normal.into_iter().chain([start.clone()]) {
            loop {
                let mut neighbours = self.neighbours(&current, budget);
                neighbours.sort_by_cached_key(total_length);
                let next =
                    neighbours.first().filter(|it| total_length(it) < total_length(&current));
                let next = next.cloned();
                // Where the descent ends, a longer neighbour may still factor better.
                neighbours.truncate(if next.is_some() { 0 } else { 2 });
                for polynomial in [current].into_iter().chain(neighbours) {
                    if !found.contains(&polynomial) {
                        found.push(polynomial);
                    }
                }
                let Some(next) = next else { break };
                current = next;
            }
        }
        Ok(())
    }

    fn neighbours(&self, current: &Polynomial, budget: &mut Budget) -> Vec<Polynomial> {
        let mut neighbours = Vec::new();
        let derived = self.solved.iter().map(|it| &it.0).filter(|it| !self.given.contains(it));
        for relation in self.given.iter().chain(derived) {
            neighbours.extend(best_cancellation(current, relation, budget).ok().flatten());
            for main in relation.variables() {
                neighbours.extend(current.remainder(relation, main, budget));
            }
        }
        neighbours.retain(|neighbour| neighbour != current);
        neighbours
    }
}

/// What a term is worth: each variable counts twice, and the sign before it once.
fn length(monomial: &Monomial) -> i64 {
    2 * monomial.powers().len() as i64 + 1
}

fn total_length(polynomial: &Polynomial) -> i64 {
    polynomial.terms().iter().map(|term| length(&term.0)).sum()
}

/// The shortest result of cancelling one term by a multiple of the relation.
fn best_cancellation(
    current: &Polynomial,
    relation: &Polynomial,
    budget: &mut Budget,
) -> Result<Option<Polynomial>, Failure> {
    budget.terms(current.weight().saturating_mul(relation.len() as u64))?;
    let numbers: FxHashMap<&Monomial, &BigRational> =
        current.terms().iter().map(|it| (&it.0, &it.1)).collect();
    let mut best: Option<(i64, Polynomial)> = None;
    for (monomial, number) in current.terms() {
        for (own, own_number) in relation.terms() {
            let Some(multiple) = monomial.over(own) else { continue };
            let multiple = relation.scaled(&multiple, &mul_numbers(number, &own_number.recip()));
            budget.terms(2 * multiple.weight())?;
            let growth = |(monomial, number): &(Monomial, BigRational)| match numbers.get(monomial)
            {
                Some(&known) => -length(monomial) * i64::from(known == number),
                None => length(monomial),
            };
            let growth = multiple.terms().iter().map(growth).sum();
            let fits = multiple.terms().iter().all(|term| term.0.is_in_range());
            if fits && best.as_ref().is_none_or(|best| growth < best.0) {
                best = Some((growth, multiple));
            }
        }
    }
    Ok(best.map(|(_, multiple)| current.clone().minus(multiple)))
}
