//! Building an expression bottom-up, with equal subexpressions shared.

use std::ops::Index;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

use super::node::{ConstId, items};
use super::operations::Operations;
use super::{Callee, Expr, Function, Names, Node, NodeId, VarId};
use crate::{Limit, LimitError, Limits};

/// A growing array of distinct nodes. It simplifies nothing unless a method says so.
#[derive(Clone, Debug, Default)]
pub(crate) struct ExprBuilder {
    nodes: Vec<Node>,
    operations: Operations,
    names: Arc<Names>,
    variable_nodes: Vec<Option<NodeId>>,
    constants: Vec<BigRational>,
    /// Keyed by numerator and denominator, since `BigRational`'s own hash recurses and divides.
    constant_nodes: FxHashMap<(BigInt, BigInt), NodeId>,
    functions: Arc<Names>,
}

impl ExprBuilder {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    /// A builder in which the `VarId`s of `names` are valid.
    pub(crate) fn with_names(names: &Arc<Names>) -> Self {
        Self { names: Arc::clone(names), ..Self::default() }
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Any loop that can outgrow its input calls this as it goes.
    pub(crate) fn check_size(&self, limits: &Limits) -> Result<(), LimitError> {
        limits.check(Limit::Subexpressions, self.len() as u64)
    }

    pub(crate) fn names(&self) -> &Names {
        &self.names
    }

    /// The node's value if it is a constant.
    pub(crate) fn as_constant(&self, id: NodeId) -> Option<&BigRational> {
        match self[id] {
            Node::Const(constant) => Some(&self.constants[constant.0 as usize]),
            _ => None,
        }
    }

    pub(crate) fn variable(&mut self, id: VarId) -> NodeId {
        if self.variable_nodes.len() <= id.index() {
            self.variable_nodes.resize(self.names.len(), None);
        }
        *self.variable_nodes[id.index()].get_or_insert_with(|| push(&mut self.nodes, Node::Var(id)))
    }

    pub(crate) fn named(&mut self, name: &str) -> NodeId {
        let id =
            self.names.find(name).unwrap_or_else(|| Arc::make_mut(&mut self.names).push_new(name));
        self.variable(id)
    }

    /// A negative value becomes the negation of a constant.
    pub(crate) fn constant(&mut self, value: &BigRational) -> NodeId {
        let key = (value.numer().abs(), value.denom().clone());
        let magnitude = *self.constant_nodes.entry(key).or_insert_with(|| {
            self.constants.push(value.abs());
            push(&mut self.nodes, Node::Const(ConstId(self.constants.len() as u32 - 1)))
        });
        if value.is_negative() { self.neg(magnitude) } else { magnitude }
    }

    pub(crate) fn integer(&mut self, value: impl Into<BigInt>) -> NodeId {
        self.constant(&BigRational::from_integer(value.into()))
    }

    /// Adds a node whose operands, variable, constant or function belong to this builder.
    pub(crate) fn node(&mut self, node: Node) -> NodeId {
        match node {
            Node::Var(id) => self.variable(id),
            Node::Const(id) => self.constant(&self.constants[id.0 as usize].clone()),
            _ => self.operations.intern(&mut self.nodes, node),
        }
    }

    pub(crate) fn add(&mut self, left: NodeId, right: NodeId) -> NodeId {
        self.node(Node::Add(left, right))
    }

    pub(crate) fn sub(&mut self, left: NodeId, right: NodeId) -> NodeId {
        self.node(Node::Sub(left, right))
    }

    pub(crate) fn mul(&mut self, left: NodeId, right: NodeId) -> NodeId {
        self.node(Node::Mul(left, right))
    }

    pub(crate) fn div(&mut self, left: NodeId, right: NodeId) -> NodeId {
        self.node(Node::Div(left, right))
    }

    pub(crate) fn neg(&mut self, operand: NodeId) -> NodeId {
        self.node(Node::Neg(operand))
    }

    pub(crate) fn pow(&mut self, base: NodeId, exponent: i64) -> NodeId {
        self.node(Node::Pow(base, exponent))
    }

    /// The list of these nodes, none of which is a list; `None` if there are none.
    pub(crate) fn list(&mut self, items: impl IntoIterator<Item = NodeId>) -> Option<NodeId> {
        items.into_iter().reduce(|earlier, last| self.node(Node::Comma(earlier, last)))
    }

    pub(crate) fn items(&self, list: NodeId) -> Vec<NodeId> {
        items(&self.nodes, list)
    }

    /// `arguments` is a list as long as the function's arity.
    pub(crate) fn call(&mut self, function: Function, arguments: NodeId) -> NodeId {
        self.node(Node::Call(Callee::Known(function), arguments))
    }

    /// Calls an unknown function on a list of arguments.
    pub(crate) fn call_unknown(&mut self, name: &str, arguments: NodeId) -> NodeId {
        let callee = self.unknown(name);
        self.node(Node::Call(callee, arguments))
    }

    fn unknown(&mut self, name: &str) -> Callee {
        let known = self.functions.find(name);
        Callee::Unknown(known.unwrap_or_else(|| Arc::make_mut(&mut self.functions).push_new(name)))
    }

    pub(crate) fn callee_name(&self, callee: Callee) -> &str {
        callee.name(&self.functions)
    }

    pub(crate) fn pi(&mut self) -> NodeId {
        let minus_one = self.integer(-1);
        self.call(Function::Acos, minus_one)
    }

    /// A product that leaves out a factor of 1.
    pub(crate) fn times(&mut self, left: NodeId, right: NodeId) -> NodeId {
        let is_one = |id| self.as_constant(id).is_some_and(BigRational::is_one);
        match (is_one(left), is_one(right)) {
            (true, _) => right,
            (_, true) => left,
            _ => self.mul(left, right),
        }
    }

    /// The factors other than 1, grouped to the left; 1 if there are none.
    pub(crate) fn product(&mut self, factors: impl IntoIterator<Item = NodeId>) -> NodeId {
        let product = factors.into_iter().reduce(|left, right| self.times(left, right));
        product.unwrap_or_else(|| self.integer(1))
    }

    /// The summands grouped to the left; 0 if there are none.
    pub(crate) fn sum(&mut self, summands: impl IntoIterator<Item = NodeId>) -> NodeId {
        let sum = summands.into_iter().reduce(|left, right| self.add(left, right));
        sum.unwrap_or_else(|| self.integer(0))
    }

    /// Copies one node of `expr` in, where `operand` finds the nodes made for its children.
    pub(crate) fn copy_node(
        &mut self,
        expr: &Expr,
        node: Node,
        operand: impl FnMut(NodeId) -> NodeId,
    ) -> NodeId {
        match node {
            Node::Var(id) if Arc::ptr_eq(&self.names, expr.names()) => self.variable(id),
            Node::Var(id) => self.named(expr.names().name(id)),
            Node::Const(id) => self.constant(expr.constant(id)),
            _ => {
                let node = self.with_own_callee(expr, node.map_children(operand));
                self.node(node)
            }
        }
    }

    fn with_own_callee(&mut self, expr: &Expr, node: Node) -> Node {
        match node {
            Node::Call(callee @ Callee::Unknown(_), arguments) => {
                Node::Call(self.unknown(expr.callee_name(callee)), arguments)
            }
            _ => node,
        }
    }

    /// Copies an expression in, matching variables by name.
    pub(crate) fn import(&mut self, expr: &Expr) -> NodeId {
        if Arc::ptr_eq(&self.names, expr.names()) {
            self.copy(expr, Self::variable)
        } else {
            self.import_with(expr, Self::named)
        }
    }

    /// Copies an expression in, with what `fill` makes of each variable's name in its place.
    pub(crate) fn import_with(
        &mut self,
        expr: &Expr,
        mut fill: impl FnMut(&mut Self, &str) -> NodeId,
    ) -> NodeId {
        self.copy(expr, |builder, id| fill(builder, expr.names().name(id)))
    }

    fn copy(&mut self, expr: &Expr, variable: impl FnMut(&mut Self, VarId) -> NodeId) -> NodeId {
        self.copy_by(expr, variable, Self::node)
    }

    fn copy_by(
        &mut self,
        expr: &Expr,
        mut variable: impl FnMut(&mut Self, VarId) -> NodeId,
        operation: impl Fn(&mut Self, Node) -> NodeId,
    ) -> NodeId {
        let mut copies: Vec<NodeId> = Vec::with_capacity(expr.nodes().len());
        for &node in expr.nodes() {
            copies.push(match node {
                Node::Var(id) => variable(self, id),
                Node::Const(id) => self.constant(expr.constant(id)),
                _ => {
                    let node = node.map_children(|child| copies[child.index()]);
                    let node = self.with_own_callee(expr, node);
                    operation(self, node)
                }
            });
        }
        copies[expr.root().index()]
    }

    /// `left - right`, with all of `left`'s nodes first. It is much cheaper than importing both,
    /// since a node of `right` with an operand that `left` lacks need not be looked up.
    pub(crate) fn difference(left: &Expr, right: &Expr) -> Expr {
        let mut builder = Self::with_names(left.names());
        builder.nodes.reserve(left.nodes().len() + right.nodes().len() + 1);
        let minuend = builder.import(left);
        let same_names = Arc::ptr_eq(left.names(), right.names());
        let variable = |builder: &mut Self, id| match same_names {
            true => builder.variable(id),
            false => builder.named(right.names().name(id)),
        };
        let subtrahend = builder.copy_by(right, variable, |builder, node| {
            match node.children().all(|child| child <= minuend) {
                true => builder.node(node),
                false => push(&mut builder.nodes, node),
            }
        });
        let Self { mut nodes, names, constants, functions, .. } = builder;
        nodes.push(Node::Sub(minuend, subtrahend));
        Expr { nodes: Arc::new(nodes), names, constants: Arc::new(constants), functions }
    }

    /// The expression under `root`. Variables that do not occur are dropped, which renumbers the rest.
    pub(crate) fn finish(&self, root: NodeId) -> Expr {
        Expr::reachable(&self.nodes, &self.names, &self.constants, &self.functions, root)
    }
}

fn push(nodes: &mut Vec<Node>, node: Node) -> NodeId {
    nodes.push(node);
    NodeId::new(nodes.len() - 1)
}

impl Index<NodeId> for ExprBuilder {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}
