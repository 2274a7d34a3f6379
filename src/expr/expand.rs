//! Multiplying an expression out.

use std::mem;

use num_rational::BigRational;
use num_traits::Zero;

use super::{Budget, Expr, Monomial, Node, NodeId, Polynomial};

/// Terms not yet sorted or collected, so that a long chain of sums takes one sort.
#[derive(Clone, Default)]
struct LooseSum {
    terms: Vec<(Monomial, BigRational)>,
    negated: bool,
}

impl From<Polynomial> for LooseSum {
    fn from(polynomial: Polynomial) -> Self {
        Self { terms: polynomial.into_terms(), negated: false }
    }
}

impl LooseSum {
    fn negated(self) -> Self {
        Self { negated: !self.negated, ..self }
    }

    /// Takes the time of the shorter side.
    fn plus(mut self, mut other: Self) -> Self {
        if self.terms.len() < other.terms.len() {
            mem::swap(&mut self, &mut other);
        }
        let flip = self.negated != other.negated;
        let signed =
            |(monomial, value): (_, BigRational)| (monomial, if flip { -value } else { value });
        self.terms.extend(other.terms.into_iter().map(signed));
        self
    }

    fn collected(self) -> Polynomial {
        let sum = Polynomial::from_terms(self.terms);
        if self.negated { sum.negated() } else { sum }
    }
}

/// The value of each node, kept until its last use.
struct Values {
    sums: Vec<LooseSum>,
    uses_left: Vec<u32>,
}

impl Values {
    fn take(&mut self, id: NodeId, budget: &mut Budget) -> Option<LooseSum> {
        let sum = mem::take(&mut self.sums[id.index()]);
        self.uses_left[id.index()] -= 1;
        if self.uses_left[id.index()] == 0 {
            return Some(sum);
        }
        let shared = sum.collected();
        budget.spend(shared.weight())?;
        self.sums[id.index()] = shared.clone().into();
        Some(shared.into())
    }
}

fn reciprocal(divisor: &Polynomial) -> Option<Polynomial> {
    let value = divisor.as_constant().filter(|value| !value.is_zero())?;
    Some(Polynomial::constant(value.recip()))
}

impl Polynomial {
    /// `None` beyond the budget, or if a divisor is anything but a constant other than zero.
    ///
    /// The work and the memory are in proportion to the budget spent and the size of `expr`.
    pub(crate) fn expand(expr: &Expr, budget: &mut Budget) -> Option<Self> {
        let mut values = Values { sums: Vec::new(), uses_left: expr.use_counts() };
        for &node in expr.nodes() {
            let mut take = |id| values.take(id, budget);
            let sum = match node {
                Node::Var(variable) => Self::variable(variable).into(),
                Node::Const(id) => Self::constant(expr.constant(id).clone()).into(),
                Node::Neg(a) => take(a)?.negated(),
                Node::Add(a, b) => take(a)?.plus(take(b)?),
                Node::Sub(a, b) => take(a)?.plus(take(b)?.negated()),
                Node::Mul(a, b) => {
                    take(a)?.collected().times(&take(b)?.collected(), budget)?.into()
                }
                Node::Div(a, b) => {
                    take(a)?.collected().times(&reciprocal(&take(b)?.collected())?, budget)?.into()
                }
                Node::Pow(base, exponent) => {
                    let base = take(base)?.collected();
                    let base = if exponent < 0 { reciprocal(&base)? } else { base };
                    base.pow(exponent.unsigned_abs(), budget)?.into()
                }
            };
            values.sums.push(sum);
        }
        values.sums.pop().map(LooseSum::collected)
    }
}
