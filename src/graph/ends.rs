//! The part of a graph that lies between chosen sources and sinks.
//!
//! In a [`Dag`](super::Dag) no edge enters a source or leaves a sink, yet a chosen source may lie on
//! a path from another. Such a vertex is split: a copy takes over as the source, with a copy of each
//! edge that leaves it, and likewise for a sink. Every path keeps its labels, and no edge has more
//! than three copies.

use rustc_hash::FxHashMap;

use super::order::Adjacency;

/// An edge that is kept, or a copy of one.
#[derive(Clone, Copy)]
pub(super) struct KeptEdge {
    pub(super) from: usize,
    pub(super) to: usize,
    /// Among the edges given.
    pub(super) position: usize,
}

pub(super) struct Part {
    pub(super) edges: Vec<KeptEdge>,
    /// The vertex that each copy stands for. Copies are numbered on from the given vertices.
    pub(super) copies: Vec<usize>,
    /// For each vertex and copy, whether an edge enters it.
    pub(super) has_incoming: Vec<bool>,
    pub(super) has_outgoing: Vec<bool>,
}

impl Part {
    /// With no `sources`, paths start wherever no edge enters, and likewise with no `sinks`.
    pub(super) fn between(
        vertex_count: usize,
        ends: &[(usize, usize)],
        sources: &[usize],
        sinks: &[usize],
    ) -> Self {
        let after_source = reachable(vertex_count, ends, sources, |(from, to)| (from, to));
        let before_sink = reachable(vertex_count, ends, sinks, |(from, to)| (to, from));
        let edges =
            ends.iter().zip(0..).map(|(&(from, to), position)| KeptEdge { from, to, position });
        let mut part = Self {
            edges: edges.filter(|edge| after_source[edge.from] && before_sink[edge.to]).collect(),
            copies: Vec::new(),
            has_incoming: vec![false; vertex_count],
            has_outgoing: vec![false; vertex_count],
        };
        for edge in &part.edges {
            (part.has_outgoing[edge.from], part.has_incoming[edge.to]) = (true, true);
        }
        part.split_inner(sources, End::Source);
        part.split_inner(sinks, End::Sink);
        part
    }

    fn split_inner(&mut self, chosen: &[usize], end: End) {
        let mut copy_of = FxHashMap::default();
        for &vertex in chosen {
            if self.has_incoming[vertex] && self.has_outgoing[vertex] {
                copy_of.insert(vertex, self.has_incoming.len());
                self.copies.push(vertex);
                self.has_incoming.push(end == End::Sink);
                self.has_outgoing.push(end == End::Source);
            }
        }
        let copied = |edge: &KeptEdge| match end {
            End::Source => Some(KeptEdge { from: *copy_of.get(&edge.from)?, ..*edge }),
            End::Sink => Some(KeptEdge { to: *copy_of.get(&edge.to)?, ..*edge }),
        };
        let copies: Vec<KeptEdge> = self.edges.iter().filter_map(copied).collect();
        self.edges.extend(copies);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Source,
    Sink,
}

/// The vertices that `starts` reach along edges turned by `orient`; all, if there are no starts.
fn reachable(
    vertex_count: usize,
    ends: &[(usize, usize)],
    starts: &[usize],
    orient: fn((usize, usize)) -> (usize, usize),
) -> Vec<bool> {
    let mut reached = vec![starts.is_empty(); vertex_count];
    if starts.is_empty() {
        return reached;
    }
    let leaving = Adjacency::new(vertex_count, ends.iter().map(|&ends| orient(ends).0));
    let mut pending = starts.to_vec();
    while let Some(vertex) = pending.pop() {
        if !std::mem::replace(&mut reached[vertex], true) {
            pending.extend(leaving.at(vertex).map(|position| orient(ends[position]).1));
        }
    }
    reached
}
