//! Expanding and factoring whole expressions and programs.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::atoms::SortedAtoms;
use super::{AlgebraError, Factored, Failure, Fraction, Writer};
use crate::expr::{Expr, Node, NodeId, Program};
use crate::work::{Budget, Deadline};
use crate::{Limit, LimitError, Limits};

const DEFAULT_BUDGET: u64 = 4_000_000_000;

/// An [`Expr`] or a [`Program`]. No other type can be one.
pub trait Formulas: sealed::Formulas {}

impl Formulas for Expr {}
impl Formulas for Program {}

mod sealed {
    use super::{Expr, Program};

    pub trait Formulas: Sized {
        fn to_program(&self) -> Program;
        fn from_program(program: Program) -> Self;
    }

    impl Formulas for Expr {
        fn to_program(&self) -> Program {
            self.clone().into()
        }

        fn from_program(program: Program) -> Self {
            program.body().clone()
        }
    }

    impl Formulas for Program {
        fn to_program(&self) -> Self {
            self.clone()
        }

        fn from_program(program: Self) -> Self {
            program
        }
    }
}

/// Expands and factors, within a budget. The same input always gives the same result.
///
/// Variables commute, and are ordered by name. A call counts as a variable once its arguments have
/// been expanded or factored in their turn, so `sin(x + x) - sin(2*x)` is 0; nothing else is known
/// about it.
#[derive(Clone, Debug)]
pub struct Algebra {
    steps: u64,
    limits: Limits,
    deadline: Deadline,
}

impl Default for Algebra {
    fn default() -> Self {
        Self { steps: DEFAULT_BUDGET, limits: Limits::default(), deadline: Deadline::default() }
    }
}

impl Algebra {
    /// With the default budget and limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Bounds the work. A step takes up to about 15 ns, and the default is 4 billion.
    #[must_use]
    pub fn budget(mut self, steps: u64) -> Self {
        self.steps = steps;
        self
    }

    /// Bounds the size of the result.
    #[must_use]
    pub fn limits(mut self, limits: &Limits) -> Self {
        self.limits = limits.clone();
        self
    }

    /// Gives up soon after another thread sets this flag.
    #[must_use]
    pub fn interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.deadline = Deadline::new(None, Some(flag));
        self
    }

    /// Multiplies out. A rational function becomes one quotient of two polynomials, in lowest terms.
    pub fn expand<T: Formulas>(&self, input: &T) -> Result<T, AlgebraError> {
        self.rewrite(input, |body, outputs, budget| {
            let mut atoms = SortedAtoms::new(body);
            let values = Fraction::read_each(body, outputs, &mut atoms, budget)?;
            let mut writer = atoms.into_writer(|writer, value| Ok(writer.fraction(value)))?;
            let roots = values.iter().map(|value| writer.fraction(value)).collect();
            Ok((writer, roots))
        })
    }

    /// Gives a number times powers of polynomials that are irreducible over ℚ, with those that divide
    /// under one line. What is a product already is factored part by part, and never multiplied out.
    pub fn factor<T: Formulas>(&self, input: &T) -> Result<T, AlgebraError> {
        self.rewrite(input, |body, outputs, budget| {
            let mut atoms = SortedAtoms::new(body);
            let values = Factored::read_each(body, outputs, &mut atoms, budget)?;
            let mut writer = atoms.into_writer(|writer, argument| {
                Ok(writer.factored(&Factored::of_fraction(argument, budget)?))
            })?;
            let roots = values.iter().map(|value| writer.factored(value)).collect();
            Ok((writer, roots))
        })
    }

    fn rewrite<T: Formulas>(
        &self,
        input: &T,
        write: impl FnOnce(&Expr, &[NodeId], &mut Budget) -> Result<(Writer, Vec<NodeId>), Failure>,
    ) -> Result<T, AlgebraError> {
        let program = input.to_program();
        let body = program.body();
        let mut budget = Budget::until(self.steps, self.deadline.clone());
        let explain = |failure| match failure {
            Failure::OutOfWork if self.deadline.is_interrupted() => AlgebraError::Interrupted,
            _ => AlgebraError::new(failure, body, self.steps),
        };
        let (Writer { mut builder, .. }, roots) =
            write(body, &program.roots(), &mut budget).map_err(explain)?;
        builder.check_size(&self.limits)?;
        let result = builder.list(roots).map_or_else(|| body.clone(), |root| builder.finish(root));
        check_numbers(&result, &self.limits)?;
        Ok(T::from_program(program.with_body(result)))
    }
}

/// A result is to be read back under the same limits.
fn check_numbers(result: &Expr, limits: &Limits) -> Result<(), LimitError> {
    result.nodes().iter().try_for_each(|&node| match node {
        Node::Pow(_, exponent) => limits.check(Limit::Exponent, exponent.unsigned_abs()),
        Node::Const(id) => {
            let value = result.constant(id);
            limits.check(Limit::NumberBits, value.numer().bits().max(value.denom().bits()))
        }
        _ => Ok(()),
    })
}
