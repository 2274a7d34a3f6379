//! The vertex split: a path sum equals `E(s→v)·E(v→t) + E(G − v)` for any inner vertex v.
//!
//! The path sums are the input's graph, if it has one, and otherwise those that can be read back from
//! the seeds. Each iteration looks further ahead for good vertices. The best cut of each subgraph and
//! its runner-up then go into the e-graph, where extraction chooses among them and all earlier ones.

mod cancelling;
mod network;
mod orientation;
mod parts;
mod recover;
mod sweep;

use rustc_hash::FxHashMap;

use self::network::TermNetwork;
pub(super) use self::sweep::vertex_sweep;
use super::writer::Scaled;
use crate::expr::{Expr, NodeId};
use crate::graph::{Algebra, Dag, Measure};
use crate::methods::{PathSum, Planner};
use crate::shorten::pass::{Placed, Setting};
use crate::shorten::{Context, Cost, Equalities, Pass, Progress, Seeds};
use crate::work::Budget;

/// Runners-up are added while the e-graph has this many times the room that the best formula takes.
const ROOM_FOR_RUNNERS_UP: usize = 50;
/// A formula this many times dearer than the term that it stands for is not worth its nodes.
const WORTHWHILE_RATIO: f64 = 1.5;
/// An output is also read by its sharing if it is this many times as long as any path sum in the input.
const OUTWEIGHS: f64 = 4.0;
/// Beyond this many links, even finding the first formula is a long job for one that cannot be stored.
const MAX_LINKS: u64 = 1 << 22;
/// The input may be read with the work of this many iterations, enough for 5,000 labels in any order.
const FIRST_READING: u64 = 8;
/// The search gets this many times the work of other passes. It is the only one that runs for long on
/// a graph, and it uses every thread.
const SEARCH_SHARE: u64 = 2;

pub(super) fn vertex_split(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    (setting.cost != Cost::Operations).then(|| Box::new(VertexSplit::new(setting, false)) as _)
}

/// The same with cuts that divide.
pub(in crate::shorten) fn quotient_split(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    Some(Box::new(VertexSplit::new(setting, true)))
}

struct VertexSplit {
    name: &'static str,
    measure: Measure,
    keeps_order: bool,
    /// Whether the `measure` is the search's cost, and does not just stand in for it.
    is_cost_measured: bool,
    /// Until it is read.
    graph: Option<Dag>,
    reads_seeds: bool,
    has_read_input: bool,
    planner: Planner,
    targets: Vec<Target>,
    /// For each label, the last of the `targets` that has it.
    owners: FxHashMap<NodeId, usize>,
}

/// A term that is a path sum. The nodes are those of the pass's arena.
struct Target {
    /// The term, or the last formula that was offered for it.
    node: NodeId,
    sum: PathSum<Option<NodeId>>,
    /// Only a cheaper formula is written.
    cost_to_beat: f64,
}

type TermAlgebra<'a> = Algebra<&'a mut Equalities>;

impl VertexSplit {
    fn new(setting: &Setting<'_>, may_divide: bool) -> Self {
        let measure = setting.cost.measure();
        let edges = setting.graph.map_or(0, Dag::edge_count) as u64;
        Self {
            name: if may_divide { "quotient-split" } else { "vertex-split" },
            measure,
            keeps_order: setting.keeps_order,
            is_cost_measured: matches!(setting.cost, Cost::Terms | Cost::Plus),
            graph: setting.graph.cloned(),
            reads_seeds: setting.graph.is_none(),
            has_read_input: false,
            planner: Planner::new(measure, may_divide, MAX_LINKS + edges),
            targets: Vec::new(),
            owners: FxHashMap::default(),
        }
    }

    /// Adds a target that costs `weight` as written.
    fn take_on(
        &mut self,
        node: NodeId,
        weight: f64,
        network: Option<TermNetwork>,
        algebra: &mut TermAlgebra<'_>,
    ) {
        let sum = network.and_then(|network| self.planner.add(network, algebra));
        let cost_to_beat =
            if self.is_cost_measured { WORTHWHILE_RATIO * weight } else { f64::INFINITY };
        self.targets.extend(sum.map(|sum| Target { node, sum, cost_to_beat }));
    }

