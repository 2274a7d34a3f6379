//! The st-dag.

use std::sync::Arc;

use num_bigint::BigUint;
use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::fresh::FreshNames;
use super::order::Adjacency;
use super::weights::EdgeWeights;
use crate::expr::{Names, VarId};

/// A vertex, numbered so that every edge leads from a lower to a higher number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct VertexId(u32);

impl VertexId {
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub(crate) from: VertexId,
    pub(crate) to: VertexId,
    pub(crate) label: VarId,
}

/// A directed acyclic graph with labelled edges, each on a path from a source to a sink.
///
/// It stands for its path sum. Parallel edges and repeated labels are legal. Make one with a
/// [`DagBuilder`](super::DagBuilder) or a [`Family`](super::Family), or read one with [`crate::io`].
#[derive(Clone, Debug)]
pub struct Dag {
    /// In topological order, with all sources first and all sinks last.
    vertex_names: Names,
    source_count: usize,
    sink_count: usize,
    /// The edges between the named vertices, where that differs from `edges`.
    unmerged_edges: Option<Vec<Edge>>,
    /// With all sources merged into one vertex and all sinks into another, which keeps the path sum.
    edges: Vec<Edge>,
    labels: Arc<Names>,
    weights: EdgeWeights,
    /// Sinks that are copies of a source, and so go by another name than they were given.
    renamed_sinks: FxHashMap<usize, String>,
    outgoing: Adjacency,
    incoming: Adjacency,
}

impl Dag {
    /// The vertices are in topological order, sources first and sinks last, and every label is used.
    /// Weights are by the position of their edge.
    pub(super) fn from_sorted(
        vertex_names: Names,
        mut edges: Vec<Edge>,
        labels: Names,
        weights: Vec<(usize, BigRational)>,
    ) -> Self {
        let named = vertex_names.len();
        let source_count = edges.iter().map(|edge| edge.to.index()).min().unwrap_or(1);
        let first_sink = edges.iter().map(|edge| edge.from.index() + 1).max().unwrap_or(0);
        let sink_count = named - first_sink;
        let last_source = source_count - 1;
        let unmerged_edges = (source_count > 1 || sink_count > 1).then(|| edges.clone());
        for end in edges.iter_mut().flat_map(|edge| [&mut edge.from, &mut edge.to]) {
            *end = VertexId::new(end.index().clamp(last_source, first_sink) - last_source);
        }
        let order = first_sink - last_source + 1;
        Self {
            outgoing: Adjacency::new(order, edges.iter().map(|edge| edge.from.index())),
            incoming: Adjacency::new(order, edges.iter().map(|edge| edge.to.index())),
            weights: EdgeWeights::new(&edges, weights),
            renamed_sinks: FxHashMap::default(),
            vertex_names,
            source_count,
            sink_count,
            unmerged_edges,
            edges,
            labels: Arc::new(labels),
        }
    }

    pub(super) fn with_renamed_sinks(self, renamed_sinks: FxHashMap<usize, String>) -> Self {
        Self { renamed_sinks, ..self }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertex_names.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The number of paths from a source to a sink.
    pub fn path_count(&self) -> BigUint {
        let mut counts = vec![BigUint::ZERO; self.order()];
        counts[0] = BigUint::from(1u8);
        for vertex in self.vertices().take(self.order() - 1) {
            let count = std::mem::take(&mut counts[vertex.index()]);
            self.outgoing(vertex).for_each(|edge| counts[edge.to.index()] += &count);
        }
        counts.pop().unwrap_or_default()
    }

    /// The names of the vertices where paths start.
    pub fn sources(&self) -> impl ExactSizeIterator<Item = &str> {
        self.vertex_names.iter().take(self.source_count)
    }

    /// The names of the vertices where paths end.
    pub fn sinks(&self) -> impl ExactSizeIterator<Item = &str> {
        self.vertex_names.iter().skip(self.vertex_count() - self.sink_count)
    }

    /// The distinct edge labels.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.labels.iter()
    }

    /// Each edge as `(from, to, label)`, in the order given.
    pub fn labelled_edges(&self) -> impl ExactSizeIterator<Item = (&str, &str, &str)> {
        let name = |vertex: VertexId| self.vertex_name(vertex.index());
        self.named_edges()
            .iter()
            .map(move |edge| (name(edge.from), name(edge.to), self.labels.name(edge.label)))
    }

    /// The weights that came with the graph, by label. A label whose edges disagree has none.
    pub fn weights(&self) -> impl ExactSizeIterator<Item = (&str, &BigRational)> {
        self.weights.by_label.iter().map(|(label, weight)| (self.labels.name(*label), weight))
    }

    /// The weight of each edge, its own or else its label's, in the order of [`Self::labelled_edges`].
    pub fn edge_weights(&self) -> impl ExactSizeIterator<Item = Option<&BigRational>> {
        self.edges.iter().enumerate().map(|(position, edge)| self.weights.of(position, edge))
    }

