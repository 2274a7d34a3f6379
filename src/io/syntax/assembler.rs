//! Making nodes for either parser, within the limits, and working out exponents.

use std::collections::BTreeSet;

use num_rational::{BigRational, Ratio};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::Source;
use super::estimate::Estimate;
use super::guesses::Guesses;
use super::token::Numeral;
use crate::expr::{Callee, Expr, ExprBuilder, Function, Node, NodeId};
use crate::io::number::quotient;
use crate::io::{Note, ReadError, Span};
use crate::{Limit, LimitError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
}

/// How an operand was written, where that matters to the operator that takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// A number with no brackets around it.
    Literal,
    /// A variable `e` or `E`, which is Euler's number if it is raised to a variable power.
    MaybeEuler(char),
    Euler,
    /// A list, whose node stands for all its items.
    List,
    Other,
}

/// A finished subexpression.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operand {
    pub(super) node: NodeId,
    pub(super) value: Estimate,
    pub(super) form: Form,
    /// Whether C and Fortran would give it an integer type.
    pub(super) is_integer_typed: bool,
}

impl Operand {
    pub(super) fn of(node: NodeId) -> Self {
        Self { node, value: Estimate::Unknown, form: Form::Other, is_integer_typed: false }
    }

    pub(super) fn bracketed(self) -> Self {
        if self.form == Form::Literal { Self { form: Form::Other, ..self } } else { self }
    }

    pub(super) fn as_integer(self) -> Option<i64> {
        match self.value {
            Estimate::Small(value) if value.is_integer() => Some(*value.numer()),
            _ => None,
        }
    }
}

pub(super) struct Assembler<'a> {
    pub(super) source: Source<'a>,
    pub(super) builder: ExprBuilder,
    pub(super) guesses: Guesses,
    /// The known functions that have been called. Any of them makes `pi` π.
    pub(super) called: BTreeSet<Function>,
    /// Which of `e` and `E` have been raised to a variable power.
    pub(super) euler_bases: Vec<char>,
    /// The formulas of [`functions`](super::functions) that have been needed so far.
    formulas: FxHashMap<&'static str, Expr>,
}

impl<'a> Assembler<'a> {
    pub(super) fn new(source: Source<'a>) -> Self {
        Self {
            source,
            builder: ExprBuilder::new(),
            guesses: Guesses::default(),
            called: BTreeSet::new(),
            euler_bases: Vec::new(),
            formulas: FxHashMap::default(),
        }
    }

    pub(super) fn has_variable(&self, name: &str) -> bool {
        self.builder.names().find(name).is_some()
    }

    pub(super) fn variable(&mut self, name: &str) -> Operand {
        Operand::of(self.builder.named(name))
    }

    pub(super) fn number(&mut self, number: &BigRational, numeral: Numeral) -> Operand {
        let value = match number.numer().to_i64().zip(number.denom().to_i64()) {
            Some((numerator, denominator)) => Estimate::of(numerator.into(), denominator.into()),
            None => Estimate::Large(number.numer().bits().max(number.denom().bits()) as f64),
        };
        let (node, is_integer_typed) = (self.builder.constant(number), numeral == Numeral::Integer);
        Operand { node, value, form: Form::Literal, is_integer_typed }
    }

    pub(super) fn integer(&mut self, value: i64) -> Operand {
        self.number(&BigRational::from_integer(value.into()), Numeral::Decimal)
    }

    /// Refuses a list. `span` is that of whatever takes the operand.
    pub(super) fn scalar(&self, operand: Operand, span: &Span) -> Result<NodeId, ReadError> {
        if operand.form != Form::List {
            return Ok(operand.node);
        }
        let hint = "a list can only give the outputs; a decimal takes a point, not a comma";
        Err(self.source.error(span.clone(), "this is applied to a list or a matrix", hint))
    }

    pub(super) fn negate(&mut self, operand: Operand, span: &Span) -> Result<Operand, ReadError> {
        let node = self.scalar(operand, span)?;
        let value = Estimate::of(0, 1).combine(Operator::Sub, operand.value);
        let form = if operand.form == Form::Literal { Form::Literal } else { Form::Other };
        Ok(Operand { node: self.builder.neg(node), value, form, ..operand })
    }

    pub(super) fn check_size(&self, span: &Span) -> Result<(), ReadError> {
        self.builder.check_size(self.source.limits).map_err(|error| self.too_large(error, span))
    }

    fn too_large(&self, error: LimitError, span: &Span) -> ReadError {
        ReadError::from(error).at(self.source.file, span.clone())
    }

