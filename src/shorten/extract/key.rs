//! The order in which extraction prefers terms: by the cost, then by fewer operations, then by shorter text.

use egg::Id;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::operands;
use crate::expr::{Expr, Node, NodeId, power_steps};
use crate::shorten::{Cost, EGraph, Term};

/// The cost and three tie-breaks. They are floats because counts outgrow any integer, stored as bits
/// because non-negative floats order as their bits do.
type Key = [u64; 4];

pub(super) fn key(egraph: &EGraph, cost: Cost, term: &Term, of: impl Fn(Id) -> Key) -> Option<Key> {
    let (terms, plus, steps, text) = match *term {
        Term::Var(_) => (1, 0, 0, 1),
        Term::Const(ref number) => (0, 0, 0, digits(number)),
        Term::Neg(_) => (0, 0, 0, 1),
        Term::Add(_) | Term::Sub(_) => (0, 1, 1, 1),
        Term::Mul(_) | Term::Div(_) | Term::Call(_) => (0, 0, 1, 1),
        Term::Pow([_, exponent]) => {
            let exponent = egraph[exponent].data.exponent()?;
            (0, 0, power_steps(exponent), power_text(exponent))
        }
    };
    let facts = || operands(term).iter().map(|&child| &egraph[child].data);
    let varying_steps = if facts().any(|facts| facts.varies()) { steps } else { 0 };
    let children = || operands(term).iter().map(|&child| of(child).map(f64::from_bits));
    let total = |own: u64, at: usize| children().fold(own as f64, |total, child| total + child[at]);
    let (first, second) = match cost {
        Cost::Terms | Cost::Operations => (total(terms, 0), total(plus, 1)),
        Cost::Plus => (total(plus, 0), total(terms, 1)),
        Cost::Depth => {
            // Arithmetic on numbers has a depth, and a constant that involves a call has none.
            let is_arithmetic =
                !matches!(term, Term::Call(_)) && facts().all(|facts| facts.constant().is_some());
            let own = if is_arithmetic { steps } else { varying_steps };
            (
                own as f64 + children().fold(0.0, |deepest, child| child[0].max(deepest)),
                total(terms, 1),
            )
        }
    };
    Some([first, second, total(varying_steps, 2), total(text, 3)].map(f64::to_bits))
}

/// The same two last tie-breaks for a whole expression, with what it shares counted once. Arithmetic
/// on constants is no operation here, so that `2^1000` is not written out.
pub(in crate::shorten) fn tie_break(expr: &Expr) -> (u64, u64) {
    let steps = expr.steps().zip(expr.constant_nodes());
    let text = expr.nodes().iter().map(|&node| match node {
        Node::Const(id) => digits(expr.constant(id)),
        Node::Pow(_, exponent) => power_text(exponent),
        Node::Comma(..) => 0,
        _ => 1,
    });
    let uses = expr.use_counts().into_iter().map(|uses| u64::from(uses.max(1)));
    let text = text.zip(uses).zip(expr.nodes()).map(|((text, uses), node)| {
        if node.children().next().is_none() { text * uses } else { text }
    });
    (steps.map(|(steps, is_constant)| if is_constant { 0 } else { steps }).sum(), text.sum())
}

/// About how many characters an expression has on one line, with its spaces and brackets.
pub(in crate::shorten) fn printed_length(expr: &Expr) -> f64 {
    let mut lengths: Vec<f64> = Vec::with_capacity(expr.nodes().len());
    for &node in expr.nodes() {
        let brackets =
            |child: NodeId| 2 * u64::from(matches!(expr[child], Node::Add(..) | Node::Sub(..)));
        let own = match node {
            Node::Var(id) => expr.names().name(id).chars().count() as u64,
            Node::Const(id) => digits(expr.constant(id)),
            Node::Add(..) => 3,
            Node::Sub(_, b) => 3 + brackets(b),
            Node::Neg(a) => 1 + brackets(a),
            Node::Mul(a, b) | Node::Div(a, b) => 1 + brackets(a) + brackets(b),
            Node::Pow(a, exponent) => power_text(exponent) + brackets(a),
            Node::Call(callee, _) => 2 + expr.callee_name(callee).len() as u64,
            Node::Comma(..) => 2,
        };
        lengths.push(node.children().fold(own as f64, |sum, child| sum + lengths[child.index()]));
    }
    lengths[expr.root().index()]
}

/// How many characters a number is written with as a fraction, or about that if it is long.
fn digits(number: &BigRational) -> u64 {
    let of = |part: &BigInt| match u64::try_from(part.magnitude()) {
        Ok(small) => 1 + u64::from(small.checked_ilog10().unwrap_or(0)),
        Err(_) => 1 + part.bits() * 3 / 10,
    };
    of(number.numer()) + if number.is_integer() { 0 } else { 1 + of(number.denom()) }
}

fn power_text(exponent: i64) -> u64 {
    2 + u64::from(exponent.unsigned_abs().checked_ilog10().unwrap_or(0))
}
