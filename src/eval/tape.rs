//! The compiled form of an expression, and its interpreter.

use std::borrow::Cow;
use std::sync::Arc;

use num_rational::BigRational;

use super::compile::{Compiled, compile};
use super::program::{Operands, Operation, Product, Program, Register};
use super::{EvalError, Fault, Semiring};
use crate::LimitError;
use crate::expr::{self, Callee, Expr, Names, Node, NodeId};

/// An expression, a program or a path sum, compiled for evaluation.
///
/// A tape is immutable, so threads can share it. It computes each distinct subexpression once, keeps
/// the order and the grouping of operands, and reuses the memory of values that are no longer needed.
#[derive(Clone, Debug)]
pub struct Tape {
    pub(super) names: Arc<Names>,
    pub(super) outputs: Arc<[String]>,
    pub(super) program: Program,
    pub(super) literals: Vec<BigRational>,
    /// The expression, if there is one, and the node of it that each step computes.
    pub(super) source: Option<(Expr, Vec<NodeId>)>,
    /// The first that is called. With one, the tape has no steps and refuses to run.
    pub(super) unknown_function: Option<String>,
}

impl Tape {
    /// Compiles an expression.
    pub fn new(expr: &Expr) -> Self {
        Self::for_program(&expr.clone().into())
    }

    /// Compiles all the outputs of a program, so that what they share is computed once.
    pub fn for_program(program: &expr::Program) -> Self {
        let (body, outputs) = (program.body(), program.names().map(str::to_owned).collect());
        let unknown_function = body.nodes().iter().find_map(|node| match *node {
            Node::Call(callee @ Callee::Unknown(_), _) => Some(body.callee_name(callee).to_owned()),
            _ => None,
        });
        let roots = if unknown_function.is_some() { Vec::new() } else { program.roots() };
        let Compiled { program, literals, origins } = compile(body, &roots);
        let (names, source) = (Arc::clone(body.names()), Some((body.clone(), origins)));
        Self { names, outputs, program, literals, source, unknown_function }
    }

    /// The names of the outputs, in order. The one output of an expression or a graph is `out`.
    pub fn outputs(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.outputs.iter().map(String::as_str)
    }

    /// The names of the variables, each once.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.iter()
    }

    /// The binary steps of one evaluation, counted as in [`Size`](crate::expr::Size).
    pub fn operations(&self) -> u64 {
        if let Some((expr, _)) = &self.source {
            return expr.operations();
        }
        // A graph's tape has only sums and products, each with one step less than it has operands.
        let mut operands = 0;
        self.program
            .steps
            .iter()
            .for_each(|step| step.operation.for_each_operand(|_| operands += 1));
        operands - (self.program.steps.len() - self.literals.len()) as u64
    }

    /// Evaluates in a semiring of your own, asking `weight` once for the value of each variable.
    pub fn evaluate_in<S: Semiring>(
        &self,
        semiring: &S,
        weight: impl FnMut(&str) -> Option<S::Value>,
    ) -> Result<S::Value, EvalError> {
        self.only_output(|| self.evaluate_outputs_in(semiring, weight))
    }

    /// As [`Self::evaluate_in`], with a value for each of [`Self::outputs`].
    pub fn evaluate_outputs_in<S: Semiring>(
        &self,
        semiring: &S,
        mut weight: impl FnMut(&str) -> Option<S::Value>,
    ) -> Result<Vec<S::Value>, EvalError> {
        let inputs = self.inputs(|name| Ok(weight(name)))?;
        self.run(semiring, &inputs, &self.literals_in(semiring)?, |_| Ok(()))
    }

    /// The one value that `evaluate` gives, or an error before any work if it would give more.
    pub(super) fn only_output<T>(
        &self,
        evaluate: impl FnOnce() -> Result<Vec<T>, EvalError>,
    ) -> Result<T, EvalError> {
        match self.outputs.len() {
            1 => Ok(evaluate()?.swap_remove(0)),
            count => Err(EvalError::SeveralOutputs { count }),
        }
    }

    pub(super) fn check_functions(&self) -> Result<(), EvalError> {
        self.unknown_function
            .clone()
            .map_or(Ok(()), |name| Err(EvalError::UnknownFunction { name }))
    }

    pub(super) fn has_calls(&self) -> bool {
        self.source.as_ref().is_some_and(|(expr, _)| expr.has_calls())
    }

    pub(super) fn divides(&self) -> bool {
        self.source.as_ref().is_some_and(|(expr, _)| expr.divides())
    }

    /// A value for each variable, or an error that counts those without one.
    pub(super) fn inputs<T>(
        &self,
        mut weight: impl FnMut(&str) -> Result<Option<T>, EvalError>,
    ) -> Result<Vec<T>, EvalError> {
        self.check_functions()?;
        let mut inputs = Vec::with_capacity(self.names.len());
        let mut names = self.variables();
        while let Some(name) = names.next() {
            let Some(value) = weight(name)? else {
                let others = names.filter(|other| matches!(weight(other), Ok(None))).count();
                return Err(EvalError::MissingWeight { name: name.to_owned(), others });
            };
            inputs.push(value);
        }
        Ok(inputs)
    }

    pub(super) fn literals_in<S: Semiring>(&self, ring: &S) -> Result<Vec<S::Value>, EvalError> {
        let convert = |(position, literal)| {
            ring.literal(literal).map_err(|fault| {
                let step = self.program.steps.iter().position(
                    |step| matches!(step.operation, Operation::Literal(at) if at == position),
                );
                self.error(fault, ring.name(), step)
            })
        };
        (0..).zip(&self.literals).map(convert).collect()
    }

    /// Runs every step, and gives the outputs. `admit` sees each step's result, and can refuse one
    /// that has grown too large.
    pub(super) fn run<S: Semiring>(
        &self,
        ring: &S,
        inputs: &[S::Value],
        literals: &[S::Value],
        admit: impl Fn(&S::Value) -> Result<(), LimitError>,
    ) -> Result<Vec<S::Value>, EvalError> {
        let slots = vec![ring.zero(); self.program.slot_count];
        let mut machine = Machine { ring, inputs, literals, slots };
        for (index, step) in self.program.steps.iter().enumerate() {
            let value = machine
                .compute(&step.operation)
                .map_err(|fault| self.error(fault, ring.name(), Some(index)))?;
            admit(&value)?;
            machine.slots[step.slot as usize] = value;
        }
        Ok(self.program.results.iter().map(|&result| machine.read(result).clone()).collect())
    }

    #[cold]
    pub(super) fn error(&self, fault: Fault, domain: String, step: Option<usize>) -> EvalError {
        if let Fault::Limit(error) = fault {
            return error.into();
        }
        let place = self.source.as_ref().zip(step);
        let subexpression = place.map(|((expr, origins), step)| expr.subexpression(origins[step]));
        EvalError::Undefined { fault, domain, subexpression }
    }
}

