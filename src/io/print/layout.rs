//! Measuring and writing an expression in any notation, without recursion.

use std::borrow::Cow;

use num_rational::BigRational;

use crate::expr::{Expr, Node, NodeId};
use crate::{Limit, LimitError, Limits};

/// Whether a subexpression starts a formula or a bracket, where a minus needs no brackets of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    First,
    Later,
}

/// A part of the written form of an operation.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Text(&'static str),
    Integer(i64),
    Operand(NodeId, Position),
}

pub(super) trait Notation {
    fn variable<'a>(&self, label: &'a str) -> Cow<'a, str>;

    fn constant(&self, value: &BigRational) -> String;

    /// Appends the pieces of a node. A leaf has none.
    fn operation(&self, id: NodeId, position: Position, pieces: &mut Vec<Piece>);
}

pub(super) struct Printer<'a, N> {
    expr: &'a Expr,
    notation: N,
    /// The texts of all leaves and the names of all named operations, end to end.
    atoms: String,
    /// Where each node's text starts in `atoms`. It is empty for an operation written in place.
    starts: Vec<usize>,
}

impl<'a, N: Notation> Printer<'a, N> {
    pub(super) fn new(expr: &'a Expr, notation: N) -> Self {
        Self::with_names(expr, notation, |_| None)
    }

    /// `name` is asked about each operation in order. One with a name appears as that name.
    pub(super) fn with_names(
        expr: &'a Expr,
        notation: N,
        mut name: impl FnMut(NodeId) -> Option<String>,
    ) -> Self {
        let mut atoms = String::new();
        let mut starts = Vec::with_capacity(expr.nodes().len() + 1);
        for (index, &node) in expr.nodes().iter().enumerate() {
            starts.push(atoms.len());
            match node {
                Node::Var(id) => atoms += &notation.variable(expr.names().name(id)),
                Node::Const(id) => atoms += &notation.constant(expr.constant(id)),
                _ => atoms.extend(name(NodeId::new(index))),
            }
        }
        starts.push(atoms.len());
        Self { expr, notation, atoms, starts }
    }

    pub(super) fn atom(&self, id: NodeId) -> Option<&str> {
        Some(&self.atoms[self.starts[id.index()]..self.starts[id.index() + 1]])
            .filter(|atom| !atom.is_empty())
    }

    /// The operations that have names, operands first.
    pub(super) fn named(&self) -> impl Iterator<Item = (NodeId, &str)> {
        let ids = (0..self.expr.nodes().len()).map(NodeId::new);
        ids.filter(|&id| self.expr[id].children().next().is_some())
            .filter_map(|id| Some((id, self.atom(id)?)))
    }

    /// The bytes in the root and in the definitions of all names, or `u64::MAX` if there are more.
    pub(super) fn length(&self) -> u64 {
        let mut lengths: Vec<[u64; 2]> = Vec::with_capacity(self.expr.nodes().len());
        let mut definitions = 0u64;
        let mut pieces = Vec::new();
        for id in (0..self.expr.nodes().len()).map(NodeId::new) {
            let mut measure = |position| {
                self.notation.operation(id, position, &mut pieces);
                let length = |piece| match piece {
                    Piece::Text(text) => text.len() as u64,
                    Piece::Integer(value) => value.to_string().len() as u64,
                    Piece::Operand(operand, position) => {
                        lengths[operand.index()][position as usize]
                    }
                };
                pieces.drain(..).map(length).fold(0, u64::saturating_add)
            };
            let both = match self.atom(id) {
                Some(atom) => {
                    definitions = definitions.saturating_add(measure(Position::First));
                    [atom.len() as u64; 2]
                }
                None => [Position::First, Position::Later].map(measure),
            };
            lengths.push(both);
        }
        definitions.saturating_add(lengths[self.expr.root().index()][Position::First as usize])
    }

    /// Writes a node out, even if it has a name.
    pub(super) fn write(&self, id: NodeId, text: &mut String) {
        let mut pending = Vec::new();
        let expand = |id, position, pending: &mut Vec<Piece>| {
            let start = pending.len();
            self.notation.operation(id, position, pending);
            pending[start..].reverse();
        };
        expand(id, Position::First, &mut pending);
        if pending.is_empty() {
            text.extend(self.atom(id));
        }
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Integer(value) => text.push_str(&value.to_string()),
                Piece::Operand(id, position) => match self.atom(id) {
                    Some(atom) => text.push_str(atom),
                    None => expand(id, position, &mut pending),
                },
            }
        }
    }

    pub(super) fn whole(&self, limits: &Limits) -> Result<String, LimitError> {
        limits.check(Limit::OutputBytes, self.length())?;
        let mut text = String::new();
        self.write(self.expr.root(), &mut text);
        Ok(text)
    }
}
