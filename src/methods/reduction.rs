//! `reduction`: series, parallel, fork and joint reductions, until one edge is left.
//!
//! A vertex with one edge in can be removed by putting that edge before each edge out (a fork), and
//! one with one edge out likewise (a joint); with one of each it is a series reduction. Parallel
//! edges are summed as soon as they appear, so the first inner vertex is always a fork.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::iter::{repeat_n, successors};

use rustc_hash::FxHashMap;

use super::{WrittenSize, dfs};
use crate::expr::{Expr, ExprBuilder, NodeId};
use crate::graph::Dag;
use crate::{LimitError, Limits};

/// One step of [`Method::ReductionSequence`](super::Method::ReductionSequence).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeReduction {
    /// `F`: removes the vertex after the source.
    Fork,
    /// `J`: removes the vertex before the sink.
    Joint,
}

/// The forks and joints that leave three vertices of a Fibonacci graph.
pub(super) fn node_reductions(n: usize) -> usize {
    n.saturating_sub(3)
}

/// Half of them, where the odd one is a joint.
pub(super) fn balanced_forks(n: usize) -> usize {
    node_reductions(n) / 2
}

/// Forks build `dfs-opposite` up to the last inner vertex i, and joints build `dfs` from it on.
pub(super) fn fibonacci_size(n: usize, forks: usize) -> WrittenSize {
    if n < 3 {
        return dfs::fibonacci_size(n);
    }
    let i = forks + 2;
    let parts = [i, n - i + 1, i - 1, n - i].map(dfs::fibonacci_size);
    parts.iter().fold(WrittenSize::new(1u8, 1u8), WrittenSize::and)
}

pub(super) fn forks_first(dag: &Dag, forks: usize, limits: &Limits) -> Result<Expr, LimitError> {
    let joints = repeat_n(NodeReduction::Joint, node_reductions(dag.order()) - forks);
    in_sequence(dag, repeat_n(NodeReduction::Fork, forks).chain(joints), limits)
}

/// The steps must leave at most one inner vertex, which goes by a series reduction.
pub(super) fn in_sequence(
    dag: &Dag,
    steps: impl Iterator<Item = NodeReduction>,
    limits: &Limits,
) -> Result<Expr, LimitError> {
    let mut graph = Reducing::new(dag);
    let mut inner = 1..dag.order() - 1;
    for step in steps.chain([NodeReduction::Fork]) {
        let vertex = match step {
            NodeReduction::Fork => inner.next(),
            NodeReduction::Joint => inner.next_back(),
        };
        if let Some(vertex) = vertex {
            graph.reduce(vertex, limits)?;
        }
    }
    graph.finish(limits)
}

/// On any graph: always the reduction that copies the fewest terms, so series reductions go first.
pub(super) fn cheapest_first(dag: &Dag, limits: &Limits) -> Result<Expr, LimitError> {
    let mut graph = Reducing::new(dag);
    let inner = 1..dag.order() - 1;
    // The bits of floats that are not negative sort as the floats do.
    let cost = |graph: &Reducing, vertex| graph.copied_terms(vertex).map(f64::to_bits);
    let mut costs: Vec<Option<u64>> = (0..dag.order()).map(|vertex| cost(&graph, vertex)).collect();
    let mut queue: BinaryHeap<_> =
        inner.clone().filter_map(|vertex| Some(Reverse((costs[vertex]?, vertex)))).collect();
    while let Some(Reverse((queued, vertex))) = queue.pop() {
        if costs[vertex] != Some(queued) {
            continue;
        }
        costs[vertex] = None;
        graph.reduce(vertex, limits)?;
        for neighbour in graph.last_neighbours().filter(|neighbour| inner.contains(neighbour)) {
            let now = cost(&graph, neighbour);
            if std::mem::replace(&mut costs[neighbour], now) != now {
                queue.extend(now.map(|now| Reverse((now, neighbour))));
            }
        }
    }
    graph.finish(limits)
}

/// Indices into a pair of ends, or of sides of a vertex: an edge is on the `OUT` side of its
/// `OUT` end.
const OUT: usize = 0;
const IN: usize = 1;

#[derive(Clone, Copy)]
struct Edge {
    ends: [u32; 2],
    /// The edge added before this one at each end. Removed edges stay in these lists.
    earlier: [Option<u32>; 2],
    /// `None` once the edge is removed.
    sum: Option<NodeId>,
    /// Only ranks reductions, so rounding and overflow to infinity do no harm.
    terms: f64,
}

/// The edges on one side of a vertex.
#[derive(Clone, Copy, Default)]
struct Side {
    latest: Option<u32>,
    degree: u32,
    /// The exclusive or of the edges' positions, which is the edge when there is just one.
    mixed: u32,
}

