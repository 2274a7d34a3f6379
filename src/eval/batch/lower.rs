//! From a tape to its [`Dataflow`], with the simplifications that change no bit of any result.
//!
//! Constants are folded, powers become chains of products, and equal nodes are shared, also where
//! only the order of operands differs. Signs move out of products into the sums that can absorb
//! them, and a division by a power of two becomes a product.

use rustc_hash::FxHashMap;

use super::Arithmetic;
use super::dataflow::{Check, Dataflow, Id, Node};
use crate::eval::fraction::Fraction;
use crate::eval::program::{Operation, Product, Register};
use crate::eval::{EvalError, Tape, math};
use crate::power::by_squaring;

pub(super) fn lower(tape: &Tape, arithmetic: Arithmetic) -> Result<Dataflow, EvalError> {
    tape.check_functions()?;
    let (input_count, program) = (tape.variables().len(), &tape.program);
    let mut lowering = Lowering::default();
    lowering.known.reserve(3 * program.steps.len());
    let mut registers: Vec<Id> = (0..input_count as u32).collect();
    lowering.nodes.extend(registers.iter().copied().map(Node::Input));
    lowering.opposites.resize(input_count, None);
    registers.resize(input_count + program.slot_count, 0);
    for (index, step) in program.steps.iter().enumerate() {
        lowering.step = index;
        let value = lowering.operation(tape, step.operation, |at| registers[at.index()]);
        registers[input_count + step.slot as usize] = value;
    }
    let outputs = program.results.iter().map(|result| registers[result.index()]).collect();
    let checks = if arithmetic.follows_ieee { Vec::new() } else { lowering.checks };
    let dataflow = pruned(Dataflow { input_count, nodes: lowering.nodes, outputs, checks });
    Ok(if arithmetic.fuses { fused(dataflow) } else { dataflow })
}

fn fused(mut dataflow: Dataflow) -> Dataflow {
    let uses = dataflow.use_counts();
    for id in 0..dataflow.nodes.len() {
        if let Some((signs, operands)) = dataflow.as_multiply_add(dataflow.nodes[id], &uses) {
            dataflow.nodes[id] = Node::Fused(signs, operands);
        }
    }
    pruned(dataflow)
}

/// Without the nodes that nothing needs.
fn pruned(mut dataflow: Dataflow) -> Dataflow {
    let mut is_needed = dataflow.checked_nodes();
    dataflow.outputs.iter().for_each(|&output| is_needed[output as usize] = true);
    for (id, node) in dataflow.nodes.iter().enumerate().rev() {
        if is_needed[id] {
            node.operands().iter().for_each(|&operand| is_needed[operand as usize] = true);
        }
    }
    let mut new_ids = Vec::with_capacity(is_needed.len());
    let mut kept = 0;
    dataflow.nodes.retain_mut(|node| {
        let stays = is_needed[new_ids.len()];
        *node = node.map_operands(|operand| new_ids[operand as usize]);
        new_ids.push(kept);
        kept += Id::from(stays);
        stays
    });
    let checked = dataflow.checks.iter_mut().map(|check| &mut check.node);
    checked.chain(&mut dataflow.outputs).for_each(|id| *id = new_ids[*id as usize]);
    dataflow
}

#[derive(Default)]
struct Lowering {
    nodes: Vec<Node>,
    /// For a node that needs a negation, the node for its opposite, which needs none.
    opposites: Vec<Option<Id>>,
    known: FxHashMap<Node, Id>,
    checks: Vec<Check>,
    /// The step of the tape that is being lowered.
    step: usize,
}

impl Lowering {
    fn operation(
        &mut self,
        tape: &Tape,
        operation: Operation,
        read: impl Fn(Register) -> Id,
    ) -> Id {
        let mut product = |product: Product| {
            let (first, rest) = (read(product.factors()[0]), &product.factors()[1..]);
            rest.iter().fold(first, |left, &right| self.multiply(left, read(right)))
        };
        match operation {
            Operation::Literal(position) => {
                self.constant(Fraction::from(&tape.literals[position as usize]).to_f64())
            }
            Operation::Product(factors) => product(factors),
            Operation::Sum(left, right) => {
                let (left, right) = (product(left), product(right));
                self.add(left, right)
            }
            Operation::Negate(a) => self.negate(read(a)),
            Operation::Subtract(a, b) => match self.opposites[read(b) as usize] {
                Some(opposite) => self.add(read(a), opposite),
                None => self.node(Node::Subtract([read(a), read(b)])),
            },
            Operation::Divide(a, b) => self.divide(read(a), read(b)),
            Operation::Power(base, exponent) => self.power(read(base), exponent),
            Operation::Call(function, arguments) => {
                let arguments = [arguments[0], arguments[function.arity() - 1]];
                self.node(Node::Call(function, arguments.map(read)))
            }
        }
    }

