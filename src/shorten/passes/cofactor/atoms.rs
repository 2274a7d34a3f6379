//! A subterm as a polynomial in its atoms: variables, calls, brackets that stay shut, and reciprocals.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use crate::expr::{Expr, Node, NodeId, VarId};
use crate::graph::Measure;
use crate::poly::{Abbreviations, Monomial, Polynomial, divide_exactly, mul_numbers};
use crate::shorten::passes::chains::{factors, summands};
use crate::work::Budget;

/// A higher power is an atom, so that exponents can add up without overflow.
const MAX_EXPONENT: i64 = 1 << 20;

/// What a variable of the polynomial stands for: `part`, or one over it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Atom {
    pub(super) part: NodeId,
    pub(super) is_divisor: bool,
}

/// Atoms, numbered as variables in the order met.
#[derive(Default)]
pub(super) struct Atoms {
    pub(super) list: Vec<Atom>,
    variables: FxHashMap<Atom, VarId>,
}

impl Atoms {
    fn variable(&mut self, part: NodeId, is_divisor: bool) -> VarId {
        let atom = Atom { part, is_divisor };
        *self.variables.entry(atom).or_insert_with(|| {
            self.list.push(atom);
            VarId::new(self.list.len() - 1)
        })
    }
}

/// Whether multiplying out cannot look inside a node.
pub(super) fn is_atom(expr: &Expr, node: NodeId) -> bool {
    match expr[node] {
        Node::Var(_) | Node::Call(..) => true,
        Node::Pow(_, exponent) => !(-MAX_EXPONENT..=MAX_EXPONENT).contains(&exponent),
        _ => false,
    }
}

/// The summands with their brackets shut, and what they cost as written if each atom is one term.
pub(super) fn as_written(
    expr: &Expr,
    top: NodeId,
    atoms: &mut Atoms,
    measure: Measure,
    budget: &mut Budget,
) -> Option<(Polynomial, f64)> {
    let (mut terms, mut cost) = (Vec::new(), -measure.plus);
    for (negative, summand) in summands(expr, top, budget)? {
        let (number, mut powers) = powers_of(expr, summand, budget)?;
        cost += measure.plus + measure.term * powers.len() as f64;
        let mut totals: FxHashMap<NodeId, i64> = FxHashMap::default();
        powers.iter().for_each(|&(base, exponent)| *totals.entry(base).or_default() += exponent);
        powers.retain_mut(|(base, exponent)| {
            *exponent = totals.remove(base).unwrap_or(0);
            *exponent != 0
        });
        let of_atom = |(base, exponent): (NodeId, i64)| {
            let magnitude = u32::try_from(exponent.unsigned_abs()).ok();
            Some((
                atoms.variable(base, exponent < 0),
                magnitude.filter(|&magnitude| magnitude <= Monomial::MAX_EXPONENT)?,
            ))
        };
        let powers = powers.into_iter().map(of_atom).collect::<Option<_>>()?;
        terms.push((Monomial::from_unsorted(powers), if negative { -number } else { number }));
    }
    Some((Polynomial::from_terms(terms), cost))
}

/// A product or quotient as a number and powers, in which a base may come more than once.
fn powers_of(
    expr: &Expr,
    product: NodeId,
    budget: &mut Budget,
) -> Option<(BigRational, Vec<(NodeId, i64)>)> {
    let (mut number, mut powers, mut pending) =
        (BigRational::one(), Vec::new(), vec![(product, 1)]);
    while let Some((product, sign)) = pending.pop() {
        let (constant, factors) = factors(expr, product, budget)?;
        if sign < 0 && constant.is_zero() {
            return None;
        }
        budget.spend((number.numer().bits() + number.denom().bits()) / 64)?;
        number = mul_numbers(&number, &if sign < 0 { constant.recip() } else { constant });
        for factor in factors {
            match expr[factor] {
                Node::Div(above, below) => pending.extend([(below, -sign), (above, sign)]),
                Node::Pow(base, exponent)
                    if !is_atom(expr, factor) && !matches!(expr[base], Node::Const(_)) =>
                {
                    powers.push((base, sign * exponent));
                }
                _ => powers.push((factor, sign)),
            }
        }
    }
    Some((number, powers))
}

