//! The outputs of two programs, paired, in one array of nodes with the relations that are assumed.

use rustc_hash::FxHashMap;

use super::pair::Pair;
use super::relations::Relations;
use super::{CheckError, Operand, Side};
use crate::expr::{Callee, Expr, ExprBuilder, Node, NodeId};

/// What is to be compared, output by output.
pub(super) struct Outputs {
    /// The nodes of the rules in their order, then those of the left input, then those of the right.
    pub(super) expr: Expr,
    pub(super) rules: Vec<Rule>,
    pub(super) sides: Vec<[NodeId; 2]>,
    /// The left input's names for them, if there are several.
    names: Vec<String>,
    /// The first input that is a graph.
    graph: Option<Side>,
}

/// A relation solved for a power of its variable: vⁿ = Σ `coefficients[k]`·vᵏ, for k below n. The
/// variable's node comes after the coefficients, so they do not depend on it.
pub(super) struct Rule {
    pub(super) variable: NodeId,
    pub(super) coefficients: Vec<NodeId>,
}

impl Outputs {
    pub(super) fn new(
        left: Operand<'_>,
        right: Operand<'_>,
        relations: &Relations,
    ) -> Result<Self, CheckError> {
        let (mut builder, mut items, mut degrees) = (ExprBuilder::new(), Vec::new(), Vec::new());
        for (variable, coefficients) in relations.solved() {
            items.extend(coefficients.iter().map(|coefficient| builder.import(coefficient)));
            items.push(builder.named(variable));
            degrees.push(coefficients.len());
        }
        let [lefts, rights] = [left, right].map(|operand| {
            let root = builder.import(&operand.to_expr());
            builder.items(root)
        });
        if lefts.len() != rights.len() {
            return Err(CheckError::OutputCount { left: lefts.len(), right: rights.len() });
        }
        let names = left.names();
        let places: FxHashMap<&str, usize> = right.names().into_iter().zip(0..).collect();
        let by_name: Option<Vec<usize>> =
            names.iter().map(|name| places.get(name).copied()).collect();
        for (position, &output) in lefts.iter().enumerate() {
            let partner = by_name.as_ref().and_then(|places| places.get(position));
            items.extend([output, rights[*partner.unwrap_or(&position)]]);
        }
        let root = builder.list(items).unwrap_or(lefts[0]);
        let names = names.into_iter().map(str::to_owned).collect();
        Ok(Self::from_list(builder.finish(root), degrees, names, Operand::first_graph(left, right)))
    }

    /// The root of `expr` lists each rule's coefficients and variable, and then each pair of outputs.
    fn from_list(expr: Expr, degrees: Vec<usize>, names: Vec<String>, graph: Option<Side>) -> Self {
        let items = expr.items(expr.root());
        let (mut rest, mut rules) = (items.as_slice(), Vec::new());
        for degree in degrees {
            rules.push(Rule { variable: rest[degree], coefficients: rest[..degree].to_vec() });
            rest = &rest[degree + 1..];
        }
        Self { rules, sides: rest.as_chunks().0.to_vec(), expr, names, graph }
    }

    /// The same outputs, with what `replace` makes of each call of an unknown function in its place.
    pub(super) fn with_unknowns_replaced(
        &self,
        mut replace: impl FnMut(&mut ExprBuilder, &str, &[NodeId]) -> NodeId,
    ) -> Self {
        let mut builder = ExprBuilder::with_names(self.expr.names());
        let mut copies: Vec<NodeId> = Vec::with_capacity(self.expr.nodes().len());
        for &node in self.expr.nodes() {
            copies.push(match node {
                Node::Call(callee @ Callee::Unknown(_), list) => {
                    let arguments = builder.items(copies[list.index()]);
                    replace(&mut builder, self.expr.callee_name(callee), &arguments)
                }
                _ => builder.copy_node(&self.expr, node, |child| copies[child.index()]),
            });
        }
        let degrees = self.rules.iter().map(|rule| rule.coefficients.len()).collect();
        let expr = builder.finish(copies[self.expr.root().index()]);
        Self::from_list(expr, degrees, self.names.clone(), self.graph)
    }

    /// The name of an output, unless it is the only one.
    pub(super) fn name(&self, output: usize) -> Option<String> {
        self.names.get(output).cloned()
    }

    /// One output alone. It must have no calls.
    pub(super) fn pair(&self, output: usize) -> Pair {
        let [left, right] = self.sides[output].map(|side| self.expr.subexpression(side));
        Pair { graph: self.graph, ..Pair::of(&left, &right) }
    }

    /// The first input that has this node.
    pub(super) fn side_of(&self, node: NodeId) -> Side {
        if self.sides.iter().any(|sides| node <= sides[0]) { Side::Left } else { Side::Right }
    }

    pub(super) fn calls_known_function(&self) -> bool {
        self.expr.nodes().iter().any(|node| matches!(node, Node::Call(Callee::Known(_), _)))
    }

    pub(super) fn calls_unknown_function(&self) -> bool {
        self.expr.nodes().iter().any(|node| matches!(node, Node::Call(Callee::Unknown(_), _)))
    }

    /// The error for a node that has no value anywhere.
    pub(super) fn undefined(&self, node: NodeId) -> CheckError {
        let side = self.side_of(node);
        match self.expr[node] {
            Node::Div(_, divisor) | Node::Pow(divisor, _) => {
                CheckError::ZeroDivisor { side, divisor: self.expr.subexpression(divisor) }
            }
            _ => CheckError::UndefinedCall { side, call: self.expr.subexpression(node) },
        }
    }
}
