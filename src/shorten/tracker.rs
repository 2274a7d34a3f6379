//! Keeping the cheapest term that a search has seen.

use std::sync::Arc;

use egg::Id;

use super::control::Listener;
use super::extract::{Best, extract};
use super::extract_shared::extract_shared;
use super::own_cost::OwnCost;
use super::runner::Observer;
use super::{Cost, EGraph, Iteration};
use crate::expr::Size;

/// Extraction compares rounded costs, so each term that it finds is measured again, exactly.
pub(super) struct Tracker<'a> {
    pub(super) cost: Cost,
    pub(super) own_cost: Option<&'a dyn OwnCost>,
    pub(super) listener: Option<&'a Listener<Iteration>>,
    pub(super) root: Id,
    pub(super) best: Arc<Best>,
    pub(super) size: Size,
}

impl Tracker<'_> {
    fn extract(&self, egraph: &EGraph) -> Option<Best> {
        let as_tree = || extract(egraph, self.root, self.cost);
        if self.cost != Cost::Operations {
            return as_tree();
        }
        // Patterns propose nothing, and what they derive may lie many changes away from the best.
        let proposals = &egraph.analysis.round.proposals;
        let tree = proposals.is_empty().then(as_tree).flatten();
        let known = proposals.iter().chain([&self.best]).map(Arc::as_ref).chain(&tree);
        extract_shared(egraph, known.min_by_key(|known| known.expr.operations())?)
    }

    /// A term that beats the best so far, and its size.
    fn improvement(&self, egraph: &EGraph) -> Option<(Best, Size)> {
        if let Some(own) = self.own_cost {
            let found = own.improve(egraph, self.root, &self.best.expr)?;
            let size = found.expr.size();
            return Some((found, size));
        }
        let found = self.extract(egraph)?;
        let size = found.expr.size();
        let steps = |best: &Best, size: &Size| (size.operations, best.expr.nodes().len());
        let tie_break = || steps(&found, &size).cmp(&steps(&self.best, &self.size));
        self.cost.compare(&size, &self.size).then_with(tie_break).is_lt().then_some((found, size))
    }
}

impl Observer for Tracker<'_> {
    fn best(&mut self, egraph: &EGraph, changed: bool) -> (Arc<Best>, Size) {
        if changed && let Some((found, size)) = self.improvement(egraph) {
            (self.best, self.size) = (Arc::new(found), size);
        }
        (Arc::clone(&self.best), self.size.clone())
    }

    fn proceed(&mut self, _: &EGraph, iteration: &Iteration) -> bool {
        self.listener.iter().for_each(|listener| listener.tell(iteration));
        true
    }
}
