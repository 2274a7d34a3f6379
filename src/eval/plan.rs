//! Tapes straight from a graph, with no search for a short formula.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::One;

use super::program::{Draft, Operation, Product, Register};
use super::{Domain, Tape, Weights};
use crate::expr::Program;
use crate::graph::{Dag, Edge, VertexId};

/// A way to compute a graph's path sum. Both keep the factors of each path in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plan {
    /// Vertex by vertex from the source, with one product for each edge. It is the fastest wherever
    /// values have a fixed size.
    Sweep,
    /// Halves of the graph as matrices, multiplied in a balanced tree. It takes about w times the
    /// operations on a graph of width w, but big numbers meet others of their own size, which makes
    /// the time on a long graph nearly linear instead of quadratic.
    Balanced,
}

impl Plan {
    /// The plan expected to be faster, judging by the graph's shape and the size of its weights.
    pub fn fastest(dag: &Dag, domain: &Domain, weights: &Weights) -> Self {
        /// The most operations that a balanced tape may spend beyond those of a sweep.
        const MOST_OPERATIONS: f64 = 1e8;
        if *domain != Domain::Exact {
            return Self::Sweep;
        }
        let layout = Layout::new(dag);
        let (vertices, edges) = (dag.order() as f64, dag.edge_count() as f64);
        let (numerator, denominator) = weights.typical_bits(dag.names());
        // A path multiplies its own numerators, but the sum needs the denominators of all paths.
        let words = (layout.depth as f64 * (numerator + 1.0) + edges * denominator) / 64.0;
        // A sum of fractions first scales each by what its denominator lacks, which is often long.
        let passes_per_edge = if denominator > 0.0 { 50.0 } else { 1.0 };
        let weight_words = ((numerator + denominator) / 64.0).max(1.0);
        let (square, cube) = (layout.mean_width_to(2), layout.mean_width_to(3));
        // In products of two words. A product tree costs about 2·√words for each word of its root.
        let sweep = edges * passes_per_edge * weight_words * words / 2.0;
        let balanced = cube * 2.0 * words.powf(1.5) + square * 100.0 * vertices;
        if balanced < sweep && square * vertices < MOST_OPERATIONS {
            Self::Balanced
        } else {
            Self::Sweep
        }
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sweep => "sweep",
            Self::Balanced => "balanced",
        })
    }
}

impl Tape {
    /// Compiles a graph's path sum. The variables are the graph's labels.
    pub fn for_graph(dag: &Dag, plan: Plan) -> Self {
        let draft = Draft::new(dag.names().len());
        let mut planner = Planner { dag, layout: Layout::new(dag), draft };
        let mut literals = Vec::new();
        let result = match plan {
            _ if dag.edge_count() == 0 => {
                literals.push(BigRational::one());
                planner.draft.push(Operation::Literal(0))
            }
            Plan::Sweep => planner.sweep(),
            Plan::Balanced => planner.balanced(1..dag.order())[0].paths[0].sum,
        };
        let program = planner.draft.finish(vec![result]);
        let (names, outputs) = (Arc::clone(dag.names()), [Program::UNNAMED.to_owned()].into());
        Self { names, outputs, program, literals, source: None, unknown_function: None }
    }
}

/// The vertices in order of their greatest distance from the source, which keeps a long, narrow
/// graph narrow however its file lists them.
struct Layout {
    vertices: Vec<VertexId>,
    /// By vertex.
    positions: Vec<u32>,
    /// By position: the last position that an edge from there leads to.
    reach: Vec<u32>,
    /// The edges on the longest path.
    depth: u32,
}

impl Layout {
    fn new(dag: &Dag) -> Self {
        let mut depths = vec![0u32; dag.order()];
        for vertex in dag.vertices() {
            let before = dag.incoming(vertex).map(|edge| depths[edge.from.index()] + 1);
            depths[vertex.index()] = before.max().unwrap_or(0);
        }
        let mut vertices: Vec<VertexId> = dag.vertices().collect();
        vertices.sort_by_key(|vertex| depths[vertex.index()]);
        let mut positions = vec![0u32; dag.order()];
        (0..).zip(&vertices).for_each(|(position, vertex)| positions[vertex.index()] = position);
        let reach_of = |&vertex: &VertexId| {
            dag.outgoing(vertex).map(|edge| positions[edge.to.index()]).max().unwrap_or(u32::MAX)
        };
        let reach = vertices.iter().map(reach_of).collect();
        Self { vertices, positions, reach, depth: depths[dag.sink().index()] }
    }

