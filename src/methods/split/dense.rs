//! The cost of vertex elimination on a small network, by bit sets and a matrix.
//!
//! The search spends most of its time here. The general `Elimination` gives the same costs.

use std::cell::RefCell;

use crate::graph::{Network, growth};

pub(super) const MAX_VERTICES: usize = 512;

/// The inner loops here are so tight that five of their steps make one unit of work.
const STEPS_PER_UNIT: u64 = 5;

thread_local! {
    /// All zero between uses. A link holds its weight and one plus sign, so that summing is adding.
    static WEIGHTS: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
}

/// Which vertex goes next.
pub(super) enum Choose<'a> {
    /// The next of these.
    InOrder(&'a [usize]),
    /// The cheapest of these, or the earliest of the cheapest. They are left in the order taken.
    Cheapest(&'a mut [usize]),
}

/// The cost of the path sum of a network with at most [`MAX_VERTICES`].
pub(super) fn cost(network: &Network<()>, plus: f64, choose: Choose<'_>, work: &mut u64) -> f64 {
    let count = network.vertex_count();
    let (cost, steps) = WEIGHTS.with_borrow_mut(|weights| {
        weights.resize(weights.len().max(count * count), 0.0);
        match count {
            ..=64 => Dense::<1>::cost(weights, network, plus, choose),
            65..=128 => Dense::<2>::cost(weights, network, plus, choose),
            _ => Dense::<{ MAX_VERTICES / 64 }>::cost(weights, network, plus, choose),
        }
    });
    *work += steps / STEPS_PER_UNIT;
    cost
}

#[derive(Clone, Copy)]
struct Side<const WORDS: usize> {
    neighbours: [u64; WORDS],
    weight: f64,
}

impl<const WORDS: usize> Side<WORDS> {
    fn for_each(self, mut visit: impl FnMut(usize)) {
        for (index, mut word) in self.neighbours.into_iter().enumerate() {
            while word != 0 {
                visit(index * 64 + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }

    fn toggle(&mut self, vertex: usize) {
        self.neighbours[vertex / 64 % WORDS] ^= 1 << (vertex % 64);
    }

    /// Replaces the link to `gone` by links to all of its neighbours on the same side.
    fn bypass(&mut self, gone: usize, beyond: &Self, gain: f64) {
        self.toggle(gone);
        self.neighbours.iter_mut().zip(beyond.neighbours).for_each(|(word, more)| *word |= more);
        self.weight += gain;
    }

    fn degree(&self) -> u32 {
        self.neighbours.iter().map(|word| word.count_ones()).sum()
    }
}

struct Dense<'a, const WORDS: usize> {
    weights: &'a mut [f64],
    steps: u64,
    incoming: Vec<Side<WORDS>>,
    outgoing: Vec<Side<WORDS>>,
    /// The links out of the vertex being eliminated.
    leaving: Vec<(usize, f64)>,
    plus: f64,
}

impl<'a, const WORDS: usize> Dense<'a, WORDS> {
    fn cost(
        weights: &'a mut [f64],
        network: &Network<()>,
        plus: f64,
        choose: Choose<'_>,
    ) -> (f64, u64) {
        let count = network.vertex_count();
        let sides = vec![Side { neighbours: [0; WORDS], weight: 0.0 }; count];
        let mut matrix = Self {
            weights,
            steps: 0,
            incoming: sides.clone(),
            outgoing: sides,
            leaving: Vec::with_capacity(count),
            plus,
        };
        for link in network.links() {
            let ((from, to), weight) = (link.ends(), link.label.weight + plus);
            matrix.weights[from * count + to] = weight;
            for (side, neighbour) in
                [(&mut matrix.outgoing[from], to), (&mut matrix.incoming[to], from)]
            {
                side.toggle(neighbour);
                side.weight += weight;
            }
        }
        matrix.steps += 30 + 2 * network.links().len() as u64;
        match choose {
            Choose::InOrder(order) => order.iter().for_each(|&vertex| matrix.eliminate(vertex)),
            Choose::Cheapest(order) => matrix.eliminate_cheapest_first(order),
        }
        (std::mem::take(&mut matrix.weights[count - 1]) - plus, matrix.steps)
    }

    fn eliminate_cheapest_first(&mut self, order: &mut [usize]) {
        let mut growths: Vec<f64> =
            (0..self.incoming.len()).map(|vertex| self.growth(vertex)).collect();
        self.steps += (order.len() * (order.len() / 4 + 10)) as u64;
        for turn in 0..order.len() {
            let (mut cheapest, mut least) = (0, f64::INFINITY);
            for (position, &vertex) in order[turn..].iter().enumerate() {
                if growths[vertex] < least {
                    (cheapest, least) = (position, growths[vertex]);
                }
            }
            order[turn..=turn + cheapest].rotate_right(1);
            let vertex = order[turn];
            self.eliminate(vertex);
            for side in [self.incoming[vertex], self.outgoing[vertex]] {
                side.for_each(|neighbour| growths[neighbour] = self.growth(neighbour));
            }
        }
    }

    fn growth(&self, vertex: usize) -> f64 {
        let (entering, leaving) = (&self.incoming[vertex], &self.outgoing[vertex]);
        growth((entering.degree(), entering.weight), (leaving.degree(), leaving.weight))
    }

    fn eliminate(&mut self, vertex: usize) {
        let count = self.incoming.len();
        let (entering, leaving) = (self.incoming[vertex], self.outgoing[vertex]);
        let (in_degree, out_degree) = (entering.degree(), leaving.degree());
        let weights = &mut *self.weights;
        self.leaving.clear();
        leaving.for_each(|to| {
            let weight = std::mem::take(&mut weights[vertex * count + to]);
            self.leaving.push((to, weight - self.plus));
            self.incoming[to].bypass(
                vertex,
                &entering,
                entering.weight + f64::from(in_degree) * (weight - self.plus) - weight,
            );
        });
        entering.for_each(|from| {
            let row = &mut weights[from * count..][..count];
            let weight = std::mem::take(&mut row[vertex]);
            self.leaving.iter().for_each(|&(to, onward)| row[to] += weight + onward);
            self.outgoing[from].bypass(
                vertex,
                &leaving,
                leaving.weight + f64::from(out_degree) * (weight - self.plus) - weight,
            );
        });
        self.steps += u64::from(8 + in_degree * out_degree / 2 + 3 * (in_degree + out_degree));
    }
}
