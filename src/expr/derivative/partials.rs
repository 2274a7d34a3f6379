//! The partial derivatives of each operation by its operands.

use num_rational::BigRational;
use num_traits::One;

use super::DerivativeError;
use super::slope::Slope;
use crate::expr::{Callee, Expr, ExprBuilder, Function, Node, NodeId, VarId};

/// The linear approximation of a program. Its nodes are those of the builder.
pub(super) struct Linearisation {
    /// By node. Only operands that depend on one of the variables are listed.
    pub(super) differentials: Vec<Differential>,
    pub(super) variables: Vec<NodeId>,
    pub(super) outputs: Vec<NodeId>,
}

/// The change of a node is the sum of its operands' changes, each times its partial, over the divisor.
#[derive(Clone, Default)]
pub(super) struct Differential {
    pub(super) partials: Vec<(NodeId, Slope)>,
    pub(super) divisor: Option<NodeId>,
}

impl Linearisation {
    /// Copies `body` into a builder that has its names and no nodes.
    pub(super) fn new(
        body: &Expr,
        by: &[VarId],
        builder: &mut ExprBuilder,
    ) -> Result<Self, DerivativeError> {
        let root = builder.import(body);
        let variables: Vec<NodeId> = by.iter().map(|&id| builder.variable(id)).collect();
        let mut varies = vec![false; builder.len()];
        variables.iter().for_each(|variable| varies[variable.index()] = true);
        let mut differentials = vec![Differential::default(); varies.len()];
        for id in (0..varies.len()).map(NodeId::new) {
            if builder[id].children().any(|child| varies[child.index()]) {
                varies[id.index()] = true;
                let mut differential = Differential::of(id, builder)?;
                differential.partials.retain(|(operand, _)| varies[operand.index()]);
                differentials[id.index()] = differential;
            }
        }
        Ok(Self { differentials, variables, outputs: builder.items(root) })
    }
}

impl Differential {
    fn new(partials: impl Into<Vec<(NodeId, Slope)>>) -> Self {
        Self { partials: partials.into(), divisor: None }
    }

    fn over(self, divisor: NodeId) -> Self {
        Self { divisor: Some(divisor), ..self }
    }

    fn of(id: NodeId, builder: &mut ExprBuilder) -> Result<Self, DerivativeError> {
        let [one, minus_one] = [1, -1].map(Slope::integer);
        Ok(match builder[id] {
            Node::Var(_) | Node::Const(_) | Node::Comma(..) | Node::Pow(_, 0) => Self::default(),
            Node::Neg(a) => Self::new([(a, minus_one)]),
            Node::Add(a, b) => Self::new([(a, one.clone()), (b, one)]),
            Node::Sub(a, b) => Self::new([(a, one), (b, minus_one)]),
            Node::Mul(a, b) => Self::new([(a, Slope::of(b, builder)), (b, Slope::of(a, builder))]),
            Node::Div(a, b) => {
                Self::new([(a, one), (b, Slope::of(id, builder).scaled(-1))]).over(b)
            }
            Node::Pow(a, 1) => Self::new([(a, one)]),
            Node::Pow(a, exponent @ ..0) => {
                Self::new([(a, Slope::of(id, builder).scaled(exponent))]).over(a)
            }
            Node::Pow(a, exponent) => {
                let lower = if exponent == 2 { a } else { builder.pow(a, exponent - 1) };
                Self::new([(a, Slope::of(lower, builder).scaled(exponent))])
            }
            Node::Call(Callee::Known(function), list) => {
                Self::of_call(id, function, &builder.items(list), builder)
            }
            Node::Call(callee, _) => {
                return Err(DerivativeError::UnknownFunction(builder.callee_name(callee).into()));
            }
        })
    }

    fn of_call(
        call: NodeId,
        function: Function,
        arguments: &[NodeId],
        b: &mut ExprBuilder,
    ) -> Self {
        let (u, v) = (arguments[0], arguments[arguments.len() - 1]);
        let (one, two) = (b.integer(1), b.integer(2));
        let times = |partial, b: &ExprBuilder| Self::new([(u, Slope::of(partial, b))]);
        let over = |sign, divisor| Self::new([(u, Slope::integer(sign))]).over(divisor);
        match function {
            Function::Sin => times(b.call(Function::Cos, u), b),
            Function::Cos => {
                let sine = b.call(Function::Sin, u);
                times(b.neg(sine), b)
            }
            Function::Sinh => times(b.call(Function::Cosh, u), b),
            Function::Cosh => times(b.call(Function::Sinh, u), b),
            Function::Tan | Function::Tanh => {
                let square = b.pow(call, 2);
                times(
                    if function == Function::Tan { b.add(one, square) } else { b.sub(one, square) },
                    b,
                )
            }
            Function::Asin | Function::Acos => {
                let square = b.pow(u, 2);
                let rest = b.sub(one, square);
                over(if function == Function::Asin { 1 } else { -1 }, b.call(Function::Sqrt, rest))
            }
            Function::Atan => {
                let square = b.pow(u, 2);
                over(1, b.add(one, square))
            }
            Function::Atan2 => {
                let (x_squared, y_squared) = (b.pow(v, 2), b.pow(u, 2));
                let partials = [(u, Slope::of(v, b)), (v, Slope::of(u, b).scaled(-1))];
                Self::new(partials).over(b.add(x_squared, y_squared))
            }
            Function::Exp => times(call, b),
            Function::Log => over(1, u),
            Function::Sqrt => over(1, b.mul(two, call)),
            Function::Abs => times(b.call(Function::Sign, u), b),
            Function::Sign => Self::default(),
            Function::Min | Function::Max => {
                let lead = if function == Function::Max { b.sub(u, v) } else { b.sub(v, u) };
                let sign = b.call(Function::Sign, lead);
                let shares = [(u, b.add(one, sign)), (v, b.sub(one, sign))];
                Self::new(shares.map(|(operand, share)| (operand, Slope::of(share, b)))).over(two)
            }
            Function::Erf => {
                let (square, pi) = (b.pow(u, 2), b.pi());
                let (exponent, root) = (b.neg(square), b.call(Function::Sqrt, pi));
                let (height, bell) = (b.div(two, root), b.call(Function::Exp, exponent));
                times(b.mul(height, bell), b)
            }
            Function::Pow => {
                let lowered = match b.as_constant(v) {
                    Some(exponent) => b.constant(&(exponent - BigRational::one())),
                    None => b.sub(v, one),
                };
                let operands = b.node(Node::Comma(u, lowered));
                let (lower, logarithm) =
                    (b.call(Function::Pow, operands), b.call(Function::Log, u));
                let partials = [(u, b.mul(v, lower)), (v, b.mul(call, logarithm))];
                Self::new(partials.map(|(operand, partial)| (operand, Slope::of(partial, b))))
            }
        }
    }
}
