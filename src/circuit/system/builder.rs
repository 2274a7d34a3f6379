//! Naming the parts of a program as it is multiplied out: its factors, powers and reciprocals.

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::Definition;
use super::identities::Identities;
use crate::expr::{Expr, NodeId, VarId};
use crate::poly::{
    Abbreviations, Content, LeadingPower, Monomial, Polynomial, divide_exactly, factor,
    leading_power, split_content,
};
use crate::work::Budget;

pub(super) struct SystemBuilder {
    inputs: usize,
    /// The nodes that are not to be multiplied out.
    kept: Vec<bool>,
    identities: Identities,
    definitions: Vec<(VarId, Definition)>,
    variables: FxHashMap<Definition, VarId>,
    /// For factoring.
    budget: Budget,
}

impl SystemBuilder {
    pub(super) fn new(
        body: &Expr,
        kept: Vec<bool>,
        identities: Identities,
        budget: Budget,
    ) -> Self {
        let (definitions, variables) = Default::default();
        Self { inputs: body.names().len(), kept, identities, definitions, variables, budget }
    }

    pub(super) fn into_definitions(self) -> Vec<(VarId, Definition)> {
        self.definitions
    }

    fn define(&mut self, polynomial: Polynomial, inverted: bool) -> VarId {
        let definition = Definition { polynomial, inverted };
        *self.variables.entry(definition).or_insert_with_key(|definition| {
            let variable = VarId::new(self.inputs + self.definitions.len());
            self.definitions.push((variable, definition.clone()));
            variable
        })
    }

    /// One term in new variables if the polynomial has factors.
    pub(super) fn factored(&mut self, polynomial: Polynomial) -> Polynomial {
        let polynomial = self.identities.shortened(polynomial, &mut self.budget);
        if polynomial.len() < 3 {
            return polynomial;
        }
        let Content { number, mut monomial, primitive } = split_content(&polynomial);
        let powers = factor(primitive, &mut self.budget);
        // Where terms cancel, the factors can be longer than their product.
        let terms: usize = powers.iter().map(|power| power.0.len()).sum();
        if matches!(powers[..], [(_, 1)]) || terms > polynomial.len() {
            return self.with_powers(polynomial);
        }
        for (base, exponent) in powers {
            monomial = monomial.times(&Monomial::power(self.define(base, false), exponent));
        }
        Polynomial::from_terms(vec![(monomial, number)])
    }

    /// The polynomial with a new variable for the base of each power that is found in it.
    fn with_powers(&mut self, mut polynomial: Polynomial) -> Polynomial {
        let mut powers = Vec::new();
        while let Some(LeadingPower { number, base, exponent, rest }) =
            leading_power(&polynomial, &mut self.budget)
        {
            powers.push((Monomial::power(self.define(base, false), exponent), number));
            polynomial = rest;
        }
        polynomial.plus(Polynomial::from_terms(powers))
    }

    /// With a variable for each factor, so that `1/d` and `1/d^2` share a division. `None` for zero.
    fn reciprocal_term(&mut self, divisor: Polynomial) -> Option<(Monomial, BigRational)> {
        let divisor = self.abbreviate(divisor);
        let (monomial, number) = divisor.terms().first()?;
        let inverted = monomial.powers().iter().map(|&(base, exponent)| {
            Monomial::power(self.define(Polynomial::variable(base), true), exponent)
        });
        Some((inverted.fold(Monomial::default(), |all, power| all.times(&power)), number.recip()))
    }

    /// Divides both by the factors of the divisor that go into the dividend.
    fn cancel(&mut self, dividend: &mut Polynomial, divisor: &mut Polynomial) {
        let Content { monomial, primitive, .. } = split_content(divisor);
        let variables = monomial
            .powers()
            .iter()
            .map(|&(base, exponent)| (Polynomial::variable(base), exponent));
        for (base, exponent) in factor(primitive, &mut self.budget).into_iter().chain(variables) {
            for _ in 0..exponent {
                let mut divided = |whole| divide_exactly(whole, &base, &mut self.budget);
                let Some(above) = divided(dividend) else { break };
                let Some(below) = divided(divisor) else { break };
                (*dividend, *divisor) = (above, below);
            }
        }
    }
}

impl Abbreviations for SystemBuilder {
    fn covers(&self, node: NodeId) -> bool {
        self.kept[node.index()]
    }

    fn abbreviate(&mut self, part: Polynomial) -> Polynomial {
        match self.factored(part) {
            term if term.len() <= 1 => term,
            sum => Polynomial::variable(self.define(sum, false)),
        }
    }

    fn quotient(
        &mut self,
        mut dividend: Polynomial,
        mut divisor: Polynomial,
    ) -> Option<Polynomial> {
        self.cancel(&mut dividend, &mut divisor);
        let (monomial, number) = self.reciprocal_term(divisor)?;
        Some(self.factored(dividend).scaled(&monomial, &number))
    }
}
