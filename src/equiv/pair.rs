//! The two inputs as one array of nodes, with their variables matched by name.

use super::Side;
use crate::expr::{Expr, ExprBuilder, Node, NodeId, Program};
use crate::graph::Dag;

/// An input of a check. `&Expr`, `&Program` and `&Dag` convert to it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Operand<'a> {
    /// An expression.
    Expr(&'a Expr),
    /// A graph, which stands for its path sum.
    Dag(&'a Dag),
    /// A program.
    Program(&'a Program),
}

impl<'a> From<&'a Expr> for Operand<'a> {
    fn from(expr: &'a Expr) -> Self {
        Self::Expr(expr)
    }
}

impl<'a> From<&'a Dag> for Operand<'a> {
    fn from(dag: &'a Dag) -> Self {
        Self::Dag(dag)
    }
}

impl<'a> From<&'a Program> for Operand<'a> {
    fn from(program: &'a Program) -> Self {
        program.as_expr().map_or(Self::Program(program), Self::Expr)
    }
}

impl<'a> Operand<'a> {
    /// Whether it is one rational function.
    pub(super) fn is_rational(self) -> bool {
        match self {
            Self::Expr(expr) => !expr.has_calls() && !matches!(expr[expr.root()], Node::Comma(..)),
            Self::Dag(_) => true,
            Self::Program(program) => program.as_expr().is_some_and(|expr| !expr.has_calls()),
        }
    }

    /// The names of its outputs, if there are several.
    pub(super) fn names(self) -> Vec<&'a str> {
        match self {
            Self::Program(program) if program.as_expr().is_none() => program.names().collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn first_graph(left: Operand<'_>, right: Operand<'_>) -> Option<Side> {
        match (left, right) {
            (Operand::Dag(_), _) => Some(Side::Left),
            (_, Operand::Dag(_)) => Some(Side::Right),
            _ => None,
        }
    }

    /// Its root lists the outputs.
    pub(super) fn to_expr(self) -> Expr {
        match self {
            Self::Expr(expr) => expr.clone(),
            Self::Dag(dag) => path_sum(dag),
            Self::Program(program) => program.body().clone(),
        }
    }
}

/// The path sum by its definition. This is the standard that methods are checked against, so it
/// shares no code with any of them.
fn path_sum(dag: &Dag) -> Expr {
    let mut builder = ExprBuilder::with_names(dag.names());
    let mut to_sink = vec![builder.integer(1); dag.order()];
    let mut summands = Vec::new();
    for vertex in dag.vertices().rev().skip(1) {
        for edge in dag.outgoing(vertex) {
            let label = builder.variable(edge.label);
            summands.push(builder.times(label, to_sink[edge.to.index()]));
        }
        to_sink[vertex.index()] = builder.sum(summands.drain(..));
    }
    builder.finish(to_sink[dag.source().index()])
}

pub(super) fn zero() -> Expr {
    let mut builder = ExprBuilder::new();
    let zero = builder.integer(0);
    builder.finish(zero)
}

/// Each slot's first use comes after that of all lower slots.
fn assign_slots(nodes: &[Node], mut uses_left: Vec<u32>) -> Vec<u32> {
    let mut slots: Vec<u32> = Vec::with_capacity(nodes.len());
    let (mut free, mut fresh) = (Vec::new(), 0..);
    for node in nodes {
        for child in node.children().map(NodeId::index) {
            uses_left[child] -= 1;
            if uses_left[child] == 0 {
                free.push(slots[child]);
            }
        }
        slots.extend(free.pop().or_else(|| fresh.next()));
    }
    slots
}

/// Two rational functions that are to be compared.
pub(super) struct Pair {
    /// `left - right`.
    pub(super) difference: Expr,
    pub(super) roots: [NodeId; 2],
    /// How many times each node is an operand.
    pub(super) uses: Vec<u32>,
    /// Where each node's value is kept during an evaluation. A slot is reused after its last use.
    pub(super) slots: Vec<u32>,
    /// The first input that is a graph.
    pub(super) graph: Option<Side>,
}

impl Pair {
    pub(super) fn new(left: Operand<'_>, right: Operand<'_>) -> Self {
        Self {
            graph: Operand::first_graph(left, right),
            ..Self::of(&left.to_expr(), &right.to_expr())
        }
    }

    pub(super) fn of(left: &Expr, right: &Expr) -> Self {
        let difference = ExprBuilder::difference(left, right);
        let mut roots = [difference.root(); 2];
        for (root, operand) in roots.iter_mut().zip(difference[difference.root()].children()) {
            *root = operand;
        }
        let uses = difference.use_counts();
        Self {
            slots: assign_slots(difference.nodes(), uses.clone()),
            uses,
            difference,
            roots,
            graph: None,
        }
    }

    pub(super) fn against_zero(expr: &Expr) -> Self {
        Self::of(expr, &zero())
    }

    /// The nodes of both inputs, children first, without the subtraction that joins them.
    pub(super) fn nodes(&self) -> &[Node] {
        &self.difference.nodes()[..self.difference.root().index()]
    }

    pub(super) fn variable_count(&self) -> usize {
        self.difference.names().len()
    }

    /// The first input that has this node.
    pub(super) fn side_of(&self, node: NodeId) -> Side {
        if node <= self.roots[0] { Side::Left } else { Side::Right }
    }
}
