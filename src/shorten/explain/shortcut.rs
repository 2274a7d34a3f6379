//! Shortening a chain of steps.
//!
//! egg's proofs wander, since they pass through whichever term stood for a class at the time. A
//! breadth-first search finds the shortest way that never strays far from such a chain.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Explanation, Link};
use crate::expr::{ExprBuilder, NodeId};
use crate::shorten::Rule;

/// For each pass, how many terms in a row may lie off the chain.
const STRAYS: [usize; 4] = [1, 1, 2, 2];
/// A pass is given up after trying a rule this many times.
const MOST_TRIES: usize = 1_500_000;

impl Explanation {
    pub(super) fn take_shortcuts(&mut self, rules: &[&Rule]) {
        for stray in STRAYS.into_iter().filter(|_| !rules.is_empty()) {
            let mut search = Search { arena: self.arena.clone(), rules, tries_left: MOST_TRIES };
            let Some(steps) = search.shortest(self, stray) else { return };
            let backward = |steps: &[Link]| steps.iter().filter(|link| link.is_backward).count();
            if (steps.len(), backward(&steps)) < (self.steps.len(), backward(&self.steps)) {
                (self.arena, self.steps) = (search.arena, steps);
            }
        }
    }
}

struct Search<'a> {
    arena: ExprBuilder,
    rules: &'a [&'a Rule],
    tries_left: usize,
}

impl Search<'_> {
    fn shortest(&mut self, chain: &Explanation, stray: usize) -> Option<Vec<Link>> {
        let end = chain.steps.last()?.whole;
        let terms = [chain.start].into_iter().chain(chain.steps.iter().map(|link| link.whole));
        let position: FxHashMap<NodeId, usize> = terms.zip(0..).collect();
        let mut reached_by = FxHashMap::from_iter([(chain.start, None)]);
        let mut queue = VecDeque::from([(chain.start, 0)]);
        while !reached_by.contains_key(&end) {
            let (term, strayed) = queue.pop_front()?;
            let along = position.get(&term).and_then(|&at| chain.steps.get(at)).cloned();
            for link in self.steps_from(term)?.into_iter().chain(along) {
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

    /// Every way to apply a rule somewhere in the term, unless the tries run out.
    fn steps_from(&mut self, term: NodeId) -> Option<Vec<Link>> {
        // Each place as written out: its node, and which operand of which earlier place it is.
        let mut places: Vec<(NodeId, Option<(usize, usize)>)> = vec![(term, None)];
        let mut links = Vec::new();
        let mut next = 0;
        while let Some(&(part, _)) = places.get(next) {
            self.tries_left = self.tries_left.checked_sub(self.rules.len())?;
            places.extend(
                self.arena[part]
                    .children()
                    .zip(0..)
                    .map(|(child, side)| (child, Some((next, side)))),
            );
            for rule in self.rules {
                for (suffix, after) in rule.apply_at(&mut self.arena, part) {
                    let (mut whole, mut above) = (after, places[next].1);
                    while let Some((place, side)) = above {
                        self.tries_left = self.tries_left.checked_sub(1)?;
                        let mut is_side = (0..).map(|operand| operand == side);
                        let swap = |old| if is_side.next() == Some(true) { whole } else { old };
                        whole = self.arena.node(self.arena[places[place].0].map_children(swap));
                        above = places[place].1;
                    }
                    let rule = format!("{}{suffix}", rule.name()).into();
                    links.push(Link { rule, is_backward: false, parts: [part, after], whole });
                }
            }
            next += 1;
        }
        Some(links)
    }
}
