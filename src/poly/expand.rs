//! Multiplying an expression out.

use std::mem;

use num_rational::BigRational;
use num_traits::Zero;

use super::{Monomial, Polynomial};
use crate::expr::{Budget, Expr, Node, NodeId};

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

/// Keeps parts of an expression from being multiplied out, by giving each a new variable.
pub(crate) trait Abbreviations {
    /// Whether to abbreviate this node.
    fn covers(&self, node: NodeId) -> bool;

    /// What stands for `part`.
    fn abbreviate(&mut self, part: Polynomial) -> Polynomial;

    /// What stands for the quotient, if anything can. The divisor is not a constant.
    fn quotient(&mut self, dividend: Polynomial, divisor: Polynomial) -> Option<Polynomial>;
}

struct NoAbbreviations;

impl Abbreviations for NoAbbreviations {
    fn covers(&self, _: NodeId) -> bool {
        false
    }

    fn abbreviate(&mut self, part: Polynomial) -> Polynomial {
        part
    }

    fn quotient(&mut self, _: Polynomial, _: Polynomial) -> Option<Polynomial> {
        None
    }
}

fn quotient(
    dividend: Polynomial,
    divisor: Polynomial,
    abbreviations: &mut impl Abbreviations,
    budget: &mut Budget,
) -> Option<Polynomial> {
    match divisor.as_constant() {
        Some(value) if value.is_zero() => None,
        Some(value) => dividend.times(&Polynomial::constant(value.recip()), budget),
        None => abbreviations.quotient(dividend, divisor),
    }
}

impl Polynomial {
    /// `None` beyond the budget, at a call or a list, or if a divisor is anything but a constant other
    /// than zero.
    ///
    /// The work and the memory are in proportion to the budget spent and the size of `expr`.
    pub(crate) fn expand(expr: &Expr, budget: &mut Budget) -> Option<Self> {
        Self::expand_around(expr, &mut NoAbbreviations, budget)
    }

    /// Like [`Self::expand`], but in the variables of `expr` and of the abbreviations.
    pub(crate) fn expand_around(
        expr: &Expr,
        abbreviations: &mut impl Abbreviations,
        budget: &mut Budget,
    ) -> Option<Self> {
        let mut values = Values { sums: Vec::new(), uses_left: expr.use_counts() };
        for (index, &node) in expr.nodes().iter().enumerate() {
            let mut take = |id| values.take(id, budget);
            let sum: LooseSum = match node {
                Node::Call(..) | Node::Comma(..) => return None,
                Node::Var(variable) => Self::variable(variable).into(),
                Node::Const(id) => Self::constant(expr.constant(id).clone()).into(),
                Node::Neg(a) => take(a)?.negated(),
                Node::Add(a, b) => take(a)?.plus(take(b)?),
                Node::Sub(a, b) => take(a)?.plus(take(b)?.negated()),
                Node::Mul(a, b) => {
                    take(a)?.collected().times(&take(b)?.collected(), budget)?.into()
                }
                Node::Div(a, b) => {
                    let (dividend, divisor) = (take(a)?.collected(), take(b)?.collected());
                    quotient(dividend, divisor, abbreviations, budget)?.into()
                }
                Node::Pow(base, exponent) => {
                    let mut base = take(base)?.collected();
                    if exponent < 0 {
                        base = quotient(Self::one(), base, abbreviations, budget)?;
                    }
                    base.pow(exponent.unsigned_abs(), budget)?.into()
                }
            };
            values.sums.push(match abbreviations.covers(NodeId::new(index)) {
                true => abbreviations.abbreviate(sum.collected()).into(),
                false => sum,
            });
        }
        values.sums.pop().map(LooseSum::collected)
    }
}
