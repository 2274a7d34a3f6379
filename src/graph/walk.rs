//! Repeated searches of one graph from different starts.

use super::Edge;
use super::order::Adjacency;

/// Searches along the edges or against them, each in time in step with what it reaches.
pub(super) struct Walk<'a> {
    edges: &'a [Edge],
    is_forward: bool,
    onward: Adjacency,
    back: Adjacency,
    /// For each vertex, the number of the last search that reached it.
    visits: Vec<usize>,
    searches: usize,
}

impl<'a> Walk<'a> {
    pub(super) fn new(edges: &'a [Edge], vertex_count: usize, is_forward: bool) -> Self {
        let outgoing = Adjacency::new(vertex_count, edges.iter().map(|edge| edge.from.index()));
        let incoming = Adjacency::new(vertex_count, edges.iter().map(|edge| edge.to.index()));
        let (onward, back) = if is_forward { (outgoing, incoming) } else { (incoming, outgoing) };
        Self { edges, is_forward, onward, back, visits: vec![0; vertex_count], searches: 0 }
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.visits.len()
    }

    /// An edge's ends in the order of the walk.
    fn ends(&self, edge: Edge) -> (usize, usize) {
        let (from, to) = (edge.from.index(), edge.to.index());
        if self.is_forward { (from, to) } else { (to, from) }
    }

    /// The vertices that `start` reaches through allowed ones, each after all that lead to it.
    pub(super) fn visit(&mut self, start: usize, is_allowed: impl Fn(usize) -> bool) -> Vec<usize> {
        self.searches += 1;
        let (mut reached, mut pending) = (Vec::new(), vec![start]);
        while let Some(vertex) = pending.pop() {
            if is_allowed(vertex) && !self.has_visited(vertex) {
                self.visits[vertex] = self.searches;
                reached.push(vertex);
                pending.extend(self.onward.at(vertex).map(|at| self.ends(self.edges[at]).1));
            }
        }
        reached.sort_unstable();
        if !self.is_forward {
            reached.reverse();
        }
        reached
    }

    pub(super) fn has_visited(&self, vertex: usize) -> bool {
        self.visits[vertex] == self.searches
    }

    /// The edges by which the last search can arrive at a vertex, each with its other end.
    pub(super) fn arrivals(&self, vertex: usize) -> impl Iterator<Item = (Edge, usize)> {
        let edges = self.back.at(vertex).map(|at| (self.edges[at], self.ends(self.edges[at]).0));
        edges.filter(|&(_, earlier)| self.has_visited(earlier))
    }
}
