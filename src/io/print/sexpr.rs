//! The notation of egg.

use std::borrow::Cow;

use num_rational::BigRational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{Notation, Piece, Position, Printer};
use super::lines::{Lines, Outputs};
use super::{is_bare, write_label};
use crate::expr::{Callee, Expr, Node, NodeId};
use crate::io::escape::quote;
use crate::io::syntax::{functions, sexpr};
use crate::{LimitError, Limits};

pub(super) fn write(outputs: &Outputs<'_>, limits: &Limits) -> Result<String, LimitError> {
    let expr = outputs.expr;
    let mut heads = FxHashMap::default();
    // The root comes first. There `(f x)` would be read as a product.
    for (id, callee, _) in outputs.calls().collect::<Vec<_>>().into_iter().rev() {
        let name = expr.callee_name(callee);
        let is_plain = is_bare(name) && !functions::is_taken(name) && !sexpr::is_operator(name);
        let needs_quotes = matches!(callee, Callee::Unknown(_)) && (!is_plain || id == expr.root());
        heads.entry(callee).or_insert_with(|| {
            format!("({} ", if needs_quotes { quote(name) } else { name.into() })
        });
    }
    let sexpr = Sexpr { expr, shadowed: outputs.shadowed_variables(), heads };
    let targets = outputs.names.iter().map(|name| write_label(name).into()).collect();
    let lines =
        Lines { separator: "\n", definition: ["(= ", " ", ")"], targets, ..Lines::default() };
    lines.write(&Printer::new(expr, sexpr, |_| None), &outputs.roots, limits)
}

struct Sexpr<'a> {
    expr: &'a Expr,
    shadowed: FxHashSet<&'a str>,
    heads: FxHashMap<Callee, String>,
}

impl Notation for Sexpr<'_> {
    fn leaf(&self, id: NodeId) -> Option<Cow<'_, str>> {
        let label = match self.expr[id] {
            Node::Var(variable) => self.expr.names().name(variable),
            Node::Const(constant) => return Some(self.expr.constant(constant).to_string().into()),
            _ => return None,
        };
        // egg drops double quotes, which would leave a number.
        let is_numeric = !is_bare(label) && label.trim_matches('\'').parse::<BigRational>().is_ok();
        Some(match is_numeric {
            true => format!("'{label}'").into(),
            false if self.shadowed.contains(label) => quote(label).into(),
            false => write_label(label),
        })
    }

    fn operation<'a>(&'a self, id: NodeId, _: Position, pieces: &mut Vec<Piece<'a>>) {
        let node = self.expr[id];
        let [opening, closing] = match node {
            Node::Var(_) | Node::Const(_) => return,
            Node::Add(..) => ["(+ ", ")"],
            Node::Neg(_) | Node::Sub(..) => ["(- ", ")"],
            Node::Mul(..) => ["(* ", ")"],
            Node::Div(..) => ["(/ ", ")"],
            Node::Pow(..) => ["(^ ", ")"],
            Node::Call(callee, _) => [self.heads[&callee].as_str(), ")"],
            Node::Comma(..) => ["", ""],
        };
        for (operand, before) in node.children().zip([opening, " "]) {
            pieces.extend([Piece::Text(before), Piece::Operand(operand, Position::First)]);
        }
        if let Node::Pow(_, exponent) = node {
            pieces.extend([Piece::Text(" "), Piece::Integer(exponent)]);
        }
        pieces.push(Piece::Text(closing));
    }
}
