//! Applying a rule to a single term, outside any e-graph.

use egg::Symbol;

use super::{Guard, Rule, is_hole};
use crate::expr::{Expr, ExprBuilder, Node, NodeId};

/// One way that a rule runs.
#[derive(Clone, Copy)]
pub(crate) struct Direction<'a> {
    pub(crate) name: Symbol,
    pub(crate) from: &'a Expr,
    pub(crate) to: &'a Expr,
    pub(crate) guards: &'a [Guard],
}

impl Rule {
    pub(crate) fn directions(&self) -> impl Iterator<Item = Direction<'_>> {
        self.equation.directions().zip(Self::SUFFIXES).map(|((from, to), suffix)| Direction {
            name: format!("{}{suffix}", self.name()).into(),
            from,
            to,
            guards: &self.equation.guards,
        })
    }
}

impl Direction<'_> {
    /// What it makes of a node itself, if it matches. The guards are not tested.
    pub(crate) fn apply(&self, arena: &mut ExprBuilder, term: NodeId) -> Option<NodeId> {
        Some(Match::of(self.from, arena, term)?.fill(arena, self.to))
    }

    /// What undoes it, unless it forgets a part of what it matches.
    pub(crate) fn inverse(&self) -> Option<Self> {
        let is_kept = |name: &str| !is_hole(name) || self.to.names().find(name).is_some();
        self.from.variables().all(is_kept).then_some(Self { from: self.to, to: self.from, ..*self })
    }
}

/// What each hole of a pattern stands for in one term.
pub(crate) struct Match<'a> {
    pattern: &'a Expr,
    holes: Vec<Option<NodeId>>,
}

impl<'a> Match<'a> {
    pub(crate) fn of(pattern: &'a Expr, arena: &ExprBuilder, term: NodeId) -> Option<Self> {
        let root = pattern[pattern.root()];
        // Most tries end here, before anything is allocated.
        if !matches!(root, Node::Var(_))
            && std::mem::discriminant(&root) != std::mem::discriminant(&arena[term])
        {
            return None;
        }
        let without_operands = |node: Node| node.map_children(|_| NodeId::new(0));
        let mut holes = vec![None; pattern.names().len()];
        let mut pending = vec![(pattern.root(), term)];
        while let Some((part, term)) = pending.pop() {
            let matches = match (pattern[part], arena[term]) {
                (Node::Var(hole), found) if is_hole(pattern.names().name(hole)) => {
                    !matches!(found, Node::Comma(..))
                        && *holes[hole.index()].get_or_insert(term) == term
                }
                (Node::Var(wanted), Node::Var(found)) => {
                    pattern.names().name(wanted) == arena.names().name(found)
                }
                (Node::Const(wanted), _) => {
                    arena.as_constant(term) == Some(pattern.constant(wanted))
                }
                (Node::Call(wanted, arguments), Node::Call(found, given)) => {
                    pending.push((arguments, given));
                    std::mem::discriminant(&wanted) == std::mem::discriminant(&found)
                        && pattern.callee_name(wanted) == arena.callee_name(found)
                }
                (wanted, found) => {
                    pending.extend(wanted.children().zip(found.children()));
                    without_operands(wanted) == without_operands(found)
                }
            };
            if !matches {
                return None;
            }
        }
        Some(Self { pattern, holes })
    }

    /// Copies another pattern in, with its holes filled alike.
    pub(crate) fn fill(&self, arena: &mut ExprBuilder, other: &Expr) -> NodeId {
        arena.import_with(other, |arena, name| {
            let hole = self.pattern.names().find(name).and_then(|hole| self.holes[hole.index()]);
            hole.unwrap_or_else(|| arena.named(name))
        })
    }
}
