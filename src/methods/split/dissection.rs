//! An elimination order by nested dissection.
//!
//! Greedy elimination sees only its neighbours, and on a large graph ends several times above the best.
//! Cutting the graph where it is narrow, near its middle, does far better.

use std::collections::VecDeque;

use crate::graph::{Link, Network};

/// A cut may lie this fraction of the length away from the middle, if it is narrower there.
const LEEWAY: usize = 8;

/// Some vertices in level order, and the links among them, by position.
struct Stretch {
    vertices: Vec<usize>,
    links: Vec<(usize, usize)>,
}

/// The inner vertices, those of the first cut last.
pub(super) fn dissection_order(shape: &Network<()>) -> Vec<usize> {
    let mut last_first = Vec::with_capacity(shape.vertex_count());
    let mut stretches = VecDeque::from([Stretch::of(shape)]);
    while let Some(stretch) = stretches.pop_front() {
        let (cut, separates) = stretch.narrowest_cut();
        let (before, after) = (
            stretch.without(&separates, 0..cut),
            stretch.without(&separates, cut..separates.len()),
        );
        last_first.extend(
            stretch.vertices.iter().zip(&separates).filter(|pair| *pair.1).map(|pair| *pair.0),
        );
        stretches.extend([before, after].into_iter().filter(|part| !part.vertices.is_empty()));
    }
    last_first.reverse();
    last_first
}

/// How many vertices a narrow cut near the middle has, and all inner vertices by their distance from it.
pub(super) fn middle_cut(shape: &Network<()>) -> (usize, Vec<usize>) {
    let stretch = Stretch::of(shape);
    let (cut, separates) = stretch.narrowest_cut();
    let mut places: Vec<usize> = (0..separates.len()).collect();
    places.sort_by_key(|&place| (!separates[place], (2 * place + 1).abs_diff(2 * cut)));
    (
        separates.iter().filter(|&&separates| separates).count(),
        places.into_iter().map(|place| stretch.vertices[place]).collect(),
    )
}

impl Stretch {
    /// A vertex's level lies halfway between the earliest and the latest that its longest paths allow.
    fn of(shape: &Network<()>) -> Self {
        let ends = || shape.links().iter().map(Link::ends);
        let (mut from_source, mut to_sink) =
            (vec![0i64; shape.vertex_count()], vec![0i64; shape.vertex_count()]);
        ends().for_each(|(from, to)| from_source[to] = from_source[to].max(from_source[from] + 1));
        ends().rev().for_each(|(from, to)| to_sink[from] = to_sink[from].max(to_sink[to] + 1));
        let mut vertices: Vec<usize> = (1..shape.sink()).collect();
        vertices.sort_by_key(|&vertex| from_source[vertex] - to_sink[vertex]);
        let mut position = vec![0; shape.vertex_count()];
        vertices.iter().enumerate().for_each(|(place, &vertex)| position[vertex] = place);
        let inner = ends().filter(|&(from, to)| from > 0 && to < shape.sink());
        Self { vertices, links: inner.map(|(from, to)| (position[from], position[to])).collect() }
    }

    /// The position after the cut, and which vertices must go for no link to cross it.
    fn narrowest_cut(&self) -> (usize, Vec<bool>) {
        let length = self.vertices.len();
        if length == 1 {
            return (0, vec![true]);
        }
        let (mut farthest, mut earliest): (Vec<usize>, Vec<usize>) =
            ((0..length).collect(), (0..length).collect());
        for &(from, to) in &self.links {
            farthest[from] = farthest[from].max(to);
            earliest[to] = earliest[to].min(from);
        }
        // How the number of tails and of heads of crossing links changes from one cut to the next.
        let mut changes = vec![[0i64; 2]; length + 1];
        for place in 0..length {
            changes[place + 1][0] += 1;
            changes[farthest[place] + 1][0] -= 1;
            changes[earliest[place] + 1][1] += 1;
            changes[place + 1][1] -= 1;
        }
        let (mut widths, mut best) = ([0, 0], (i64::MAX, 0, length / 2, 0));
        for (cut, change) in changes.iter().enumerate().take(length).skip(1) {
            for side in 0..2 {
                widths[side] += change[side];
                // Tails leave the first part and heads the second, which moves the middle.
                let taken = if side == 0 { -widths[side] } else { widths[side] };
                if cut.abs_diff(length / 2) <= length / LEEWAY + 1 {
                    best = best.min((
                        widths[side],
                        (2 * cut as i64 + taken - length as i64).abs(),
                        cut,
                        side,
                    ));
                }
            }
        }
        let (_, _, cut, side) = best;
        let crosses = |place: usize| {
            if side == 0 {
                place < cut && farthest[place] >= cut
            } else {
                place >= cut && earliest[place] < cut
            }
        };
        (cut, (0..length).map(crosses).collect())
    }

    fn without(&self, gone: &[bool], range: std::ops::Range<usize>) -> Self {
        let mut vertices = Vec::new();
        let mut position = vec![None; gone.len()];
        for place in range.filter(|&place| !gone[place]) {
            position[place] = Some(vertices.len());
            vertices.push(self.vertices[place]);
        }
        Self {
            vertices,
            links: self
                .links
                .iter()
                .filter_map(|&(from, to)| position[from].zip(position[to]))
                .collect(),
        }
    }
}
