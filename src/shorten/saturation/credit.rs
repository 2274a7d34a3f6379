//! Which rules an improvement is owed to.
//!
//! A rule has a part if it was the first to write a node that the new best term has and the old one
//! lacked. That also counts a rule whose node only tied with another's. So where it is cheap, the term
//! is extracted again without each such rule's nodes, and a rule that is not missed is left out.

use egg::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use super::fresh::canonical;
use super::{Batch, Tracker};
use crate::shorten::extract::{Choice, extract_among};
use crate::shorten::{Cost, EGraph, Term};

/// The most nodes at which a rule is tried for being missed. Each try then takes about 10 ms.
const LARGEST_RETRIED: usize = 20_000;

/// The positions of the rules that wrote the best term's new nodes, ascending.
pub(super) fn authors(
    egraph: &EGraph,
    tracker: &Tracker<'_>,
    beaten: &Choice,
    batches: &[Batch],
) -> Vec<usize> {
    let (best, old) = (&tracker.best, beaten.terms(egraph));
    let may_retry = egraph.nodes().len() <= LARGEST_RETRIED
        && tracker.own_cost.is_none()
        && tracker.cost != Cost::Operations;
    let classes = best.nodes_by_class(egraph);
    let mut author_of: FxHashMap<Term, usize> = FxHashMap::default();
    for batch in batches {
        let ids = batch.ids.clone().map(Id::from);
        let ids = ids.filter(|&id| may_retry || classes.contains_key(&egraph.find(id)));
        for term in ids.map(|id| canonical(egraph, id)).filter(|term| !old.contains(term)) {
            author_of.entry(term).or_insert(batch.member);
        }
    }
    let mut authors =
        Vec::from_iter(best.terms(egraph).iter().filter_map(|term| author_of.get(term).copied()));
    authors.sort_unstable();
    authors.dedup();
    if !may_retry || tracker.cost.compare(&tracker.size, &beaten.expr.size()).is_eq() {
        return authors;
    }
    // Only the authors' nodes take part, or a rule could be left out in favour of one that is not named.
    let mut needed: FxHashSet<usize> = authors.iter().copied().collect();
    for &author in authors.iter().rev() {
        if needed.len() > 1 {
            needed.remove(&author);
            let is_left = |term: &Term| author_of.get(term).is_none_or(|it| needed.contains(it));
            let size = extract_among(egraph, tracker.cost, is_left).map(|found| found.expr.size());
            if size.is_none_or(|size| tracker.cost.compare(&size, &tracker.size).is_gt()) {
                needed.insert(author);
            }
        }
    }
    authors.retain(|author| needed.contains(author));
    authors
}
