//! A change of variables after which a polynomial has a single leading term.
//!
//! Give each variable an integer weight, such that one term is heavier than all others. Weights add in
//! products, so every divisor has a single heaviest term too, and that divides the polynomial's. If
//! one variable, the pivot, weighs ±1, then its exponent can be exchanged for the term's weight and
//! recovered later, so divisors correspond one to one, up to monomials. The weight serves as the power
//! of a main variable. This does away with contents and with the guessing of leading coefficients.
//! Small weights keep the degree low, and a greedy walk finds them.

use std::collections::BTreeMap;

use dashu_int::IBig;

use crate::expr::VarId;
use crate::poly::integer::{from_num, ratio};
use crate::poly::work::Meter;
use crate::poly::{Failure, Monomial, Polynomial, split_content};
use crate::random::Rng;
use crate::work::Budget;

/// How many variables are tried at each step of the walk.
const CANDIDATES: usize = 8;

/// `coefficient * monomial * main^degree`.
#[derive(Clone)]
pub(super) struct GradedTerm {
    pub(super) degree: usize,
    pub(super) monomial: Monomial,
    pub(super) coefficient: IBig,
}

/// A polynomial in the main variable and all others but the pivot.
#[derive(Clone)]
pub(super) struct Graded {
    pub(super) terms: Vec<GradedTerm>,
    /// The highest degree of a term.
    pub(super) degree: usize,
}

impl Graded {
    pub(super) fn new(terms: Vec<GradedTerm>) -> Self {
        Self { degree: terms.iter().map(|term| term.degree).max().unwrap_or(0), terms }
    }

    pub(super) fn leading_terms(&self) -> impl Iterator<Item = &GradedTerm> {
        self.terms.iter().filter(|term| term.degree == self.degree)
    }

    /// The leading coefficient in the main variable.
    pub(super) fn leading(&self) -> Self {
        let constant = |term: &GradedTerm| GradedTerm { degree: 0, ..term.clone() };
        Self::new(self.leading_terms().map(constant).collect())
    }
}

pub(super) struct Coordinates {
    pub(super) pivot: VarId,
    weights: BTreeMap<VarId, i64>,
}

impl Coordinates {
    /// For a primitive polynomial of several terms.
    pub(super) fn new(primitive: &Polynomial, budget: &mut Budget) -> Result<Self, Failure> {
        budget.terms(2 * primitive.weight())?;
        let (pivot, sign) = best_pivot(primitive);
        let mut coordinates = Self { pivot, weights: BTreeMap::from([(pivot, sign)]) };
        let monomials = || primitive.terms().iter().map(|term| &term.0);
        let mut weights: Vec<i64> = monomials().map(|it| coordinates.weight(it)).collect();
        let mut rng = Rng::new(0);
        loop {
            let heaviest = weights.iter().max().copied().unwrap_or(0);
            let tied = monomials().zip(&weights).filter(|term| *term.1 == heaviest);
            let mut candidates = differing_variables(&tied.map(|it| it.0).collect::<Vec<_>>());
            // Terms of one weight cannot differ in the pivot alone.
            candidates.retain(|&variable| variable != pivot);
            rng.shuffle(&mut candidates);
            candidates.truncate(CANDIDATES);
            budget.terms((candidates.len() * primitive.len()) as u64)?;
            // A weight only moves away from zero, so the walk never returns.
            let moves = candidates.into_iter().flat_map(|it| [(it, 1), (it, -1)]).filter(|it| {
                coordinates.weights.get(&it.0).is_none_or(|weight| weight.signum() == it.1)
            });
            let moved = moves.map(|(variable, step)| {
                let add = |(term, weight): (&Monomial, &i64)| {
                    weight + step * i64::from(term.exponent(variable))
                };
                (variable, step, monomials().zip(&weights).map(add).collect::<Vec<_>>())
            });
            let Some((variable, step, next)) = moved.min_by_key(|it| ties_and_spread(&it.2)) else {
                return Ok(coordinates);
            };
            *coordinates.weights.entry(variable).or_default() += step;
            weights = next;
        }
    }

