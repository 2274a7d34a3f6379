//! The passes for the fewest operations. Each proposes whole programs.

use std::sync::Arc;

use crate::circuit::{FlipSearch, Objective, Starts, Tournament};
use crate::shorten::pass::Setting;
use crate::shorten::{Context, Cost, Equalities, Pass, Progress, Seeds};

fn objective(setting: &Setting<'_>) -> Option<Objective> {
    let objective = Objective {
        costs: setting.operation_costs,
        relations: Arc::clone(&setting.relations),
        keeps_order: setting.keeps_order,
    };
    (setting.cost == Cost::Operations).then_some(objective)
}

/// Where factors commute: the program written anew, mostly as Horner schemes.
pub(super) fn horner(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    Some(Box::new(Starts::new(objective(setting).filter(|it| !it.keeps_order)?)))
}

impl Pass for Starts {
    fn name(&self) -> &str {
        "horner"
    }

    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress {
        if self.is_finished(context) {
            return Progress::Done;
        }
        self.round(seeds.best(), context).into_iter().for_each(|program| found.propose(program));
        Progress::Unfinished
    }
}

/// Where products are dear: schemes with fewer of them.
pub(super) fn flip_graph(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    Some(Box::new(FlipSearch::new(objective(setting)?)?))
}

impl Pass for FlipSearch {
    fn name(&self) -> &str {
        "flip-graph"
    }

    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress {
        if self.is_finished(context) {
            return Progress::Done;
        }
        self.round(seeds.best(), context).into_iter().for_each(|program| found.propose(program));
        Progress::Unfinished
    }
}

/// Annealing, from the input and from each program that another rule finds.
pub(super) fn regroup(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    Some(Box::new(Tournament::new(objective(setting)?)))
}

impl Pass for Tournament {
    fn name(&self) -> &str {
        "regroup"
    }

    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress {
        // The input, or what the extractor has made of the proposals and of other rules' work.
        if self.is_beaten_by(seeds.best()) {
            self.enter(seeds.best());
        }
        seeds.proposals().iter().for_each(|proposal| self.enter(proposal));
        if self.is_finished(context) {
            return Progress::Done;
        }
        self.round(seeds.best(), context).into_iter().for_each(|program| found.propose(program));
        Progress::Unfinished
    }
}
