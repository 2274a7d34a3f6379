//! Writing the formulas of a network into an expression.

use crate::expr::{Expr, ExprBuilder, NodeId};
use crate::graph::{Algebra, Dag, Formulas, Label, Measure, Network};
use crate::{Limit, LimitError, Limits};

/// A formula, and the position of its first edge in the graph, by which summands are ordered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Ordered {
    node: NodeId,
    position: u32,
}

pub(super) struct ArenaFormulas<'a> {
    builder: ExprBuilder,
    limits: &'a Limits,
}

impl Formulas for ArenaFormulas<'_> {
    type Value = Ordered;

    fn product(&mut self, left: Ordered, right: Ordered) -> Ordered {
        Ordered { node: self.builder.mul(left.node, right.node), ..left }
    }

    fn sum(&mut self, left: Ordered, right: Ordered) -> Ordered {
        let (first, second) =
            if left.position <= right.position { (left, right) } else { (right, left) };
        Ordered { node: self.builder.add(first.node, second.node), ..first }
    }

    fn quotient(&mut self, dividend: Ordered, divisor: Ordered) -> Ordered {
        Ordered { node: self.builder.div(dividend.node, divisor.node), ..dividend }
    }

    fn is_full(&self) -> bool {
        self.builder.check_size(self.limits).is_err()
    }
}

/// Runs `factor` on the graph as a network. It answers `None` when it would pass the limit on subexpressions.
pub(super) fn factor_network(
    dag: &Dag,
    limits: &Limits,
    factor: impl FnOnce(Network<Ordered>, &mut Algebra<ArenaFormulas<'_>>) -> Option<Label<Ordered>>,
) -> Result<Expr, LimitError> {
    let mut builder = ExprBuilder::with_names(dag.names());
    let edges = dag.edges().iter().zip(0..);
    let labels =
        edges.map(|(edge, position)| Ordered { node: builder.variable(edge.label), position });
    let labels = labels.collect();
    let mut algebra = Algebra::new(Measure::TERMS, ArenaFormulas { builder, limits });
    let root = match Network::of_dag(dag, labels, &mut algebra) {
        None => algebra.formulas.builder.integer(1),
        Some(network) => {
            factor(network, &mut algebra)
                .ok_or_else(|| limits.exceeded(Limit::Subexpressions))?
                .value
                .node
        }
    };
    algebra.formulas.builder.check_size(limits)?;
    Ok(algebra.formulas.builder.finish(root))
}
