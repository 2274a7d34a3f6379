//! From an expression to a circuit.

use super::{Circuit, Gate, Op, Signal, Step, Value};
use crate::expr::{Expr, Node, NodeId};

impl<V: Value> Circuit<V> {
    /// `None` if the expression has a division that `V` cannot do.
    pub(super) fn from_expr(expr: &Expr) -> Option<Self> {
        let mut circuit = Self::new();
        let mut signals: Vec<Signal> = Vec::with_capacity(expr.nodes().len());
        for &node in expr.nodes() {
            let of = |id: NodeId| signals[id.index()];
            signals.push(match node {
                Node::Call(..) | Node::Comma(..) => todo!("calls and lists"),
                Node::Var(id) => circuit.leaf(Gate::Variable(id), V::of_variable(id)),
                Node::Const(id) => circuit.number(expr.constant(id).clone()),
                Node::Neg(a) => -of(a),
                Node::Add(a, b) => circuit.append(Step(Op::Sum, of(a), of(b)))?,
                Node::Sub(a, b) => circuit.append(Step(Op::Sum, of(a), -of(b)))?,
                Node::Mul(a, b) => circuit.append(Step(Op::Product, of(a), of(b)))?,
                Node::Div(a, b) => circuit.append_quotient(of(a), of(b))?,
                Node::Pow(base, exponent) => circuit.append_power(of(base), exponent)?,
            });
        }
        circuit.output = signals.pop()?;
        circuit.acquire([circuit.output, Self::ONE]);
        for gate in 0..circuit.slots.len() {
            let slot = circuit.slots[gate];
            match (slot.gate, slot.uses) {
                (Gate::Step(_), 0) => drop(circuit.by_value.remove(&slot.value.min(-slot.value))),
                (Gate::Step(_), _) => circuit.list(gate),
                _ => {}
            }
        }
        Some(circuit)
    }

    fn append(&mut self, step: Step) -> Option<Signal> {
        let signal = self.draft(step)?;
        if self.drafts.pop().is_some() {
            self.register(signal);
        }
        Some(signal)
    }

    /// Dividing by a number is multiplying by another, which has more rewrites.
    fn append_quotient(&mut self, dividend: Signal, divisor: Signal) -> Option<Signal> {
        let step = match self.fold(Step(Op::Quotient, Self::ONE, divisor)) {
            Some(reciprocal) => Step(Op::Product, dividend, self.number(reciprocal)),
            None => Step(Op::Quotient, dividend, divisor),
        };
        self.append(step)
    }

    fn append_power(&mut self, base: Signal, exponent: i64) -> Option<Signal> {
        let magnitude = exponent.unsigned_abs();
        let mut power = Self::ONE;
        for bit in (0..u64::BITS - magnitude.leading_zeros()).rev() {
            power = self.append(Step(Op::Product, power, power))?;
            if magnitude >> bit & 1 == 1 {
                power = self.append(Step(Op::Product, power, base))?;
            }
        }
        if exponent < 0 { self.append_quotient(Self::ONE, power) } else { Some(power) }
    }
}
