//! Factoring a prime network, stated as a problem for the search.
//!
//! The estimate of a network is the cost of eliminating its vertices, in the better of two orders. The
//! lower bound is that each link is written once. A move is a cut at one vertex, and for m links it
//! takes O(m) and an estimate of each prime that it leaves.

use super::cut::VertexCut;
use super::dense::{self, Choose};
use super::dissection::{dissection_order, middle_cut};
use crate::graph::{Algebra, Elimination, Measure, Network, greedy_order};
use crate::search::recipe::cost_and_primes;
use crate::search::{FIRST_BREADTH, Space};

/// The work of one link in a hash map, of carrying a link through a cut, and of a cut's allocations.
/// They were fitted to profiles of searches on grids and on project networks.
const SPARSE_LINK_WORK: u64 = 8;
const CUT_LINK_WORK: u64 = 5;
const CUT_WORK: u64 = 60;

/// From this many vertices on, estimates by elimination are too far off to pick a cut in a narrow network.
const LONG: usize = 96;

/// Problems are shapes: networks that differ only in the names on their links are solved once.
pub(super) struct Cuts {
    pub(super) measure: Measure,
    pub(super) may_divide: bool,
    pub(super) max_links: u64,
}

impl Cuts {
    fn order_cost(&self, shape: &Network<()>, order: &[usize], work: &mut u64) -> f64 {
        if shape.vertex_count() <= dense::MAX_VERTICES {
            return dense::cost(shape, self.measure.plus, Choose::InOrder(order), work);
        }
        let mut algebra = Algebra::counting(self.measure);
        let mut elimination = Elimination::new(shape, &mut algebra);
        let path_sum = elimination.follow(order, &mut algebra);
        *work += SPARSE_LINK_WORK * elimination.links_made();
        path_sum.map_or(f64::INFINITY, |label| label.weight)
    }

    /// Gives the shape an order by nested dissection, if that costs under half of what its own does. A
    /// smaller lead is lost in the search, which improves more readily on a greedy order.
    pub(super) fn try_dissection(&self, shape: &mut Network<()>) {
        let order = dissection_order(shape);
        let own = Network::<()>::elimination_order(shape.ranks());
        if 2.0 * self.order_cost(shape, &order, &mut 0) < self.order_cost(shape, &own, &mut 0) {
            shape.set_elimination_order(&order);
        }
    }

    /// Reorders `order` greedily and returns the cost.
    fn greedy_cost(&self, shape: &Network<()>, order: &mut Vec<usize>, work: &mut u64) -> f64 {
        if shape.vertex_count() <= dense::MAX_VERTICES {
            return dense::cost(shape, self.measure.plus, Choose::Cheapest(order), work);
        }
        greedy_order(shape, self.measure, shape.ranks(), self.max_links).map_or(
            f64::INFINITY,
            |greedy| {
                *work += 3 * SPARSE_LINK_WORK * greedy.links_made;
                *order = greedy.order;
                greedy.cost
            },
        )
    }
}

fn ranks_of(order: &[usize]) -> Box<[u32]> {
    let mut ranks = vec![0; order.len() + 2];
    for (&vertex, rank) in order.iter().zip(0..) {
        ranks[vertex] = rank;
    }
    ranks.into()
}

impl Space for Cuts {
    type Problem = Network<()>;
    type Move = VertexCut;
    /// Each vertex's rank in the order of elimination.
    type Fallback = Box<[u32]>;

    fn fingerprint(shape: &Network<()>) -> u64 {
        shape.fingerprint()
    }

    fn lower_bound(&self, shape: &Network<()>) -> f64 {
        shape.links().iter().map(|link| link.label.weight).sum()
    }

    /// The better of the inherited order, which changes smoothly from cut to cut, and a fresh greedy one.
    fn fallback(&self, shape: &Network<()>, work: &mut u64) -> (f64, Box<[u32]>) {
        let mut order = Network::<()>::elimination_order(shape.ranks());
        let inherited = self.order_cost(shape, &order, work);
        let greedy = self.greedy_cost(shape, &mut order, work);
        if greedy < inherited {
            (greedy, ranks_of(&order))
        } else {
            (inherited, shape.ranks().into())
        }
    }

    fn second_opinion(&self, shape: &Network<()>, work: &mut u64) -> Option<(f64, Box<[u32]>)> {
        Some((
            self.order_cost(shape, &Network::<()>::elimination_order(shape.ranks()), work),
            shape.ranks().into(),
        ))
    }

    fn heap_bytes(ranks: &Box<[u32]>) -> usize {
        size_of_val(&**ranks)
    }

    /// Elimination amounts to a split at the vertex that goes last, so late vertices come first. In a
    /// long, narrow network the middle comes before them, and at first nothing else is tried.
    fn moves(&self, shape: &Network<()>, ranks: &Box<[u32]>) -> (Vec<VertexCut>, usize) {
        let mut vertices = Network::<()>::elimination_order(ranks);
        vertices.reverse();
        let mut breadth = FIRST_BREADTH;
        if shape.vertex_count() >= LONG {
            let (width, from_middle) = middle_cut(shape);
            if (2 * width).pow(2) <= shape.vertex_count() {
                (vertices, breadth) = (from_middle, 1 + usize::from(self.may_divide));
            }
        }
        let vertices = vertices.into_iter().map(|vertex| vertex as u32);
        let cuts_at = |vertex| {
            [
                Some(VertexCut::Vertex(vertex)),
                self.may_divide.then_some(VertexCut::Quotient(vertex)),
            ]
        };
        (vertices.flat_map(cuts_at).flatten().collect(), breadth)
    }

    fn split(
        &self,
        shape: &Network<()>,
        ranks: &Box<[u32]>,
        cut: VertexCut,
        work: &mut u64,
    ) -> Option<(f64, Vec<Network<()>>)> {
        *work += CUT_WORK + CUT_LINK_WORK * shape.links().len() as u64;
        let ranks = Some(ranks).filter(|ranks| ranks.len() == shape.vertex_count())?;
        let recipe = cut.recipe(shape, ranks, &mut Algebra::counting(self.measure))?;
        Some(cost_and_primes(recipe, self.measure))
    }
}
