//! The vertex split as a rewrite: a class that is a path sum equals `E(s→v)·E(v→t) + E(G − v)`.
//!
//! Each iteration looks further ahead for good vertices. The best cut of each subgraph and its
//! runner-up then go into the e-graph, where extraction chooses among them and all earlier ones.

use egg::Id;

use super::network;
use super::strategy::{Start, Strategy};
use super::writer::Writer;
use crate::graph::{Algebra, Dag, Formulas, Measure};
use crate::methods::Planner;
use crate::shorten::extract::Best;
use crate::shorten::{Cost, Rewrite};

/// Runners-up are added while the e-graph has this many times the room that the best formula takes.
const ROOM_FOR_RUNNERS_UP: usize = 50;

/// On a graph.
pub(crate) fn vertex_split(start: &Start<'_>) -> Option<Rewrite> {
    start
        .graph
        .filter(|_| start.cost != Cost::Operations)
        .and_then(|_| Split::new(start, false).into_rewrite("vertex-split"))
}

/// On an expression whose shared subterms form a graph.
pub(crate) fn shared_split(start: &Start<'_>) -> Option<Rewrite> {
    (start.graph.is_none() && start.cost != Cost::Operations)
        .then(|| Split::new(start, false).into_rewrite("shared-split"))?
}

/// On either, with cuts that divide.
pub(crate) fn quotient_split(start: &Start<'_>) -> Option<Rewrite> {
    Split::new(start, true).into_rewrite("quotient-split")
}

enum State {
    Unread(Option<Box<Dag>>),
    Searching { planner: Box<Planner<Option<Id>>>, last_written: Option<f64> },
    Finished,
}

struct Split {
    measure: Measure,
    may_divide: bool,
    state: State,
}

impl Split {
    fn new(start: &Start<'_>, may_divide: bool) -> Self {
        Self {
            measure: start.cost.measure(),
            may_divide,
            state: State::Unread(start.graph.cloned().map(Box::new)),
        }
    }

    fn read(
        &self,
        graph: Option<&Dag>,
        best: &Best,
        algebra: &mut Algebra<Writer<'_>>,
    ) -> Option<State> {
        let network = match graph {
            Some(graph) => network::of_graph(graph, algebra)?,
            None => network::of_sharing(best, algebra)?,
        };
        // Beyond this, even finding the first formula is a long job for one that cannot be stored.
        let max_links = network.links().len().saturating_add(algebra.formulas.room().max(1 << 20));
        let planner = Planner::new(network, algebra, self.may_divide, max_links as u64)?;
        Some(State::Searching { planner: Box::new(planner), last_written: None })
    }
}

impl Strategy for Split {
    fn apply(&mut self, best: &Best, writer: Writer<'_>) {
        let mut algebra = Algebra { measure: self.measure, formulas: writer };
        if let State::Unread(graph) = &self.state {
            self.state = self.read(graph.as_deref(), best, &mut algebra).unwrap_or(State::Finished);
        }
        let State::Searching { planner, last_written } = &mut self.state else { return };
        let round = algebra.formulas.round();
        planner.search(round.work, &|| round.alarm.has_rung());

        if *last_written != Some(planner.progress()) {
            let room_before = algebra.formulas.room();
            let Some(formula) = planner.write(&mut algebra, 1) else {
                algebra.formulas.round().unfinished = true;
                return;
            };
            algebra.formulas.equate(Some(best.root()), formula.value);
            *last_written = Some(planner.progress());
            let size = (room_before - algebra.formulas.room()).max(best.expr.nodes().len());
            if algebra.formulas.room() / ROOM_FOR_RUNNERS_UP > size {
                planner.write(&mut algebra, 2);
            }
        }
        if planner.is_finished() {
            self.state = State::Finished;
        } else {
            algebra.formulas.round().unfinished = true;
        }
    }
}
