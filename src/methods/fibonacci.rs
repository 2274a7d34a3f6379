//! Fibonacci graphs, recognised by their shape.

use crate::expr::{ExprBuilder, NodeId, VarId};
use crate::graph::Dag;

/// A graph whose edges lead from each vertex to the next two. Vertices count from 0 here.
pub(super) struct Fibonacci<'a> {
    dag: &'a Dag,
    /// For each vertex, the labels of its edges to the next vertex and to the one after.
    labels: Vec<[Option<VarId>; 2]>,
}

impl<'a> Fibonacci<'a> {
    /// One path visits every vertex of such a graph, so its topological order is the right one.
    pub(super) fn recognise(dag: &'a Dag) -> Option<Self> {
        if dag.edge_count() != (2 * dag.order()).saturating_sub(3) {
            return None;
        }
        let mut labels = vec![[None; 2]; dag.order()];
        for edge in dag.edges() {
            let skipped = edge.to.index() - edge.from.index() - 1;
            if labels[edge.from.index()].get_mut(skipped)?.replace(edge.label).is_some() {
                return None;
            }
        }
        Some(Self { dag, labels })
    }

    pub(super) fn order(&self) -> usize {
        self.labels.len()
    }

    pub(super) fn builder(&self) -> ExprBuilder {
        ExprBuilder::with_names(self.dag.names())
    }

    /// The edge from `vertex` to the next.
    pub(super) fn a(&self, builder: &mut ExprBuilder, vertex: usize) -> NodeId {
        weight(builder, self.labels[vertex][0])
    }

    /// The edge from `vertex` that skips the next.
    pub(super) fn b(&self, builder: &mut ExprBuilder, vertex: usize) -> NodeId {
        weight(builder, self.labels[vertex][1])
    }

    /// The path sum from `p` to `q`, if that is at most one edge.
    pub(super) fn trivial(&self, builder: &mut ExprBuilder, p: usize, q: usize) -> Option<NodeId> {
        match q - p {
            0 => Some(builder.integer(1)),
            1 => Some(self.a(builder, p)),
            _ => None,
        }
    }
}

/// An edge that is not there weighs 0.
fn weight(builder: &mut ExprBuilder, label: Option<VarId>) -> NodeId {
    match label {
        Some(label) => builder.variable(label),
        None => builder.integer(0),
    }
}