    /// A graph in which every edge can keep its weight: where edges share a label and disagree,
    /// each weight gets a label of its own, such as `Main St=120`. The labels that `is_kept`
    /// accepts stay as they are. `None` if nothing would change.
    pub fn with_own_weights(&self, is_kept: impl Fn(&str) -> bool) -> Option<Self> {
        let mut labels = FreshNames::beside(Names::clone(&self.labels));
        let (mut made, mut label_of) = (FxHashMap::default(), FxHashMap::default());
        for (position, weight) in &self.weights.by_edge {
            let shared = self.edges[*position].label;
            let name = self.labels.name(shared);
            if !is_kept(name) {
                let label = made.entry((shared, weight.to_string()));
                let label = label.or_insert_with(|| labels.add(format!("{name}={weight}")));
                label_of.insert(*position, *label);
            }
        }
        let label = |position, old| label_of.get(&position).copied().unwrap_or(old);
        (!label_of.is_empty()).then(|| self.relabelled(|at, old| labels.names.name(label(at, old))))
    }

    /// The graph with `_2`, `_3`, … appended to each label that `may_change` and is one of `taken`.
    pub(crate) fn with_labels_apart<'a>(
        self,
        taken: impl Iterator<Item = &'a str>,
        may_change: impl Fn(&str) -> bool,
    ) -> Self {
        let (mut names, mut clashing) = (Names::clone(&self.labels), Vec::new());
        for name in taken {
            clashing.extend(self.labels.find(name).filter(|_| may_change(name)));
            names.intern(name);
        }
        if clashing.is_empty() {
            return self;
        }
        let mut fresh = FreshNames::beside(names);
        let rename = |label| (label, fresh.add(self.labels.name(label).to_owned()));
        let renamed: FxHashMap<VarId, VarId> = clashing.into_iter().map(rename).collect();
        self.relabelled(|_, old| fresh.names.name(renamed.get(&old).copied().unwrap_or(old)))
    }

    /// The graph with a new label for each edge, by its position and its old label.
    pub(crate) fn relabelled<'a>(&self, label: impl Fn(usize, VarId) -> &'a str) -> Self {
        let mut labels = Names::default();
        let edges = self.named_edges().iter().enumerate();
        let edges =
            edges.map(|(at, edge)| Edge { label: labels.intern(label(at, edge.label)), ..*edge });
        let edges = edges.collect();
        let weights = self.edge_weights().enumerate();
        let weights = weights.filter_map(|(position, weight)| Some((position, weight?.clone())));
        Self::from_sorted(self.vertex_names.clone(), edges, labels, weights.collect())
            .with_renamed_sinks(self.renamed_sinks.clone())
    }

    /// A label whose edges disagree on its weight, if there is one.
    pub(super) fn disputed_label(&self) -> Option<&str> {
        let labels = self.weights.by_edge.iter().map(|&(position, _)| self.edges[position].label);
        Some(self.labels.name(labels.min()?))
    }

    /// By its position in [`Self::vertex_names`].
    pub(super) fn vertex_name(&self, vertex: usize) -> &str {
        self.vertex_names.name(VarId::new(vertex))
    }

    /// The name that a source or a sink was given.
    pub(crate) fn given_name(&self, vertex: usize) -> &str {
        self.renamed_sinks.get(&vertex).map_or_else(|| self.vertex_name(vertex), String::as_str)
    }

    /// In topological order, with no sources or sinks merged.
    pub(crate) fn vertex_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.vertex_names.iter()
    }

    /// The edges with their ends as positions in [`Self::vertex_names`].
    pub(crate) fn named_edges(&self) -> &[Edge] {
        self.unmerged_edges.as_ref().unwrap_or(&self.edges)
    }

    /// The number of vertices once sources and sinks are merged: the bound on a [`VertexId`].
    pub(crate) fn order(&self) -> usize {
        self.outgoing.len()
    }

    pub(crate) fn vertices(
        &self,
    ) -> impl DoubleEndedIterator<Item = VertexId> + ExactSizeIterator + use<> {
        (0..self.order()).map(VertexId::new)
    }

    pub(crate) fn source(&self) -> VertexId {
        VertexId(0)
    }

    /// The same as the source in the graph of one vertex, whose path sum is 1.
    pub(crate) fn sink(&self) -> VertexId {
        VertexId::new(self.order() - 1)
    }

    /// In the order of [`Self::labelled_edges`].
    pub(crate) fn edges(&self) -> &[Edge] {
        &self.edges
    }

    pub(crate) fn outgoing(
        &self,
        vertex: VertexId,
    ) -> impl DoubleEndedIterator<Item = Edge> + ExactSizeIterator {
        self.outgoing.at(vertex.index()).map(|position| self.edges[position])
    }

    pub(crate) fn incoming(
        &self,
        vertex: VertexId,
    ) -> impl DoubleEndedIterator<Item = Edge> + ExactSizeIterator {
        self.incoming.at(vertex.index()).map(|position| self.edges[position])
    }

    pub(crate) fn names(&self) -> &Arc<Names> {
        &self.labels
    }
}