    /// `span` is that of the operator.
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left: Operand,
        right: Operand,
        span: &Span,
    ) -> Result<Operand, ReadError> {
        self.check_size(span)?;
        let (a, b) = (self.scalar(left, span)?, self.scalar(right, span)?);
        let node = match operator {
            Operator::Add => self.builder.add(a, b),
            Operator::Sub => self.builder.sub(a, b),
            Operator::Mul => self.builder.mul(a, b),
            Operator::Div => match self.fraction(left, right) {
                Some(fraction) => self.builder.constant(&fraction),
                None => self.builder.div(a, b),
            },
            Operator::Pow => return self.power(left, right, span),
        };
        Ok(Operand {
            value: left.value.combine(operator, right.value),
            is_integer_typed: left.is_integer_typed && right.is_integer_typed,
            ..Operand::of(node)
        })
    }

    /// A quotient of literals in lowest terms is how a fraction is written, so it is one constant.
    fn fraction(&self, left: Operand, right: Operand) -> Option<BigRational> {
        let integer = |node| self.builder.as_constant(node).filter(|value| value.is_integer());
        if [left.form, right.form] != [Form::Literal; 2] {
            return None;
        }
        let (is_negative, top) = match self.builder[left.node] {
            Node::Neg(magnitude) => (true, integer(magnitude)?),
            _ => (false, integer(left.node)?),
        };
        let bottom = integer(right.node)?;
        let fraction = quotient(top, bottom)?;
        (!fraction.is_integer() && fraction.denom() == bottom.numer())
            .then(|| if is_negative { -fraction } else { fraction })
    }

    fn power(
        &mut self,
        base: Operand,
        exponent: Operand,
        span: &Span,
    ) -> Result<Operand, ReadError> {
        let limits = self.source.limits;
        if base.form == Form::Euler {
            return Ok(self.call(Function::Exp, &[exponent.node]));
        }
        if let Some(integer) = exponent.as_integer() {
            let value = base.value.power(integer);
            limits
                .check(Limit::Exponent, integer.unsigned_abs())
                .and_then(|()| limits.check(Limit::NumberBits, value.bits().unwrap_or(0.0) as u64))
                .map_err(|error| self.too_large(error, span))?;
            let is_integer_typed = base.is_integer_typed && exponent.is_integer_typed;
            let node = self.builder.pow(base.node, integer);
            return Ok(Operand { value, is_integer_typed, ..Operand::of(node) });
        }
        let is_long_fraction = |node| {
            let magnitude = if let Node::Neg(inner) = self.builder[node] { inner } else { node };
            self.builder.as_constant(magnitude).is_some_and(|value| !value.is_integer())
        };
        match (exponent.value, base.form) {
            (Estimate::Large(_), _) if !is_long_fraction(exponent.node) => {
                return Err(self.too_large(limits.exceeded(Limit::Exponent), span));
            }
            (Estimate::Small(value), _) if value == Ratio::new(1, 2) => {
                return Ok(self.call(Function::Sqrt, &[base.node]));
            }
            (Estimate::Unknown, Form::MaybeEuler(name)) if !self.euler_bases.contains(&name) => {
                self.euler_bases.push(name);
            }
            _ => {}
        }
        Ok(self.call(Function::Pow, &[base.node, exponent.node]))
    }

    /// There must be as many arguments as the function takes.
    pub(super) fn call(&mut self, function: Function, arguments: &[NodeId]) -> Operand {
        self.called.insert(function);
        let list = self.list(arguments);
        Operand::of(self.builder.call(function, list))
    }

    /// There must be at least one item.
    pub(super) fn list(&mut self, items: &[NodeId]) -> NodeId {
        self.builder.list(items.iter().copied()).unwrap_or(items[0])
    }

    /// The items as one list, which makes a matrix read row by row. There must be at least one.
    pub(super) fn flat_list(
        &mut self,
        items: &[Operand],
        span: &Span,
    ) -> Result<Operand, ReadError> {
        let mut list = items[0].node;
        for item in &items[1..] {
            let nodes = self.builder.items(item.node);
            list = self.builder.list(std::iter::once(list).chain(nodes)).unwrap_or(list);
            self.check_size(span)?;
        }
        Ok(Operand { form: Form::List, ..Operand::of(list) })
    }

    pub(super) fn root(
        &mut self,
        radicand: Operand,
        degree: Operand,
        span: &Span,
    ) -> Result<Operand, ReadError> {
        let one = self.integer(1);
        let exponent = self.binary(Operator::Div, one, degree, span)?;
        self.binary(Operator::Pow, radicand, exponent, span)
    }

    /// One of our own formulas, with the arguments in place of `a`, `b` and `c`.
    pub(super) fn formula(
        &mut self,
        formula: &'static str,
        arguments: &[NodeId],
    ) -> Result<Operand, ReadError> {
        if !self.formulas.contains_key(formula) {
            self.formulas.insert(formula, formula.parse()?);
        }
        let parsed = &self.formulas[formula];
        self.called.extend(parsed.nodes().iter().filter_map(|node| match node {
            Node::Call(Callee::Known(function), _) => Some(function),
            _ => None,
        }));
        let argument = |name: &str| arguments[usize::from(name.as_bytes()[0] - b'a')];
        let node = self.builder.import_with(parsed, |_, name| argument(name));
        let form = if formula == super::functions::EULER { Form::Euler } else { Form::Other };
        Ok(Operand { form, ..Operand::of(node) })
    }

    pub(super) fn into_notes(self) -> Vec<Note> {
        self.guesses.into_notes()
    }
}
