//! Writing the formulas of a network into an expression.

use crate::expr::{Expr, ExprBuilder, NodeId};
use crate::graph::{Algebra, Dag, Formulas, Label, Link, Measure, Network};
use crate::{Limit, LimitError, Limits};

/// A formula, and the position of its first edge in the graph, by which summands are ordered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Placed {
    node: NodeId,
    position: u32,
}

pub(super) struct ArenaFormulas<'a> {
    builder: ExprBuilder,
    limits: &'a Limits,
}

impl Formulas for ArenaFormulas<'_> {
    type Value = Placed;

    fn product(&mut self, left: Placed, right: Placed) -> Placed {
        Placed { node: self.builder.mul(left.node, right.node), ..left }
    }

    fn sum(&mut self, left: Placed, right: Placed) -> Placed {
        let (first, second) =
            if left.position <= right.position { (left, right) } else { (right, left) };
        Placed { node: self.builder.add(first.node, second.node), ..first }
    }

    fn quotient(&mut self, dividend: Placed, divisor: Placed) -> Placed {
        Placed { node: self.builder.div(dividend.node, divisor.node), ..dividend }
    }

    fn is_full(&self) -> bool {
        self.builder.check_size(self.limits).is_err()
    }
}

/// Runs `factor` on the graph as a network. It answers `None` when it would pass the limit on subexpressions.
pub(super) fn factor_network(
    dag: &Dag,
    limits: &Limits,
    factor: impl FnOnce(Network<Placed>, &mut Algebra<ArenaFormulas<'_>>) -> Option<Label<Placed>>,
) -> Result<Expr, LimitError> {
    let measure = Measure::TERMS;
    let mut builder = ExprBuilder::with_names(dag.names());
    let links = dag.edges().iter().zip(0..).map(|(edge, position)| {
        let value = Placed { node: builder.variable(edge.label), position };
        Link {
            from: edge.from.index() as u32,
            to: edge.to.index() as u32,
            label: Label { weight: measure.term, value },
        }
    });
    let links = links.collect();
    let mut algebra = Algebra::new(measure, ArenaFormulas { builder, limits });
    let root = match Network::new(links, &mut algebra) {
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
