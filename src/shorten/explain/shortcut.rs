//! Shortening a chain of steps.
//!
//! egg's proofs wander, since they pass through whichever term stood for a class at the time. A
//! breadth-first search finds the shortest way that never strays far from such a chain.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Chain, Explanation, Link, Moves};
use crate::expr::{ExprBuilder, NodeId};
use crate::shorten::Rules;
use crate::work::Budget;

/// For each pass, how many terms in a row may lie off the chain.
const STRAYS: [usize; 5] = [0, 1, 1, 2, 2];
/// A pass is given up after trying a rule this many times.
const MOST_TRIES: u64 = 2_000_000;

impl Explanation {
    pub(in crate::shorten) fn take_shortcuts(&mut self, rules: &Rules) {
        let moves = Moves::forward(rules);
        let mut fruitless = None;
        for stray in STRAYS.into_iter().filter(|_| moves.has_patterns()) {
            if fruitless == Some(stray) {
                continue;
            }
            let mut arena = self.arena.clone();
            let Some(steps) = self.shortest(&mut arena, &moves, stray) else { return };
            let backward = |steps: &[Link]| steps.iter().filter(|link| link.is_backward).count();
            if (steps.len(), backward(&steps)) < (self.steps.len(), backward(&self.steps)) {
                // The search has left many terms in its arena that are not on the way.
                self.steps =
                    Chain::new(&mut arena, steps).copy(&mut self.arena, ExprBuilder::import);
            } else {
                fruitless = Some(stray);
            }
        }
    }

    fn shortest(&self, arena: &mut ExprBuilder, moves: &Moves, stray: usize) -> Option<Vec<Link>> {
        let mut budget = Budget::new(MOST_TRIES);
        let end = self.steps.last()?.whole;
        let terms = [self.start].into_iter().chain(self.steps.iter().map(|link| link.whole));
        let position: FxHashMap<NodeId, usize> = terms.zip(0..).collect();
        let mut reached_by = FxHashMap::from_iter([(self.start, None)]);
        let mut queue = VecDeque::from([(self.start, 0)]);
        while !reached_by.contains_key(&end) {
            let (term, strayed) = queue.pop_front()?;
            let along = position.get(&term).and_then(|&at| self.steps.get(at)).cloned();
            for link in moves.steps_from(arena, term, &mut budget)?.into_iter().chain(along) {
                let strayed = if position.contains_key(&link.whole) { 0 } else { strayed + 1 };
                if let (true, Entry::Vacant(new)) = (strayed <= stray, reached_by.entry(link.whole))
                {
                    queue.push_back((link.whole, strayed));
                    new.insert(Some((term, link)));
                }
            }
        }
        let way_back =
            std::iter::successors(reached_by[&end].clone(), |(from, _)| reached_by[from].clone());
        let mut steps: Vec<Link> = way_back.map(|(_, link)| link).collect();
        steps.reverse();
        Some(steps)
    }
}
