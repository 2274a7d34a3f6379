//! From named edges in any order to a checked [`Dag`].

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::ends::Part;
use super::fresh::FreshNames;
use super::order::topological_order;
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
    /// Sorted by the position of the edge.
    weights: Vec<(usize, BigRational)>,
    label_by: LabelBy,
    sources: Vec<String>,
    sinks: Vec<String>,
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
        self.sources([name])
    }

    /// Keeps only paths that end at this vertex. By default they end at every sink.
    pub fn sink(&mut self, name: &str) -> &mut Self {
        self.sinks([name])
    }

    /// Keeps only paths that start at one of these vertices.
    ///
    /// One of them may lie on a path from another. It is then split in two: the source keeps its
    /// name, and the vertex that paths pass through gets a `'` appended. With several sources
    /// or sinks, a path has at least one edge.
    pub fn sources(&mut self, names: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.sources = names.into_iter().map(Into::into).collect();
        self
    }

    /// Keeps only paths that end at one of these vertices, which are split as [sources](Self::sources) are.
    pub fn sinks(&mut self, names: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.sinks = names.into_iter().map(Into::into).collect();
        self
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn vertices(&self) -> &Names {
        &self.vertices
    }

    pub(crate) fn given_labels(&self) -> &Names {
        &self.given_labels
    }

    /// Labels an edge that is already there, and gives it a weight. Edges must come in order.
    pub(crate) fn describe(
        &mut self,
        position: usize,
        label: Option<&str>,
        weight: Option<BigRational>,
    ) {
        self.labels[position] = label.map(|label| self.given_labels.intern(label));
        self.weights.extend(weight.map(|weight| (position, weight)));
    }

    /// Gives the vertices these names, in the order of [`Self::vertices`]. Those with one name merge.
    pub(crate) fn rename_vertices(&mut self, names: impl IntoIterator<Item: AsRef<str>>) {
        self.vertices = Names::default();
        let numbers: Vec<usize> =
            names.into_iter().map(|name| self.vertices.intern(name.as_ref()).index()).collect();
        self.ends.iter_mut().for_each(|(from, to)| (*from, *to) = (numbers[*from], numbers[*to]));
    }

    pub(crate) fn is_acyclic(&self) -> bool {
        topological_order(self.vertices.len(), &self.ends).is_ok()
    }

    /// Makes the graph, dropping the edges that lie on no path from a chosen source to a chosen sink.
    pub fn build(&self) -> Result<Dag, GraphError> {
        let dag = self.build_with_own_weights()?;
        match dag.disputed_label() {
            Some(label) => Err(GraphError::ConflictingWeights(label.to_owned())),
            None => Ok(dag),
        }
    }

    /// [`Self::build`], where edges that share a label may have different weights. See
    /// [`Dag::with_own_weights`].
    pub fn build_with_own_weights(&self) -> Result<Dag, GraphError> {
        if self.ends.is_empty() {
            return Err(GraphError::NoEdges);
        }
        let count = self.vertices.len();
        let mut order = topological_order(count, &self.ends).map_err(|cycle| {
            GraphError::Cycle(
                cycle.into_iter().map(|vertex| self.name(vertex).to_owned()).collect(),
            )
        })?;
        let (sources, sinks) = (self.find(&self.sources)?, self.find(&self.sinks)?);
        let part = Part::between(count, &self.ends, &sources, &sinks);
        if part.edges.is_empty() {
            return self.lone_vertex(&sources, &sinks);
        }
        order.extend(count..count + part.copies.len());
        order.retain(|&vertex| part.has_incoming[vertex] || part.has_outgoing[vertex]);
        order.sort_by_key(|&vertex| (part.has_incoming[vertex], !part.has_outgoing[vertex]));
        let mut number = vec![VertexId::new(0); part.has_incoming.len()];
        order.iter().enumerate().for_each(|(index, &vertex)| number[vertex] = VertexId::new(index));

        let (all_labels, label_of) = self.label_every_edge();
        let mut used = vec![false; all_labels.len()];
        part.edges.iter().for_each(|edge| used[label_of[edge.position].index()] = true);
        let (labels, new_label) = all_labels.retained(&used);
        let edges = part.edges.iter().map(|edge| Edge {
            from: number[edge.from],
            to: number[edge.to],
            label: new_label[label_of[edge.position].index()],
        });
        let weights = part.edges.iter().enumerate().filter_map(|(index, edge)| {
            let found = self.weights.binary_search_by_key(&edge.position, |&(at, _)| at).ok()?;
            Some((index, self.weights[found].1.clone()))
        });
        let (names, renamed_sinks) = self.name_vertices(&order, &part);
        let dag = Dag::from_sorted(names, edges.collect(), labels, weights.collect());
        Ok(dag.with_renamed_sinks(renamed_sinks))
    }

    fn name(&self, vertex: usize) -> &str {
        self.vertices.name(VarId::new(vertex))
    }

    /// The vertices with these names, each once.
    fn find(&self, names: &[String]) -> Result<Vec<usize>, GraphError> {
        let find = |name: &String| {
            let vertex = self.vertices.find(name).map(VarId::index);
            vertex.ok_or_else(|| GraphError::UnknownVertex(name.clone()))
        };
        let mut vertices = names.iter().map(find).collect::<Result<Vec<_>, _>>()?;
        vertices.sort_unstable();
        vertices.dedup();
        Ok(vertices)
    }

    /// Where no edge is kept, a vertex that is both the source and the sink has the path with no edges.
    fn lone_vertex(&self, sources: &[usize], sinks: &[usize]) -> Result<Dag, GraphError> {
        let vertex = match (sources, sinks) {
            ([vertex], []) | ([], [vertex]) => *vertex,
            ([source], [sink]) if source == sink => *source,
            _ => {
                let list = |names: &[String], all: &str| match names {
                    [] => all.to_owned(),
                    _ => names.join(", "),
                };
                let (from, to) = (list(&self.sources, "a source"), list(&self.sinks, "a sink"));
                return Err(GraphError::NoPath { from, to });
            }
        };
        let mut names = Names::default();
        names.push_new(self.name(vertex));
        Ok(Dag::from_sorted(names, Vec::new(), Names::default(), Vec::new()))
    }

    /// The names of the vertices in this order, and the given names of the sinks that lost theirs.
    /// Of the parts of a split vertex, the first copy keeps the name.
    fn name_vertices(&self, order: &[usize], part: &Part) -> (Names, FxHashMap<usize, String>) {
        let count = self.vertices.len();
        let heirs: FxHashMap<usize, usize> = part
            .copies
            .iter()
            .enumerate()
            .rev()
            .map(|(index, &vertex)| (vertex, count + index))
            .collect();
        let (mut names, mut renamed_sinks) = (Names::default(), FxHashMap::default());
        for &vertex in order {
            let original = vertex.checked_sub(count).map_or(vertex, |copy| part.copies[copy]);
            let given = self.name(original);
            if heirs.get(&original).is_none_or(|&heir| heir == vertex) {
                names.push_new(given);
                continue;
            }
            let mut name = format!("{given}'");
            while self.vertices.find(&name).or_else(|| names.find(&name)).is_some() {
                name.push('\'');
            }
            let number = names.push_new(&name).index();
            renamed_sinks.extend((vertex >= count).then(|| (number, given.to_owned())));
        }
        (names, renamed_sinks)
    }

    fn label_every_edge(&self) -> (Names, Vec<VarId>) {
        let mut fresh = FreshNames::beside(self.given_labels.clone());
        let mut make_up = |position: usize| {
            let (from, to) = self.ends[position];
            fresh.add(match self.label_by {
                LabelBy::Position => format!("e{}", position + 1),
                LabelBy::Endpoints => format!("{}_{}", self.name(from), self.name(to)),
            })
        };
        let labels = self.labels.iter().enumerate();
        let labels =
            labels.map(|(position, given)| given.unwrap_or_else(|| make_up(position))).collect();
        (fresh.names, labels)
    }
}
