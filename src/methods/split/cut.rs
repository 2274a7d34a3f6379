//! The ways to cut a prime network into smaller ones.

use super::primes::{CutStep, push_factored};
use super::ratio;
use crate::graph::{Algebra, Formulas, Link, Network};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VertexCut {
    /// The paths through this vertex, and those that avoid it.
    Vertex(u32),
    /// The same as `Vertex`, with the two ends of one bypass factored out by division.
    Quotient(u32),
}

impl VertexCut {
    /// Steps that push the network's path sum, if the cut applies. The parts inherit `ranks`.
    pub(super) fn recipe<F: Formulas>(
        self,
        network: &Network<F::Value>,
        ranks: &[u32],
        algebra: &mut Algebra<F>,
    ) -> Option<Vec<CutStep<F::Value>>> {
        let mut cutter = Cutter { network, ranks, algebra, steps: Vec::new() };
        match self {
            Self::Vertex(vertex) => {
                let inner = Some(vertex as usize).filter(|&inner| inner < network.sink())?;
                cutter.push_paths((0, inner), |_| true);
                cutter.multiply_by_paths_from(inner);
                if cutter.push_paths((0, network.sink()), |link| {
                    link.from != vertex && link.to != vertex
                }) {
                    cutter.steps.push(CutStep::Sum);
                }
            }
            Self::Quotient(vertex) => {
                let middle = ratio::middle_factor(network, vertex as usize, cutter.algebra)?;
                let has_prefix = cutter.push_paths((0, middle.ends().0), |_| true);
                cutter.steps.push(CutStep::Leaf(middle.label));
                cutter.steps.extend(has_prefix.then_some(CutStep::Product));
                cutter.multiply_by_paths_from(middle.ends().1);
            }
        }
        Some(cutter.steps)
    }
}

struct Cutter<'a, F: Formulas> {
    network: &'a Network<F::Value>,
    ranks: &'a [u32],
    algebra: &'a mut Algebra<F>,
    steps: Vec<CutStep<F::Value>>,
}

impl<F: Formulas> Cutter<'_, F> {
    /// Pushes nothing, and says so, if no path of one link or more joins the ends.
    fn push_paths(&mut self, ends: (usize, usize), keep: impl Fn(&Link<F::Value>) -> bool) -> bool {
        let part = self.network.part(ends, keep, self.ranks, self.algebra);
        part.map(|part| push_factored(part, &mut self.steps)).is_some()
    }

    fn multiply_by_paths_from(&mut self, vertex: usize) {
        if self.push_paths((vertex, self.network.sink()), |_| true) {
            self.steps.push(CutStep::Product);
        }
    }
}
