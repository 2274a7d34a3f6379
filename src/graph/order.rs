//! Adjacency lists and topological order on plain vertex numbers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each vertex, the positions of the edges that have it as one chosen end.
#[derive(Clone, Debug)]
pub(crate) struct Adjacency {
    starts: Vec<u32>,
    positions: Vec<u32>,
}

impl Adjacency {
    pub(crate) fn new(
        vertex_count: usize,
        ends: impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone,
    ) -> Self {
        let mut starts = vec![0u32; vertex_count + 1];
        ends.clone().for_each(|vertex| starts[vertex] += 1);
        for vertex in 1..=vertex_count {
            starts[vertex] += starts[vertex - 1];
        }
        let mut positions = vec![0; ends.len()];
        for (position, vertex) in ends.enumerate().rev() {
            starts[vertex] -= 1;
            positions[starts[vertex] as usize] = position as u32;
        }
        Self { starts, positions }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn at(
        &self,
        vertex: usize,
    ) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        let range = self.starts[vertex] as usize..self.starts[vertex + 1] as usize;
        self.positions[range].iter().map(|&position| position as usize)
    }
}

/// The vertices with every edge leading forward and ties going to the lower number, or else a
/// cycle, which starts and ends at its lowest vertex.
pub(super) fn topological_order(
    vertex_count: usize,
    edges: &[(usize, usize)],
) -> Result<Vec<usize>, Vec<usize>> {
    let outgoing = Adjacency::new(vertex_count, edges.iter().map(|edge| edge.0));
    let mut waiting = vec![0u32; vertex_count];
    edges.iter().for_each(|edge| waiting[edge.1] += 1);
    let mut ready: BinaryHeap<_> =
        (0..vertex_count).filter(|&vertex| waiting[vertex] == 0).map(Reverse).collect();
    let mut order = Vec::with_capacity(vertex_count);
    while let Some(Reverse(vertex)) = ready.pop() {
        order.push(vertex);
        for next in outgoing.at(vertex).map(|position| edges[position].1) {
            waiting[next] -= 1;
            if waiting[next] == 0 {
                ready.push(Reverse(next));
            }
        }
    }
    match waiting.iter().position(|&count| count > 0) {
        None => Ok(order),
        Some(stuck) => Err(cycle_behind(stuck, &waiting, edges)),
    }
}

/// Every vertex still waiting has a waiting predecessor, so a walk backwards ends in a cycle.
fn cycle_behind(stuck: usize, waiting: &[u32], edges: &[(usize, usize)]) -> Vec<usize> {
    let mut previous = vec![stuck; waiting.len()];
    for &(from, to) in edges.iter().filter(|edge| waiting[edge.0] > 0) {
        previous[to] = from;
    }
    let on_cycle = (0..waiting.len()).fold(stuck, |vertex, _| previous[vertex]);
    let step_back = |&vertex: &usize| Some(previous[vertex]).filter(|&next| next != on_cycle);
    let mut cycle: Vec<usize> = std::iter::successors(Some(on_cycle), step_back).collect();
    cycle.reverse();
    let lowest = (0..cycle.len()).min_by_key(|&position| cycle[position]).unwrap_or(0);
    cycle.rotate_left(lowest);
    cycle.push(cycle[0]);
    cycle
}
