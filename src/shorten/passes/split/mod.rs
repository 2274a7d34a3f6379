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

use rustc_hash::FxHashMap;

use self::network::TermNetwork;
use super::writer::Scaled;
use crate::expr::{Expr, NodeId};
use crate::graph::{Algebra, Dag, Edge, Measure, Network};
use crate::methods::{PathSum, Planner};
use crate::shorten::pass::Setting;
use crate::shorten::{Context, Cost, Equalities, Pass, Progress, Seeds};
use crate::work::Budget;

/// Runners-up are added while the e-graph has this many times the room that the best formula takes.
const ROOM_FOR_RUNNERS_UP: usize = 50;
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
    graph: Option<Dag>,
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
    offered_cost: f64,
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
            graph: setting.graph.cloned(),
            has_read_input: false,
            planner: Planner::new(measure, may_divide, MAX_LINKS + edges),
            targets: Vec::new(),
            owners: FxHashMap::default(),
        }
    }

    fn take_on(
        &mut self,
        node: NodeId,
        network: Option<TermNetwork>,
        algebra: &mut TermAlgebra<'_>,
    ) {
        let sum = network.and_then(|network| self.planner.add(network, algebra));
        self.targets.extend(sum.map(|sum| Target { node, sum, offered_cost: f64::INFINITY }));
    }

    fn read_input(&mut self, input: &Expr, context: &Context, algebra: &mut TermAlgebra<'_>) {
        if let Some(graph) = &self.graph {
            let root = algebra.formulas.place(input).copy(input.root());
            let name = |edge: &Edge| graph.names().name(edge.label);
            let labels =
                graph.edges().iter().map(|edge| Some(algebra.formulas.arena.named(name(edge))));
            let network = Network::of_dag(graph, labels.collect(), algebra);
            return self.take_on(root, network, algebra);
        }
        let mut budget = context.budget.portion(FIRST_READING * context.work_left());
        let heaviest = self.read(input, &mut budget, algebra);
        // A recurrence whose labels repeat cannot be read back, but its sharing still shows a graph.
        let (seed, weights) = (algebra.formulas.place(input), self.measure.of_nodes(input));
        let mut budget = context.budget.portion(context.work_left());
        for output in input.items(input.root()) {
            if weights[output.index()] > 4.0 * heaviest {
                let network =
                    network::of_sharing(&seed, output, &weights, self.keeps_order, algebra);
                self.take_on(seed.copy(output), network, algebra);
                if budget.spend(output.index() as u64).is_none() {
                    break;
                }
            }
        }
    }

    /// Takes on the path sums in a term, and returns the greatest cost that one has as written.
    fn read(&mut self, term: &Expr, budget: &mut Budget, algebra: &mut TermAlgebra<'_>) -> f64 {
        let (seed, weights) = (algebra.formulas.place(term), self.measure.of_nodes(term));
        // Such a sum is nearly always a piece of the formula that was written for that target.
        let is_within_target = |labels: &[NodeId]| {
            let mut owners = labels.iter().map(|&label| self.owners.get(&seed.copy(label)));
            owners.next().flatten().is_some_and(|first| owners.all(|owner| owner == Some(first)))
        };
        let mut heaviest: f64 = 0.0;
        for sum in parts::path_sums(term, &weights, self.keeps_order, &is_within_target, budget) {
            let mut total = Scaled::number(num_traits::Zero::zero());
            for part in sum.parts {
                let copies = part.summands.iter().map(|&summand| seed.copy(summand));
                let node = if sum.is_whole {
                    seed.copy(sum.node)
                } else {
                    algebra.formulas.arena.sum(copies)
                };
                total =
                    algebra.formulas.plus(&total, &Scaled::node(node).negated_if(part.is_negative));
                if let Some(edges) = part.edges {
                    heaviest =
                        heaviest.max(part.summands.iter().map(|it| weights[it.index()]).sum());
                    self.owners.extend(
                        edges.iter().map(|edge| (seed.copy(edge.label), self.targets.len())),
                    );
                    self.take_on(
                        node,
                        network::of_edges(&seed, &edges, &weights, algebra),
                        algebra,
                    );
                }
            }
            algebra.formulas.offer(seed.copy(sum.node), &total);
        }
        heaviest
    }
}

impl Pass for VertexSplit {
    fn name(&self) -> &str {
        self.name
    }

    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress {
        let mut algebra = Algebra::new(self.measure, found);
        if !std::mem::replace(&mut self.has_read_input, true) {
            self.read_input(seeds.best(), context, &mut algebra);
        } else if self.graph.is_none() {
            let mut budget = context.budget.portion(context.work_left() / 4);
            seeds.whole_terms().for_each(|term| _ = self.read(term, &mut budget, &mut algebra));
        }
        let share: u64 = std::env::var("SHARE").map_or(SEARCH_SHARE, |it| it.parse().unwrap());
        self.planner.search(&mut context.budget.portion(share * context.work_left()));

        for target in &mut self.targets {
            let (cost, room_before) = (self.planner.cost(&target.sum), algebra.formulas.room());
            if cost >= target.offered_cost {
                continue;
            }
            let Some(formula) = self.planner.write(&target.sum, &mut algebra, 1) else {
                return Progress::Unfinished;
            };
            let formula = Scaled { node: formula.value, ..Scaled::one() };
            (target.node, target.offered_cost) =
                (algebra.formulas.offer(target.node, &formula), cost);
            let size = (room_before - algebra.formulas.room()).max(seeds.best().nodes().len());
            if algebra.formulas.room() / ROOM_FOR_RUNNERS_UP > size {
                self.planner.write(&target.sum, &mut algebra, 2);
            }
        }
        if self.planner.is_finished() { Progress::Done } else { Progress::Unfinished }
    }
}
