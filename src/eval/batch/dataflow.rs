//! A tape as a graph of `f64` operations: what every back end computes, rounding for rounding.

use crate::eval::Fault;
use crate::eval::math::{self, Lanes, Scalar, Signs};
use crate::expr::Function;

/// A position in [`Dataflow::nodes`].
pub(super) type Id = u32;

/// An operation on earlier nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// A position among the tape's variables.
    Input(u32),
    /// The bits of a number.
    Constant(u64),
    Negate(Id),
    Add([Id; 2]),
    Subtract([Id; 2]),
    Multiply([Id; 2]),
    Divide([Id; 2]),
    /// A product and a sum, with one rounding.
    Fused(Signs, [Id; 3]),
    /// A function of one argument has it twice.
    Call(Function, [Id; 2]),
}

impl Node {
    pub(super) fn operands(&self) -> &[Id] {
        match self {
            Self::Input(_) | Self::Constant(_) => &[],
            Self::Negate(operand) => std::slice::from_ref(operand),
            Self::Add(pair) | Self::Subtract(pair) | Self::Multiply(pair) | Self::Divide(pair) => {
                pair
            }
            Self::Fused(_, operands) => operands,
            Self::Call(function, arguments) => &arguments[..function.arity()],
        }
    }

    pub(super) fn map_operands(self, map: impl Fn(Id) -> Id) -> Self {
        match self {
            Self::Input(_) | Self::Constant(_) => self,
            Self::Negate(operand) => Self::Negate(map(operand)),
            Self::Add(pair) => Self::Add(pair.map(map)),
            Self::Subtract(pair) => Self::Subtract(pair.map(map)),
            Self::Multiply(pair) => Self::Multiply(pair.map(map)),
            Self::Divide(pair) => Self::Divide(pair.map(map)),
            Self::Fused(signs, operands) => Self::Fused(signs, operands.map(map)),
            Self::Call(function, arguments) => Self::Call(function, arguments.map(map)),
        }
    }

    /// The value as IEEE 754 has it.
    #[inline(always)]
    pub(super) fn compute(self, inputs: &[f64], value: impl Fn(Id) -> f64) -> f64 {
        match self {
            Self::Input(position) => inputs[position as usize],
            Self::Constant(bits) => f64::from_bits(bits),
            Self::Negate(a) => -value(a),
            Self::Add([a, b]) => value(a) + value(b),
            Self::Subtract([a, b]) => value(a) - value(b),
            Self::Multiply([a, b]) => value(a) * value(b),
            Self::Divide([a, b]) => value(a) / value(b),
            Self::Fused(signs, [a, b, c]) => Scalar.fused(signs, [value(a), value(b), value(c)]),
            Self::Call(function, [a, b]) => math::call(function, [value(a), value(b)]),
        }
    }

    pub(super) fn fault(self, value: impl Fn(Id) -> f64) -> Option<Fault> {
        match self {
            Self::Divide([_, divisor]) => (value(divisor) == 0.0).then_some(Fault::DivisionByZero),
            Self::Call(function, arguments) => math::fault(function, arguments.map(value)),
            _ => None,
        }
    }
}

/// A node that may have no value, and the step of the tape to blame if so.
#[derive(Clone, Copy, Debug)]
pub(super) struct Check {
    pub(super) node: Id,
    pub(super) step: usize,
}

/// Nodes that are all needed, for an output or for a check, in the order of the tape.
#[derive(Clone, Debug)]
pub(super) struct Dataflow {
    pub(super) input_count: usize,
    pub(super) nodes: Vec<Node>,
    pub(super) outputs: Vec<Id>,
    /// In order. There are none if the arithmetic follows IEEE 754.
    pub(super) checks: Vec<Check>,
}

impl Dataflow {
    /// How many times each node is an operand or an output.
    pub(super) fn use_counts(&self) -> Vec<u32> {
        let mut uses = vec![0; self.nodes.len()];
        let operands = self.nodes.iter().flat_map(Node::operands);
        operands.chain(&self.outputs).for_each(|&id| uses[id as usize] += 1);
        uses
    }

    /// Whether each node has a check.
    pub(super) fn checked_nodes(&self) -> Vec<bool> {
        let mut is_checked = vec![false; self.nodes.len()];
        self.checks.iter().for_each(|check| is_checked[check.node as usize] = true);
        is_checked
    }

    /// The node as a sum of a product and a third value, if it is a sum or a difference and nothing
    /// else uses that product. Of two such products, the later is taken.
    pub(super) fn as_multiply_add(&self, node: Node, uses: &[u32]) -> Option<(Signs, [Id; 3])> {
        let candidates = match node {
            Node::Add([a, b]) => [(Signs::ProductPlus, a, b), (Signs::ProductPlus, b, a)],
            Node::Subtract([a, b]) => [(Signs::ProductMinus, a, b), (Signs::MinusProduct, b, a)],
            _ => return None,
        };
        let with_factors = |(signs, product, other): (Signs, Id, Id)| {
            let [a, b] = self.unshared_product(product, uses)?;
            Some((product, (signs, [a, b, other])))
        };
        let latest = candidates.into_iter().filter_map(with_factors).max_by_key(|found| found.0);
        latest.map(|(_, found)| found)
    }

    pub(super) fn unshared_product(&self, id: Id, uses: &[u32]) -> Option<[Id; 2]> {
        match self.nodes[id as usize] {
            Node::Multiply(factors) if uses[id as usize] == 1 => Some(factors),
            _ => None,
        }
    }

    /// Leaves the value of each node at one point in `values`, and gives the first check that fails.
    #[inline(always)]
    pub(super) fn run(&self, inputs: &[f64], values: &mut Vec<f64>) -> Result<(), (Fault, usize)> {
        values.resize(self.nodes.len(), 0.0);
        for (id, node) in self.nodes.iter().enumerate() {
            values[id] = node.compute(inputs, |operand| values[operand as usize]);
        }
        self.checks.iter().try_for_each(|check| {
            let fault = self.nodes[check.node as usize].fault(|id| values[id as usize]);
            fault.map_or(Ok(()), |fault| Err((fault, check.step)))
        })
    }
}
