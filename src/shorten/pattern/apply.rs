//! Applying a rule to a single term, outside any e-graph.

use super::{Rule, is_hole};
use crate::expr::{Expr, ExprBuilder, Node, NodeId};

impl Rule {
    /// What the rule makes of a node itself, with the name of each direction that matches. A rule
    /// with guards makes nothing, since only the e-graph can test them.
    pub(crate) fn apply_at(
        &self,
        arena: &mut ExprBuilder,
        term: NodeId,
    ) -> Vec<(&'static str, NodeId)> {
        let directions = self.equation.directions().filter(|_| self.equation.guards.is_empty());
        let apply = |((from, to), suffix): ((&Expr, &Expr), _)| {
            let holes = matched_holes(from, arena, term)?;
            let fill = |arena: &mut ExprBuilder, name: &str| {
                let hole = from.names().find(name).and_then(|hole| holes[hole.index()]);
                hole.unwrap_or_else(|| arena.named(name))
            };
            Some((suffix, arena.import_with(to, fill)))
        };
        directions.zip(Self::SUFFIXES).filter_map(apply).collect()
    }
}

/// What each variable of the pattern stands for, if it matches.
fn matched_holes(pattern: &Expr, arena: &ExprBuilder, term: NodeId) -> Option<Vec<Option<NodeId>>> {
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
            (Node::Const(wanted), _) => arena.as_constant(term) == Some(pattern.constant(wanted)),
            (Node::Call(wanted, arguments), Node::Call(found, given)) => {
                pending.push((arguments, given));
                pattern.callee_name(wanted) == arena.callee_name(found)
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
    Some(holes)
}
