//! Infix notation, plain, LaTeX or code: where brackets go.

use std::borrow::Cow;

use num_rational::BigRational;

use super::layout::Piece::{self, Integer, Operand, Text};
use super::layout::{Notation, Position};
use crate::expr::{Callee, Expr, Function, Node, NodeId};

/// Whether `a + (b + c)` keeps its brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grouping {
    Kept,
    Dropped,
}

/// How tightly a written form holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

/// The signs of a notation.
#[derive(Clone, Copy)]
pub(super) struct Signs {
    pub(super) brackets: [&'static str; 2],
    pub(super) times: &'static str,
    pub(super) over: &'static str,
    pub(super) power: &'static str,
    /// Whether `pow(x, y)` is written with the sign of a power.
    pub(super) raises_to_any_power: bool,
    pub(super) is_latex: bool,
}

impl Signs {
    pub(super) const PLAIN: Self = Self {
        brackets: ["(", ")"],
        times: "*",
        over: "/",
        power: "^",
        raises_to_any_power: true,
        is_latex: false,
    };
    pub(super) const CODE: Self =
        Self { times: " * ", over: " / ", power: "**", raises_to_any_power: false, ..Self::PLAIN };
}

/// How a notation writes what is not arithmetic.
pub(super) trait Words {
    fn variable<'a>(&'a self, label: &'a str) -> Cow<'a, str>;

    fn constant(&self, value: &BigRational) -> String;

    /// Whether the constant is written as a quotient.
    fn is_fraction(&self, value: &BigRational) -> bool;

    /// `None` if π is written as the call that it is stored as.
    fn pi(&self) -> Option<&str>;

    /// What stands before and after the arguments of a call.
    fn call(&self, callee: Callee, arguments: NodeId) -> [&str; 2];
}

pub(super) struct Infix<'a, W> {
    pub(super) expr: &'a Expr,
    pub(super) words: &'a W,
    pub(super) signs: Signs,
    pub(super) grouping: Grouping,
    /// The operations that appear as a name. Empty if there are none.
    pub(super) named: &'a [bool],
}

impl<W: Words> Infix<'_, W> {
    fn binding(&self, id: NodeId) -> Binding {
        let quotient = if self.signs.is_latex { Binding::Power } else { Binding::Product };
        match self.expr[id] {
            _ if self.named.get(id.index()) == Some(&true) => Binding::Atom,
            Node::Const(constant) if self.words.is_fraction(self.expr.constant(constant)) => {
                quotient
            }
            Node::Div(..) => quotient,
            node if self.as_power(node).is_some() => Binding::Power,
            Node::Var(_) | Node::Const(_) | Node::Call(..) => Binding::Atom,
            Node::Add(..) | Node::Sub(..) | Node::Comma(..) => Binding::Sum,
            Node::Mul(..) => Binding::Product,
            Node::Neg(_) => Binding::Sign,
            Node::Pow(..) => Binding::Power,
        }
    }

    /// The base and the exponent of a call that is written as a power.
    fn as_power(&self, node: Node) -> Option<(NodeId, NodeId)> {
        let Node::Call(Callee::Known(Function::Pow), arguments) = node else { return None };
        let Node::Comma(base, exponent) = self.expr[arguments] else { return None };
        self.signs.raises_to_any_power.then_some((base, exponent))
    }

    /// An operand, in brackets if it holds together less tightly than `needed` or has a sign out of place.
    fn operand(
        &self,
        id: NodeId,
        needed: Binding,
        position: Position,
        pieces: &mut Vec<Piece<'_>>,
    ) {
        let binding = self.binding(id);
        if binding < needed || (binding == Binding::Sign && position == Position::Later) {
            self.bracketed(id, pieces);
        } else {
            pieces.push(Operand(id, position));
        }
    }

    fn bracketed(&self, id: NodeId, pieces: &mut Vec<Piece<'_>>) {
        pieces.extend([
            Text(self.signs.brackets[0]),
            Operand(id, Position::First),
            Text(self.signs.brackets[1]),
        ]);
    }

    /// `dropped` where regrouping is allowed, since it does not change the meaning.
    fn either(&self, kept: Binding, dropped: Binding) -> Binding {
        if self.grouping == Grouping::Kept { kept } else { dropped }
    }

    /// In LaTeX a space does not multiply by a number, nor a number by a fraction.
    fn times(&self, right: NodeId) -> &'static str {
        let first_factor = |&id: &NodeId| match self.expr[id] {
            Node::Mul(first, _) | Node::Pow(first, _) => Some(first),
            node => self.as_power(node).map(|(base, _)| base),
        };
        // The walk is cut short to keep printing linear. A dot too many does no harm.
        let is_safe = |id| {
            matches!(self.expr[id], Node::Var(_) | Node::Add(..) | Node::Sub(..) | Node::Neg(_))
                || (matches!(self.expr[id], Node::Call(..))
                    && self.as_power(self.expr[id]).is_none())
        };
        if !self.signs.is_latex
            || std::iter::successors(Some(right), first_factor).take(64).any(is_safe)
        {
            self.signs.times
        } else {
            r" \cdot "
        }
    }

    /// Whether this is an integer, perhaps with a sign, that a following `/2` would make a fraction of.
    fn is_integer_literal(&self, id: NodeId) -> bool {
        let magnitude = if let Node::Neg(magnitude) = self.expr[id] { magnitude } else { id };
        matches!(self.expr[magnitude], Node::Const(constant) if self.expr.constant(constant).is_integer())
    }
}