/// An edge seen from the vertex that is being reduced.
#[derive(Clone, Copy)]
struct Spoke {
    neighbour: u32,
    sum: NodeId,
    terms: f64,
}

/// A graph with no parallel edges, whose labels are expressions.
struct Reducing {
    builder: ExprBuilder,
    edges: Vec<Edge>,
    sides: Vec<[Side; 2]>,
    between: FxHashMap<[u32; 2], u32>,
    /// The edges of the vertex reduced last.
    spokes: [Vec<Spoke>; 2],
}

impl Reducing {
    fn new(dag: &Dag) -> Self {
        let mut graph = Self {
            builder: ExprBuilder::with_names(dag.names()),
            edges: Vec::with_capacity(dag.edge_count()),
            sides: vec![Default::default(); dag.order()],
            between: FxHashMap::with_capacity_and_hasher(dag.edge_count(), Default::default()),
            spokes: Default::default(),
        };
        for edge in dag.edges() {
            let label = graph.builder.variable(edge.label);
            let ends = [edge.from, edge.to].map(|end| end.index() as u32);
            graph.connect(ends, label, 1.0, |builder, old, new| builder.add(old, new));
        }
        graph
    }

    /// Adds an edge, or joins it by `parallel` to the one that is there.
    fn connect(
        &mut self,
        ends: [u32; 2],
        sum: NodeId,
        terms: f64,
        parallel: impl FnOnce(&mut ExprBuilder, NodeId, NodeId) -> NodeId,
    ) {
        match self.between.entry(ends) {
            Entry::Occupied(position) => {
                let edge = &mut self.edges[*position.get() as usize];
                edge.sum = edge.sum.map(|old| parallel(&mut self.builder, old, sum));
                edge.terms += terms;
            }
            Entry::Vacant(vacant) => {
                let position = *vacant.insert(self.edges.len() as u32);
                let earlier = [OUT, IN].map(|end| {
                    let side = &mut self.sides[ends[end] as usize][end];
                    side.degree += 1;
                    side.mixed ^= position;
                    side.latest.replace(position)
                });
                self.edges.push(Edge { ends, earlier, sum: Some(sum), terms });
            }
        }
    }

    /// What a reduction at the vertex adds to the terms on all edges, if there is one.
    fn copied_terms(&self, vertex: usize) -> Option<f64> {
        let [out, into] = self.sides[vertex];
        let (single, others) = match (into.degree, out.degree) {
            (1, 1) => return Some(0.0),
            (1, 2..) => (into, out),
            (2.., 1) => (out, into),
            _ => return None,
        };
        Some(self.edges[single.mixed as usize].terms * f64::from(others.degree - 1))
    }

    /// The vertex must have one edge in or one edge out.
    fn reduce(&mut self, vertex: usize, limits: &Limits) -> Result<(), LimitError> {
        let mut spokes = std::mem::take(&mut self.spokes);
        for side in [OUT, IN] {
            spokes[side].clear();
            self.detach(vertex, side, &mut spokes[side]);
        }
        for before in &spokes[IN] {
            for after in &spokes[OUT] {
                let product = self.builder.mul(before.sum, after.sum);
                let (ends, terms) =
                    ([before.neighbour, after.neighbour], before.terms + after.terms);
                self.connect(ends, product, terms, |builder, old, new| builder.add(new, old));
            }
        }
        self.spokes = spokes;
        self.builder.check_size(limits)
    }

    /// Moves the edges on one side of the vertex out of the graph.
    fn detach(&mut self, vertex: usize, side: usize, spokes: &mut Vec<Spoke>) {
        let far = 1 - side;
        let mut next = std::mem::take(&mut self.sides[vertex][side]).latest;
        while let Some(position) = next {
            let edge = &mut self.edges[position as usize];
            next = edge.earlier[side];
            if let Some(sum) = edge.sum.take() {
                let far_side = &mut self.sides[edge.ends[far] as usize][far];
                far_side.degree -= 1;
                far_side.mixed ^= position;
                self.between.remove(&edge.ends);
                spokes.push(Spoke { neighbour: edge.ends[far], sum, terms: edge.terms });
            }
        }
    }

    fn last_neighbours(&self) -> impl Iterator<Item = usize> {
        self.spokes.iter().flatten().map(|spoke| spoke.neighbour as usize)
    }

    /// The label of the one edge that is left, or 1 in the graph of one vertex.
    fn finish(mut self, limits: &Limits) -> Result<Expr, LimitError> {
        let edge = |position: u32| self.edges[position as usize];
        let mut leaving =
            successors(self.sides[0][OUT].latest.map(edge), |e| e.earlier[OUT].map(edge));
        let root = leaving.find_map(|edge| edge.sum).unwrap_or_else(|| self.builder.integer(1));
        self.builder.check_size(limits)?;
        Ok(self.builder.finish(root))
    }
}
