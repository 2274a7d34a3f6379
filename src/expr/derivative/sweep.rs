//! One pass over the linear approximation, from a variable up or from an output down.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Mode;
use super::partials::Linearisation;
use super::slope::Slope;
use crate::expr::{ExprBuilder, NodeId};

pub(super) struct Sweep<'a> {
    graph: &'a Linearisation,
    mode: Mode,
    /// By node: where its slope goes next, and the partial on the way there.
    edges: Vec<Vec<(NodeId, &'a Slope)>>,
    slopes: FxHashMap<NodeId, Slope>,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(graph: &'a Linearisation, mode: Mode) -> Self {
        let mut edges = vec![Vec::new(); graph.differentials.len()];
        for (index, differential) in graph.differentials.iter().enumerate() {
            for (operand, partial) in &differential.partials {
                match mode {
                    Mode::Forward => edges[operand.index()].push((NodeId::new(index), partial)),
                    Mode::Reverse => edges[index].push((*operand, partial)),
                }
            }
        }
        Self { graph, mode, edges, slopes: FxHashMap::default() }
    }

    /// The derivative between `start` and each node, where it is not plainly zero. In reverse mode it
    /// is right only at the variables.
    pub(super) fn run(
        &mut self,
        start: NodeId,
        builder: &mut ExprBuilder,
    ) -> &FxHashMap<NodeId, Slope> {
        self.slopes.clear();
        let mut waiting = BTreeMap::from([(start, Slope::integer(1))]);
        while let Some((id, mut slope)) = match self.mode {
            Mode::Forward => waiting.pop_first(),
            Mode::Reverse => waiting.pop_last(),
        } {
            if slope.is_zero() {
                continue;
            }
            if let Some(divisor) = self.graph.differentials[id.index()].divisor {
                slope = slope.over(divisor, builder);
            }
            for &(next, partial) in &self.edges[id.index()] {
                let share = slope.times(partial, builder);
                let sum = waiting.entry(next).or_insert_with(|| Slope::integer(0));
                *sum = sum.plus(&share, builder);
            }
            self.slopes.insert(id, slope);
        }
        &self.slopes
    }
}