    fn read_input(&mut self, input: &Expr, context: &Context, algebra: &mut TermAlgebra<'_>) {
        let (seed, weights) = (algebra.formulas.place(input), self.measure.of_nodes(input));
        if let Some(graph) = self.graph.take() {
            let (root, network) = (input.root(), network::of_graph(&graph, algebra));
            return self.take_on(seed.copy(root), weights[root.index()], network, algebra);
        }
        let mut budget = context.budget.portion(FIRST_READING * context.work_left());
        let heaviest = self.read(&seed, &mut budget, algebra);
        // A recurrence whose labels repeat cannot be read back, but its sharing still shows a graph.
        let mut budget = context.budget.portion(context.work_left());
        for output in input.items(input.root()) {
            let weight = weights[output.index()];
            if weight > OUTWEIGHS * heaviest && budget.spend(output.index() as u64).is_some() {
                let network =
                    network::of_sharing(&seed, output, &weights, self.keeps_order, algebra);
                self.take_on(seed.copy(output), weight, network, algebra);
            }
        }
    }

    /// Takes on the path sums in a term, and returns the greatest cost that one has as written.
    fn read(
        &mut self,
        seed: &Placed<'_>,
        budget: &mut Budget,
        algebra: &mut TermAlgebra<'_>,
    ) -> f64 {
        let weights = self.measure.of_nodes(seed.expr);
        // Such a sum is nearly always a piece of the formula that was written for that target.
        let is_within_target = |labels: &[NodeId]| {
            let mut owners = labels.iter().map(|&label| self.owners.get(&seed.copy(label)));
            owners.next().flatten().is_some_and(|first| owners.all(|owner| owner == Some(first)))
        };
        let mut heaviest: f64 = 0.0;
        for sum in
            parts::path_sums(seed.expr, &weights, self.keeps_order, &is_within_target, budget)
        {
            let mut graphs = sum.graphs(&weights);
            let regrouped =
                network::by_parts(&sum, seed, &weights, algebra, |node, network, algebra| {
                    let (weight, edges) = graphs.next().unwrap_or_default();
                    heaviest = heaviest.max(weight);
                    self.owners
                        .extend(edges.iter().map(|it| (seed.copy(it.label), self.targets.len())));
                    self.take_on(node, weight, network, algebra);
                    node
                });
            algebra.formulas.equate_nodes(seed.copy(sum.node), regrouped);
        }
        heaviest
    }
}

/// Whether three quarters of a term's variables stand in path sums with simple labels.
pub(super) fn is_mostly_path_sums(term: &Expr, context: &Context) -> bool {
    let weights = Measure::TERMS.of_nodes(term);
    let mut budget = context.budget.portion(FIRST_READING * context.work_left());
    let sums = parts::path_sums(term, &weights, false, &|_| false, &mut budget);
    let graphs = sums.iter().flat_map(|sum| sum.graphs(&weights));
    let simple = graphs.filter(|(_, edges)| edges.iter().all(|it| weights[it.label.index()] < 3.0));
    4.0 * simple.map(|(weight, _)| weight).sum::<f64>() >= 3.0 * weights[term.root().index()]
}

impl Pass for VertexSplit {
    fn name(&self) -> &str {
        self.name
    }

    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress {
        let mut algebra = Algebra::new(self.measure, found);
        if !std::mem::replace(&mut self.has_read_input, true) {
            self.read_input(seeds.best(), context, &mut algebra);
        } else if self.reads_seeds {
            let mut budget = context.budget.portion(context.work_left() / 4);
            for term in seeds.whole_terms() {
                let seed = algebra.formulas.place(term);
                self.read(&seed, &mut budget, &mut algebra);
            }
        }
        self.planner.search(&mut context.budget.portion(SEARCH_SHARE * context.work_left()));

        for target in &mut self.targets {
            let (cost, room_before) = (self.planner.cost(&target.sum), algebra.formulas.room());
            if cost >= target.cost_to_beat {
                continue;
            }
            let Some(formula) = self.planner.write(&target.sum, &mut algebra, 1) else {
                return Progress::Unfinished;
            };
            let formula = Scaled { node: formula.value, ..Scaled::one() };
            (target.node, target.cost_to_beat) =
                (algebra.formulas.offer(target.node, &formula), cost);
            let size = (room_before - algebra.formulas.room()).max(seeds.best().nodes().len());
            if algebra.formulas.room() / ROOM_FOR_RUNNERS_UP > size {
                self.planner.write(&target.sum, &mut algebra, 2);
            }
        }
        if self.planner.is_finished() { Progress::Done } else { Progress::Unfinished }
    }
}
