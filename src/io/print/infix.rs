//! Infix notation, plain or LaTeX: where brackets go.

use std::borrow::Cow;

use num_rational::BigRational;

use super::layout::Piece::{self, Integer, Operand, Text};
use super::layout::{Notation, Position};
use crate::expr::{Expr, Node, NodeId};
use crate::io::syntax::latex;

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

pub(super) struct Infix<'a> {
    expr: &'a Expr,
    grouping: Grouping,
    label: fn(&str) -> Cow<'_, str>,
    brackets: [&'static str; 2],
    times: &'static str,
    over: &'static str,
    power: &'static str,
    is_latex: bool,
    /// The operations that appear as a name. Empty if there are none.
    named: &'a [bool],
}

impl<'a> Infix<'a> {
    pub(super) fn plain(
        expr: &'a Expr,
        grouping: Grouping,
        label: fn(&str) -> Cow<'_, str>,
    ) -> Self {
        Self {
            expr,
            grouping,
            label,
            brackets: ["(", ")"],
            times: "*",
            over: "/",
            power: "^",
            is_latex: false,
            named: &[],
        }
    }

    pub(super) fn code(expr: &'a Expr) -> Self {
        Self {
            times: " * ",
            over: " / ",
            power: "**",
            ..Self::plain(expr, Grouping::Kept, |label| label.into())
        }
    }

    pub(super) fn latex(expr: &'a Expr) -> Self {
        fn label(name: &str) -> Cow<'_, str> {
            latex::symbol(name).unwrap_or_else(|| latex::text(name)).into()
        }
        let is_tall = expr.nodes().iter().any(|&node| is_quotient(expr, node));
        let has_words = expr.variables().any(|name| latex::symbol(name).is_none());
        // A lone product such as `x y z` would read as an edge list.
        let has_sum = expr.nodes().iter().any(|node| matches!(node, Node::Add(..) | Node::Sub(..)));
        Self {
            // TeX cannot break a line inside `\left` and `\right`, so they are used only if needed.
            brackets: if is_tall { [r"\left(", r"\right)"] } else { ["(", ")"] },
            times: if has_words || !has_sum { r" \cdot " } else { " " },
            is_latex: true,
            ..Self::plain(expr, Grouping::Dropped, label)
        }
    }

    pub(super) fn with_named(self, named: &'a [bool]) -> Self {
        Self { named, ..self }
    }

    fn binding(&self, id: NodeId) -> Binding {
        match self.expr[id] {
            Node::Call(..) | Node::Comma(..) => todo!("calls and lists"),
            _ if self.named.get(id.index()) == Some(&true) => Binding::Atom,
            node if is_quotient(self.expr, node) => {
                if self.is_latex {
                    Binding::Power
                } else {
                    Binding::Product
                }
            }
            Node::Var(_) | Node::Const(_) => Binding::Atom,
            Node::Add(..) | Node::Sub(..) => Binding::Sum,
            Node::Mul(..) | Node::Div(..) => Binding::Product,
            Node::Neg(_) => Binding::Sign,
            Node::Pow(..) => Binding::Power,
        }
    }

    /// An operand, in brackets if it holds together less tightly than `needed` or has a sign out of place.
    fn operand(&self, id: NodeId, needed: Binding, position: Position, pieces: &mut Vec<Piece>) {
        let binding = self.binding(id);
        if binding < needed || (binding == Binding::Sign && position == Position::Later) {
            self.bracketed(id, pieces);
        } else {
            pieces.push(Operand(id, position));
        }
    }

    fn bracketed(&self, id: NodeId, pieces: &mut Vec<Piece>) {
        pieces.extend([
            Text(self.brackets[0]),
            Operand(id, Position::First),
            Text(self.brackets[1]),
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
            _ => None,
        };
        // The walk is cut short to keep printing linear. A dot too many does no harm.
        let is_safe = |id| {
            matches!(self.expr[id], Node::Var(_) | Node::Add(..) | Node::Sub(..) | Node::Neg(_))
        };
        if !self.is_latex || std::iter::successors(Some(right), first_factor).take(64).any(is_safe)
        {
            self.times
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

fn is_quotient(expr: &Expr, node: Node) -> bool {
    match node {
        Node::Const(constant) => !expr.constant(constant).is_integer(),
        _ => matches!(node, Node::Div(..)),
    }
}

impl Notation for Infix<'_> {
    fn variable<'a>(&self, label: &'a str) -> Cow<'a, str> {
        (self.label)(label)
    }

    fn constant(&self, value: &BigRational) -> String {
        if self.is_latex && !value.is_integer() {
            format!(r"\frac{{{}}}{{{}}}", value.numer(), value.denom())
        } else {
            value.to_string()
        }
    }

    fn operation(&self, id: NodeId, position: Position, pieces: &mut Vec<Piece>) {
        use Position::{First, Later};
        let mut binary = |left, left_needs, sign, right, right_needs| {
            self.operand(left, left_needs, position, pieces);
            pieces.push(Text(sign));
            self.operand(right, right_needs, Later, pieces);
        };
        match self.expr[id] {
            Node::Call(..) | Node::Comma(..) => todo!("calls and lists"),
            Node::Var(_) | Node::Const(_) => {}
            Node::Add(a, b) => {
                binary(a, Binding::Sum, " + ", b, self.either(Binding::Product, Binding::Sum))
            }
            Node::Sub(a, b) => binary(a, Binding::Sum, " - ", b, Binding::Product),
            Node::Mul(a, b) => {
                let is_fraction = matches!(self.expr[b], Node::Const(_));
                let needs = if is_fraction {
                    Binding::Sign
                } else {
                    self.either(Binding::Sign, Binding::Product)
                };
                binary(a, Binding::Product, self.times(b), b, needs);
            }
            Node::Div(a, b) if self.is_latex => {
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
                pieces.push(Text(self.over));
                self.bracketed(b, pieces);
            }
            Node::Div(a, b) => binary(a, Binding::Product, self.over, b, Binding::Sign),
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
                    _ if self.is_latex => ["{", "}"],
                    ..0 => ["(", ")"],
                    _ => ["", ""],
                };
                pieces.extend([Text(self.power), Text(opening), Integer(exponent), Text(closing)]);
            }
        }
    }
}
