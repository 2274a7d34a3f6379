//! Exact sizes, counted on the shared form.

use num_bigint::BigUint;

use super::{Expr, Node, NodeId};

/// The sizes of an [`Expr`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// Occurrences of variables as written out; `x^2` has one.
    pub terms: BigUint,
    /// Binary `+` and `-` as written out.
    pub plus: BigUint,
    /// Binary steps when each distinct subexpression is computed once. A power costs its
    /// square-and-multiply chain, and a sign is free.
    pub operations: u64,
    /// The longest chain of those steps.
    pub depth: u64,
}

/// The multiplications of square-and-multiply, and one division if the exponent is negative.
pub(crate) fn power_steps(exponent: i64) -> u64 {
    let magnitude = exponent.unsigned_abs();
    let multiplications =
        magnitude.checked_ilog2().map_or(0, |squarings| squarings + magnitude.count_ones() - 1);
    u64::from(multiplications) + u64::from(exponent < 0)
}

impl Node {
    /// What this node adds to [`Size::operations`].
    pub(crate) fn steps(self) -> u64 {
        match self {
            Self::Var(_) | Self::Const(_) | Self::Neg(_) => 0,
            Self::Add(..) | Self::Sub(..) | Self::Mul(..) | Self::Div(..) => 1,
            Self::Pow(_, exponent) => power_steps(exponent),
        }
    }
}

impl Expr {
    /// Counts every size without writing the expression out.
    pub fn size(&self) -> Size {
        Size {
            terms: self.count_written(|node| matches!(node, Node::Var(_))),
            plus: self.count_written(|node| matches!(node, Node::Add(..) | Node::Sub(..))),
            operations: self.operations(),
            depth: self.depths()[self.root().index()],
        }
    }

    pub(crate) fn operations(&self) -> u64 {
        self.nodes().iter().map(|node| node.steps()).sum()
    }

    /// The depth of each node.
    pub(crate) fn depths(&self) -> Vec<u64> {
        let mut depths: Vec<u64> = Vec::with_capacity(self.nodes().len());
        for node in self.nodes() {
            let below = node.children().map(|child| depths[child.index()]).max();
            depths.push(below.unwrap_or(0) + node.steps());
        }
        depths
    }

    /// How many nodes of a kind the written form has.
    fn count_written(&self, counts: impl Fn(Node) -> bool) -> BigUint {
        // A count can have 200,000 digits, so each is moved out at its last use and never kept.
        let mut uses_left = self.use_counts();
        let mut totals: Vec<BigUint> = Vec::with_capacity(self.nodes().len());
        for &node in self.nodes() {
            let mut total = BigUint::from(u8::from(counts(node)));
            for child in node.children().map(NodeId::index) {
                uses_left[child] -= 1;
                total = match uses_left[child] {
                    0 => total + std::mem::take(&mut totals[child]),
                    _ => total + &totals[child],
                };
            }
            totals.push(total);
        }
        totals.pop().unwrap_or_default()
    }
}
