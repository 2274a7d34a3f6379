//! Numbers in a single term, outside any e-graph.

use num_rational::BigRational;
use num_traits::{Pow, Zero};

use crate::expr::{ExprBuilder, Node, NodeId};

/// No step works out a number of more bits than this.
const MOST_BITS: u64 = 1 << 12;

/// The node's value if it is a number, with or without a sign.
pub(crate) fn literal(arena: &ExprBuilder, id: NodeId) -> Option<BigRational> {
    match arena[id] {
        Node::Neg(operand) => arena.as_constant(operand).filter(|it| !it.is_zero()).map(|it| -it),
        _ => arena.as_constant(id).cloned(),
    }
}

/// The node's value if it is no number, but one operation on numbers.
pub(crate) fn folded(arena: &ExprBuilder, id: NodeId) -> Option<BigRational> {
    let bits = |number: &BigRational| number.numer().bits() + number.denom().bits();
    let operand = |id| literal(arena, id).filter(|number| bits(number) <= MOST_BITS);
    Some(match arena[id] {
        Node::Neg(a) if literal(arena, id).is_none() => -operand(a)?,
        Node::Add(a, b) => operand(a)? + operand(b)?,
        Node::Sub(a, b) => operand(a)? - operand(b)?,
        Node::Mul(a, b) => operand(a)? * operand(b)?,
        Node::Div(a, b) => operand(a)? / operand(b).filter(|divisor| !divisor.is_zero())?,
        Node::Pow(base, exponent) => {
            let base = operand(base).filter(|base| exponent >= 0 || !base.is_zero())?;
            let fits = bits(&base).saturating_mul(exponent.unsigned_abs()) <= MOST_BITS;
            fits.then(|| Pow::pow(base, exponent))?
        }
        _ => return None,
    })
}
