//! Writing terms in tidy form: no factor of 1, constants in front, `a - b` for `a + -b`.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::expr::{Node, NodeId};
use crate::graph::Formulas;
use crate::poly::{add_numbers, mul_numbers};
use crate::shorten::Equalities;
use crate::shorten::pass::Placed;

/// A number times a node of the pass's arena, or a number alone.
#[derive(Clone, Debug)]
pub(super) struct Scaled {
    pub(super) number: BigRational,
    pub(super) node: Option<NodeId>,
}

impl Scaled {
    pub(super) fn number(number: BigRational) -> Self {
        Self { number, node: None }
    }

    pub(super) fn one() -> Self {
        Self::number(BigRational::one())
    }

    pub(super) fn node(node: NodeId) -> Self {
        Self { number: BigRational::one(), node: Some(node) }
    }

    /// A subterm of a seed.
    pub(super) fn of(seed: &Placed<'_>, node: NodeId) -> Self {
        match seed.expr[node] {
            Node::Const(constant) => Self::number(seed.expr.constant(constant).clone()),
            _ => Self::node(seed.copy(node)),
        }
    }

    pub(super) fn negated_if(self, negative: bool) -> Self {
        if negative { Self { number: -self.number, ..self } } else { self }
    }
}

impl Equalities {
    /// `None` is the number 1.
    pub(super) fn product(
        &mut self,
        left: Option<NodeId>,
        right: Option<NodeId>,
    ) -> Option<NodeId> {
        left.zip(right).map(|(left, right)| self.arena.mul(left, right)).or(left).or(right)
    }

    pub(super) fn times(&mut self, left: &Scaled, right: &Scaled) -> Scaled {
        let node = self.product(left.node, right.node);
        Scaled { number: mul_numbers(&left.number, &right.number), node }
    }

    /// The dividend's number stays above the line, and its sign in front.
    pub(super) fn over(&mut self, dividend: Scaled, divisor: NodeId) -> Scaled {
        let is_negative = dividend.number.is_negative();
        let above = self.finish(&dividend.negated_if(is_negative));
        Scaled::node(self.arena.div(above, divisor)).negated_if(is_negative)
    }

    pub(super) fn plus(&mut self, left: &Scaled, right: &Scaled) -> Scaled {
        if left.node == right.node {
            return Scaled { number: add_numbers(&left.number, &right.number), node: left.node };
        } else if left.number.is_zero() || right.number.is_zero() {
            return if left.number.is_zero() { right.clone() } else { left.clone() };
        }
        let shared = left.number.numer().magnitude() == right.number.numer().magnitude()
            && left.number.denom() == right.number.denom();
        let [first, second] = [left, right].map(|side| {
            let magnitude = if shared { BigRational::one() } else { side.number.abs() };
            self.finish(&Scaled { number: magnitude, node: side.node })
        });
        let signs = (left.number.is_negative(), right.number.is_negative());
        let node = match signs {
            (false, true) => self.arena.sub(first, second),
            (true, false) => self.arena.sub(second, first),
            _ => self.arena.add(first, second),
        };
        let number = if shared { left.number.abs() } else { BigRational::one() };
        Scaled { number, node: Some(node) }.negated_if(signs == (true, true))
    }

    pub(super) fn pow(&mut self, base: &Scaled, exponent: u32) -> Scaled {
        if exponent == 1 {
            return base.clone();
        }
        let base = self.finish(base);
        Scaled::node(self.arena.pow(base, exponent.into()))
    }

    pub(super) fn finish(&mut self, value: &Scaled) -> NodeId {
        let magnitude = value.number.abs();
        let unsigned = match value.node.filter(|_| !magnitude.is_zero()) {
            Some(node) if magnitude.is_one() => node,
            node => {
                let constant = self.arena.constant(&magnitude);
                node.map_or(constant, |node| self.arena.mul(constant, node))
            }
        };
        if value.number.is_negative() { self.arena.neg(unsigned) } else { unsigned }
    }

    /// Records that a node equals a value just written, and returns the value's node.
    pub(super) fn offer(&mut self, node: NodeId, value: &Scaled) -> NodeId {
        let written = self.finish(value);
        self.equate_nodes(node, written);
        written
    }

    fn node_or_one(&mut self, node: Option<NodeId>) -> NodeId {
        node.unwrap_or_else(|| self.arena.integer(1))
    }

    fn binary(
        &mut self,
        operator: fn(NodeId, NodeId) -> Node,
        operands: [Option<NodeId>; 2],
    ) -> Option<NodeId> {
        let [left, right] = operands.map(|operand| self.node_or_one(operand));
        Some(self.arena.node(operator(left, right)))
    }
}

/// `None` is the number 1.
impl Formulas for &mut Equalities {
    type Value = Option<NodeId>;

    fn product(&mut self, left: Option<NodeId>, right: Option<NodeId>) -> Option<NodeId> {
        Equalities::product(self, left, right)
    }

    fn sum(&mut self, left: Option<NodeId>, right: Option<NodeId>) -> Option<NodeId> {
        self.binary(Node::Add, [left, right])
    }

    fn quotient(&mut self, dividend: Option<NodeId>, divisor: Option<NodeId>) -> Option<NodeId> {
        self.binary(Node::Div, [dividend, divisor])
    }

    fn equate(&mut self, kept: Option<NodeId>, other: Option<NodeId>) {
        let [kept, other] = [kept, other].map(|side| self.node_or_one(side));
        self.equate_nodes(kept, other);
    }

    fn is_full(&self) -> bool {
        Equalities::is_full(self)
    }
}
