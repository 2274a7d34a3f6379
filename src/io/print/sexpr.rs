//! The notation of egg.

use std::borrow::Cow;

use num_rational::BigRational;

use super::layout::{Notation, Piece, Position};
use super::write_label;
use crate::expr::{Expr, Node, NodeId};

pub(super) struct Sexpr<'a>(pub(super) &'a Expr);

impl Notation for Sexpr<'_> {
    fn variable<'a>(&self, label: &'a str) -> Cow<'a, str> {
        write_label(label)
    }

    fn constant(&self, value: &BigRational) -> String {
        value.to_string()
    }

    fn operation(&self, id: NodeId, _: Position, pieces: &mut Vec<Piece>) {
        let node = self.0[id];
        pieces.push(Piece::Text(match node {
            Node::Call(..) | Node::Comma(..) => todo!("calls and lists"),
            Node::Var(_) | Node::Const(_) => return,
            Node::Add(..) => "(+",
            Node::Neg(_) | Node::Sub(..) => "(-",
            Node::Mul(..) => "(*",
            Node::Div(..) => "(/",
            Node::Pow(..) => "(^",
        }));
        for operand in node.children() {
            pieces.extend([Piece::Text(" "), Piece::Operand(operand, Position::First)]);
        }
        if let Node::Pow(_, exponent) = node {
            pieces.extend([Piece::Text(" "), Piece::Integer(exponent)]);
        }
        pieces.push(Piece::Text(")"));
    }
}
