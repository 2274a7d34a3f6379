//! The parts of a circuit.

use std::ops::Neg;

use crate::expr::VarId;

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

/// One operation on two signals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Step(pub(super) Op, pub(super) Signal, pub(super) Signal);

impl Step {
    pub(super) fn negated_if(self, negate: bool) -> Self {
        let Self(op, left, right) = self;
        Self(op, left.negated_if(negate), right.negated_if(negate && op == Op::Sum))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gate {
    Variable(VarId),
    /// A position in the circuit's table of numbers.
    Number(u32),
    Step(Step),
}
