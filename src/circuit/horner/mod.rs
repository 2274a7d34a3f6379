//! Multivariate Horner schemes, and a search for the order of variables that shares the most.
//!
//! A scheme takes the first variable out of every term that has it, then the second out of each bracket,
//! and so on. Equal brackets are computed once, so the order decides the cost, by a factor of ten and
//! more. A greedy order is improved by hill climbing. Each trial nests all the terms anew, in linear
//! time but for a sort that is nearly done already.

mod greedy;
mod nest;
mod scheme;
mod sink;

use nest::TermTable;
use scheme::Scheme;
use sink::{SchemeWriter, StepCounter};

use super::system::System;
use crate::expr::Expr;
use crate::work::Context;

/// The best scheme that the context's work finds. It is not checked, and `None` only if the argument
/// of a call has come to depend on that call.
pub(super) fn nest(system: &System, context: &mut Context) -> Option<Expr> {
    let (mut table, mut counter) = (TermTable::new(system), StepCounter::default());
    let weight = table.weight();
    let mut count = |scheme: &Scheme| {
        counter.clear();
        table.nest(scheme, &mut counter);
        counter.operations()
    };
    let mut best = Scheme { order: greedy::order(system, context), takes_gcds: true };
    let (mut fewest, mut failures) = (count(&best), 0);
    // There are about length² changes to try, so twice as many failures mean a local minimum.
    while failures / 2 < best.order.len().saturating_pow(2)
        && context.budget.spend(weight).is_some()
    {
        let scheme = best.changed(&mut context.rng);
        let operations = count(&scheme);
        failures = if operations < fewest { 0 } else { failures + 1 };
        if operations <= fewest {
            (best, fewest) = (scheme, operations);
        }
    }
    let mut writer = SchemeWriter::new(system);
    table.nest(&best, &mut writer);
    writer.finish()
}
