//! Vertex elimination on a network of any size: each path through a vertex becomes a link around it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Algebra, Formulas, Label, Measure, Network};

/// The links on one side of a vertex.
#[derive(Clone, Default)]
struct Side {
    /// Eliminated neighbours are not removed from this list.
    neighbours: Vec<u32>,
    degree: u32,
    weight: f64,
}

pub(crate) struct Elimination<T> {
    links: FxHashMap<(u32, u32), Label<T>>,
    incoming: Vec<Side>,
    outgoing: Vec<Side>,
    /// The vertices beside the one last eliminated.
    touched: Vec<u32>,
    links_made: u64,
}

/// By how much the total weight of all links grows when a vertex goes (Delgado and Morais).
pub(crate) fn growth(
    (in_degree, in_weight): (u32, f64),
    (out_degree, out_weight): (u32, f64),
) -> f64 {
    in_weight * (f64::from(out_degree) - 1.0) + out_weight * (f64::from(in_degree) - 1.0)
}

impl<T: Copy> Elimination<T> {
    pub(crate) fn new<F: Formulas<Value = T>>(
        network: &Network<T>,
        algebra: &mut Algebra<F>,
    ) -> Self {
        let sides = vec![Side::default(); network.vertex_count()];
        let mut this = Self {
            links: FxHashMap::default(),
            incoming: sides.clone(),
            outgoing: sides,
            touched: Vec::new(),
            links_made: 0,
        };
        this.links.reserve(network.links().len());
        network.links().iter().for_each(|link| this.add(link.from, link.to, link.label, algebra));
        this
    }

    /// Eliminates all inner vertices in this order and returns the path sum, unless the formulas fill up.
    pub(crate) fn follow<F: Formulas<Value = T>>(
        &mut self,
        order: &[usize],
        algebra: &mut Algebra<F>,
    ) -> Option<Label<T>> {
        order.iter().try_for_each(|&vertex| self.eliminate(vertex as u32, algebra))?;
        self.path_sum()
    }

    pub(crate) fn links_made(&self) -> u64 {
        self.links_made
    }

    fn path_sum(&self) -> Option<Label<T>> {
        self.links.get(&(0, self.incoming.len() as u32 - 1)).copied()
    }

    fn add<F: Formulas<Value = T>>(
        &mut self,
        from: u32,
        to: u32,
        label: Label<T>,
        algebra: &mut Algebra<F>,
    ) {
        let (leaving, entering) =
            (&mut self.outgoing[from as usize], &mut self.incoming[to as usize]);
        let mut gain = label.weight;
        match self.links.entry((from, to)) {
            Entry::Occupied(mut twin) => {
                twin.insert(algebra.sum(label, *twin.get()));
                gain += algebra.measure.plus;
            }
            Entry::Vacant(free) => {
                free.insert(label);
                for (side, neighbour) in [(&mut *leaving, to), (&mut *entering, from)] {
                    side.neighbours.push(neighbour);
                    side.degree += 1;
                }
            }
        }
        leaving.weight += gain;
        entering.weight += gain;
        self.links_made += 1;
    }

    fn eliminate<F: Formulas<Value = T>>(
        &mut self,
        vertex: u32,
        algebra: &mut Algebra<F>,
    ) -> Option<()> {
        self.touched.clear();
        let mut detach = |own: Side, others: &mut [Side], ends: &dyn Fn(u32) -> (u32, u32)| {
            let remove = |neighbour: u32| {
                let label = self.links.remove(&ends(neighbour))?;
                others[neighbour as usize].degree -= 1;
                others[neighbour as usize].weight -= label.weight;
                self.touched.push(neighbour);
                Some((neighbour, label))
            };
            own.neighbours.into_iter().filter_map(remove).collect::<Vec<_>>()
        };
        let entering = detach(
            std::mem::take(&mut self.incoming[vertex as usize]),
            &mut self.outgoing,
            &|from| (from, vertex),
        );
        let leaving = detach(
            std::mem::take(&mut self.outgoing[vertex as usize]),
            &mut self.incoming,
            &|to| (vertex, to),
        );
        for (from, first) in entering {
            for &(to, second) in &leaving {
                let label = algebra.product(first, second);
                self.add(from, to, label, algebra);
            }
            if algebra.formulas.is_full() {
                return None;
            }
        }
        Some(())
    }
}

/// The outcome of eliminating the cheapest vertex first.
pub(crate) struct GreedyOrder {
    pub(crate) order: Vec<usize>,
    pub(crate) cost: f64,
    pub(crate) links_made: u64,
}

/// Ties go to the lowest `tie_break`. `None` if that takes more than `max_links` new links.
pub(crate) fn greedy_order(
    network: &Network<()>,
    measure: Measure,
    tie_break: &[u32],
    max_links: u64,
) -> Option<GreedyOrder> {
    greedy_order_among(network, measure, tie_break, max_links, |_, _| true)
}

/// [`greedy_order`] where a vertex waits until `may_go` accepts its in-degree and out-degree.
pub(crate) fn greedy_order_among(
    network: &Network<()>,
    measure: Measure,
    tie_break: &[u32],
    max_links: u64,
    may_go: impl Fn(u32, u32) -> bool,
) -> Option<GreedyOrder> {
    let mut algebra = Algebra::counting(measure);
    let mut state = Elimination::new(network, &mut algebra);
    // Non-negative floats order as their bits do.
    let key = |state: &Elimination<()>, vertex: usize| {
        let (entering, leaving) = (&state.incoming[vertex], &state.outgoing[vertex]);
        let growth = growth((entering.degree, entering.weight), (leaving.degree, leaving.weight));
        Reverse((growth.abs().to_bits(), tie_break[vertex], vertex as u32))
    };
    let inner = 1..network.sink();
    let mut queue: BinaryHeap<_> = inner.clone().map(|vertex| key(&state, vertex)).collect();
    let mut order = Vec::with_capacity(inner.len());
    while let Some(top) = queue.pop() {
        let vertex = top.0.2 as usize;
        let (entering, leaving) = (state.incoming[vertex].degree, state.outgoing[vertex].degree);
        let new_links = u64::from(entering) * u64::from(leaving);
        if new_links == 0 || !may_go(entering, leaving) || top != key(&state, vertex) {
            continue;
        }
        if state.links_made + new_links > max_links {
            return None;
        }
        state.eliminate(vertex as u32, &mut algebra)?;
        order.push(vertex);
        let changed = state
            .touched
            .iter()
            .map(|&neighbour| neighbour as usize)
            .filter(|neighbour| inner.contains(neighbour));
        queue.extend(changed.map(|neighbour| key(&state, neighbour)));
    }
    Some(GreedyOrder { order, cost: state.path_sum()?.weight, links_made: state.links_made })
}