/// The subterm multiplied out, with each divisor cancelled that goes into all that it divides, and
/// what it costs as written if each atom is one term.
pub(super) fn multiplied_out(
    expr: &Expr,
    top: NodeId,
    atoms: &mut Atoms,
    measure: Measure,
    budget: &mut Budget,
) -> Option<(Polynomial, f64)> {
    let mut outline = Outline { expr, atoms };
    let mut polynomial = outline.expanded(top, budget)?;
    for reciprocal in (0..outline.atoms.list.len()).map(VarId::new) {
        let Atom { part, is_divisor: true } = outline.atoms.list[reciprocal.index()] else {
            continue;
        };
        let Some(divisor) = outline.expanded(part, budget) else { break };
        while let Some(shorter) = cancelled(&polynomial, reciprocal, &divisor, budget) {
            polynomial = shorter;
        }
    }
    Some((polynomial, outline.written_cost(top, measure)))
}

/// `q + rest` from `q·divisor·reciprocal + rest`.
fn cancelled(
    polynomial: &Polynomial,
    reciprocal: VarId,
    divisor: &Polynomial,
    budget: &mut Budget,
) -> Option<Polynomial> {
    budget.spend(polynomial.weight())?;
    let (once, mut divided, mut rest) = (Monomial::power(reciprocal, 1), Vec::new(), Vec::new());
    for (monomial, number) in polynomial.terms() {
        match monomial.over(&once) {
            Some(lower) => divided.push((lower, number.clone())),
            None => rest.push((monomial.clone(), number.clone())),
        }
    }
    let dividend = Some(Polynomial::from_terms(divided)).filter(|dividend| !dividend.is_zero())?;
    Some(divide_exactly(&dividend, divisor, budget)?.plus(Polynomial::from_terms(rest)))
}

/// Reads a subterm with a variable for each atom.
struct Outline<'a> {
    expr: &'a Expr,
    atoms: &'a mut Atoms,
}

impl Outline<'_> {
    fn expanded(&mut self, top: NodeId, budget: &mut Budget) -> Option<Polynomial> {
        Polynomial::expand_each(self.expr, &[top], self, budget)?.pop()
    }

    /// What the subterm costs as written, if each atom is one term.
    fn written_cost(&self, top: NodeId, measure: Measure) -> f64 {
        // How often each node is written is settled once all later ones have been taken.
        let (mut cost, mut pending) = (0.0, BTreeMap::from([(top, 1.0)]));
        while let Some((id, times)) = pending.pop_last() {
            let node = self.expr[id];
            let is_divisor = |divisor| !matches!(self.expr[divisor], Node::Const(_));
            let (own, operands) = match node {
                _ if is_atom(self.expr, id) => (measure.term, 0),
                Node::Pow(base, ..0) if is_divisor(base) => (measure.term, 0),
                Node::Div(_, below) if is_divisor(below) => (measure.term, 1),
                Node::Add(..) | Node::Sub(..) => (measure.plus, 2),
                _ => (0.0, 2),
            };
            if own > 0.0 {
                cost += times * own;
            }
            node.children().take(operands).for_each(|it| *pending.entry(it).or_default() += times);
        }
        cost
    }
}

impl Abbreviations for Outline<'_> {
    fn atom(&mut self, node: NodeId) -> Option<Polynomial> {
        is_atom(self.expr, node).then(|| Polynomial::variable(self.atoms.variable(node, false)))
    }

    fn reciprocal(&mut self, divisor: NodeId) -> Option<Polynomial> {
        let is_number = matches!(self.expr[divisor], Node::Const(_));
        (!is_number).then(|| Polynomial::variable(self.atoms.variable(divisor, true)))
    }
}
