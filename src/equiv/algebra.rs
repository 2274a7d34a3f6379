//! One walk over a pair of inputs, for every kind of value that the checker computes.

use num_rational::BigRational;
use num_traits::One;

use super::pair::Pair;
use crate::expr::{Node, NodeId, VarId};

/// Why a computation stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Halt {
    /// A value had no inverse.
    Undefined,
    /// The budget ran out.
    Exhausted,
}

/// Steps of work that may still be done. A step takes about as long as a look-up in a hash table.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget(pub(super) u64);

impl Budget {
    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Halt> {
        self.0 = self.0.checked_sub(steps).ok_or(Halt::Exhausted)?;
        Ok(())
    }
}

/// A meaning for the operations of an expression. Products need not commute.
pub(super) trait Algebra {
    type Value: Clone;

    fn constant(&mut self, value: &BigRational) -> Result<Self::Value, Halt>;
    fn neg(&mut self, value: &Self::Value) -> Result<Self::Value, Halt>;
    fn add(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Halt>;
    fn mul(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Halt>;
    fn invert(&mut self, value: &Self::Value) -> Result<Self::Value, Halt>;

    fn sub(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Halt> {
        let negated = self.neg(right)?;
        self.add(left, &negated)
    }

    fn power(&mut self, base: &Self::Value, exponent: u64) -> Result<Self::Value, Halt> {
        square_and_multiply(self, base, exponent)
    }

    fn signed_power(&mut self, base: &Self::Value, exponent: i64) -> Result<Self::Value, Halt> {
        let base = if exponent < 0 { &self.invert(base)? } else { base };
        self.power(base, exponent.unsigned_abs())
    }
}

pub(super) fn square_and_multiply<A: Algebra + ?Sized>(
    algebra: &mut A,
    base: &A::Value,
    exponent: u64,
) -> Result<A::Value, Halt> {
    let Some(highest) = exponent.checked_ilog2() else {
        return algebra.constant(&BigRational::one());
    };
    let mut result = base.clone();
    for bit in (0..highest).rev() {
        result = algebra.mul(&result, &result)?;
        if exponent >> bit & 1 == 1 {
            result = algebra.mul(&result, base)?;
        }
    }
    Ok(result)
}

/// An algebra of numbers.
pub(super) trait Field: Algebra {
    fn is_zero(value: &Self::Value) -> bool;
    fn to_rational(value: &Self::Value) -> BigRational;
}

/// The node at which an evaluation stopped.
#[derive(Clone, Copy, Debug)]
pub(super) struct Failure(pub(super) NodeId);

/// The value of one node, given those of its operands. `a/b` is `a` times the inverse of `b`.
pub(super) fn apply<'v, A: Algebra<Value: 'v>>(
    algebra: &mut A,
    pair: &Pair,
    node: Node,
    operand: impl Fn(NodeId) -> Result<&'v A::Value, Halt>,
    variable: impl FnOnce(&mut A, VarId) -> Result<A::Value, Halt>,
) -> Result<A::Value, Halt> {
    match node {
        Node::Call(..) | Node::Comma(..) => todo!("calls and lists"),
        Node::Var(id) => variable(algebra, id),
        Node::Const(id) => algebra.constant(pair.difference.constant(id)),
        Node::Neg(a) => algebra.neg(operand(a)?),
        Node::Add(a, b) => algebra.add(operand(a)?, operand(b)?),
        Node::Sub(a, b) => algebra.sub(operand(a)?, operand(b)?),
        Node::Mul(a, b) => algebra.mul(operand(a)?, operand(b)?),
        Node::Div(a, b) => {
            let inverse = algebra.invert(operand(b)?)?;
            algebra.mul(operand(a)?, &inverse)
        }
        Node::Pow(a, exponent) => algebra.signed_power(operand(a)?, exponent),
    }
}

/// The values of both inputs.
pub(super) fn evaluate<A: Algebra>(
    algebra: &mut A,
    pair: &Pair,
    mut variable: impl FnMut(&mut A, VarId) -> Result<A::Value, Halt>,
) -> Result<[A::Value; 2], Failure> {
    let slot = |id: NodeId| pair.slots[id.index()] as usize;
    let mut values: Vec<A::Value> = Vec::new();
    for (index, &node) in pair.nodes().iter().enumerate() {
        let id = NodeId::new(index);
        let value = apply(algebra, pair, node, |child| Ok(&values[slot(child)]), &mut variable)
            .map_err(|_| Failure(id))?;
        match values.get_mut(slot(id)) {
            Some(stale) => *stale = value,
            None => values.push(value),
        }
    }
    Ok(pair.roots.map(|root| values[slot(root)].clone()))
}
