//! The forms of a polynomial as a sum: multiplied out, nested in one variable, or a product and a rest.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use num_traits::{One, Signed};

use super::forms::Forms;
use super::reading::at_most;
use crate::expr::{NodeId, VarId};
use crate::poly::{Content, Fraction, Polynomial, leading_power, small_remainders, split_content};

/// How many variables are differentiated by, and how many of the remainders found are followed up.
const VARIABLES: usize = 4;
const REMAINDERS: usize = 2;

impl Forms<'_> {
    pub(super) fn as_sum(&mut self, whole: &Polynomial, levels: u8) -> NodeId {
        _ = self.budget.spend(8 * whole.weight());
        let mut form = self.term_by_term(whole);
        if whole.len() < 2 || self.budget.left() == 0 {
            return form;
        }
        let Content { number, monomial, primitive } = split_content(whole);
        if !number.abs().is_one() || !monomial.is_one() {
            let mut factors = self.writer.monomial(&monomial);
            factors.push(self.as_sum(&primitive, levels));
            let product = self.writer.scaled(&number, factors);
            form = self.cheaper(form, product);
        }
        let variables = commonest_variables(whole);
        let Some(&main) = variables.first() else { return form };
        let below = levels.checked_sub(1);
        let nested = self.nested(whole, main, below);
        form = self.cheaper(form, nested);
        let Some(below) = below else { return form };
        for rest in self.remainders(whole, &variables) {
            let product = Fraction::from(whole.clone().minus(rest.clone()));
            let sum = self.sum_of(&[product, rest.into()], below);
            form = self.cheaper(form, sum);
        }
        form
    }

    /// With a positive term first, if there is one.
    fn term_by_term(&mut self, whole: &Polynomial) -> NodeId {
        let Some((monomial, number)) = whole.terms().iter().find(|term| term.1.is_positive())
        else {
            return self.writer.polynomial(whole);
        };
        let first = Polynomial::term(monomial.clone(), number.clone());
        let start = self.writer.polynomial(&first);
        self.writer.continued(Some(start), &whole.clone().minus(first))
    }

    /// Parts of `whole` without which it is a product or a power.
    fn remainders(&mut self, whole: &Polynomial, variables: &[VarId]) -> Vec<Polynomial> {
        let found = at_most(self.budget.left() / 3, self.budget, |budget| {
            let mut rests = Vec::from_iter(leading_power(whole, budget).map(|power| power.rest));
            rests.retain(|rest| !rest.is_zero());
            rests.extend(small_remainders(whole, variables, budget).into_iter().take(REMAINDERS));
            rests.dedup();
            Ok(rests)
        });
        found.unwrap_or_default()
    }

    /// Horner's rule in one variable, with the coefficients multiplied out if no levels are left.
    fn nested(&mut self, whole: &Polynomial, main: VarId, levels: Option<u8>) -> NodeId {
        let (variable, coefficients) =
            (self.writer.atoms[main.index()], whole.coefficients_in(main));
        let mut nest = None;
        for (at, (power, coefficient)) in coefficients.iter().enumerate() {
            let step = power - coefficients.get(at + 1).map_or(0, |next| next.0);
            let step = (step > 0).then(|| self.writer.power(variable, step.into()));
            nest = Some(match (nest, coefficient.terms()) {
                (None, [(monomial, number)]) => {
                    let mut factors = self.writer.monomial(monomial);
                    factors.extend(step);
                    self.writer.scaled(number, factors)
                }
                _ => {
                    let sum = match levels {
                        Some(levels) => self.plus(nest, &coefficient.clone().into(), levels),
                        None => self.writer.continued(nest, coefficient),
                    };
                    self.writer.builder.product(step.into_iter().chain([sum]))
                }
            });
        }
        nest.unwrap_or(variable)
    }
}

/// The first few of the variables that are in several terms, by how many.
fn commonest_variables(whole: &Polynomial) -> Vec<VarId> {
    let mut counts: BTreeMap<VarId, usize> = BTreeMap::new();
    whole.powers().for_each(|power| *counts.entry(power.0).or_default() += 1);
    let mut variables: Vec<VarId> = counts.keys().copied().filter(|it| counts[it] > 1).collect();
    variables.sort_by_key(|variable| Reverse(counts[variable]));
    variables.truncate(VARIABLES);
    variables
}
