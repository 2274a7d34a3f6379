//! From an expression to a circuit and back.

use num_traits::{One, Signed};

use super::{Circuit, Gate, Op, Signal, Step, Value};
use crate::expr::{Expr, ExprBuilder, Node, NodeId};

impl<V: Value> Circuit<V> {
    /// `None` if the expression has a division that `V` cannot do.
    pub(super) fn from_expr(expr: &Expr) -> Option<Self> {
        let mut circuit = Self::new();
        let mut signals: Vec<Signal> = Vec::with_capacity(expr.nodes().len());
        for &node in expr.nodes() {
            let of = |id: NodeId| signals[id.index()];
            signals.push(match node {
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

    /// An expression with the circuit's operations, in the variables of the one it was made from.
    pub(super) fn to_expr(&self, origin: &Expr) -> Expr {
        let mut writer = Writer {
            circuit: self,
            builder: ExprBuilder::with_names(origin.names()),
            written: vec![None; self.slots.len()],
        };
        let mut pending = vec![self.output];
        let mut root = None;
        while let Some(&signal) = pending.last() {
            match writer.write(signal.gate()) {
                Ok(written) => {
                    writer.written[signal.gate()] = Some(written);
                    root = pending.pop().map(|signal| written.negated_if(signal.is_negated()));
                }
                Err(operand) => pending.push(operand),
            }
        }
        let Some(Written { node, negated }) = root else { return origin.clone() };
        let root = if negated { writer.builder.neg(node) } else { node };
        writer.builder.finish(root)
    }
}

/// A node and a sign still to be applied. Signs move up until a subtraction takes them.
#[derive(Clone, Copy)]
struct Written {
    node: NodeId,
    negated: bool,
}

impl Written {
    fn negated_if(self, negate: bool) -> Self {
        Self { negated: self.negated != negate, ..self }
    }
}

struct Writer<'a, V> {
    circuit: &'a Circuit<V>,
    builder: ExprBuilder,
    written: Vec<Option<Written>>,
}

impl<V: Value> Writer<'_, V> {
    /// Fails with an operand that must be written first.
    fn write(&mut self, gate: usize) -> Result<Written, Signal> {
        let Step(op, first, second) = match self.circuit.slots[gate].gate {
            Gate::Variable(id) => {
                return Ok(Written { node: self.builder.variable(id), negated: false });
            }
            Gate::Number(index) => {
                let number = &self.circuit.numbers[index as usize];
                let node = self.builder.constant(&number.abs());
                return Ok(Written { node, negated: number.is_negative() });
            }
            Gate::Step(step) => step,
        };
        let operand = |signal: Signal| {
            Ok(self.written[signal.gate()].ok_or(signal)?.negated_if(signal.is_negated()))
        };
        let (left, right) = (operand(first)?, operand(second)?);
        let node = match op {
            Op::Sum => return Ok(self.sum(left, right)),
            Op::Quotient => self.builder.div(left.node, right.node),
            Op::Product => match self.power(first, second).or_else(|| self.power(second, first)) {
                Some(power) => power,
                None => self.product(left.node, right.node),
            },
        };
        Ok(Written { node, negated: left.negated != right.negated })
    }

    fn sum(&mut self, left: Written, right: Written) -> Written {
        // Sums group to the left without brackets, and a number reads best at the end.
        let rank = |side: Written| match self.builder[side.node] {
            Node::Add(..) | Node::Sub(..) => 0,
            Node::Const(_) => 2,
            _ => 1,
        };
        let in_order = (rank(left), left.node) <= (rank(right), right.node);
        let (left, right) = if in_order { (left, right) } else { (right, left) };
        let node = match (left.negated, right.negated) {
            (false, true) => self.builder.sub(left.node, right.node),
            (true, false) => self.builder.sub(right.node, left.node),
            _ if left.node == right.node => {
                let two = self.builder.integer(2);
                self.builder.mul(two, left.node)
            }
            _ => self.builder.add(left.node, right.node),
        };
        Written { node, negated: left.negated && right.negated }
    }

    fn product(&mut self, left: NodeId, right: NodeId) -> NodeId {
        // Products group to the left too, and a number reads best in front.
        let rank = |node: NodeId| match self.builder[node] {
            Node::Mul(..) => 0,
            Node::Const(_) => 1,
            Node::Var(_) | Node::Pow(..) => 2,
            _ => 3,
        };
        let may_swap = V::COMMUTES || self.builder.as_constant(right).is_some();
        let swap = may_swap && (rank(right), right) < (rank(left), left);
        let (left, right) = if swap { (right, left) } else { (left, right) };
        match self.builder.as_constant(left) {
            Some(number) if number.numer().is_one() => {
                let divisor = self.builder.constant(&number.recip());
                self.builder.div(right, divisor)
            }
            _ => self.builder.mul(left, right),
        }
    }

    /// The product as one power, where square-and-multiply takes the very same steps.
    fn power(&mut self, first: Signal, second: Signal) -> Option<NodeId> {
        let (left, right) = (self.written[first.gate()]?.node, self.written[second.gate()]?.node);
        let uses = self.circuit.slots[first.gate()].uses;
        let (base, exponent) = match self.builder[left] {
            Node::Pow(base, half) if left == right && uses == 2 => (base, half.checked_mul(2)?),
            Node::Pow(base, even) if base == right && uses == 1 && even % 2 == 0 => {
                (base, even + 1)
            }
            _ if left == right => (left, 2),
            _ => return None,
        };
        Some(self.builder.pow(base, exponent))
    }
}
