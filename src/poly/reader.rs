//! The one reader from an expression to polynomials, or fractions of them, in atoms.
//!
//! It multiplies out what the given roots reach, operands first. The caller's [`Abbreviations`] say
//! what is to be a variable instead: a call, a divisor, a bracket that stays shut.

use std::mem;

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::work::Meter;
use super::{Failure, Fraction, Monomial, Polynomial};
use crate::expr::{Expr, Node, NodeId};
use crate::work::Budget;

/// Keeps parts of an expression from being multiplied out, by giving each a variable. By default the
/// expression's variables stand for themselves, and a call or a divisor that is no number is refused.
pub(crate) trait Abbreviations {
    /// Whether a divisor goes into a denominator, in place of [`Self::quotient`].
    const KEEPS_DIVISORS: bool = false;

    /// What stands for a node, which is then not read. It is asked once, left operands first.
    fn atom(&mut self, _node: NodeId) -> Option<Polynomial> {
        None
    }

    /// What stands for one over a divisor, which is then not read.
    fn reciprocal(&mut self, _divisor: NodeId) -> Option<Polynomial> {
        None
    }

    /// What stands for a call whose arguments have been read.
    fn call(&mut self, _node: NodeId, _arguments: Vec<Fraction>) -> Option<Polynomial> {
        None
    }

    /// Whether to abbreviate this node once it has been read.
    fn covers(&self, _node: NodeId) -> bool {
        false
    }

    /// What stands for `part`.
    fn abbreviate(&mut self, part: Polynomial) -> Polynomial {
        part
    }

    /// What stands for the quotient, if anything can. The divisor is not a constant.
    fn quotient(&mut self, _dividend: Polynomial, _divisor: Polynomial) -> Option<Polynomial> {
        None
    }
}

struct NoAbbreviations;

impl Abbreviations for NoAbbreviations {}

impl Polynomial {
    /// `None` beyond the budget, at a call or a list, or if a divisor is anything but a constant other
    /// than zero.
    ///
    /// The work and the memory are in proportion to the budget spent.
    pub(crate) fn expand(expr: &Expr, budget: &mut Budget) -> Option<Self> {
        Self::expand_around(expr, &mut NoAbbreviations, budget)
    }

    /// Like [`Self::expand`], but in the variables of `expr` and of the abbreviations.
    pub(crate) fn expand_around(
        expr: &Expr,
        abbreviations: &mut impl Abbreviations,
        budget: &mut Budget,
    ) -> Option<Self> {
        Self::expand_each(expr, &[expr.root()], abbreviations, budget)?.pop()
    }

    /// Like [`Self::expand_around`], for any nodes but lists. What they share is read once, and what
    /// they do not reach costs nothing.
    pub(crate) fn expand_each(
        expr: &Expr,
        roots: &[NodeId],
        abbreviations: &mut impl Abbreviations,
        budget: &mut Budget,
    ) -> Option<Vec<Self>> {
        let fractions = Fraction::read_each(expr, roots, abbreviations, budget).ok()?;
        fractions.into_iter().map(Fraction::into_polynomial).collect()
    }
}

impl Fraction {
    /// The values of any nodes but lists.
    pub(crate) fn read_each(
        expr: &Expr,
        roots: &[NodeId],
        abbreviations: &mut impl Abbreviations,
        budget: &mut Budget,
    ) -> Result<Vec<Self>, Failure> {
        let mut reader = Reader { expr, abbreviations, budget, slots: FxHashMap::default() };
        for (id, reciprocal) in reader.plan(roots)? {
            let mut value = reader.value(id, reciprocal)?;
            if reader.abbreviations.covers(id) {
                let part = value.collected(reader.budget)?.into_polynomial();
                value = reader.abbreviations.abbreviate(part.ok_or(Failure::NotPolynomial)?).into();
            }
            reader.slots.entry(id).or_default().value = value;
        }
        roots.iter().map(|&root| reader.take_collected(root)).collect()
    }
}

/// The value of a node, kept until its last use.
#[derive(Default)]
struct Slot {
    value: LooseSum,
    uses_left: u32,
}

struct Reader<'a, A> {
    expr: &'a Expr,
    abbreviations: &'a mut A,
    budget: &'a mut Budget,
    slots: FxHashMap<NodeId, Slot>,
}

