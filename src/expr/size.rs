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
    /// square-and-multiply chain, and a call one step. A sign is free, and so is a constant that
    /// involves a call, such as `sqrt(3)/2`.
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
    /// What this node adds to [`Size::operations`], unless it is part of a constant.
    pub(crate) fn steps(self) -> u64 {
        match self {
            Self::Var(_) | Self::Const(_) | Self::Neg(_) | Self::Comma(..) => 0,
            Self::Add(..) | Self::Sub(..) | Self::Mul(..) | Self::Div(..) | Self::Call(..) => 1,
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
        self.steps().sum()
    }

    /// What each node adds to [`Size::operations`].
    pub(crate) fn steps(&self) -> impl Iterator<Item = u64> {
        let is_computed = self.has_calls().then(|| self.computed_nodes());
        self.numbered_nodes().map(move |(id, node)| match &is_computed {
            Some(is_computed) if !is_computed[id.index()] => 0,
            _ => node.steps(),
        })
    }

    /// Whether each node has no variable under it.
    pub(crate) fn constant_nodes(&self) -> Vec<bool> {
        self.above(|node| matches!(node, Node::Var(_))).into_iter().map(|varies| !varies).collect()
    }

    /// Whether each node is of a kind, or has one of that kind under it.
    pub(crate) fn above(&self, is_of_kind: impl Fn(Node) -> bool) -> Vec<bool> {
        let mut above = Vec::with_capacity(self.nodes().len());
        for &node in self.nodes() {
            above.push(is_of_kind(node) || node.children().any(|child| above[child.index()]));
        }
        above
    }

    /// Whether each node is needed outside the constants that involve a call.
    fn computed_nodes(&self) -> Vec<bool> {
        let is_constant = self.constant_nodes();
        let has_call = self.above(|node| matches!(node, Node::Call(..)));
        let mut is_computed = vec![false; self.nodes().len()];
        is_computed[self.root().index()] = true;
        for (index, node) in self.nodes().iter().enumerate().rev() {
            is_computed[index] &= !(is_constant[index] && has_call[index]);
            if is_computed[index] {
                node.children().for_each(|child| is_computed[child.index()] = true);
            }
        }
        is_computed
    }

    /// The depth of each node.
    pub(crate) fn depths(&self) -> Vec<u64> {
        let mut depths: Vec<u64> = Vec::with_capacity(self.nodes().len());
        for (node, steps) in self.nodes().iter().zip(self.steps()) {
            let below = node.children().map(|child| depths[child.index()]).max();
            depths.push(below.unwrap_or(0) + steps);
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
