//! From an expression to a circuit.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::gate::{product, quotient, sum};
use super::{Binary, Circuit, Constant, Fingerprint, Gate, Signal, variety};
use crate::circuit::Objective;
use crate::expr::{Callee, Expr, Function, Node, NodeId, VarId};
use crate::poly::Residue;
use crate::power::by_squaring;
use crate::random::Rng;

/// The work of reading a node and of writing it again, from their measured time.
const COPYING_WORK: u64 = 30;

impl<'a> Circuit<'a> {
    /// `None` if the program divides by zero, or by a variable where the order of factors counts.
    pub(super) fn read(source: &'a Expr, objective: &Objective) -> Option<Self> {
        let mut circuit = Self::empty(source, objective);
        let solution = variety::solution(&objective.relations);
        for (index, name) in source.variables().enumerate() {
            let value =
                solution.get(name).copied().unwrap_or_else(|| Fingerprint::random(index as u64));
            let fixed =
                (value == circuit.ring.scalar(value.key())).then(|| circuit.recognise(value.key()));
            let signal = fixed
                .flatten()
                .unwrap_or_else(|| circuit.intern(Gate::Variable(VarId::new(index)), value));
            circuit.variables.push(signal);
        }
        let is_constant = source.constant_nodes();
        let mut signals: Vec<Signal> = Vec::with_capacity(source.nodes().len());
        // The copy in `atoms` of each constant node.
        let mut copies = vec![source.root(); source.nodes().len()];
        for (id, node) in source.numbered_nodes() {
            if is_constant[id.index()] {
                copies[id.index()] = circuit.atoms.copy_node(source, node, |it| copies[it.index()]);
            }
            let of = |id: NodeId| signals[id.index()];
            signals.push(match node {
                Node::Var(id) => circuit.variables[id.index()],
                Node::Const(id) => circuit.number(source.constant(id)),
                Node::Neg(a) => -of(a),
                Node::Add(a, b) => circuit.append(sum(of(a), of(b)))?,
                Node::Sub(a, b) => circuit.append(sum(of(a), -of(b)))?,
                Node::Mul(a, b) => circuit.append(product(of(a), of(b)))?,
                Node::Div(a, b) => circuit.append_quotient(of(a), of(b))?,
                Node::Pow(base, exponent) => circuit.append_power(of(base), exponent)?,
                Node::Call(callee, a) if is_constant[id.index()] => {
                    circuit.constant_call(callee, of(a), copies[id.index()])
                }
                Node::Call(callee, a) => circuit.append_call(callee, of(a)),
                Node::Comma(a, b) => {
                    let value = Fingerprint::random(circuit.hash(",", [of(a), of(b)]));
                    circuit.intern(Gate::Comma(of(a), of(b)), value)
                }
            });
        }
        circuit.set_outputs(source.items(source.root()).iter().map(|it| signals[it.index()]));
        circuit.work = COPYING_WORK * source.nodes().len() as u64;
        Some(circuit)
    }

    /// Counts the uses of all gates, and frees those that the outputs do not need.
    fn set_outputs(&mut self, outputs: impl Iterator<Item = Signal>) {
        for output in outputs {
            self.outputs.push(output);
            self.acquire([output, Self::ONE]);
        }
        for gate in 0..self.slots.len() {
            match self.slots[gate] {
                slot if slot.gate.operands().is_none() => {}
                slot if slot.uses > 0 => self.list(gate),
                _ => self.unregister(gate),
            }
        }
    }

    fn append(&mut self, binary: Binary) -> Option<Signal> {
        if let Some(radicand) = self.squared_root(binary) {
            return Some(radicand);
        }
        let signal = self.draft(binary)?;
        if self.drafts.pop().is_some() {
            self.register(signal);
        }
        Some(signal)
    }

    /// Dividing by a constant is multiplying by another, which has more rewrites.
    fn append_quotient(&mut self, dividend: Signal, divisor: Signal) -> Option<Signal> {
        if self.is_constant(divisor) {
            let reciprocal = self.append(quotient(Self::ONE, divisor))?;
            if self.is_constant(reciprocal) {
                return self.append(product(dividend, reciprocal));
            }
        }
        self.append(quotient(dividend, divisor))
    }

    fn append_power(&mut self, base: Signal, exponent: i64) -> Option<Signal> {
        let multiply =
            |left: &Option<_>, right: &Option<_>| self.append(product((*left)?, (*right)?));
        let power = by_squaring(&Some(base), exponent.unsigned_abs(), multiply)
            .unwrap_or(Some(Self::ONE))?;
        if exponent < 0 { self.append_quotient(Self::ONE, power) } else { Some(power) }
    }

    fn append_call(&mut self, callee: Callee, arguments: Signal) -> Signal {
        let value = self.value_of_known_call(callee, arguments).unwrap_or_else(|| {
            Fingerprint::random(self.hash(self.source.callee_name(callee), [arguments; 2]))
        });
        self.intern(Gate::Call { callee, arguments, negated: false }, value)
    }

    /// `copy` is the call's node in `atoms`.
    fn constant_call(&mut self, callee: Callee, arguments: Signal, copy: NodeId) -> Signal {
        let radicand =
            self.held_constant(arguments).filter(|_| callee == Callee::Known(Function::Sqrt));
        let root = radicand.and_then(|it| it.clone().negated_if(arguments.is_negated()).sqrt());
        let (constant, key) = root.unwrap_or_else(|| {
            let seed = self.hash(self.source.callee_name(callee), [arguments; 2]);
            (Constant::call(copy), Residue::random(seed))
        });
        self.constant(constant, key)
    }

    /// A random seed that depends only on the name and on the signals' values.
    pub(super) fn hash(&self, name: &str, signals: [Signal; 2]) -> u64 {
        let mix = |seed: u64, signal| {
            Rng::new(seed ^ FxBuildHasher.hash_one(self.key(signal))).next_u64()
        };
        signals.into_iter().fold(Rng::for_name(0, name).next_u64(), mix)
    }
}
