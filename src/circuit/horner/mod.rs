//! Multivariate Horner schemes, and a search for the order of variables that shares the most.

mod greedy;
mod nest;
mod sink;

use nest::Table;
use sink::{Counter, Writer};

use super::gates::tidied;
use super::system::System;
use crate::expr::{Budget, Expr, VarId};
use crate::random::Rng;
use crate::work::Context;

/// Enough, for each node of an expanded polynomial, to read it if its terms have a few dozen variables.
const READING_WORK: u64 = 64;

/// How to nest every polynomial of a system. One order for all makes equal parts come out alike.
#[derive(Clone)]
struct Scheme {
    /// Outermost first.
    order: Vec<VarId>,
    /// Whether `4*a + 6*b` becomes `2*(2*a + 3*b)`, which costs a step and may share a bracket.
    takes_gcds: bool,
}

impl Scheme {
    fn changed(&self, rng: &mut Rng) -> Self {
        let mut scheme = self.clone();
        let (from, to) = (rng.below(self.order.len()), rng.below(self.order.len()));
        if from == to {
            scheme.takes_gcds = !self.takes_gcds;
        } else if rng.below(3) == 0 {
            scheme.order.swap(from, to);
        } else {
            let variable = scheme.order.remove(from);
            scheme.order.insert(to, variable);
        }
        scheme
    }
}

/// A scheme that is being improved by random changes.
struct Climb {
    scheme: Scheme,
    operations: u64,
    /// Changes tried since the last gain.
    failures: usize,
}

impl Climb {
    /// There are about length² changes to try, so twice as many failures mean a local minimum.
    fn is_finished(&self) -> bool {
        self.failures / 2 >= self.scheme.order.len().saturating_pow(2)
    }
}

/// The search among the Horner schemes of one system.
pub(crate) struct Horner {
    /// The expression that the system was made from.
    origin: Expr,
    system: System,
    table: Table,
    counter: Counter,
    unfinished: Option<Climb>,
}

impl Horner {
    /// A search for each form of `expr` that can be written down with about this much work.
    pub(crate) fn for_forms(expr: &Expr, work: u64, control: &Context) -> Vec<Self> {
        let budget = Budget::new(work + READING_WORK * expr.nodes().len() as u64);
        let mut systems: Vec<System> = [System::bracketed, System::expanded]
            .into_iter()
            .take_while(|_| !control.is_stopped())
            .filter_map(|form| form(expr, budget.clone()))
            .collect();
        systems.dedup();
        systems.into_iter().map(|system| Self::new(expr, system)).collect()
    }

    fn new(origin: &Expr, system: System) -> Self {
        let table = Table::new(&system);
        Self {
            origin: origin.clone(),
            system,
            table,
            counter: Counter::default(),
            unfinished: None,
        }
    }

    /// The least work that [`Self::search`] takes.
    pub(crate) fn least_work(&self) -> u64 {
        8 * self.table.weight()
    }

    /// The best scheme after about this much work. It carries on from the last call unless that
    /// reached a local minimum, and then starts afresh.
    pub(crate) fn search(&mut self, work: u64, control: &mut Context) -> Expr {
        let mut budget = Budget::new(work);
        let mut climb = self.unfinished.take().unwrap_or_else(|| {
            let order = greedy::order(&self.system, &mut budget, control);
            let scheme = Scheme { order, takes_gcds: true };
            Climb { operations: self.count(&scheme), scheme, failures: 0 }
        });
        while !climb.is_finished()
            && budget.spend(self.table.weight()).is_some()
            && !control.is_stopped()
        {
            let scheme = climb.scheme.changed(&mut control.rng);
            let operations = self.count(&scheme);
            climb.failures = if operations < climb.operations { 0 } else { climb.failures + 1 };
            if operations <= climb.operations {
                (climb.scheme, climb.operations) = (scheme, operations);
            }
        }
        let mut writer = Writer::new(&self.system, &self.origin);
        self.table.nest(&climb.scheme, &mut writer);
        self.unfinished = Some(climb).filter(|climb| !climb.is_finished());
        tidied(writer.finish())
    }

    /// Nearly the operations of the scheme's expression.
    fn count(&mut self, scheme: &Scheme) -> u64 {
        self.counter.clear();
        self.table.nest(scheme, &mut self.counter);
        self.counter.operations()
    }
}
