//! One operation of an expression.

use super::{Function, Names, VarId};

/// A position in an expression's array of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(u32);

impl NodeId {
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A position in an expression's table of constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ConstId(pub(super) u32);

/// What a call calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Callee {
    Known(Function),
    /// A position in the expression's table of function names. Like a [`ConstId`], it means nothing
    /// in another expression.
    Unknown(VarId),
}

impl Callee {
    pub(super) fn name(self, functions: &Names) -> &str {
        match self {
            Self::Known(function) => function.name(),
            Self::Unknown(id) => functions.name(id),
        }
    }
}

/// An operation whose operands stand earlier in the same array.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Var(VarId),
    /// Never negative: a sign is a `Neg`.
    Const(ConstId),
    Neg(NodeId),
    Add(NodeId, NodeId),
    Sub(NodeId, NodeId),
    Mul(NodeId, NodeId),
    Div(NodeId, NodeId),
    Pow(NodeId, i64),
    /// A function and the list of its arguments. π is the call `acos(-1)`.
    Call(Callee, NodeId),
    /// A list and one more item, which is no list; any other node is a list of one. A list has no
    /// value: it stands only under a call, at the start of a longer list, or at the root of a program.
    Comma(NodeId, NodeId),
}

impl Node {
    /// The operands, left first.
    pub(crate) fn children(self) -> impl DoubleEndedIterator<Item = NodeId> {
        let children = match self {
            Self::Var(_) | Self::Const(_) => [None, None],
            Self::Neg(a) | Self::Pow(a, _) | Self::Call(_, a) => [Some(a), None],
            Self::Add(a, b)
            | Self::Sub(a, b)
            | Self::Mul(a, b)
            | Self::Div(a, b)
            | Self::Comma(a, b) => [Some(a), Some(b)],
        };
        children.into_iter().flatten()
    }

    pub(crate) fn map_children(self, mut map: impl FnMut(NodeId) -> NodeId) -> Self {
        match self {
            Self::Var(_) | Self::Const(_) => self,
            Self::Neg(a) => Self::Neg(map(a)),
            Self::Pow(a, exponent) => Self::Pow(map(a), exponent),
            Self::Add(a, b) => Self::Add(map(a), map(b)),
            Self::Sub(a, b) => Self::Sub(map(a), map(b)),
            Self::Mul(a, b) => Self::Mul(map(a), map(b)),
            Self::Div(a, b) => Self::Div(map(a), map(b)),
            Self::Call(callee, a) => Self::Call(callee, map(a)),
            Self::Comma(a, b) => Self::Comma(map(a), map(b)),
        }
    }
}

/// The items of a list among `nodes`, in order.
pub(super) fn items(nodes: &[Node], mut list: NodeId) -> Vec<NodeId> {
    let mut items = Vec::new();
    while let Node::Comma(earlier, last) = nodes[list.index()] {
        items.push(last);
        list = earlier;
    }
    items.push(list);
    items.reverse();
    items
}
