//! Keeping the cheapest term that a search has seen.

use crate::expr::Size;
use crate::shorten::extract::{
    Choice, OwnCost, extract, extract_shared, printed_length, tie_break,
};
use crate::shorten::{Cost, EGraph, OperationCosts};

/// Extraction compares rounded costs, so each term that it finds is measured again, exactly.
pub(in crate::shorten) struct Tracker<'a> {
    pub(in crate::shorten) cost: Cost,
    pub(in crate::shorten) operation_costs: OperationCosts,
    pub(in crate::shorten) own_cost: Option<&'a dyn OwnCost>,
    pub(in crate::shorten) best: Choice,
    pub(in crate::shorten) size: Size,
    /// The [`printed_length`] of the start.
    pub(in crate::shorten) input_length: f64,
}

impl Tracker<'_> {
    /// Looks for a cheaper term, and if there is one returns the term that it beats.
    pub(super) fn improve(&mut self, egraph: &EGraph, proposals: &[&Choice]) -> Option<Choice> {
        let found = match self.own_cost {
            Some(own) => own.improve(egraph, &self.best.expr)?,
            None => self.extract(egraph, proposals).filter(|found| found.is_in_range(egraph))?,
        };
        let size = found.expr.size();
        let weight = |it: &Choice| {
            (self.cost == Cost::Operations).then(|| self.operation_costs.of(&it.expr))
        };
        let order =
            weight(&found).cmp(&weight(&self.best)).then(self.cost.compare(&size, &self.size));
        let wins_tie = || {
            // Where the written form is what counts, fewer operations do not make up for a longer text.
            let may_grow = matches!(self.cost, Cost::Operations | Cost::Depth);
            tie_break(&found.expr) < tie_break(&self.best.expr)
                && (may_grow || printed_length(&found.expr) <= self.input_length)
        };
        (self.own_cost.is_some() || order.is_lt() || (order.is_eq() && wins_tie())).then(|| {
            self.size = size;
            std::mem::replace(&mut self.best, found)
        })
    }

    fn extract(&self, egraph: &EGraph, proposals: &[&Choice]) -> Option<Choice> {
        if self.cost != Cost::Operations {
            return extract(egraph, self.cost);
        }
        // Patterns propose nothing, and what they derive may lie many changes away from the best.
        let tree = proposals.is_empty().then(|| extract(egraph, self.cost)).flatten();
        let proposals = proposals.iter().copied().filter(|proposal| proposal.is_in_range(egraph));
        let known = proposals.chain([&self.best]).chain(&tree);
        let start = known.min_by_key(|known| self.operation_costs.of(&known.expr))?;
        extract_shared(egraph, start, self.operation_costs)
    }
}
