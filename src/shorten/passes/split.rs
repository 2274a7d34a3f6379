//! The vertex split as a rewrite: a class that is a path sum equals `E(s→v)·E(v→t) + E(G − v)`.
//!
//! Each iteration looks further ahead for good vertices. The best cut of each subgraph and its
//! runner-up then go into the e-graph, where extraction chooses among them and all earlier ones.

use super::network;
use super::writer::Scaled;
use crate::expr::NodeId;
use crate::graph::{Algebra, Dag, Measure};
use crate::methods::Planner;
use crate::shorten::pass::Setting;
use crate::shorten::{Context, Cost, Equalities, Pass, Progress, Seeds};

/// Runners-up are added while the e-graph has this many times the room that the best formula takes.
const ROOM_FOR_RUNNERS_UP: usize = 50;

pub(super) fn vertex_split(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    (setting.cost != Cost::Operations).then(|| Split::boxed(setting, false))
}

/// With cuts that divide.
pub(in crate::shorten) fn quotient_split(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    Some(Split::boxed(setting, true))
}

struct Split {
    measure: Measure,
    may_divide: bool,
    keeps_order: bool,
    unread: Option<Option<Dag>>,
    planner: Option<(Planner<Option<NodeId>>, NodeId, Option<f64>)>,
}

impl Split {
    fn boxed(setting: &Setting<'_>, may_divide: bool) -> Box<dyn Pass> {
        Box::new(Self {
            measure: setting.cost.measure(),
            may_divide,
            keeps_order: setting.keeps_order,
            unread: Some(setting.graph.cloned()),
            planner: None,
        })
    }
}

impl Pass for Split {
    fn name(&self) -> &str {
        if self.may_divide { "quotient-split" } else { "vertex-split" }
    }

    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress {
        let mut algebra = Algebra { measure: self.measure, formulas: found };
        if let Some(graph) = self.unread.take() {
            let seed = algebra.formulas.place(seeds.best());
            let top = seed.expr.items(seed.expr.root())[0];
            let network = match graph {
                Some(graph) => network::of_graph(&graph, &mut algebra),
                None => network::of_sharing(&seed, top, self.keeps_order, &mut algebra),
            };
            self.planner = network.and_then(|network| {
                // Beyond this, even finding the first formula is a long job for one that cannot be stored.
                let max_links =
                    network.links().len().saturating_add(algebra.formulas.room().max(1 << 20));
                let planner =
                    Planner::new(network, &mut algebra, self.may_divide, max_links as u64)?;
                Some((planner, seed.copy(top), None))
            });
        }
        let Some((planner, top, last_written)) = &mut self.planner else { return Progress::Done };
        planner.search(5 * context.work_left(), &|| context.is_stopped());

        if *last_written != Some(planner.progress()) {
            let room_before = algebra.formulas.room();
            let Some(formula) = planner.write(&mut algebra, 1) else { return Progress::Unfinished };
            *top = algebra.formulas.offer(*top, &Scaled { node: formula.value, ..Scaled::one() });
            *last_written = Some(planner.progress());
            let size = (room_before - algebra.formulas.room()).max(seeds.best().nodes().len());
            if algebra.formulas.room() / ROOM_FOR_RUNNERS_UP > size {
                planner.write(&mut algebra, 2);
            }
        }
        if planner.is_finished() { Progress::Done } else { Progress::Unfinished }
    }
}
