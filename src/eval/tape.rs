//! The compiled form of an expression, and its interpreter.

use std::borrow::Cow;
use std::sync::Arc;

use num_rational::BigRational;

use super::compile::{Compiled, compile};
use super::program::{Operation, Product, Program, Register};
use super::{EvalError, Fault, Semiring};
use crate::LimitError;
use crate::expr::{Expr, Names, NodeId, power_steps};

/// An expression or a path sum, compiled for evaluation.
///
/// A tape is immutable, so threads can share it. It computes each distinct subexpression once, keeps
/// the order and the grouping of operands, and reuses the memory of values that are no longer needed.
#[derive(Clone, Debug)]
pub struct Tape {
    pub(super) names: Arc<Names>,
    pub(super) program: Program,
    pub(super) literals: Vec<BigRational>,
    /// The expression, if there is one, and the node of it that each step computes.
    pub(super) source: Option<(Expr, Vec<NodeId>)>,
}

impl Tape {
    /// Compiles an expression.
    pub fn new(expr: &Expr) -> Self {
        let Compiled { program, literals, origins } = compile(expr);
        let names = Arc::clone(expr.names());
        Self { names, program, literals, source: Some((expr.clone(), origins)) }
    }

    /// The names of the variables, each once.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.iter()
    }

    /// The binary steps of one evaluation, counted as in [`Size`](crate::expr::Size).
    pub fn operations(&self) -> u64 {
        let count = |product: Product| product.factors().len() as u64 - 1;
        let steps = self.program.steps.iter().map(|step| match step.operation {
            Operation::Literal(_) | Operation::Negate(_) => 0,
            Operation::Product(product) => count(product),
            Operation::Sum(left, right) => count(left) + 1 + count(right),
            Operation::Subtract(..) | Operation::Divide(..) => 1,
            Operation::Power(_, exponent) => power_steps(exponent),
        });
        steps.sum()
    }

    /// Evaluates in a semiring of your own, asking `weight` once for the value of each variable.
    pub fn evaluate_in<S: Semiring>(
        &self,
        semiring: &S,
        mut weight: impl FnMut(&str) -> Option<S::Value>,
    ) -> Result<S::Value, EvalError> {
        let inputs = self.inputs(|name| Ok(weight(name)))?;
        self.run(semiring, &inputs, &self.literals_in(semiring)?, |_| Ok(()))
    }

    pub(super) fn divides(&self) -> bool {
        self.source.as_ref().is_some_and(|(expr, _)| expr.divides())
    }

    /// A value for each variable, or an error that counts those without one.
    pub(super) fn inputs<T>(
        &self,
        mut weight: impl FnMut(&str) -> Result<Option<T>, EvalError>,
    ) -> Result<Vec<T>, EvalError> {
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

    /// Runs every step. `admit` sees each result, and can refuse one that has grown too large.
    pub(super) fn run<S: Semiring>(
        &self,
        ring: &S,
        inputs: &[S::Value],
        literals: &[S::Value],
        admit: impl Fn(&S::Value) -> Result<(), LimitError>,
    ) -> Result<S::Value, EvalError> {
        let slots = vec![ring.zero(); self.program.slot_count];
        let mut machine = Machine { ring, inputs, literals, slots };
        for (index, step) in self.program.steps.iter().enumerate() {
            let value = machine
                .compute(&step.operation)
                .map_err(|fault| self.error(fault, ring.name(), Some(index)))?;
            admit(&value)?;
            machine.slots[step.slot as usize] = value;
        }
        Ok(machine.read(self.program.result).clone())
    }

    #[cold]
    fn error(&self, fault: Fault, domain: String, step: Option<usize>) -> EvalError {
        if let Fault::Limit(error) = fault {
            return error.into();
        }
        let place = self.source.as_ref().zip(step);
        let subexpression = place.map(|((expr, origins), step)| expr.subexpression(origins[step]));
        EvalError::Undefined { fault, domain, subexpression }
    }
}

struct Machine<'a, S: Semiring> {
    ring: &'a S,
    inputs: &'a [S::Value],
    literals: &'a [S::Value],
    slots: Vec<S::Value>,
}

impl<S: Semiring> Machine<'_, S> {
    fn read(&self, register: Register) -> &S::Value {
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
    fn compute(&self, operation: &Operation) -> Result<S::Value, Fault> {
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
        }
    }
}