impl<A: Abbreviations> Reader<'_, A> {
    /// Counts the uses and fills in the atoms. Returns the other nodes, operands first, each with what
    /// stands for one over its divisor.
    fn plan(&mut self, roots: &[NodeId]) -> Result<Vec<(NodeId, Option<Polynomial>)>, Failure> {
        let (mut steps, mut pending) = (Vec::new(), Vec::from_iter(roots.iter().rev().copied()));
        while let Some(id) = pending.pop() {
            self.budget.terms(1)?;
            let slot = self.slots.entry(id).or_default();
            slot.uses_left += 1;
            if slot.uses_left > 1 {
                continue;
            }
            if let Some(atom) = self.abbreviations.atom(id) {
                slot.value = atom.into();
                continue;
            }
            let node = self.expr[id];
            let reciprocal = match node {
                Node::Div(_, divisor) | Node::Pow(divisor, ..0) => {
                    self.abbreviations.reciprocal(divisor)
                }
                _ => None,
            };
            match node {
                Node::Call(_, arguments) => pending.extend(self.expr.items(arguments).iter().rev()),
                // The divisor is the last operand.
                _ => pending.extend(node.children().rev().skip(reciprocal.is_some().into())),
            }
            steps.push((id, reciprocal));
        }
        steps.sort_unstable_by_key(|step| step.0);
        Ok(steps)
    }

    fn value(&mut self, id: NodeId, reciprocal: Option<Polynomial>) -> Result<LooseSum, Failure> {
        let reciprocal = reciprocal.map(Fraction::from);
        Ok(match self.expr[id] {
            Node::Var(variable) => Polynomial::variable(variable).into(),
            Node::Const(id) => Polynomial::constant(self.expr.constant(id).clone()).into(),
            Node::Neg(a) => self.take(a)?.negated(),
            Node::Add(a, b) => self.take(a)?.plus(self.take(b)?),
            Node::Sub(a, b) => self.take(a)?.plus(self.take(b)?.negated()),
            Node::Mul(a, b) => {
                self.take_collected(a)?.times(&self.take_collected(b)?, self.budget)?.into()
            }
            Node::Div(a, b) => match (self.take_collected(a)?, reciprocal) {
                (dividend, Some(reciprocal)) => dividend.times(&reciprocal, self.budget)?.into(),
                (dividend, None) => self.quotient(dividend, b)?.into(),
            },
            Node::Pow(base, exponent) => {
                let base = match reciprocal {
                    Some(reciprocal) => reciprocal,
                    None if exponent < 0 => self.quotient(Polynomial::one().into(), base)?,
                    None => self.take_collected(base)?,
                };
                base.pow(exponent.unsigned_abs(), self.budget)?.into()
            }
            Node::Call(_, list) => {
                let arguments = self.expr.items(list).into_iter().map(|it| self.take_collected(it));
                let arguments = arguments.collect::<Result<_, _>>()?;
                self.abbreviations.call(id, arguments).ok_or(Failure::NotPolynomial)?.into()
            }
            Node::Comma(..) => return Err(Failure::NotPolynomial),
        })
    }

    fn quotient(&mut self, dividend: Fraction, divisor: NodeId) -> Result<Fraction, Failure> {
        let value = self.take_collected(divisor)?;
        if A::KEEPS_DIVISORS || value.numerator().as_constant().is_some() {
            return dividend.over(&value, self.budget)?.ok_or(Failure::ZeroDivisor(divisor));
        }
        let pair = dividend.into_polynomial().zip(value.into_polynomial());
        let quotient = pair.and_then(|(above, below)| self.abbreviations.quotient(above, below));
        quotient.map(Fraction::from).ok_or(Failure::NotPolynomial)
    }

    fn take(&mut self, id: NodeId) -> Result<LooseSum, Failure> {
        let slot = self.slots.entry(id).or_default();
        let value = mem::take(&mut slot.value);
        slot.uses_left -= 1;
        if slot.uses_left == 0 {
            return Ok(value);
        }
        let shared = value.collected(self.budget)?;
        self.budget.terms(shared.numerator().weight() / 2 + shared.denominator().weight() / 2)?;
        slot.value = shared.clone().into();
        Ok(shared.into())
    }

    fn take_collected(&mut self, id: NodeId) -> Result<Fraction, Failure> {
        self.take(id)?.collected(self.budget)
    }
}

/// Summands not yet sorted or collected, so that a long chain of sums takes one sort.
#[derive(Default)]
struct LooseSum {
    terms: Vec<(Monomial, BigRational)>,
    fractions: Vec<Fraction>,
    negated: bool,
}

impl From<Polynomial> for LooseSum {
    fn from(polynomial: Polynomial) -> Self {
        Self { terms: polynomial.into_terms(), ..Self::default() }
    }
}

impl From<Fraction> for LooseSum {
    fn from(fraction: Fraction) -> Self {
        match fraction.denominator().is_one() {
            true => fraction.into_polynomial().unwrap_or_default().into(),
            false => Self { fractions: vec![fraction], ..Self::default() },
        }
    }
}

impl LooseSum {
    fn negated(self) -> Self {
        Self { negated: !self.negated, ..self }
    }

    /// Takes the time of the shorter side.
    fn plus(mut self, mut other: Self) -> Self {
        if self.terms.len() + self.fractions.len() < other.terms.len() + other.fractions.len() {
            mem::swap(&mut self, &mut other);
        }
        if self.negated == other.negated {
            self.terms.extend(other.terms);
            self.fractions.extend(other.fractions);
        } else {
            self.terms.extend(other.terms.into_iter().map(|(monomial, value)| (monomial, -value)));
            self.fractions.extend(other.fractions.into_iter().map(Fraction::negated));
        }
        self
    }

    fn collected(mut self, budget: &mut Budget) -> Result<Fraction, Failure> {
        let mut sum = Fraction::from(Polynomial::from_terms(self.terms));
        if !self.fractions.is_empty() {
            self.fractions.extend((!sum.is_zero()).then_some(sum));
            sum = Fraction::sum(self.fractions, budget)?;
        }
        Ok(if self.negated { sum.negated() } else { sum })
    }
}
