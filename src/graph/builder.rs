//! From named edges in any order to a checked [`Dag`].

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::order::{Adjacency, topological_order};
use super::{Dag, Edge, GraphError, VertexId};
use crate::expr::{Names, VarId};

/// How edges without a label get one. A made-up label never clashes with another: `_2`, `_3`, …
/// is appended until it is new.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LabelBy {
    /// `e1`, `e2`, … by position among all edges.
    #[default]
    Position,
    /// `from_to`, after the edge's ends.
    Endpoints,
}

/// Collects edges, then checks them and makes a [`Dag`].
///
/// ```
/// use pathsum::graph::DagBuilder;
///
/// let mut builder = DagBuilder::new();
/// builder.edge("s", "m", "a").edge("m", "t", "b").edge("s", "t", "c");
/// assert_eq!(builder.build()?.path_count(), 2u8.into());
/// # Ok::<(), pathsum::graph::GraphError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct DagBuilder {
    vertices: Names,
    ends: Vec<(usize, usize)>,
    given_labels: Names,
    labels: Vec<Option<VarId>>,
    /// By the position of the edge.
    weights: Vec<(usize, BigRational)>,
    label_by: LabelBy,
    source: Option<String>,
    sink: Option<String>,
}

impl DagBuilder {
    /// A builder with no edges.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a labelled edge.
    pub fn edge(&mut self, from: &str, to: &str, label: &str) -> &mut Self {
        self.edge_with(from, to, Some(label), None)
    }

    /// Adds an edge that may lack a label and may have a weight, which evaluation can use.
    pub fn edge_with(
        &mut self,
        from: &str,
        to: &str,
        label: Option<&str>,
        weight: Option<BigRational>,
    ) -> &mut Self {
        self.weights.extend(weight.map(|weight| (self.ends.len(), weight)));
        self.ends.push((self.vertices.intern(from).index(), self.vertices.intern(to).index()));
        self.labels.push(label.map(|label| self.given_labels.intern(label)));
        self
    }

    /// Chooses how unlabelled edges are named.
    pub fn label_by(&mut self, label_by: LabelBy) -> &mut Self {
        self.label_by = label_by;
        self
    }

    /// Keeps only paths that start at this vertex. By default they start at every source.
    pub fn source(&mut self, name: &str) -> &mut Self {
        self.source = Some(name.to_owned());
        self
    }

    /// Keeps only paths that end at this vertex. By default they end at every sink.
    pub fn sink(&mut self, name: &str) -> &mut Self {
        self.sink = Some(name.to_owned());
        self
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// Makes the graph, dropping the edges that lie on no path from the chosen source to the chosen sink.
    pub fn build(&self) -> Result<Dag, GraphError> {
        if self.ends.is_empty() {
            return Err(GraphError::NoEdges);
        }
        let order = topological_order(self.vertices.len(), &self.ends).map_err(|cycle| {
            GraphError::Cycle(
                cycle.into_iter().map(|vertex| self.name(vertex).to_owned()).collect(),
            )
        })?;
        let on_path = self.vertices_on_paths()?;
        let is_kept =
            |position: &usize| on_path[self.ends[*position].0] && on_path[self.ends[*position].1];
        let kept: Vec<usize> = (0..self.ends.len()).filter(is_kept).collect();

        let mut has_incoming = vec![false; on_path.len()];
        let mut has_outgoing = vec![false; on_path.len()];
        for (from, to) in kept.iter().map(|&position| self.ends[position]) {
            (has_outgoing[from], has_incoming[to]) = (true, true);
        }
        let mut order: Vec<usize> = order.into_iter().filter(|&vertex| on_path[vertex]).collect();
        order.sort_by_key(|&vertex| (has_incoming[vertex], !has_outgoing[vertex]));
        let mut vertex_names = Names::default();
        let mut number = vec![VertexId::new(0); on_path.len()];
        for vertex in order {
            number[vertex] = VertexId::new(vertex_names.push_new(self.name(vertex)).index());
        }

        let (all_labels, label_of) = self.label_every_edge();
        let mut used = vec![false; all_labels.len()];
        kept.iter().for_each(|&position| used[label_of[position].index()] = true);
        let (labels, new_label) = all_labels.retained(&used);
        let label = |position: usize| new_label[label_of[position].index()];
        let edges = kept.iter().map(|&position| {
            let (from, to) = self.ends[position];
            Edge { from: number[from], to: number[to], label: label(position) }
        });

        let weighted = self.weights.iter().filter(|(position, _)| is_kept(position));
        let mut weights: Vec<_> =
            weighted.map(|(position, weight)| (label(*position), weight.clone())).collect();
        weights.sort_by_key(|(label, _)| *label);
        weights.dedup();
        if let Some(pair) = weights.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(GraphError::ConflictingWeights(labels.name(pair[0].0).to_owned()));
        }
        Ok(Dag::from_sorted(vertex_names, edges.collect(), labels, weights))
    }

    fn name(&self, vertex: usize) -> &str {
        self.vertices.name(VarId::new(vertex))
    }

    fn vertices_on_paths(&self) -> Result<Vec<bool>, GraphError> {
        let after_source = self.reachable(self.source.as_deref(), |(from, to)| (from, to))?;
        let before_sink = self.reachable(self.sink.as_deref(), |(from, to)| (to, from))?;
        let on_path: Vec<bool> =
            after_source.iter().zip(&before_sink).map(|(&a, &b)| a && b).collect();
        match (&self.source, &self.sink) {
            (Some(from), Some(to)) if !on_path.contains(&true) => {
                Err(GraphError::NoPath { from: from.clone(), to: to.clone() })
            }
            _ => Ok(on_path),
        }
    }

    /// The vertices that `start` reaches along edges turned by `orient`; all, if there is no start.
    fn reachable(
        &self,
        start: Option<&str>,
        orient: fn((usize, usize)) -> (usize, usize),
    ) -> Result<Vec<bool>, GraphError> {
        let mut reached = vec![start.is_none(); self.vertices.len()];
        let Some(start) = start else { return Ok(reached) };
        let start =
            self.vertices.find(start).ok_or_else(|| GraphError::UnknownVertex(start.to_owned()))?;
        let leaving = Adjacency::new(reached.len(), self.ends.iter().map(|&ends| orient(ends).0));
        let mut pending = vec![start.index()];
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut reached[vertex], true) {
                pending.extend(leaving.at(vertex).map(|position| orient(self.ends[position]).1));
            }
        }
        Ok(reached)
    }

    fn label_every_edge(&self) -> (Names, Vec<VarId>) {
        let mut names = self.given_labels.clone();
        let mut last_suffix: FxHashMap<String, usize> = FxHashMap::default();
        let mut make_up = |position: usize| {
            let (from, to) = self.ends[position];
            let stem = match self.label_by {
                LabelBy::Position => format!("e{}", position + 1),
                LabelBy::Endpoints => format!("{}_{}", self.name(from), self.name(to)),
            };
            let mut label = stem.clone();
            while names.find(&label).is_some() {
                let suffix = last_suffix.entry(stem.clone()).or_insert(1);
                *suffix += 1;
                label = format!("{stem}_{suffix}");
            }
            names.push_new(&label)
        };
        let labels = self.labels.iter().enumerate();
        let labels =
            labels.map(|(position, given)| given.unwrap_or_else(|| make_up(position))).collect();
        (names, labels)
    }
}
