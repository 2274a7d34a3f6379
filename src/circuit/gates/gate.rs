//! The parts of a circuit.

use std::ops::Neg;

use super::constant::ConstantId;
use crate::expr::{Callee, VarId};

/// The output of a gate, or its negation: signs cost nothing, so they are not gates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Signal(u32);

impl Signal {
    pub(super) const fn of(gate: usize) -> Self {
        Self((gate as u32) << 1)
    }

    pub(super) fn gate(self) -> usize {
        self.0 as usize >> 1
    }

    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(super) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Neg for Signal {
    type Output = Self;

    fn neg(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Op {
    Sum,
    Product,
    Quotient,
}

/// One arithmetic operation on two signals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Binary(pub(super) Op, pub(super) Signal, pub(super) Signal);

pub(super) fn sum(left: Signal, right: Signal) -> Binary {
    Binary(Op::Sum, left, right)
}

pub(super) fn product(left: Signal, right: Signal) -> Binary {
    Binary(Op::Product, left, right)
}

pub(super) fn quotient(dividend: Signal, divisor: Signal) -> Binary {
    Binary(Op::Quotient, dividend, divisor)
}

impl Binary {
    pub(super) fn negated_if(self, negate: bool) -> Self {
        let Self(op, left, right) = self;
        Self(op, left.negated_if(negate), right.negated_if(negate && op == Op::Sum))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gate {
    Variable(VarId),
    Constant(ConstantId),
    Binary(Binary),
    Call {
        callee: Callee,
        arguments: Signal,
        /// Whether the gate gives the call's negation, as one that took the place of `-cos(a)` does.
        negated: bool,
    },
    /// A list of arguments and one more, as in [`Node::Comma`](crate::expr::Node::Comma).
    Comma(Signal, Signal),
}

impl Gate {
    /// `None` for a leaf. A call's list of arguments is given twice.
    pub(super) fn operands(self) -> Option<[Signal; 2]> {
        match self {
            Self::Variable(_) | Self::Constant(_) => None,
            Self::Binary(Binary(_, left, right)) | Self::Comma(left, right) => Some([left, right]),
            Self::Call { arguments, .. } => Some([arguments; 2]),
        }
    }
}
