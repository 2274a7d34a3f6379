//! The public way to build an expression without text.

use std::cell::RefCell;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Expr, ExprBuilder, Function, NodeId, Program, ProgramError};

/// Builds expressions and programs from their parts. Each step takes constant time, equal parts are
/// stored once, and nothing is simplified.
///
/// ```
/// use pathsum::expr::{Builder, Function};
///
/// let builder = Builder::new();
/// let (r, angle) = (builder.variable("r"), builder.variable("angle"));
/// let x = r * builder.call(Function::Cos, &[angle])?;
/// let program = builder.program([("x", x), ("area", 3 * x.powi(2))])?;
/// assert_eq!(program.size().operations, 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
pub struct Builder(RefCell<ExprBuilder>);

/// An expression in a [`Builder`]. It has the operators `+ - * /`, also with an `i64` on either side.
#[derive(Clone, Copy)]
#[must_use]
pub struct Handle<'a> {
    builder: &'a Builder,
    id: NodeId,
}

/// A call cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CallError {
    /// A known function, and the number of arguments that it was given.
    #[error("`{0}` takes {expected} argument(s), and was given {1}", expected = .0.arity())]
    Arity(Function, usize),
    /// This unknown function was given no arguments.
    #[error("`{0}` is called with no arguments")]
    NoArguments(String),
    /// An unknown function was given the name of this known one.
    #[error("`{0}` is a known function, so an unknown one needs another name")]
    KnownName(Function),
}

impl Builder {
    /// An empty builder.
    pub fn new() -> Self {
        Self::default()
    }

    fn build(&self, step: impl FnOnce(&mut ExprBuilder) -> NodeId) -> Handle<'_> {
        Handle { builder: self, id: step(&mut self.0.borrow_mut()) }
    }

    /// A handle from another builder is copied in.
    fn node_of(&self, handle: Handle<'_>) -> NodeId {
        if std::ptr::eq(self, handle.builder) {
            handle.id
        } else {
            self.import(&handle.to_expr()).id
        }
    }

    fn list(&self, items: &[Handle<'_>]) -> Option<NodeId> {
        let items: Vec<NodeId> = items.iter().map(|&item| self.node_of(item)).collect();
        self.0.borrow_mut().list(items)
    }

    /// The variable with this name, which may be any text.
    pub fn variable(&self, name: &str) -> Handle<'_> {
        self.build(|builder| builder.named(name))
    }

    /// An integer.
    pub fn integer(&self, value: impl Into<BigInt>) -> Handle<'_> {
        let value = value.into();
        self.build(|builder| builder.integer(value))
    }

    /// An exact number.
    pub fn constant(&self, value: &BigRational) -> Handle<'_> {
        self.build(|builder| builder.constant(value))
    }

    /// The number π.
    pub fn pi(&self) -> Handle<'_> {
        self.build(ExprBuilder::pi)
    }

    /// A copy of a finished expression, whose variables are matched by name.
    pub fn import(&self, expr: &Expr) -> Handle<'_> {
        self.build(|builder| builder.import(expr))
    }

    /// A call of a known function.
    pub fn call(
        &self,
        function: Function,
        arguments: &[Handle<'_>],
    ) -> Result<Handle<'_>, CallError> {
        let list = self.list(arguments).filter(|_| arguments.len() == function.arity());
        let list = list.ok_or(CallError::Arity(function, arguments.len()))?;
        Ok(self.build(|builder| builder.call(function, list)))
    }

    /// A call of a function about which nothing is known but that equal arguments give equal values.
    pub fn call_unknown(
        &self,
        name: &str,
        arguments: &[Handle<'_>],
    ) -> Result<Handle<'_>, CallError> {
        if let Some(function) = Function::named(name) {
            return Err(CallError::KnownName(function));
        }
        let list = self.list(arguments).ok_or_else(|| CallError::NoArguments(name.to_owned()))?;
        Ok(self.build(|builder| builder.call_unknown(name, list)))
    }

    /// The program with these named outputs.
    pub fn program<'a, N: Into<String>>(
        &self,
        outputs: impl IntoIterator<Item = (N, Handle<'a>)>,
    ) -> Result<Program, ProgramError> {
        let outputs = outputs.into_iter().map(|(name, output)| (name.into(), self.node_of(output)));
        let outputs = outputs.collect();
        Program::from_builder(&mut self.0.borrow_mut(), outputs)
    }
}

impl Handle<'_> {
    /// An integer power. For any other, call [`Function::Pow`].
    pub fn powi(self, exponent: i32) -> Self {
        self.builder.build(|builder| builder.pow(self.id, exponent.into()))
    }

    /// The finished expression. This takes time in step with all that the builder holds.
    pub fn to_expr(self) -> Expr {
        self.builder.0.borrow().finish(self.id)
    }
}

impl fmt::Debug for Handle<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Handle").field(&self.id.index()).finish()
    }
}

impl Neg for Handle<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.builder.build(|builder| builder.neg(self.id))
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Handle<'_> {
            type Output = Self;

            fn $method(self, right: Self) -> Self {
                let right = self.builder.node_of(right);
                self.builder.build(|builder| builder.$method(self.id, right))
            }
        }

        impl $operator<i64> for Handle<'_> {
            type Output = Self;

            fn $method(self, right: i64) -> Self {
                self.$method(self.builder.integer(right))
            }
        }

        impl<'a> $operator<Handle<'a>> for i64 {
            type Output = Handle<'a>;

            fn $method(self, right: Handle<'a>) -> Handle<'a> {
                right.builder.integer(self).$method(right)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);
