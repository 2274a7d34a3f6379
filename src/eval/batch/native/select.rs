//! Instruction selection: a dataflow becomes a graph of single vector instructions, with the
//! routines of its calls written out.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::instruction::Place;
use crate::eval::batch::dataflow::{Dataflow, Node};
use crate::eval::math::{self, Binary, Comparison, Lanes, Shift, Signs};
use crate::expr::Function;

/// A position in a list of [`Operation`]s, which stands for that operation's result.
pub(super) type Value = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// An input or a constant. It needs no instruction of its own.
    Leaf(Place),
    Binary(Binary),
    Fused(Signs),
    SquareRoot,
    Shift(Shift),
    Compare(Comparison),
    Select,
    Call(Function),
    Guard(Comparison),
    /// To the output at this position.
    Store(u32),
}

/// An instruction on earlier values, before it has registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Operation {
    pub(super) kind: Kind,
    /// The operands without repeats, which is how most passes want them.
    distinct: [u32; 3],
    distinct_count: u8,
    /// Where in `distinct` each operand is.
    positions: [u8; 3],
}

impl Operation {
    fn new<const N: usize>(kind: Kind, given: [Value; N]) -> Self {
        let (mut distinct, mut count, mut positions) = ([0; 3], 0, [0; 3]);
        for (operand, position) in given.into_iter().zip(&mut positions) {
            let at = distinct[..count].iter().position(|&it| it == operand as u32).unwrap_or(count);
            (distinct[at], *position, count) = (operand as u32, at as u8, count.max(at + 1));
        }
        Self { kind, distinct, distinct_count: count as u8, positions }
    }

    /// Only as many mean something as the kind takes.
    pub(super) fn operands(&self) -> [Value; 3] {
        self.positions.map(|at| self.distinct[usize::from(at)] as Value)
    }

    /// Each once.
    pub(super) fn distinct_operands(&self) -> impl DoubleEndedIterator<Item = Value> {
        self.distinct[..usize::from(self.distinct_count)].iter().map(|&operand| operand as Value)
    }

    pub(super) fn is_leaf(&self) -> bool {
        matches!(self.kind, Kind::Leaf(_))
    }

    /// Whether it must run even if nothing reads its result.
    pub(super) fn has_effect(&self) -> bool {
        matches!(self.kind, Kind::Guard(_) | Kind::Store(_))
    }
}

/// Operands come first. Some operations may be needed by none that has an effect.
pub(super) fn select(dataflow: &Dataflow) -> Vec<Operation> {
    let (recorder, is_checked) = (Recorder::default(), dataflow.checked_nodes());
    let mut values: Vec<Value> = Vec::with_capacity(dataflow.nodes.len());
    for (&node, is_checked) in dataflow.nodes.iter().zip(is_checked) {
        let value = |id: u32| values[id as usize];
        let binary =
            |operation, pair: [u32; 2]| recorder.push(Kind::Binary(operation), pair.map(value));
        values.push(match node {
            Node::Input(position) => recorder.push(Kind::Leaf(Place::Input(position)), []),
            Node::Constant(bits) => recorder.constant(f64::from_bits(bits)),
            Node::Negate(a) => recorder.binary(Binary::Xor, value(a), recorder.constant(-0.0)),
            Node::Add(pair) => binary(Binary::Add, pair),
            Node::Subtract(pair) => binary(Binary::Subtract, pair),
            Node::Multiply(pair) => binary(Binary::Multiply, pair),
            Node::Divide(pair) => {
                if is_checked {
                    recorder.guard(Comparison::Equal, value(pair[1]), recorder.constant(0.0));
                }
                binary(Binary::Divide, pair)
            }
            Node::Fused(signs, operands) => recorder.push(Kind::Fused(signs), operands.map(value)),
            Node::Call(function, arguments) => {
                recorder.call(function, arguments.map(value), is_checked)
            }
        });
    }
    for (position, &output) in (0..).zip(&dataflow.outputs) {
        recorder.push(Kind::Store(position), [values[output as usize]]);
    }
    recorder.operations.into_inner()
}

#[derive(Default)]
struct Recorder {
    operations: RefCell<Vec<Operation>>,
    /// What routines have recorded, so that `sin(x)` and `cos(x)` share their work.
    known: RefCell<FxHashMap<Operation, Value>>,
}

impl Recorder {
    fn push<const N: usize>(&self, kind: Kind, operands: [Value; N]) -> Value {
        let mut operations = self.operations.borrow_mut();
        operations.push(Operation::new(kind, operands));
        operations.len() - 1
    }

    fn shared<const N: usize>(&self, kind: Kind, operands: [Value; N]) -> Value {
        let mut known = self.known.borrow_mut();
        *known.entry(Operation::new(kind, operands)).or_insert_with(|| self.push(kind, operands))
    }

    fn guard(&self, comparison: Comparison, left: Value, right: Value) {
        self.shared(Kind::Guard(comparison), [left, right]);
    }

    /// The faults of `pow`, and that of `log` at zero, lie in the gaps of their routines.
    fn call(&self, function: Function, arguments @ [x, _]: [Value; 2], is_checked: bool) -> Value {
        for (comparison, left, right) in math::gaps(self, function, arguments).into_iter().flatten()
        {
            self.guard(comparison, left, right);
        }
        match function {
            Function::Sqrt | Function::Log if is_checked => {
                self.guard(Comparison::Less, x, self.constant(0.0))
            }
            Function::Asin | Function::Acos if is_checked => {
                let magnitude = math::routine(self, Function::Abs, arguments);
                self.guard(Comparison::Less, self.constant(1.0), magnitude);
            }
            _ => {}
        }
        math::routine(self, function, arguments)
    }
}

impl Lanes for Recorder {
    type Value = Value;

    fn constant(&self, value: f64) -> Value {
        self.shared(Kind::Leaf(Place::Constant(value.to_bits())), [])
    }

    fn binary(&self, operation: Binary, left: Value, right: Value) -> Value {
        self.shared(Kind::Binary(operation), [left, right])
    }

    fn fused(&self, signs: Signs, operands: [Value; 3]) -> Value {
        self.shared(Kind::Fused(signs), operands)
    }

    fn square_root(&self, value: Value) -> Value {
        self.shared(Kind::SquareRoot, [value])
    }

    fn shift(&self, value: Value, shift: Shift) -> Value {
        self.shared(Kind::Shift(shift), [value])
    }

    fn compare(&self, comparison: Comparison, left: Value, right: Value) -> Value {
        self.shared(Kind::Compare(comparison), [left, right])
    }

    fn select(&self, condition: Value, set: Value, clear: Value) -> Value {
        self.shared(Kind::Select, [condition, set, clear])
    }

    fn library_call(&self, function: Function, arguments: [Value; 2]) -> Value {
        self.shared(Kind::Call(function), arguments)
    }
}