impl<W: Words> Notation for Infix<'_, W> {
    fn leaf(&self, id: NodeId) -> Option<Cow<'_, str>> {
        match self.expr[id] {
            Node::Var(variable) => Some(self.words.variable(self.expr.names().name(variable))),
            Node::Const(constant) => Some(self.words.constant(self.expr.constant(constant)).into()),
            _ => self.words.pi().filter(|_| self.expr.is_pi(id)).map(Cow::Borrowed),
        }
    }

    fn operation<'a>(&'a self, id: NodeId, position: Position, pieces: &mut Vec<Piece<'a>>) {
        use Position::{First, Later};
        let mut binary = |left, left_needs, sign, right, right_needs| {
            self.operand(left, left_needs, position, pieces);
            pieces.push(Text(sign));
            self.operand(right, right_needs, Later, pieces);
        };
        match self.expr[id] {
            Node::Var(_) | Node::Const(_) => {}
            Node::Call(..) if self.words.pi().is_some() && self.expr.is_pi(id) => {}
            node @ Node::Call(callee, arguments) => match self.as_power(node) {
                Some((base, exponent)) => {
                    self.operand(base, Binding::Atom, First, pieces);
                    pieces.push(Text(self.signs.power));
                    if self.signs.is_latex {
                        pieces.extend([Text("{"), Operand(exponent, First), Text("}")]);
                    } else {
                        self.operand(exponent, Binding::Atom, First, pieces);
                    }
                }
                None => {
                    let [opening, closing] = self.words.call(callee, arguments);
                    pieces.extend([Text(opening), Operand(arguments, First), Text(closing)]);
                }
            },
            Node::Comma(a, b) => pieces.extend([Operand(a, First), Text(", "), Operand(b, First)]),
            Node::Add(a, b) => {
                binary(a, Binding::Sum, " + ", b, self.either(Binding::Product, Binding::Sum))
            }
            Node::Sub(a, b) => binary(a, Binding::Sum, " - ", b, Binding::Product),
            Node::Mul(a, b) => {
                let is_number = |id: NodeId| matches!(self.expr[id], Node::Const(_));
                // Two numbers side by side would be multiplied first, which may overflow a float.
                let is_scaled = matches!(self.expr[b], Node::Mul(first, _) if is_number(first));
                let needs = if is_number(b) || (is_number(a) && is_scaled) {
                    Binding::Sign
                } else {
                    self.either(Binding::Sign, Binding::Product)
                };
                binary(a, Binding::Product, self.times(b), b, needs);
            }
            Node::Div(a, b) if self.signs.is_latex => {
                pieces.extend([
                    Text(r"\frac{"),
                    Operand(a, First),
                    Text("}{"),
                    Operand(b, First),
                    Text("}"),
                ]);
            }
            Node::Div(a, b)
                if self.grouping == Grouping::Kept
                    && self.is_integer_literal(a)
                    && self.is_integer_literal(b) =>
            {
                // Without the brackets, this step would read back as a constant.
                self.operand(a, Binding::Product, position, pieces);
                pieces.push(Text(self.signs.over));
                self.bracketed(b, pieces);
            }
            Node::Div(a, b) => binary(a, Binding::Product, self.signs.over, b, Binding::Sign),
            Node::Neg(a) => {
                let is_fraction = matches!(self.expr[a], Node::Const(_));
                pieces.push(Text("-"));
                self.operand(
                    a,
                    if is_fraction {
                        Binding::Product
                    } else {
                        self.either(Binding::Sign, Binding::Product)
                    },
                    Later,
                    pieces,
                );
            }
            Node::Pow(base, exponent) => {
                self.operand(base, Binding::Atom, First, pieces);
                let [opening, closing] = match exponent {
                    _ if self.signs.is_latex => ["{", "}"],
                    ..0 => ["(", ")"],
                    _ => ["", ""],
                };
                pieces.extend([
                    Text(self.signs.power),
                    Text(opening),
                    Integer(exponent),
                    Text(closing),
                ]);
            }
        }
    }
}