    fn is_needed_from(&self, exit: &Exit, position: usize) -> bool {
        self.reach[exit.position as usize] as usize >= position
    }

    /// The mean, over all cuts, of a power of the number of vertices with an edge across the cut.
    fn mean_width_to(&self, power: i32) -> f64 {
        let mut ending = vec![0u32; self.reach.len()];
        let (mut width, mut total) = (0, 0.0);
        for (position, &reach) in self.reach[..self.reach.len() - 1].iter().enumerate() {
            ending[reach as usize] += 1;
            width = width + 1 - ending[position];
            total += f64::from(width).powi(power);
        }
        total / self.reach.len() as f64
    }
}

/// The sum of the paths that enter a stretch of the layout from one earlier position.
#[derive(Clone, Copy)]
struct Paths {
    from: u32,
    sum: Register,
}

/// The paths to a position of a stretch that is still needed after that stretch.
struct Exit {
    position: u32,
    paths: Vec<Paths>,
}

struct Planner<'a> {
    dag: &'a Dag,
    layout: Layout,
    draft: Draft,
}

fn label(edge: Edge) -> Register {
    Register::new(edge.label.index())
}

impl Planner<'_> {
    fn sweep(&mut self) -> Register {
        let mut sums = vec![Register::new(0); self.dag.order()];
        for &vertex in &self.layout.vertices[1..] {
            let summands = self.dag.incoming(vertex).map(|edge| match edge.from.index() {
                0 => Product::One([label(edge)]),
                from => Product::Two([sums[from], label(edge)]),
            });
            if let Some(sum) = sum(&mut self.draft, summands) {
                sums[vertex.index()] = sum;
            }
        }
        sums[self.dag.sink().index()]
    }

    /// The exits of a stretch, in order. Each call halves the stretch, so the recursion is shallow.
    fn balanced(&mut self, stretch: Range<usize>) -> Vec<Exit> {
        const SWEPT_LENGTH: usize = 16;
        if stretch.len() <= SWEPT_LENGTH {
            let mut exits = Vec::with_capacity(stretch.len());
            for position in stretch.clone() {
                let edges = self.dag.incoming(self.layout.vertices[position]);
                let from = |edge: Edge| self.layout.positions[edge.from.index()];
                let paths = edges.map(|edge| Paths { from: from(edge), sum: label(edge) });
                let paths = extend_back(&mut self.draft, &exits, paths);
                exits.push(Exit { position: position as u32, paths });
            }
            exits.retain(|exit| self.layout.is_needed_from(exit, stretch.end));
            return exits;
        }
        let middle = stretch.start + stretch.len() / 2;
        let mut first = self.balanced(stretch.start..middle);
        let mut second = self.balanced(middle..stretch.end);
        for exit in &mut second {
            exit.paths = extend_back(&mut self.draft, &first, exit.paths.iter().copied());
        }
        first.retain(|exit| self.layout.is_needed_from(exit, stretch.end));
        first.append(&mut second);
        first
    }
}

/// Prolongs each of `tails` that starts at one of the `earlier` exits by the paths to that exit.
fn extend_back(
    draft: &mut Draft,
    earlier: &[Exit],
    tails: impl Iterator<Item = Paths>,
) -> Vec<Paths> {
    let mut summands = Vec::new();
    for tail in tails {
        match earlier.binary_search_by_key(&tail.from, |exit| exit.position) {
            Ok(through) => {
                let joined = |head: &Paths| (head.from, Product::Two([head.sum, tail.sum]));
                summands.extend(earlier[through].paths.iter().map(joined));
            }
            Err(_) => summands.push((tail.from, Product::One([tail.sum]))),
        }
    }
    summands.sort_by_key(|&(from, _)| from);
    let add_up = |group: &[(u32, Product)]| {
        let sum = sum(draft, group.iter().map(|&(_, product)| product))?;
        Some(Paths { from: group[0].0, sum })
    };
    summands.chunk_by(|a, b| a.0 == b.0).filter_map(add_up).collect()
}

fn sum(draft: &mut Draft, summands: impl Iterator<Item = Product>) -> Option<Register> {
    let total = summands.reduce(|a, b| Product::One([draft.push(Operation::Sum(a, b))]))?;
    Some(match total {
        Product::One([register]) => register,
        product => draft.push(Operation::Product(product)),
    })
}
