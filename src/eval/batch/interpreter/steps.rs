//! The steps of the vector interpreter, and how the nodes of a dataflow are gathered into them.

use std::slice;

use crate::eval::batch::dataflow::{Dataflow, Id, Node};
use crate::eval::math::Signs;
use crate::eval::program::{Draft, Operands, Product, Program, Register};
use crate::expr::Function;

/// What a step does at each point of a block.
#[derive(Clone, Copy, Debug)]
pub(super) enum Sweep {
    Constant(f64),
    Product(Product),
    Sum(Product, Product),
    Negate(Register),
    Subtract([Register; 2]),
    Divide {
        operands: [Register; 2],
        is_checked: bool,
    },
    MultiplyAdd {
        signs: Signs,
        operands: [Register; 3],
        is_fused: bool,
    },
    Call {
        function: Function,
        arguments: [Register; 2],
        is_checked: bool,
    },
    /// Copies a value to the output at this position.
    Store(Register, u32),
}

impl Operands for Sweep {
    fn operands_mut(&mut self) -> impl Iterator<Item = &mut Register> {
        let (left, right): (&mut [Register], &mut [Register]) = match self {
            Self::Constant(_) => (&mut [], &mut []),
            Self::Product(product) => (product.factors_mut(), &mut []),
            Self::Sum(left, right) => (left.factors_mut(), right.factors_mut()),
            Self::Negate(a) | Self::Store(a, _) => (slice::from_mut(a), &mut []),
            Self::Subtract(pair)
            | Self::Divide { operands: pair, .. }
            | Self::Call { arguments: pair, .. } => (pair, &mut []),
            Self::MultiplyAdd { operands, .. } => (operands, &mut []),
        };
        left.iter_mut().chain(right)
    }
}

/// Each output is stored as soon as it is known, so that it does not hold a slot to the end.
pub(super) fn program(dataflow: &Dataflow) -> Program<Sweep> {
    let is_checked = dataflow.checked_nodes();
    let gatherer = Gatherer { dataflow, uses: dataflow.use_counts() };
    let mut needs_step = is_checked.clone();
    dataflow.outputs.iter().for_each(|&output| needs_step[output as usize] = true);
    for id in (0..needs_step.len()).rev() {
        if let Some(sweep) = gatherer.sweep(id, is_checked[id]).filter(|_| needs_step[id]) {
            sweep.for_each_operand(|operand| needs_step[operand.index()] = true);
        }
    }

    let mut stores: Vec<(Id, u32)> = dataflow.outputs.iter().copied().zip(0..).collect();
    stores.sort_unstable();
    let mut stores = stores.into_iter().peekable();
    let mut draft = Draft::new(dataflow.input_count);
    let mut registers = vec![Register::new(0); needs_step.len()];
    for id in (0..needs_step.len()).filter(|&id| needs_step[id]) {
        if let Node::Input(position) = dataflow.nodes[id] {
            registers[id] = Register::new(position as usize);
        } else if let Some(mut sweep) = gatherer.sweep(id, is_checked[id]) {
            sweep.operands_mut().for_each(|operand| *operand = registers[operand.index()]);
            registers[id] = draft.push(sweep);
        }
        while let Some((_, output)) = stores.next_if(|&(node, _)| node as usize == id) {
            draft.push(Sweep::Store(registers[id], output));
        }
    }
    draft.finish(Vec::new())
}

struct Gatherer<'a> {
    dataflow: &'a Dataflow,
    uses: Vec<u32>,
}

/// Until the steps are numbered, a node's register is its own position.
fn provisional(id: Id) -> Register {
    Register::new(id as usize)
}

impl Gatherer<'_> {
    /// `None` for an input.
    fn sweep(&self, id: usize, is_checked: bool) -> Option<Sweep> {
        let node = self.dataflow.nodes[id];
        let multiply_add = |signs, operands: [Id; 3], is_fused| Sweep::MultiplyAdd {
            signs,
            operands: operands.map(provisional),
            is_fused,
        };
        Some(match node {
            Node::Input(_) => return None,
            Node::Constant(bits) => Sweep::Constant(f64::from_bits(bits)),
            Node::Negate(a) => Sweep::Negate(provisional(a)),
            Node::Add([a, b]) => Sweep::Sum(self.summand(a), self.summand(b)),
            Node::Subtract(pair) => match self.dataflow.as_multiply_add(node, &self.uses) {
                Some((signs, operands)) => multiply_add(signs, operands, false),
                None => Sweep::Subtract(pair.map(provisional)),
            },
            Node::Multiply(factors) => Sweep::Product(self.product(factors)),
            Node::Divide(pair) => Sweep::Divide { operands: pair.map(provisional), is_checked },
            Node::Fused(signs, operands) => multiply_add(signs, operands, true),
            Node::Call(function, arguments) => {
                Sweep::Call { function, arguments: arguments.map(provisional), is_checked }
            }
        })
    }

    fn summand(&self, id: Id) -> Product {
        let factors = self.dataflow.unshared_product(id, &self.uses);
        factors.map_or(Product::One([provisional(id)]), |factors| self.product(factors))
    }

    fn product(&self, [left, right]: [Id; 2]) -> Product {
        let triple = |inner, last| {
            let [first, second] = self.dataflow.unshared_product(inner, &self.uses)?;
            Some(Product::Three([first, second, last].map(provisional)))
        };
        let pair = Product::Two([left, right].map(provisional));
        triple(right, left).or_else(|| triple(left, right)).unwrap_or(pair)
    }
}