    fn weight(&self, monomial: &Monomial) -> i64 {
        let of = |&(variable, exponent): &(VarId, u32)| {
            self.weights.get(&variable).map(|weight| weight * i64::from(exponent))
        };
        monomial.powers().iter().filter_map(of).sum()
    }

    /// A polynomial with integer coefficients, in the new variables. Its least degree is 0.
    pub(super) fn graded(
        &self,
        whole: &Polynomial,
        budget: &mut Budget,
    ) -> Result<Graded, Failure> {
        budget.terms(2 * whole.weight())?;
        let weights: Vec<i64> = whole.terms().iter().map(|term| self.weight(&term.0)).collect();
        let lightest = weights.iter().min().copied().unwrap_or(0);
        let terms =
            whole.terms().iter().zip(weights).map(|((monomial, value), weight)| GradedTerm {
                degree: usize::try_from(weight - lightest).unwrap_or(usize::MAX),
                monomial: monomial.restricted(|variable| variable != self.pivot),
                coefficient: from_num(value.numer()),
            });
        let graded = Graded::new(terms.collect());
        budget.table(graded.degree)?;
        Ok(graded)
    }

    /// The primitive part of a polynomial, in the old variables.
    pub(super) fn restored(&self, graded: &Graded) -> Result<Polynomial, Failure> {
        let sign = self.weights[&self.pivot];
        let exponent =
            |term: &GradedTerm| sign * (term.degree as i64 - self.weight(&term.monomial));
        let least = graded.terms.iter().map(exponent).min().unwrap_or(0);
        let restore = |term: &GradedTerm| {
            let power =
                u32::try_from(exponent(term) - least).map_err(|_| Failure::DegreeTooHigh)?;
            let monomial = term.monomial.times(&Monomial::power(self.pivot, power));
            Ok((monomial, ratio(&term.coefficient, &IBig::ONE)))
        };
        let terms = graded.terms.iter().map(restore).collect::<Result<_, _>>()?;
        Ok(split_content(&Polynomial::from_terms(terms)).primitive)
    }
}

/// The variable and the sign of its weight that give a single leading term at the least degree, or
/// failing that the fewest leading terms.
fn best_pivot(primitive: &Polynomial) -> (VarId, i64) {
    // For each variable: its degree, the terms of that degree, and the terms without it.
    let mut counts: BTreeMap<VarId, (u32, usize, usize)> = BTreeMap::new();
    for (variable, exponent) in primitive.powers() {
        let (degree, highest, without) = counts.entry(variable).or_insert((0, 0, primitive.len()));
        if exponent > *degree {
            (*degree, *highest) = (exponent, 0);
        }
        *highest += usize::from(exponent == *degree);
        *without -= 1;
    }
    let choices = counts.into_iter().flat_map(|(variable, (degree, highest, without))| {
        [(highest, 1), (without, -1)].map(|(ties, sign)| {
            // Each halving of the ties is likely to take one more variable of like degree.
            (u64::from(degree) * u64::from(1 + (2 * ties - 1).ilog2()), ties, variable, sign)
        })
    });
    let best = choices.min_by_key(|choice| (choice.0, choice.1));
    best.map_or((VarId::new(0), 1), |choice| (choice.2, choice.3))
}

/// The variables whose exponent is not the same in all.
fn differing_variables(monomials: &[&Monomial]) -> Vec<VarId> {
    let differences = monomials.windows(2).flat_map(|pair| {
        let powers = pair[0].powers().iter().chain(pair[1].powers()).map(|power| power.0);
        powers.filter(|&variable| pair[0].exponent(variable) != pair[1].exponent(variable))
    });
    let mut variables: Vec<VarId> = differences.collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// How many weights are the greatest, and how far that is from the least.
fn ties_and_spread(weights: &[i64]) -> (usize, i64) {
    let [least, most] = [weights.iter().min(), weights.iter().max()].map(|it| *it.unwrap_or(&0));
    (weights.iter().filter(|&&weight| weight == most).count(), most - least)
}
