//! From an expression to a program: products are fused into sums, and the steps are ordered so that
//! few values are alive at once.

use num_rational::BigRational;

use super::program::{Draft, Operands, Operation, Product, Program, Register};
use crate::expr::{Callee, Expr, Node, NodeId};

pub(super) struct Compiled {
    pub(super) program: Program,
    pub(super) literals: Vec<BigRational>,
    /// The node that each step computes.
    pub(super) origins: Vec<NodeId>,
}

/// No one order suits all expressions. Depth first is right for a sum of monomials, but on a
/// divide-and-conquer formula it keeps Θ(n) shared parts waiting where the eager order keeps
/// Θ(log n). So both are tried.
///
/// A call of an unknown function has no step, so `roots` must not need one.
pub(super) fn compile(expr: &Expr, roots: &[NodeId]) -> Compiled {
    const FEW_SLOTS: usize = 4;
    let fuser = Fuser { expr, roots, uses: expr.use_counts() };
    let depth_first = fuser.emit(fuser.depth_first_order());
    if depth_first.program.slot_count <= FEW_SLOTS {
        return depth_first;
    }
    let eager = fuser.emit(fuser.eager_order(&depth_first.origins));
    if eager.program.slot_count < depth_first.program.slot_count { eager } else { depth_first }
}

struct Fuser<'a> {
    expr: &'a Expr,
    roots: &'a [NodeId],
    uses: Vec<u32>,
}

/// Until the steps are ordered, a node's register is its own position.
fn provisional(id: NodeId) -> Register {
    Register::new(id.index())
}

impl Fuser<'_> {
    /// `None` for what is not computed from operands.
    fn operation(&self, id: NodeId) -> Option<Operation> {
        Some(match self.expr[id] {
            Node::Var(_) | Node::Const(_) | Node::Comma(..) | Node::Call(Callee::Unknown(_), _) => {
                return None;
            }
            Node::Call(Callee::Known(function), list) => {
                let arguments = match self.expr[list] {
                    Node::Comma(first, second) => [first, second],
                    _ => [list; 2],
                };
                Operation::Call(function, arguments.map(provisional))
            }
            Node::Add(a, b) => Operation::Sum(self.summand(a), self.summand(b)),
            Node::Mul(a, b) => Operation::Product(self.product(a, b)),
            Node::Neg(a) => Operation::Negate(provisional(a)),
            Node::Sub(a, b) => Operation::Subtract(provisional(a), provisional(b)),
            Node::Div(a, b) => Operation::Divide(provisional(a), provisional(b)),
            Node::Pow(a, exponent) => Operation::Power(provisional(a), exponent),
        })
    }

    fn unshared_product(&self, id: NodeId) -> Option<(NodeId, NodeId)> {
        match self.expr[id] {
            Node::Mul(left, right) if self.uses[id.index()] == 1 => Some((left, right)),
            _ => None,
        }
    }

    fn summand(&self, id: NodeId) -> Product {
        let fused = self.unshared_product(id).map(|(left, right)| self.product(left, right));
        fused.unwrap_or(Product::One([provisional(id)]))
    }

    fn product(&self, left: NodeId, right: NodeId) -> Product {
        match self.unshared_product(left) {
            Some((first, second)) => Product::Three([first, second, right].map(provisional)),
            None => Product::Two([left, right].map(provisional)),
        }
    }

    fn for_each_operand(&self, id: NodeId, mut visit: impl FnMut(NodeId)) {
        if let Some(operation) = self.operation(id) {
            operation.for_each_operand(|operand| visit(NodeId::new(operand.index())));
        }
    }

    /// The nodes that need a step, each as late as possible.
    fn depth_first_order(&self) -> Vec<NodeId> {
        let mut order = Vec::new();
        let mut opened = vec![false; self.uses.len()];
        let mut pending = Vec::from_iter(self.roots.iter().rev().map(|&root| (root, false)));
        while let Some((id, operands_done)) = pending.pop() {
            if operands_done {
                order.push(id);
            } else if !matches!(self.expr[id], Node::Var(_)) && !opened[id.index()] {
                opened[id.index()] = true;
                pending.push((id, true));
                let first = pending.len();
                self.for_each_operand(id, |operand| pending.push((operand, false)));
                // Literals go last, so that `1 + x*(2 + x*(3 + …))` does not hold them all.
                pending[first..].reverse();
                pending[first..].sort_by_key(|&(id, _)| !matches!(self.expr[id], Node::Const(_)));
            }
        }
        order
    }

    /// The same nodes, each as soon as `order` has touched all the leaves below it.
    fn eager_order(&self, order: &[NodeId]) -> Vec<NodeId> {
        let mut ready_at: Vec<Option<u32>> = vec![None; self.uses.len()];
        for (now, &id) in (0..).zip(order) {
            let mut latest = None;
            self.for_each_operand(id, |operand| {
                latest = latest.max(Some(*ready_at[operand.index()].get_or_insert(now)));
            });
            ready_at[id.index()] = latest.or(Some(now));
        }
        let mut order = order.to_vec();
        order.sort_by_key(|id| ready_at[id.index()]);
        order
    }

    fn emit(&self, order: Vec<NodeId>) -> Compiled {
        let initial = |node: &Node| match node {
            Node::Var(variable) => Register::new(variable.index()),
            _ => Register::new(0),
        };
        let mut registers: Vec<Register> = self.expr.nodes().iter().map(initial).collect();
        let mut draft = Draft::new(self.expr.names().len());
        let mut literals = Vec::new();
        for &id in &order {
            let next_literal = Operation::Literal(literals.len() as u32);
            let mut operation = self.operation(id).unwrap_or(next_literal);
            if let Node::Const(constant) = self.expr[id] {
                literals.push(self.expr.constant(constant).clone());
            }
            operation.operands_mut().for_each(|operand| *operand = registers[operand.index()]);
            registers[id.index()] = draft.push(operation);
        }
        let program = draft.finish(self.roots.iter().map(|root| registers[root.index()]).collect());
        Compiled { program, literals, origins: order }
    }
}
