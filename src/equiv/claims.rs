//! Equations between rational expressions, to be settled together.

use super::pair::Pair;
use crate::expr::{Expr, ExprBuilder, NodeId};

/// Pairs of nodes that are said to be equal. No divisor among them is the zero function.
pub(super) struct Claims {
    /// Its root lists both sides of each claim.
    pub(super) expr: Expr,
    pub(super) sides: Vec<[NodeId; 2]>,
}

impl Claims {
    /// `None` if every claim is a node against itself.
    pub(super) fn new(mut builder: ExprBuilder, mut sides: Vec<[NodeId; 2]>) -> Option<Self> {
        sides.retain(|[left, right]| left != right);
        let root = builder.list(sides.into_iter().flatten())?;
        let expr = builder.finish(root);
        let sides = expr.items(expr.root()).as_chunks().0.to_vec();
        Some(Self { expr, sides })
    }

    /// One equation that holds exactly if all do: each claim times a new variable, summed.
    pub(super) fn combined(&self) -> Pair {
        let prefix = self.expr.names().unused_prefix("claim");
        let mut builder = ExprBuilder::with_names(self.expr.names());
        let root = builder.import(&self.expr);
        let items = builder.items(root);
        let [left, right] = [0, 1].map(|side| {
            let weighted = items.iter().skip(side).step_by(2).enumerate().map(|(number, &item)| {
                let weight = builder.named(&format!("{prefix}{number}"));
                builder.mul(weight, item)
            });
            let weighted: Vec<NodeId> = weighted.collect();
            builder.sum(weighted)
        });
        Pair::of(&builder.finish(left), &builder.finish(right))
    }
}
