//! Derivatives under construction, which keep signs and numbers aside so that they cost nothing.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::expr::{ExprBuilder, Node, NodeId};

/// Numbers are multiplied out only up to this many bits: a chain of squarings doubles them at each step.
const MOST_FOLDED_BITS: u64 = 256;

/// A number times a node, or a number alone.
#[derive(Clone, Debug)]
pub(super) struct Slope {
    number: BigRational,
    node: Option<NodeId>,
}

impl Slope {
    pub(super) fn integer(value: i64) -> Self {
        Self { number: BigRational::from_integer(value.into()), node: None }
    }

    pub(super) fn of(mut id: NodeId, builder: &ExprBuilder) -> Self {
        let mut sign = BigRational::one();
        while let Node::Neg(operand) = builder[id] {
            (sign, id) = (-sign, operand);
        }
        match builder.as_constant(id) {
            Some(number) => Self { number: sign * number, node: None },
            None => Self { number: sign, node: Some(id) },
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.number.is_zero()
    }

    pub(super) fn scaled(self, factor: i64) -> Self {
        Self { number: self.number * BigRational::from_integer(factor.into()), ..self }
    }

    fn magnitude(&self, builder: &mut ExprBuilder) -> NodeId {
        let number = builder.constant(&self.number.abs());
        self.node.map_or(number, |node| builder.times(number, node))
    }

    /// ±`node`, with the sign that `sign` has.
    fn signed(sign: &BigRational, node: NodeId) -> Self {
        Self { number: sign.signum(), node: Some(node) }
    }

    pub(super) fn to_node(&self, builder: &mut ExprBuilder) -> NodeId {
        let magnitude = self.magnitude(builder);
        if self.number.is_negative() { builder.neg(magnitude) } else { magnitude }
    }

    pub(super) fn plus(&self, other: &Self, builder: &mut ExprBuilder) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        if self.node == other.node && self.is_small() && other.is_small() {
            return Self { number: &self.number + &other.number, node: self.node };
        }
        let (left, right) = (self.magnitude(builder), other.magnitude(builder));
        match (self.number.is_negative(), other.number.is_negative()) {
            (false, true) => Self::signed(&self.number, builder.sub(left, right)),
            (true, false) => Self::signed(&other.number, builder.sub(right, left)),
            _ => Self::signed(&self.number, builder.add(left.min(right), left.max(right))),
        }
    }

    /// Numbers merge only where one side is a number alone. Carried through a product of nodes, a number
    /// would be multiplied in again at every later use.
    pub(super) fn times(&self, other: &Self, builder: &mut ExprBuilder) -> Self {
        let number = &self.number * &other.number;
        if (self.node.is_none() || other.node.is_none()) && self.is_small() && other.is_small() {
            return Self { number, node: self.node.or(other.node) };
        }
        let (left, right) = (self.magnitude(builder), other.magnitude(builder));
        Self::signed(&number, builder.times(left.min(right), left.max(right)))
    }

    pub(super) fn over(&self, divisor: NodeId, builder: &mut ExprBuilder) -> Self {
        match builder.as_constant(divisor).filter(|number| !number.is_zero()) {
            Some(number) => self.times(&Self { number: number.recip(), node: None }, builder),
            None => {
                let dividend = self.magnitude(builder);
                Self::signed(&self.number, builder.div(dividend, divisor))
            }
        }
    }

    fn is_small(&self) -> bool {
        self.number.numer().bits() + self.number.denom().bits() <= MOST_FOLDED_BITS
    }
}
