//! A subterm as a polynomial in its atoms: variables, calls, brackets that stay shut, and reciprocals.

use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use crate::expr::{Budget, Expr, ExprBuilder, Node, NodeId, VarId};
use crate::graph::Measure;
use crate::poly::{Monomial, Polynomial, divide_exactly, mul_numbers};
use crate::shorten::passes::chains::{factors, summands};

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
        terms.push((monomial(powers), if negative { -number } else { number }));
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

fn monomial(mut powers: Vec<(VarId, u32)>) -> Monomial {
    powers.sort_unstable();
    Monomial::from_sorted(powers)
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
    let whole = Outline::new(expr, top, atoms, budget)?;
    let mut polynomial = whole.expanded(budget)?;
    for reciprocal in (0..atoms.list.len()).map(VarId::new) {
        let Atom { part, is_divisor: true } = atoms.list[reciprocal.index()] else { continue };
        let divisor =
            Outline::new(expr, part, atoms, budget).and_then(|below| below.expanded(budget));
        let Some(divisor) = divisor else { break };
        while let Some(shorter) = cancelled(&polynomial, reciprocal, &divisor, budget) {
            polynomial = shorter;
        }
    }
    Some((polynomial, measure.of_nodes(&whole.expr)[whole.expr.root().index()]))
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

/// A subterm with a variable for each atom, named by the atom's number.
struct Outline {
    expr: Expr,
}

impl Outline {
    fn new(expr: &Expr, top: NodeId, atoms: &mut Atoms, budget: &mut Budget) -> Option<Self> {
        let mut builder = ExprBuilder::new();
        let mut atom = |builder: &mut ExprBuilder, part, is_divisor| {
            builder.named(&atoms.variable(part, is_divisor).index().to_string())
        };
        let is_number = |id: NodeId| matches!(expr[id], Node::Const(_));
        let mut copies: FxHashMap<NodeId, NodeId> = FxHashMap::default();
        let mut pending = vec![top];
        while let Some(&id) = pending.last() {
            budget.spend(4)?;
            let uncopied = expr[id].children().find(|child| !copies.contains_key(child));
            let copy = match (expr[id], uncopied) {
                _ if is_atom(expr, id) => atom(&mut builder, id, false),
                (Node::Const(constant), _) => builder.constant(expr.constant(constant)),
                (Node::Pow(base, exponent @ ..0), _) if !is_number(base) => {
                    let reciprocal = atom(&mut builder, base, true);
                    builder.pow(reciprocal, -exponent)
                }
                (Node::Div(above, below), _)
                    if !is_number(below) && copies.contains_key(&above) =>
                {
                    let reciprocal = atom(&mut builder, below, true);
                    builder.node(Node::Mul(copies[&above], reciprocal))
                }
                (_, Some(child)) => {
                    pending.push(child);
                    continue;
                }
                (node, None) => builder.node(node.map_children(|child| copies[&child])),
            };
            copies.insert(id, copy);
            pending.pop();
        }
        Some(Self { expr: builder.finish(copies[&top]) })
    }

    /// In the variables of the atoms.
    fn expanded(&self, budget: &mut Budget) -> Option<Polynomial> {
        let polynomial = Polynomial::expand(&self.expr, budget)?;
        let numbers: Vec<usize> =
            self.expr.variables().map(|name| name.parse().ok()).collect::<Option<_>>()?;
        if numbers.iter().copied().eq(0..numbers.len()) {
            return Some(polynomial);
        }
        let renamed = |(own, number): (Monomial, BigRational)| {
            let powers = own
                .powers()
                .iter()
                .map(|&(variable, exponent)| (VarId::new(numbers[variable.index()]), exponent));
            (monomial(powers.collect()), number)
        };
        Some(Polynomial::from_terms(polynomial.into_terms().into_iter().map(renamed).collect()))
    }
}
