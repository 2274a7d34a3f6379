//! For the fewest operations: each path sum by one sweep from an end of its graph, which takes at
//! most a product and a sum for each edge, and keeps factors in path order.

use rustc_hash::FxHashMap;

use super::network::{self, TermNetwork};
use super::{FIRST_READING, TermAlgebra, parts};
use crate::expr::{Expr, NodeId};
use crate::graph::{Algebra, Dag, Elimination, Measure};
use crate::shorten::pass::Setting;
use crate::shorten::{Context, Cost, Equalities, Pass, Progress, Seeds};

pub(in crate::shorten::passes) fn vertex_sweep(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    (setting.cost == Cost::Operations).then(|| {
        let (graph, keeps_order) = (setting.graph.cloned(), setting.keeps_order);
        Box::new(Sweep { graph, keeps_order, has_run: false }) as _
    })
}

struct Sweep {
    graph: Option<Dag>,
    keeps_order: bool,
    has_run: bool,
}

impl Pass for Sweep {
    fn name(&self) -> &str {
        "vertex-sweep"
    }

    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress {
        if std::mem::replace(&mut self.has_run, true) {
            return Progress::Done;
        }
        let (input, algebra) = (seeds.best(), &mut Algebra::new(Measure::TERMS, found));
        let weights = algebra.measure.of_nodes(input);
        let mut budget = context.budget.portion(FIRST_READING * context.work_left());
        let sums = match self.graph {
            Some(_) => Vec::new(),
            None => parts::path_sums(input, &weights, self.keeps_order, &|_| false, &mut budget),
        };
        for is_backward in [true, false] {
            let mut swept: FxHashMap<NodeId, NodeId> = FxHashMap::default();
            if let Some(graph) = &self.graph {
                let formula = sweep(network::of_graph(graph, algebra), is_backward, algebra);
                swept.extend(formula.map(|formula| (input.root(), formula)));
            }
            let seed = (!sums.is_empty()).then(|| algebra.formulas.place(input));
            for (sum, seed) in sums.iter().zip(seed.iter().cycle()) {
                let formula =
                    network::by_parts(sum, seed, &weights, algebra, |part, network, algebra| {
                        sweep(network, is_backward, algebra).unwrap_or(part)
                    });
                swept.insert(sum.node, formula);
            }
            if !swept.is_empty() {
                let program = replaced(input, &swept, algebra.formulas);
                algebra.formulas.propose(program);
            }
        }
        Progress::Done
    }
}

fn sweep(
    network: Option<TermNetwork>,
    is_backward: bool,
    algebra: &mut TermAlgebra<'_>,
) -> Option<NodeId> {
    let network = network?;
    let mut order: Vec<usize> = (1..network.sink()).collect();
    if is_backward {
        order.reverse();
    }
    Elimination::new(&network, algebra).follow(&order, algebra)?.value
}

/// The term with formulas of the pass's arena in the places of some nodes.
fn replaced(term: &Expr, formulas: &FxHashMap<NodeId, NodeId>, found: &mut Equalities) -> Expr {
    let mut copies: Vec<NodeId> = Vec::with_capacity(term.nodes().len());
    for (id, node) in term.numbered_nodes() {
        let copy = || found.arena.copy_node(term, node, |child| copies[child.index()]);
        copies.push(formulas.get(&id).copied().unwrap_or_else(copy));
    }
    found.arena.finish(copies[term.root().index()])
}