    fn value(&self, id: Id) -> Option<f64> {
        let Node::Constant(bits) = self.nodes[id as usize] else { return None };
        Some(f64::from_bits(bits))
    }

    fn constant(&mut self, value: f64) -> Id {
        self.intern(Node::Constant(value.to_bits()))
    }

    /// A node of constants is folded, unless it has a fault to report.
    fn node(&mut self, node: Node) -> Id {
        let value = |id| self.value(id).unwrap_or(f64::NAN);
        let is_constant = node.operands().iter().all(|&id| self.value(id).is_some());
        if is_constant && node.fault(value).is_none() {
            return self.constant(node.compute(&[], value));
        }
        self.intern(node)
    }

    fn intern(&mut self, node: Node) -> Id {
        let new = self.nodes.len() as Id;
        let id = *self.known.entry(node).or_insert(new);
        if id == new {
            let can_fail = match node {
                Node::Divide([_, divisor]) => self.value(divisor).is_none_or(|value| value == 0.0),
                Node::Call(function, _) => math::can_fail(function),
                _ => false,
            };
            self.checks.extend(can_fail.then_some(Check { node: id, step: self.step }));
            self.nodes.push(node);
            self.opposites.push(None);
        }
        id
    }

    fn negate(&mut self, id: Id) -> Id {
        if let Some(opposite) = self.opposites[id as usize] {
            return opposite;
        }
        let negation = self.node(Node::Negate(id));
        if self.value(negation).is_none() {
            self.opposites[negation as usize] = Some(id);
        }
        negation
    }

    /// `-a - b` keeps a negation, since `-(a + b)` can be the other zero.
    fn add(&mut self, left: Id, right: Id) -> Id {
        self.node(match [left, right].map(|id| self.opposites[id as usize]) {
            [_, Some(opposite)] => Node::Subtract([left, opposite]),
            [Some(opposite), None] => Node::Subtract([right, opposite]),
            [None, None] => Node::Add([left.min(right), left.max(right)]),
        })
    }

    fn multiply(&mut self, left: Id, right: Id) -> Id {
        let (signed, other, opposite) = match [left, right].map(|id| self.opposites[id as usize]) {
            [None, None] => return self.plain_product(left, right),
            [Some(left), Some(right)] => return self.plain_product(left, right),
            [Some(opposite), None] => (left, right, opposite),
            [None, Some(opposite)] => (right, left, opposite),
        };
        if let Some(value) = self.value(other) {
            let negated = self.constant(-value);
            return self.plain_product(opposite, negated);
        }
        let unsigned = self.plain_product(opposite, other);
        let product = self.plain_product(signed, other);
        self.opposites[product as usize] = Some(unsigned);
        product
    }

    fn plain_product(&mut self, left: Id, right: Id) -> Id {
        match [left, right].map(|id| self.value(id)) {
            [Some(1.0), _] => right,
            [_, Some(1.0)] => left,
            _ => self.node(Node::Multiply([left.min(right), left.max(right)])),
        }
    }

    fn divide(&mut self, dividend: Id, divisor: Id) -> Id {
        let is_power_of_two = |value: &f64| value.is_normal() && value.to_bits() << 12 == 0;
        if let Some(value) = self.value(divisor).filter(is_power_of_two) {
            let inverse = self.constant(1.0 / value);
            return self.multiply(dividend, inverse);
        }
        match self.opposites[dividend as usize] {
            Some(opposite) => {
                let quotient = self.node(Node::Divide([opposite, divisor]));
                self.negate(quotient)
            }
            None => self.node(Node::Divide([dividend, divisor])),
        }
    }

    /// With the products of [`Semiring::power`](crate::eval::Semiring::power).
    fn power(&mut self, base: Id, exponent: i64) -> Id {
        let (one, count) = (self.constant(1.0), exponent.unsigned_abs());
        let base = if exponent < 0 { self.divide(one, base) } else { base };
        by_squaring(&base, count, |&left, &right| self.multiply(left, right)).unwrap_or(one)
    }
}
