//! Measuring and writing an expression in any notation, without recursion.

use std::borrow::Cow;

use crate::expr::{Expr, NodeId};

/// Whether a subexpression starts a formula or a bracket, where a minus needs no brackets of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    First,
    Later,
}

/// A part of the written form of an operation.
#[derive(Clone, Copy)]
pub(super) enum Piece<'a> {
    Text(&'a str),
    Integer(i64),
    Operand(NodeId, Position),
}

pub(super) trait Notation {
    /// The text of a node that has no parts: a variable, a constant, and perhaps π.
    fn leaf(&self, id: NodeId) -> Option<Cow<'_, str>>;

    /// Appends the pieces of a node. A leaf has none.
    fn operation<'a>(&'a self, id: NodeId, position: Position, pieces: &mut Vec<Piece<'a>>);
}

pub(super) struct Printer<'a, N> {
    expr: &'a Expr,
    notation: N,
    /// The texts of all leaves and the names of all named operations, end to end.
    atoms: String,
    /// Where each node's text starts in `atoms`. It is empty for an operation written in place.
    starts: Vec<usize>,
    /// The operations that have names, operands first.
    named: Vec<NodeId>,
}

impl<'a, N: Notation> Printer<'a, N> {
    /// `name` is asked about each operation in order. One with a name appears as that name.
    pub(super) fn new(
        expr: &'a Expr,
        notation: N,
        mut name: impl FnMut(NodeId) -> Option<String>,
    ) -> Self {
        let (mut atoms, mut named) = (String::new(), Vec::new());
        let mut starts = Vec::with_capacity(expr.nodes().len() + 1);
        for (id, _) in expr.numbered_nodes() {
            starts.push(atoms.len());
            if let Some(leaf) = notation.leaf(id) {
                atoms += &leaf;
            } else if let Some(name) = name(id) {
                atoms += &name;
                named.push(id);
            }
        }
        starts.push(atoms.len());
        Self { expr, notation, atoms, starts, named }
    }

    pub(super) fn atom(&self, id: NodeId) -> Option<&str> {
        Some(&self.atoms[self.starts[id.index()]..self.starts[id.index() + 1]])
            .filter(|atom| !atom.is_empty())
    }

    /// The operations that have names, operands first.
    pub(super) fn named(&self) -> impl Iterator<Item = (NodeId, &str)> {
        self.named.iter().filter_map(|&id| Some((id, self.atom(id)?)))
    }

    /// The bytes in these roots and in the definitions of all names, or `u64::MAX` if there are more.
    pub(super) fn length(&self, roots: &[NodeId]) -> u64 {
        let mut lengths: Vec<[u64; 2]> = Vec::with_capacity(self.expr.nodes().len());
        let mut definitions = 0u64;
        let mut pieces = Vec::new();
        for (id, _) in self.expr.numbered_nodes() {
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
        let roots = roots.iter().map(|root| lengths[root.index()][Position::First as usize]);
        roots.fold(definitions, u64::saturating_add)
    }

    /// Writes a node, as its name if it has one.
    pub(super) fn write(&self, id: NodeId, text: &mut String) {
        match self.atom(id) {
            Some(atom) => text.push_str(atom),
            None => self.write_out(id, text),
        }
    }

    /// Writes an operation out, even if it has a name.
    pub(super) fn write_out(&self, id: NodeId, text: &mut String) {
        let mut pending = Vec::new();
        self.expand(id, Position::First, &mut pending);
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Integer(value) => text.push_str(&value.to_string()),
                Piece::Operand(id, position) => match self.atom(id) {
                    Some(atom) => text.push_str(atom),
                    None => self.expand(id, position, &mut pending),
                },
            }
        }
    }

    fn expand<'p>(&'p self, id: NodeId, position: Position, pending: &mut Vec<Piece<'p>>) {
        let start = pending.len();
        self.notation.operation(id, position, pending);
        pending[start..].reverse();
    }
}