/// The registers of a running tape.
pub(super) struct Machine<'a, S: Semiring> {
    pub(super) ring: &'a S,
    pub(super) inputs: &'a [S::Value],
    pub(super) literals: &'a [S::Value],
    pub(super) slots: Vec<S::Value>,
}

impl<S: Semiring> Machine<'_, S> {
    pub(super) fn read(&self, register: Register) -> &S::Value {
        let index = register.index();
        self.inputs.get(index).unwrap_or_else(|| &self.slots[index - self.inputs.len()])
    }

    #[inline]
    fn product(&self, product: &Product) -> Cow<'_, S::Value> {
        let pair = |a, b| self.ring.multiply(self.read(a), self.read(b));
        match *product {
            Product::One([a]) => Cow::Borrowed(self.read(a)),
            Product::Two([a, b]) => Cow::Owned(pair(a, b)),
            Product::Three([a, b, c]) => Cow::Owned(self.ring.multiply(&pair(a, b), self.read(c))),
        }
    }

    #[inline]
    pub(super) fn compute(&self, operation: &Operation) -> Result<S::Value, Fault> {
        let ring = self.ring;
        match operation {
            Operation::Literal(position) => Ok(self.literals[*position as usize].clone()),
            Operation::Product(product) => Ok(self.product(product).into_owned()),
            Operation::Sum(Product::Two(left), Product::Two(right)) => {
                let read = |&[a, b]: &[Register; 2]| [self.read(a), self.read(b)];
                Ok(ring.add_products(read(left), read(right)))
            }
            Operation::Sum(left, right) => Ok(ring.add(&self.product(left), &self.product(right))),
            Operation::Negate(a) => ring.negate(self.read(*a)),
            Operation::Subtract(a, b) => ring.subtract(self.read(*a), self.read(*b)),
            Operation::Divide(a, b) => ring.divide(self.read(*a), self.read(*b)),
            Operation::Power(a, exponent @ 0..) => ring.power(self.read(*a), *exponent as u64),
            Operation::Power(a, exponent) => {
                ring.power(&ring.divide(&ring.one(), self.read(*a))?, exponent.unsigned_abs())
            }
            Operation::Call(function, arguments) => match (function.arity(), *arguments) {
                (1, [a, _]) => ring.call_function(*function, &[self.read(a)]),
                (_, [a, b]) => ring.call_function(*function, &[self.read(a), self.read(b)]),
            },
        }
    }
}
