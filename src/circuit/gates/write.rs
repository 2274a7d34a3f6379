//! From a circuit to an expression that reads well.
//!
//! Annealing leaves sums and products grouped at random. Wherever no part is shared, they are written
//! as sorted chains, which takes no more operations.

use num_traits::{One, Signed};

use super::{Binary, Circuit, Gate, Op, Signal};
use crate::expr::{Expr, ExprBuilder, Node, NodeId};
use crate::poly::Residue;

/// How many earlier factors of a chain are searched for the same base. It keeps long chains linear.
const LOOK_BACK: usize = 8;

impl Circuit<'_> {
    /// A program that costs no more, in the variables of the one that was read.
    pub(super) fn write(&self) -> Option<Expr> {
        let mut writer = GateWriter {
            circuit: self,
            builder: self.atoms.clone(),
            written: vec![None; self.slots.len()],
        };
        let mut pending: Vec<Signal> = self.outputs.iter().rev().copied().collect();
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
        let root = writer.list(&self.outputs)?;
        Some(writer.builder.finish(root))
    }

    /// The operands that give a signal, left first, through unshared gates of the same kind.
    fn chain(&self, whole: Signal) -> Vec<Signal> {
        let Some(Binary(op, left, right)) = self.binary(whole) else {
            let mut operands = self.slot(whole).gate.operands().map_or_else(Vec::new, Vec::from);
            operands.truncate(if let Gate::Call { .. } = self.slot(whole).gate { 1 } else { 2 });
            return operands;
        };
        let (mut operands, mut pending) = (Vec::new(), vec![right, left]);
        while let Some(signal) = pending.pop() {
            let is_link = |link: &Binary| link.0 == op && op != Op::Quotient;
            match self.binary(signal).filter(is_link) {
                Some(Binary(_, a, b)) if self.slot(signal).uses == 1 => pending.extend([b, a]),
                _ => operands.push(signal),
            }
        }
        operands
    }

    /// An order that depends on values alone, so that the same chain is always written the same way.
    /// Variables come first and constants last.
    fn rank(&self, signal: Signal) -> (u8, usize, Residue) {
        let key = self.key(signal).min(self.key(-signal));
        match self.slot(signal).gate {
            Gate::Variable(id) => (0, id.index(), key),
            Gate::Call { .. } | Gate::Comma(..) => (1, 0, key),
            Gate::Binary(Binary(op, ..)) => (2, usize::from(op == Op::Sum), key),
            Gate::Constant(_) => (3, 0, key),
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

struct GateWriter<'a> {
    circuit: &'a Circuit<'a>,
    builder: ExprBuilder,
    written: Vec<Option<Written>>,
}

impl GateWriter<'_> {
    fn get(&self, signal: Signal) -> Option<Written> {
        Some(self.written[signal.gate()]?.negated_if(signal.is_negated()))
    }

    /// The list of signals that have been written, each with its sign applied.
    fn list(&mut self, signals: &[Signal]) -> Option<NodeId> {
        let signed = |&signal: &Signal| {
            let Written { node, negated } = self.get(signal)?;
            Some(if negated { self.builder.neg(node) } else { node })
        };
        let items: Vec<NodeId> = signals.iter().map(signed).collect::<Option<_>>()?;
        self.builder.list(items)
    }

    fn write(&mut self, whole: Signal, mut operands: Vec<Signal>) -> Option<Written> {
        let circuit = self.circuit;
        let (node, negated) = match circuit.slot(whole).gate {
            Gate::Variable(id) => (self.builder.variable(id), false),
            Gate::Constant(_) => {
                let constant = circuit.held_constant(whole)?;
                (constant.write_magnitude(&mut self.builder), constant.fraction.is_negative())
            }
            Gate::Comma(..) => (self.list(&operands)?, false),
            Gate::Call { callee, negated, .. } => {
                let call = Node::Call(callee, self.list(&operands)?);
                (self.builder.copy_node(circuit.source, call, |list| list), negated)
            }
            Gate::Binary(Binary(op, ..)) => {
                if op == Op::Sum || (op == Op::Product && circuit.ring.commutes()) {
                    operands.sort_by_key(|&operand| circuit.rank(operand));
                }
                return self.binary(op, &operands);
            }
        };
        Some(Written { node, negated }.negated_if(whole.is_negated()))
    }

    fn binary(&mut self, op: Op, operands: &[Signal]) -> Option<Written> {
        let parts: Vec<Written> = operands.iter().map(|&it| self.get(it)).collect::<Option<_>>()?;
        let node = match op {
            Op::Sum => return self.sum(&parts),
            Op::Product => self.product(operands)?,
            Op::Quotient => self.builder.div(parts[0].node, parts[1].node),
        };
        Some(Written { node, negated: parts.iter().fold(false, |odd, part| odd != part.negated) })
    }

    fn sum(&mut self, parts: &[Written]) -> Option<Written> {
        let costs = self.circuit.costs;
        let collect = |alike: &[Written]| {
            let count = self.builder.integer(alike.len());
            Written { node: self.builder.times(count, alike[0].node), ..alike[0] }
        };
        let is_alike = |left: &Written, right: &Written| left == right && costs.scale <= costs.add;
        let mut summands: Vec<Written> = parts.chunk_by(is_alike).map(collect).collect();
        let positive = summands.iter().position(|summand| !summand.negated);
        summands[..=positive.unwrap_or(0)].rotate_right(1);
        summands.into_iter().reduce(|sum, next| match sum.negated == next.negated {
            true => Written { node: self.builder.add(sum.node, next.node), ..sum },
            false => Written { node: self.builder.sub(sum.node, next.node), ..sum },
        })
    }

    /// Without its sign.
    fn product(&mut self, operands: &[Signal]) -> Option<NodeId> {
        let (circuit, mut constants, mut powers) = (self.circuit, Vec::new(), Vec::new());
        for alike in operands.chunk_by(|left, right| left.gate() == right.gate()) {
            let (node, count) = (self.get(alike[0])?.node, alike.len() as i64);
            let is_private = i64::from(circuit.slot(alike[0]).uses) == count;
            match self.builder[node] {
                _ if count == 1 && circuit.is_constant(alike[0]) => constants.push(node),
                Node::Pow(base, half) if count == 2 && is_private && half <= i64::MAX / 2 => {
                    self.join(&mut powers, base, 2 * half);
                }
                _ => self.join(&mut powers, node, count),
            }
        }
        let reads_as_divisor = |&mut node: &mut NodeId| {
            let number = self.builder.as_constant(node);
            circuit.costs.div <= circuit.costs.scale && number.is_some_and(|it| it.numer().is_one())
        };
        let fraction = constants.pop_if(reads_as_divisor);
        let raise =
            |(base, exponent)| if exponent == 1 { base } else { self.builder.pow(base, exponent) };
        constants.extend(powers.into_iter().map(raise));
        let product = self.builder.product(constants);
        let Some(fraction) = fraction else { return Some(product) };
        let divisor = self.builder.constant(&self.builder.as_constant(fraction)?.recip());
        Some(self.builder.div(product, divisor))
    }

    /// Appends a power, or joins it to a recent one of the same base if that costs no more.
    fn join(&self, powers: &mut Vec<(NodeId, i64)>, base: NodeId, exponent: i64) {
        let (costs, commutes) = (self.circuit.costs, self.circuit.ring.commutes());
        let apart =
            |earlier| costs.of_power(earlier) + costs.of_power(exponent) + u64::from(costs.mul);
        let mut recent = powers.iter_mut().rev().take(if commutes { LOOK_BACK } else { 1 });
        if let Some((_, earlier)) = recent.find(|power| power.0 == base)
            && let Some(total) = earlier.checked_add(exponent)
            && costs.of_power(total) <= apart(*earlier)
        {
            *earlier = total;
        } else {
            powers.push((base, exponent));
        }
    }
}
