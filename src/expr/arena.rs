//! The finished, immutable expression.

use std::collections::BTreeSet;
use std::ops::Index;
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::One;

use super::node::{ConstId, items};
use super::{Callee, ExprBuilder, Function, Names, Node, NodeId};

/// A formula in `+ - * /`, powers and calls, with exact constants.
///
/// Each distinct subexpression is stored once, so an expression whose written form is
/// astronomically long can be small in memory. Cloning is cheap. `==` compares the written
/// form; [`crate::equiv`] compares meanings.
#[derive(Clone, Debug)]
pub struct Expr {
    /// Children first and the root last. Never empty; all distinct and reachable from the root.
    pub(super) nodes: Arc<Vec<Node>>,
    /// Exactly the variables that occur.
    pub(super) names: Arc<Names>,
    pub(super) constants: Arc<Vec<BigRational>>,
    /// The unknown functions that are called, and perhaps others.
    pub(super) functions: Arc<Names>,
}

impl Expr {
    /// The names of the variables that occur, each once.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.iter()
    }

    /// Whether the expression has a quotient or a negative power, and so may be undefined somewhere.
    pub fn divides(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Node::Div(..) | Node::Pow(_, ..0)))
    }

    /// The distinct divisors, inner ones first, leaving out plain numbers. The expression is undefined
    /// where one of them is zero.
    pub fn divisors(&self) -> impl ExactSizeIterator<Item = Self> {
        let divisor = |node: &Node| match *node {
            Node::Div(_, divisor) | Node::Pow(divisor, ..0) => Some(divisor),
            _ => None,
        };
        let divisors = self.nodes.iter().filter_map(divisor);
        let divisors: BTreeSet<NodeId> =
            divisors.filter(|&id| !matches!(self[id], Node::Const(_))).collect();
        divisors.into_iter().map(|divisor| self.subexpression(divisor))
    }

    /// Whether there is a minus sign anywhere but in an exponent. If not, positive weights make no divisor zero.
    pub fn subtracts(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Node::Sub(..) | Node::Neg(_)))
    }

    /// Whether the expression calls a function, known or unknown.
    pub fn has_calls(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Node::Call(..)))
    }

    pub(crate) fn numbered_nodes(
        &self,
    ) -> impl DoubleEndedIterator<Item = (NodeId, Node)> + ExactSizeIterator {
        self.nodes.iter().enumerate().map(|(index, &node)| (NodeId::new(index), node))
    }

    /// The items of a list: the arguments of a call, or the outputs of a program.
    pub(crate) fn items(&self, list: NodeId) -> Vec<NodeId> {
        items(&self.nodes, list)
    }

    pub(crate) fn callee_name(&self, callee: Callee) -> &str {
        callee.name(&self.functions)
    }

    /// Whether the node is π, which is stored as `acos(-1)`.
    pub(crate) fn is_pi(&self, id: NodeId) -> bool {
        let Node::Call(Callee::Known(Function::Acos), argument) = self[id] else { return false };
        let Node::Neg(magnitude) = self[argument] else { return false };
        matches!(self[magnitude], Node::Const(one) if self.constant(one).is_one())
    }

    pub(crate) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub(crate) fn root(&self) -> NodeId {
        NodeId::new(self.nodes.len() - 1)
    }

    pub(crate) fn names(&self) -> &Arc<Names> {
        &self.names
    }

    pub(crate) fn constant(&self, id: ConstId) -> &BigRational {
        &self.constants[id.0 as usize]
    }

    /// The part of this expression under one node.
    pub(crate) fn subexpression(&self, root: NodeId) -> Self {
        Self::reachable(&self.nodes, &self.names, &self.constants, &self.functions, root)
    }

    /// How many times each node is an operand.
    pub(crate) fn use_counts(&self) -> Vec<u32> {
        let mut uses = vec![0; self.nodes.len()];
        for child in self.nodes.iter().flat_map(|node| node.children()) {
            uses[child.index()] += 1;
        }
        uses
    }

    /// Keeps what `root` needs of a children-first array of distinct nodes.
    pub(super) fn reachable(
        all: &[Node],
        names: &Arc<Names>,
        all_constants: &[BigRational],
        functions: &Arc<Names>,
        root: NodeId,
    ) -> Self {
        let all = &all[..=root.index()];
        let mut needed = vec![false; all.len()];
        let mut occurs = vec![false; names.len()];
        needed[root.index()] = true;
        for (index, node) in all.iter().enumerate().rev() {
            if needed[index] {
                node.children().for_each(|child| needed[child.index()] = true);
                if let Node::Var(variable) = node {
                    occurs[variable.index()] = true;
                }
            }
        }
        let (names, new_variable) = if occurs.contains(&false) {
            let (kept, renumbered) = names.retained(&occurs);
            (Arc::new(kept), Some(renumbered))
        } else {
            (Arc::clone(names), None)
        };

        let mut nodes = Vec::with_capacity(needed.iter().filter(|&&needed| needed).count());
        let mut constants = Vec::new();
        let mut new_id = vec![root; all.len()];
        for (index, &node) in all.iter().enumerate().filter(|&(index, _)| needed[index]) {
            new_id[index] = NodeId::new(nodes.len());
            nodes.push(match (node, &new_variable) {
                (Node::Var(old), Some(renumbered)) => Node::Var(renumbered[old.index()]),
                (Node::Const(old), _) => {
                    constants.push(all_constants[old.0 as usize].clone());
                    Node::Const(ConstId(constants.len() as u32 - 1))
                }
                _ => node.map_children(|child| new_id[child.index()]),
            });
        }
        let functions = Arc::clone(functions);
        Self { nodes: Arc::new(nodes), names, constants: Arc::new(constants), functions }
    }
}

impl Index<NodeId> for Expr {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        let mut both = ExprBuilder::new();
        self.nodes.len() == other.nodes.len() && both.import(self) == both.import(other)
    }
}

impl Eq for Expr {}
