//! From a circuit to an expression that reads well.
//!
//! Annealing leaves sums and products grouped at random. Wherever no part is shared, they are written
//! as sorted chains, which takes no more operations.

use num_traits::{One, Signed};

use super::{Circuit, Gate, Op, Signal, Step, Value};
use crate::expr::{Expr, ExprBuilder, Node, NodeId, power_steps};

impl<V: Value> Circuit<V> {
    /// An expression with no more operations, in the variables of the one that the circuit was made from.
    pub(super) fn to_expr(&self, origin: &Expr) -> Option<Expr> {
        let mut writer = Writer {
            circuit: self,
            builder: ExprBuilder::with_names(origin.names()),
            written: vec![None; self.slots.len()],
        };
        let mut pending = vec![self.output];
        while let Some(&signal) = pending.last() {
            if writer.get(signal).is_some() {
                pending.pop();
                continue;
            }
            let (operands, waiting) = (self.chain(signal), pending.len());
            pending.extend(operands.iter().rev().filter(|&&operand| writer.get(operand).is_none()));
            if pending.len() == waiting {
                // Written with the sign of its first use, `-(a - b)` comes out as `b - a`.
                let written = writer.write(signal, operands)?;
                writer.written[signal.gate()] = Some(written.negated_if(signal.is_negated()));
            }
        }
        let Written { node, negated } = writer.get(self.output)?;
        let root = if negated { writer.builder.neg(node) } else { node };
        Some(writer.builder.finish(root))
    }

    /// The operands that give a signal, left first, through unshared steps of the same kind.
    fn chain(&self, whole: Signal) -> Vec<Signal> {
        let Some(Step(op, left, right)) = self.step(whole) else { return Vec::new() };
        let (mut operands, mut pending) = (Vec::new(), vec![right, left]);
        while let Some(signal) = pending.pop() {
            let is_link = |step: &Step| step.0 == op && op != Op::Quotient;
            match self.step(signal).filter(is_link) {
                Some(Step(_, a, b)) if self.slots[signal.gate()].uses == 1 => {
                    pending.extend([b, a])
                }
                _ => operands.push(signal),
            }
        }
        operands
    }

    /// An order that depends on values alone, so that the same chain is always written the same way.
    /// Variables come first and numbers last.
    fn rank(&self, signal: Signal) -> (u8, usize, V) {
        let value = self.value(signal).min(self.value(-signal));
        match self.slots[signal.gate()].gate {
            Gate::Variable(id) => (0, id.index(), value),
            Gate::Step(Step(op, ..)) => (1, usize::from(op == Op::Sum), value),
            Gate::Number(_) => (2, 0, value),
        }
    }
}

/// A node and a sign still to be applied. Signs move up until a subtraction takes them.
#[derive(Clone, Copy, PartialEq, Eq)]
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
    fn get(&self, signal: Signal) -> Option<Written> {
        Some(self.written[signal.gate()]?.negated_if(signal.is_negated()))
    }

    fn write(&mut self, whole: Signal, mut operands: Vec<Signal>) -> Option<Written> {
        let (circuit, negated) = (self.circuit, whole.is_negated());
        let op = match circuit.slots[whole.gate()].gate {
            Gate::Variable(id) => {
                return Some(Written { node: self.builder.variable(id), negated });
            }
            Gate::Number(index) => {
                let number = &circuit.numbers[index as usize];
                let node = self.builder.constant(&number.abs());
                return Some(Written { node, negated }.negated_if(number.is_negative()));
            }
            Gate::Step(Step(op, ..)) => op,
        };
        if op == Op::Sum || (op == Op::Product && V::COMMUTES) {
            operands.sort_by_key(|&operand| circuit.rank(operand));
        }
        let parts: Vec<Written> = operands.iter().map(|&it| self.get(it)).collect::<Option<_>>()?;
        let node = match op {
            Op::Sum => return self.sum(&parts),
            Op::Product => self.product(&operands)?,
            Op::Quotient => self.builder.div(parts[0].node, parts[1].node),
        };
        Some(Written { node, negated: parts.iter().fold(false, |odd, part| odd != part.negated) })
    }

    fn sum(&mut self, parts: &[Written]) -> Option<Written> {
        let collect = |alike: &[Written]| {
            let count = self.builder.integer(alike.len());
            Written { node: self.builder.times(count, alike[0].node), ..alike[0] }
        };
        let mut summands: Vec<Written> = parts.chunk_by(Written::eq).map(collect).collect();
        let positive = summands.iter().position(|summand| !summand.negated);
        summands[..=positive.unwrap_or(0)].rotate_right(1);
        summands.into_iter().reduce(|sum, next| match sum.negated == next.negated {
            true => Written { node: self.builder.add(sum.node, next.node), ..sum },
            false => Written { node: self.builder.sub(sum.node, next.node), ..sum },
        })
    }

    /// Without its sign.
    fn product(&mut self, operands: &[Signal]) -> Option<NodeId> {
        let (mut numbers, mut powers) = (Vec::new(), Vec::new());
        for alike in operands.chunk_by(|left, right| left.gate() == right.gate()) {
            let (node, count) = (self.get(alike[0])?.node, alike.len() as i64);
            let is_private = i64::from(self.circuit.slots[alike[0].gate()].uses) == count;
            match self.builder[node] {
                Node::Const(_) if count == 1 => numbers.push(node),
                Node::Pow(base, half) if count == 2 && is_private && half <= i64::MAX / 2 => {
                    self.join(&mut powers, base, 2 * half);
                }
                _ => self.join(&mut powers, node, count),
            }
        }
        let is_unit_fraction = |&mut node: &mut NodeId| {
            self.builder.as_constant(node).is_some_and(|number| number.numer().is_one())
        };
        let fraction = numbers.pop_if(is_unit_fraction);
        let raise =
            |(base, exponent)| if exponent == 1 { base } else { self.builder.pow(base, exponent) };
        numbers.extend(powers.into_iter().map(raise));
        let product = self.builder.product(numbers);
        let Some(fraction) = fraction else { return Some(product) };
        let divisor = self.builder.constant(&self.builder.as_constant(fraction)?.recip());
        Some(self.builder.div(product, divisor))
    }

    /// Appends a power, or joins it to a recent one of the same base if that takes no more steps.
    fn join(&self, powers: &mut Vec<(NodeId, i64)>, base: NodeId, exponent: i64) {
        const LOOK_BACK: usize = 8;
        let mut recent = powers.iter_mut().rev().take(if V::COMMUTES { LOOK_BACK } else { 1 });
        if let Some((_, earlier)) = recent.find(|power| power.0 == base)
            && let Some(total) = earlier.checked_add(exponent)
            && power_steps(total) <= power_steps(*earlier) + power_steps(exponent) + 1
        {
            *earlier = total;
        } else {
            powers.push((base, exponent));
        }
    }
}
