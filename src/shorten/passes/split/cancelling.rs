//! Reading a graph back from a formula that subtracts or divides, and so hides which labels share a path.
//!
//! A path sum is linear in each label, and two labels share a path exactly when the mixed derivative
//! by them is not zero. So the gradient is taken at a random point, and again with each label moved in
//! turn: the entries that change are that label's partners. The rest is as in [`recover`](super::recover).
//! The labels are variables and calls. For n nodes and m labels this takes O(n·m), and for most other
//! formulas O(n), since it ends at the first label in which one is not linear.

use super::orientation::{BitMatrix, transitive_orientation};
use super::recover::{Edge, Rows, edges_in_order, path_sum};
use crate::expr::{Expr, Node, NodeId};
use crate::poly::{Matrix, Residue};
use crate::work::Budget;

/// The work of an inverse, which takes about 90 multiplications.
const INVERSE_WORK: u64 = 25;

/// Whether a node can make terms cancel.
pub(super) fn may_cancel(node: Node) -> bool {
    matches!(node, Node::Sub(..) | Node::Neg(_) | Node::Div(..) | Node::Pow(_, ..0))
}

/// A subterm as a rational function.
pub(super) struct RationalForm<'a> {
    expr: &'a Expr,
    pub(super) labels: Vec<NodeId>,
    /// Their operands are [`Rows`].
    operations: Vec<Node>,
}

impl<'a> RationalForm<'a> {
    pub(super) fn new(expr: &'a Expr, top: NodeId, budget: &mut Budget) -> Option<Self> {
        let is_label = |node| matches!(expr[node], Node::Var(_) | Node::Call(..));
        let Rows { labels, operations, of_node: rows } =
            Rows::below(expr, &[top], is_label, budget)?;
        // A long number could be a multiple of the prime, and pass for zero.
        let is_long = |&node: &NodeId| matches!(expr[node], Node::Const(id) if expr.constant(id).numer().bits().max(expr.constant(id).denom().bits()) > 32);
        (!operations.iter().any(is_long)).then_some(())?;
        let by_rows = |node: NodeId| expr[node].map_children(|child| NodeId::new(rows[&child]));
        Some(Self { expr, labels, operations: operations.into_iter().map(by_rows).collect() })
    }

    /// The graph whose path sum this is where factors commute, if there is one.
    pub(super) fn graph(&self, budget: &mut Budget) -> Option<Vec<Edge>> {
        let count = Some(self.labels.len()).filter(|&count| count > 1)?;
        let point: Vec<Residue> = (0..count as u64).map(Residue::random).collect();
        let (value, gradient) = self.gradient(point.clone(), budget)?;
        let mut partners = BitMatrix::new(count, count, budget)?;
        for label in 0..count {
            let mut moved = point.clone();
            moved[label] = Residue::random(count as u64);
            let (_, other) = self.gradient(moved, budget)?;
            (other[label] == gradient[label]).then_some(())?;
            let changed = (0..count).filter(|&partner| other[partner] != gradient[partner]);
            changed.for_each(|partner| partners.insert(label, partner));
        }
        // A label that has cancelled altogether is on no edge.
        let kept: Vec<usize> = (0..count).filter(|&it| gradient[it] != Residue::ZERO).collect();
        let labels: Vec<NodeId> = kept.iter().map(|&label| self.labels[label]).collect();
        let partners = partners.restricted(&kept, budget).filter(|_| kept.len() > 1)?;
        let edges = edges_in_order(&labels, &transitive_orientation(partners, budget)?);
        let values: Vec<Matrix> = kept.iter().map(|&label| Matrix::scalar(point[label])).collect();
        (path_sum(&edges, &values)? == Matrix::scalar(value)).then_some(edges)
    }

    /// The value at a point, and the derivative by each row, in reverse mode. `None` if a divisor is zero.
    fn gradient(
        &self,
        point: Vec<Residue>,
        budget: &mut Budget,
    ) -> Option<(Residue, Vec<Residue>)> {
        budget.spend(self.operations.len() as u64)?;
        let mut inverse = |value: Residue| {
            budget.spend(INVERSE_WORK).filter(|()| value != Residue::ZERO).map(|()| value.inverse())
        };
        let (mut values, mut slopes) = (point, Vec::with_capacity(self.operations.len()));
        let (one, zero) = (Residue::ONE, Residue::ZERO);
        for &node in &self.operations {
            let of = |row: NodeId| values[row.index()];
            let (value, slope) = match node {
                Node::Const(id) => (Residue::of_number(self.expr.constant(id)), [zero; 2]),
                Node::Neg(a) => (-of(a), [-one, zero]),
                Node::Add(a, b) => (of(a) + of(b), [one, one]),
                Node::Sub(a, b) => (of(a) - of(b), [one, -one]),
                Node::Mul(a, b) => (of(a) * of(b), [of(b), of(a)]),
                Node::Div(a, b) => {
                    let below = inverse(of(b))?;
                    (of(a) * below, [below, -of(a) * below * below])
                }
                Node::Pow(a, exponent) => {
                    let (below, magnitude) = (inverse(of(a))?, exponent.unsigned_abs());
                    let (base, sign) = if exponent < 0 { (below, -one) } else { (of(a), one) };
                    let power = base.pow(magnitude);
                    (power, [sign * Residue::new(magnitude) * power * below, zero])
                }
                Node::Var(_) | Node::Call(..) | Node::Comma(..) => return None,
            };
            values.push(value);
            slopes.push(slope);
        }
        let mut derivatives = vec![zero; values.len()];
        *derivatives.last_mut()? = one;
        for (index, (node, slope)) in self.operations.iter().zip(slopes).enumerate().rev() {
            let above = derivatives[self.labels.len() + index];
            for (row, slope) in node.children().map(NodeId::index).zip(slope) {
                derivatives[row] = derivatives[row] + above * slope;
            }
        }
        Some((values.pop()?, derivatives))
    }
}
