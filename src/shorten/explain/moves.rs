//! The terms that one step leads to.

use super::Link;
use crate::expr::{ExprBuilder, NodeId};
use crate::shorten::Rules;
use crate::shorten::pattern::{Direction, FOLD, folded};
use crate::work::Budget;

/// The steps that can be taken on a single term. A rule with guards is not among them, since only the
/// e-graph can test those.
#[derive(Clone, Default)]
pub(in crate::shorten) struct Moves<'a> {
    /// Each with whether it undoes its rule.
    directions: Vec<(Direction<'a>, bool)>,
    folds: bool,
}

impl<'a> Moves<'a> {
    /// The rules as they are written.
    pub(in crate::shorten) fn forward(rules: &'a Rules) -> Self {
        let directions = rules.patterns().into_iter().flat_map(|rule| rule.directions());
        let unguarded = directions.filter(|direction| direction.guards.is_empty());
        Self { directions: unguarded.map(|it| (it, false)).collect(), folds: rules.folds() }
    }

    /// The steps that undo these, as far as a term tells what it came from.
    pub(in crate::shorten) fn inverse(&self) -> Self {
        let inverses =
            self.directions.iter().filter_map(|(it, undoes)| Some((it.inverse()?, !undoes)));
        Self { directions: inverses.collect(), folds: false }
    }

    /// These steps and those.
    pub(in crate::shorten) fn and(&self, other: &Self) -> Self {
        let directions = [&self.directions[..], &other.directions].concat();
        Self { directions, folds: self.folds || other.folds }
    }

    pub(in crate::shorten) fn folds(&self) -> bool {
        self.folds
    }

    pub(super) fn has_patterns(&self) -> bool {
        !self.directions.is_empty()
    }

    /// Every step at any place of the term. Trying one rule at one place takes a unit of the budget.
    pub(in crate::shorten) fn steps_from(
        &self,
        arena: &mut ExprBuilder,
        term: NodeId,
        budget: &mut Budget,
    ) -> Option<Vec<Link>> {
        // Each place as written out: its node, and which operand of which earlier place it is.
        let mut places: Vec<(NodeId, Option<(usize, usize)>)> = vec![(term, None)];
        let mut links = Vec::new();
        let mut next = 0;
        while let Some(&(part, parent)) = places.get(next) {
            budget.spend(self.directions.len() as u64 + 1)?;
            let operands = arena[part].children().zip(0..);
            places.extend(operands.map(|(child, side)| (child, Some((next, side)))));
            let number = self.folds.then(|| folded(arena, part)).flatten();
            let mut results =
                Vec::from_iter(number.map(|it| (FOLD.into(), false, arena.constant(&it))));
            for (direction, undoes) in &self.directions {
                results
                    .extend(direction.apply(arena, part).map(|it| (direction.name, *undoes, it)));
            }
            for (rule, is_backward, after) in results {
                let (mut whole, mut above) = (after, parent);
                while let Some((place, side)) = above {
                    budget.spend(1)?;
                    whole = with_operand(arena, places[place].0, side, whole);
                    above = places[place].1;
                }
                links.push(Link { rule, is_backward, parts: [part, after], whole });
            }
            next += 1;
        }
        Some(links)
    }
}

/// The node with another operand on one side.
pub(in crate::shorten) fn with_operand(
    arena: &mut ExprBuilder,
    node: NodeId,
    side: usize,
    operand: NodeId,
) -> NodeId {
    let mut sides = 0..;
    arena.node(
        arena[node].map_children(|old| if sides.next() == Some(side) { operand } else { old }),
    )
}
