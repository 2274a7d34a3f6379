//! Any expression as a list of polynomials, each in the variables and the polynomials before it.

use num_rational::BigRational;
use num_traits::One;
use rustc_hash::FxHashMap;

use crate::expr::{Budget, Expr, Node, NodeId, VarId};
use crate::poly::{
    Abbreviations, Content, LeadingPower, Monomial, Polynomial, divide_exactly, factor,
    leading_power, split_content,
};

/// What a new variable stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Definition {
    pub(super) polynomial: Polynomial,
    /// Whether it stands for the polynomial's reciprocal.
    pub(super) inverted: bool,
}

#[derive(PartialEq, Eq)]
pub(super) struct System {
    /// The number of the expression's own variables. Those of the definitions follow, in order.
    pub(super) inputs: usize,
    pub(super) definitions: Vec<Definition>,
    pub(super) result: Polynomial,
}

impl System {
    /// Multiplies out everything but quotients.
    pub(super) fn expanded(expr: &Expr, budget: Budget) -> Option<Self> {
        Self::new(expr, vec![false; expr.nodes().len()], budget)
    }

    /// Multiplies out no bracket and repeats no shared sum, so it stays about the size of `expr`.
    pub(super) fn bracketed(expr: &Expr, budget: Budget) -> Option<Self> {
        let mut kept: Vec<bool> = expr.use_counts().into_iter().map(|uses| uses > 1).collect();
        for node in expr.nodes() {
            if matches!(node, Node::Mul(..) | Node::Div(..) | Node::Pow(..)) {
                node.children().for_each(|child| kept[child.index()] = true);
            }
        }
        Self::new(expr, kept, budget)
    }

    fn new(expr: &Expr, kept: Vec<bool>, mut budget: Budget) -> Option<Self> {
        let mut builder = SystemBuilder {
            inputs: expr.names().len(),
            kept,
            definitions: Vec::new(),
            variables: FxHashMap::default(),
            budget: budget.clone(),
        };
        let result = Polynomial::expand_around(expr, &mut builder, &mut budget)?;
        let result = builder.factored(result);
        Some(Self { inputs: builder.inputs, definitions: builder.definitions, result })
    }

    pub(super) fn variable_count(&self) -> usize {
        self.inputs + self.definitions.len()
    }

    /// Each definition's polynomial, and then the result.
    pub(super) fn polynomials(&self) -> impl Iterator<Item = &Polynomial> {
        self.definitions.iter().map(|definition| &definition.polynomial).chain([&self.result])
    }
}

struct SystemBuilder {
    inputs: usize,
    /// The nodes that are not to be multiplied out.
    kept: Vec<bool>,
    definitions: Vec<Definition>,
    variables: FxHashMap<Definition, VarId>,
    /// For factoring.
    budget: Budget,
}

impl SystemBuilder {
    fn define(&mut self, polynomial: Polynomial, inverted: bool) -> VarId {
        let definition = Definition { polynomial, inverted };
        *self.variables.entry(definition).or_insert_with_key(|definition| {
            self.definitions.push(definition.clone());
            VarId::new(self.inputs + self.definitions.len() - 1)
        })
    }

    /// One term in new variables if the polynomial has factors.
    fn factored(&mut self, polynomial: Polynomial) -> Polynomial {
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
        let (monomial, number) = match divisor.as_constant() {
            Some(number) => (Monomial::default(), number.recip()),
            None => {
                let divisor = self.factored(divisor);
                (Monomial::power(self.define(divisor, true), 1), BigRational::one())
            }
        };
        Some(self.factored(dividend).scaled(&monomial, &number))
    }
}
