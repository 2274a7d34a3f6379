//! Making nodes for either parser, within the limits, and working out exponents.

use num_rational::{BigRational, Ratio};
use num_traits::ToPrimitive;

use super::Source;
use crate::expr::{Expr, ExprBuilder, Node, NodeId};
use crate::io::number::quotient;
use crate::io::{ReadError, Span};
use crate::{Limit, LimitError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
}

/// What is known of a subexpression's value: enough to find exponents and refuse absurd powers.
#[derive(Clone, Copy, Debug)]
enum Value {
    Unknown,
    Small(Ratio<i64>),
    /// A number of about this many bits.
    Large(f64),
}

impl Value {
    fn of(numerator: i128, denominator: i128) -> Self {
        let (numerator, denominator) = Ratio::new(numerator, denominator).into_raw();
        let height = numerator.abs().max(denominator);
        match i64::try_from(height) {
            Ok(_) => Self::Small(Ratio::new_raw(numerator as i64, denominator as i64)),
            Err(_) => Self::Large((height as f64).log2()),
        }
    }

    fn bits(self) -> Option<f64> {
        match self {
            Self::Unknown => None,
            Self::Small(value) => Some((value.numer().abs().max(*value.denom()) as f64).log2()),
            Self::Large(bits) => Some(bits),
        }
    }

    fn combine(self, operator: Operator, other: Self) -> Self {
        let (Self::Small(left), Self::Small(right)) = (self, other) else {
            return self.bits().zip(other.bits()).map_or(Self::Unknown, |(left, right)| {
                Self::Large(if operator == Operator::Mul { left + right } else { left.max(right) })
            });
        };
        let [a, b, c, d] = [left.numer(), left.denom(), right.numer(), right.denom()]
            .map(|&part| i128::from(part));
        match operator {
            Operator::Add => Self::of(a * d + c * b, b * d),
            Operator::Sub => Self::of(a * d - c * b, b * d),
            Operator::Mul => Self::of(a * c, b * d),
            Operator::Div if c != 0 => Self::of(a * d, b * c),
            Operator::Div | Operator::Pow => Self::Unknown,
        }
    }

    fn power(self, exponent: i64) -> Self {
        let magnitude = exponent.unsigned_abs();
        let (mut power, mut square) = (Self::of(1, 1), self);
        for bit in 0..u64::BITS - magnitude.leading_zeros() {
            if magnitude >> bit & 1 == 1 {
                power = power.combine(Operator::Mul, square);
            }
            square = square.combine(Operator::Mul, square);
        }
        if exponent < 0 { Self::of(1, 1).combine(Operator::Div, power) } else { power }
    }
}

/// A finished subexpression.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operand {
    node: NodeId,
    value: Value,
    /// Whether it is a number with no brackets around it.
    pub(super) is_literal: bool,
}

impl Operand {
    pub(super) fn bracketed(self) -> Self {
        Self { is_literal: false, ..self }
    }
}

pub(super) struct Assembler<'a> {
    source: Source<'a>,
    builder: ExprBuilder,
}

impl<'a> Assembler<'a> {
    pub(super) fn new(source: Source<'a>) -> Self {
        Self { source, builder: ExprBuilder::new() }
    }

    pub(super) fn has_variable(&self, name: &str) -> bool {
        self.builder.names().find(name).is_some()
    }

    pub(super) fn variable(&mut self, name: &str) -> Operand {
        Operand { node: self.builder.named(name), value: Value::Unknown, is_literal: false }
    }

    pub(super) fn number(&mut self, number: &BigRational) -> Operand {
        let value = match number.numer().to_i64().zip(number.denom().to_i64()) {
            Some((numerator, denominator)) => Value::of(numerator.into(), denominator.into()),
            None => Value::Large(number.numer().bits().max(number.denom().bits()) as f64),
        };
        Operand { node: self.builder.constant(number), value, is_literal: true }
    }

    pub(super) fn negate(&mut self, operand: Operand) -> Operand {
        let value = Value::of(0, 1).combine(Operator::Sub, operand.value);
        Operand { node: self.builder.neg(operand.node), value, is_literal: operand.is_literal }
    }

    /// `span` is that of the operator.
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left: Operand,
        right: Operand,
        span: Span,
    ) -> Result<Operand, ReadError> {
        let Source { text, limits, .. } = self.source;
        let too_large = |error: LimitError| ReadError::from(error).at(text, span.clone());
        self.builder.check_size(limits).map_err(too_large)?;
        let mut value = left.value.combine(operator, right.value);
        let node = match operator {
            Operator::Add => self.builder.add(left.node, right.node),
            Operator::Sub => self.builder.sub(left.node, right.node),
            Operator::Mul => self.builder.mul(left.node, right.node),
            Operator::Div => match self.fraction(left, right) {
                Some(fraction) => self.builder.constant(&fraction),
                None => self.builder.div(left.node, right.node),
            },
            Operator::Pow => {
                let exponent =
                    self.exponent(right).map_err(|error| error.at(text, span.clone()))?;
                value = left.value.power(exponent);
                limits
                    .check(Limit::NumberBits, value.bits().unwrap_or(0.0) as u64)
                    .map_err(too_large)?;
                self.builder.pow(left.node, exponent)
            }
        };
        Ok(Operand { node, value, is_literal: false })
    }

    /// A quotient of literals in lowest terms is how a fraction is written, so it is one constant.
    fn fraction(&self, left: Operand, right: Operand) -> Option<BigRational> {
        let integer = |node| self.builder.as_constant(node).filter(|value| value.is_integer());
        if !(left.is_literal && right.is_literal) {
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

    fn exponent(&self, operand: Operand) -> Result<i64, ReadError> {
        let check = |magnitude| self.source.limits.check(Limit::Exponent, magnitude);
        match operand.value {
            Value::Small(value) if value.is_integer() => {
                check(value.numer().unsigned_abs())?;
                return Ok(*value.numer());
            }
            Value::Large(_) => check(i64::MAX.unsigned_abs() + 1)?,
            Value::Small(_) | Value::Unknown => {}
        }
        Err(ReadError::new("an exponent must be an integer").with_hint(
            "roots and variable exponents are not polynomial; give the power a name of its own",
        ))
    }

    pub(super) fn finish(&self, root: Operand) -> Result<Expr, ReadError> {
        self.builder.check_size(self.source.limits)?;
        Ok(self.builder.finish(root.node))
    }
}
