//! Straight-line programs: the steps of a tape, and the reuse of their registers.

use std::slice;

use crate::expr::Function;

/// A place that holds a value. The variables come first, and the slots for results after them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Register(u32);

impl Register {
    pub(super) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// One to three factors, multiplied from the left.
#[derive(Clone, Copy, Debug)]
pub(super) enum Product {
    One([Register; 1]),
    Two([Register; 2]),
    Three([Register; 3]),
}

impl Product {
    pub(super) fn factors(&self) -> &[Register] {
        match self {
            Self::One(factors) => factors,
            Self::Two(factors) => factors,
            Self::Three(factors) => factors,
        }
    }

    pub(super) fn factors_mut(&mut self) -> &mut [Register] {
        match self {
            Self::One(factors) => factors,
            Self::Two(factors) => factors,
            Self::Three(factors) => factors,
        }
    }
}

/// What a step computes. A sum carries its products, so that they never go through memory.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    /// A position in the tape's literals.
    Literal(u32),
    Product(Product),
    Sum(Product, Product),
    Negate(Register),
    Subtract(Register, Register),
    Divide(Register, Register),
    Power(Register, i64),
    /// The function reads as many of the registers as it has arguments.
    Call(Function, [Register; 2]),
}

/// An operation on registers.
pub(super) trait Operands: Copy {
    fn operands_mut(&mut self) -> impl Iterator<Item = &mut Register>;

    fn for_each_operand(mut self, mut visit: impl FnMut(Register)) {
        self.operands_mut().for_each(|operand| visit(*operand));
    }
}

impl Operands for Operation {
    fn operands_mut(&mut self) -> impl Iterator<Item = &mut Register> {
        let (left, right): (&mut [Register], &mut [Register]) = match self {
            Self::Literal(_) => (&mut [], &mut []),
            Self::Product(product) => (product.factors_mut(), &mut []),
            Self::Sum(left, right) => (left.factors_mut(), right.factors_mut()),
            Self::Negate(a) | Self::Power(a, _) => (slice::from_mut(a), &mut []),
            Self::Subtract(a, b) | Self::Divide(a, b) => (slice::from_mut(a), slice::from_mut(b)),
            Self::Call(function, arguments) => (&mut arguments[..function.arity()], &mut []),
        };
        left.iter_mut().chain(right)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Step<O = Operation> {
    pub(super) operation: O,
    /// The slot that takes the result. It is never one of the step's own operands.
    pub(super) slot: u32,
}

/// A program being written, in which every step has a slot of its own.
#[derive(Debug)]
pub(super) struct Draft<O = Operation> {
    variable_count: usize,
    steps: Vec<Step<O>>,
}

impl<O: Operands> Draft<O> {
    pub(super) fn new(variable_count: usize) -> Self {
        Self { variable_count, steps: Vec::new() }
    }

    pub(super) fn push(&mut self, operation: O) -> Register {
        let slot = self.steps.len();
        self.steps.push(Step { operation, slot: slot as u32 });
        Register::new(self.variable_count + slot)
    }

    /// Hands each slot on after the last use of its value. The latest to fall free is taken first,
    /// since it is the likeliest to be in cache.
    pub(super) fn finish(self, mut results: Vec<Register>) -> Program<O> {
        let Self { variable_count, mut steps } = self;
        let step_of = |register: Register| register.index().checked_sub(variable_count);
        let mut uses_left = vec![0u32; steps.len()];
        let mut count_use = |register| step_of(register).map_or((), |step| uses_left[step] += 1);
        steps.iter().for_each(|step| step.operation.for_each_operand(&mut count_use));
        results.iter().copied().for_each(count_use);

        let (mut free, mut slot_count) = (Vec::new(), 0);
        for index in 0..steps.len() {
            let slot = free.pop().unwrap_or(slot_count);
            slot_count = slot_count.max(slot + 1);
            let mut operation = steps[index].operation;
            for operand in operation.operands_mut() {
                let Some(source) = step_of(*operand) else { continue };
                *operand = Register::new(variable_count + steps[source].slot as usize);
                uses_left[source] -= 1;
                if uses_left[source] == 0 {
                    free.push(steps[source].slot);
                }
            }
            steps[index] = Step { operation, slot };
            if uses_left[index] == 0 {
                free.push(slot);
            }
        }
        for result in &mut results {
            let Some(source) = step_of(*result) else { continue };
            *result = Register::new(variable_count + steps[source].slot as usize);
        }
        Program { steps, slot_count: slot_count as usize, results }
    }
}

/// Steps that reuse their slots.
#[derive(Clone, Debug)]
pub(super) struct Program<O = Operation> {
    pub(super) steps: Vec<Step<O>>,
    pub(super) slot_count: usize,
    /// Where each output is after the last step.
    pub(super) results: Vec<Register>,
}
