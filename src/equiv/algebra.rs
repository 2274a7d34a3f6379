//! One walk over a pair of inputs, for every kind of value that the checker computes.

use num_rational::BigRational;
use num_traits::One;

use super::pair::Pair;
use crate::expr::{Callee, Expr, Node, NodeId, VarId};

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
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(Halt::Exhausted)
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

    fn integer(&mut self, value: i64) -> Result<Self::Value, Halt> {
        self.fraction(value, 1)
    }

    fn fraction(&mut self, numerator: i64, denominator: i64) -> Result<Self::Value, Halt> {
        self.constant(&BigRational::new(numerator.into(), denominator.into()))
    }

    /// `left` times the inverse of `right`.
    fn quotient(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Halt> {
        let inverse = self.invert(right)?;
        self.mul(left, &inverse)
    }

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

/// The value of one node, given those of its operands.
pub(super) fn apply<'v, A: Algebra<Value: 'v>>(
    algebra: &mut A,
    expr: &Expr,
    node: Node,
    operand: impl Fn(NodeId) -> Result<&'v A::Value, Halt>,
    variable: impl FnOnce(&mut A, VarId) -> Result<A::Value, Halt>,
) -> Result<A::Value, Halt> {
    match node {
        Node::Var(id) => variable(algebra, id),
        Node::Const(id) => algebra.constant(expr.constant(id)),
        _ => operate(algebra, node, operand),
    }
}

/// The value of a node that is neither a leaf nor a call.
pub(super) fn operate<'v, A: Algebra<Value: 'v>>(
    algebra: &mut A,
    node: Node,
    operand: impl Fn(NodeId) -> Result<&'v A::Value, Halt>,
) -> Result<A::Value, Halt> {
    match node {
        Node::Var(_) | Node::Const(_) | Node::Call(..) | Node::Comma(..) => Err(Halt::Undefined),
        Node::Neg(a) => algebra.neg(operand(a)?),
        Node::Add(a, b) => algebra.add(operand(a)?, operand(b)?),
        Node::Sub(a, b) => algebra.sub(operand(a)?, operand(b)?),
        Node::Mul(a, b) => algebra.mul(operand(a)?, operand(b)?),
        Node::Div(a, b) => algebra.quotient(operand(a)?, operand(b)?),
        Node::Pow(a, exponent) => algebra.signed_power(operand(a)?, exponent),
    }
}

/// The value of every node that is needed, or why it has none. A list has none.
pub(super) fn evaluate_each<A: Algebra>(
    algebra: &mut A,
    expr: &Expr,
    is_needed: impl Fn(NodeId) -> bool,
    mut variable: impl FnMut(&mut A, VarId) -> Result<A::Value, Halt>,
    call: impl Fn(&mut A, Callee, &[&A::Value]) -> Result<A::Value, Halt>,
) -> Vec<Result<A::Value, Halt>> {
    let mut values: Vec<Result<A::Value, Halt>> = Vec::with_capacity(expr.nodes().len());
    for (id, node) in expr.numbered_nodes() {
        let operand = |id: NodeId| values[id.index()].as_ref().map_err(|halt| *halt);
        values.push(match node {
            _ if !is_needed(id) => Err(Halt::Exhausted),
            Node::Comma(..) => Err(Halt::Exhausted),
            Node::Call(callee, list) => {
                let arguments: Result<Vec<_>, _> =
                    expr.items(list).into_iter().map(operand).collect();
                arguments.and_then(|arguments| call(algebra, callee, &arguments))
            }
            _ => apply(algebra, expr, node, operand, &mut variable),
        });
    }
    values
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
        let value =
            apply(algebra, &pair.difference, node, |child| Ok(&values[slot(child)]), &mut variable)
                .map_err(|_| Failure(id))?;
        match values.get_mut(slot(id)) {
            Some(stale) => *stale = value,
            None => values.push(value),
        }
    }
    Ok(pair.roots.map(|root| values[slot(root)].clone()))
}
