//! Reading a graph back from any formula in `+` and `×` for its path sum.
//!
//! Two labels lie on one path exactly when some product has one on each side. "Comes before on a path"
//! is a transitive orientation of that relation. Where factors keep their order the formula shows it,
//! and otherwise any [orientation](super::orientation) will do, since all have the same paths. Edges
//! leave the same vertex when the same labels come before them. An edge enters the least such set that
//! has its label. The graph is then tested against the formula at a random point.
//!
//! Any subterm but a sum or product serves as a label, and no two edges may have the same one. For n
//! nodes and m labels this takes O(n·m/64), and up to O(m³/64) to orient.

use rustc_hash::{FxHashMap, FxHashSet};

use super::orientation::{BitMatrix, transitive_orientation};
use crate::expr::{Expr, Node, NodeId};
use crate::poly::{Matrix, Residue};
use crate::work::Budget;

/// An edge from a lower vertex to a higher, whose label is a node of the formula.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) label: NodeId,
}

/// A multiple such as `2*k` is one label, since the same number may stand on many edges.
pub(super) fn is_label(expr: &Expr, node: NodeId) -> bool {
    let is_number = |operand: NodeId| matches!(expr[operand], Node::Const(_));
    match expr[node] {
        Node::Add(..) => false,
        Node::Mul(a, b) => is_number(a) || is_number(b),
        _ => true,
    }
}

/// The nodes of a subterm, numbered: first its labels, and then the rest, children first.
pub(super) struct Rows {
    pub(super) labels: Vec<NodeId>,
    pub(super) operations: Vec<NodeId>,
    pub(super) of_node: FxHashMap<NodeId, usize>,
}

impl Rows {
    pub(super) fn below(
        expr: &Expr,
        tops: &[NodeId],
        is_label: impl Fn(NodeId) -> bool,
        budget: &mut Budget,
    ) -> Option<Self> {
        let (mut seen, mut pending) = (FxHashSet::default(), tops.to_vec());
        let (mut labels, mut operations) = (Vec::new(), Vec::new());
        while let Some(node) = pending.pop() {
            budget.spend(4)?;
            if !seen.insert(node) {
                continue;
            } else if is_label(node) {
                labels.push(node);
            } else {
                operations.push(node);
                pending.extend(expr[node].children());
            }
        }
        operations.sort_unstable();
        let of_node = labels.iter().chain(&operations).copied().zip(0..).collect();
        Some(Self { labels, operations, of_node })
    }
}

/// A sum of products. Operands and summands are its [`Rows`].
pub(super) struct Formula {
    pub(super) labels: Vec<NodeId>,
    gates: Vec<Gate>,
    summands: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Gate {
    node: NodeId,
    is_product: bool,
    operands: [usize; 2],
}

impl Formula {
    pub(super) fn new(expr: &Expr, summands: &[NodeId], budget: &mut Budget) -> Option<Self> {
        let is_label = |node| is_label(expr, node);
        let Rows { labels, operations: gates, of_node: rows } =
            Rows::below(expr, summands, is_label, budget)?;
        let gate = |&node: &NodeId| match expr[node] {
            Node::Add(a, b) => {
                Some(Gate { node, is_product: false, operands: [rows[&a], rows[&b]] })
            }
            Node::Mul(a, b) => {
                Some(Gate { node, is_product: true, operands: [rows[&a], rows[&b]] })
            }
            _ => None,
        };
        let summands = summands.iter().map(|summand| rows[summand]).collect();
        Some(Self { gates: gates.iter().filter_map(gate).collect(), labels, summands })
    }

    /// Whether each label is written once, so that no formula is shorter.
    pub(super) fn is_read_once(&self) -> bool {
        self.summands.len() + self.gates.len() == self.labels.len()
    }

    /// The graph whose path sum this is. Nodes that multiply a label by itself are marked in `has_square`.
    pub(super) fn graph(
        &self,
        keeps_order: bool,
        has_square: &mut [bool],
        budget: &mut Budget,
    ) -> Option<Vec<Edge>> {
        let below = self.labels_below(has_square, budget)?;
        let as_written = self.partners(&below, false, budget)?;
        let checked = |before: &BitMatrix| {
            Some(edges_in_order(&self.labels, before))
                .filter(|edges| self.is_sum_of(edges, keeps_order))
        };
        match checked(&as_written) {
            None if !keeps_order => {
                checked(&transitive_orientation(self.partners(&below, true, budget)?, budget)?)
            }
            edges => edges,
        }
    }

    fn gates_with_rows(&self) -> impl DoubleEndedIterator<Item = (usize, Gate)> {
        self.gates.iter().enumerate().map(|(index, &gate)| (self.labels.len() + index, gate))
    }

    /// For each row, the labels under it. `None` if some product has a label on both sides.
    fn labels_below(&self, has_square: &mut [bool], budget: &mut Budget) -> Option<BitMatrix> {
        let count = self.labels.len();
        let mut below = BitMatrix::new(count + self.gates.len(), count, budget)?;
        let mut squares = vec![false; count];
        (0..count).for_each(|label| below.insert(label, label));
        for (row, Gate { node, is_product, operands: [a, b] }) in self.gates_with_rows() {
            squares.push(squares[a] || squares[b] || (is_product && below.rows_meet(a, b)));
            has_square[node.index()] = squares[row];
            below.merge_rows(row, a);
            below.merge_rows(row, b);
        }
        (!squares.contains(&true)).then_some(below)
    }

    /// For each label, those that stand to its left in some product, or on `either_side` of it.
    fn partners(
        &self,
        below: &BitMatrix,
        either_side: bool,
        budget: &mut Budget,
    ) -> Option<BitMatrix> {
        let count = self.labels.len();
        let mut partners = BitMatrix::new(count + self.gates.len(), count, budget)?;
        for (row, Gate { is_product, operands: [a, b], .. }) in self.gates_with_rows().rev() {
            partners.merge_rows(a, row);
            partners.merge_rows(b, row);
            if is_product {
                partners.merge(b, below.row(a));
                if either_side {
                    partners.merge(a, below.row(b));
                }
            }
        }
        Some(partners.first_rows(count))
    }

    /// Whether the path sum has the formula's value at a random point. `edges` has one for each label.
    fn is_sum_of(&self, edges: &[Edge], keeps_order: bool) -> bool {
        let random = |label: usize| Matrix::of_variable("", label as u64, keeps_order);
        let mut values: Vec<Matrix> = (0..self.labels.len()).map(random).collect();
        for &Gate { is_product, operands: [a, b], .. } in &self.gates {
            let combine = if is_product { Matrix::times } else { Matrix::plus };
            values.push(combine(values[a], values[b]));
        }
        path_sum(edges, &values)
            == self.summands.iter().map(|&row| values[row]).reduce(Matrix::plus)
    }
}

/// An edge for each label, in the graph where these labels come `before` it. If there is no such
/// graph, they are nonsense.
pub(super) fn edges_in_order(labels: &[NodeId], before: &BitMatrix) -> Vec<Edge> {
    let mut by_tail: Vec<usize> = (0..labels.len()).collect();
    by_tail.sort_by_cached_key(|&label| (before.count(label), before.row(label)));
    let vertices: Vec<&[usize]> =
        by_tail.chunk_by(|&a, &b| before.row(a) == before.row(b)).collect();
    let sink = vertices.len() as u32;
    let mut edges: Vec<Edge> =
        labels.iter().map(|&label| Edge { from: 0, to: sink, label }).collect();
    let mut has_head = vec![0; before.row(0).len()];
    for (leaving, vertex) in vertices.into_iter().zip(0..) {
        leaving.iter().for_each(|&label| edges[label].from = vertex);
        before.take_new(leaving[0], &mut has_head, |label| edges[label].to = vertex);
    }
    edges
}

/// The path sum when each edge has its value. `None` if one leads downwards, or cannot be reached.
pub(super) fn path_sum(edges: &[Edge], values: &[Matrix]) -> Option<Matrix> {
    let mut in_order: Vec<(&Edge, &Matrix)> = edges.iter().zip(values).collect();
    in_order.sort_by_key(|(edge, _)| edge.from);
    let sink = edges.iter().map(|edge| edge.to).max()?;
    let mut reaching: Vec<Option<Matrix>> = vec![None; sink as usize + 1];
    reaching[0] = Some(Matrix::scalar(Residue::ONE));
    for (&Edge { from, to, .. }, &label) in in_order {
        (from < to).then_some(())?;
        let paths = reaching[from as usize]?.times(label);
        let total = &mut reaching[to as usize];
        *total = Some(total.map_or(paths, |total| total.plus(paths)));
    }
    reaching[sink as usize]
}
