//! Comparing two inputs by multiplying them out.

use super::factored::{Factored, Polynomials, Products};
use super::sparse::{Sparse, SparseRing};
use super::translate::factored_nodes;
use crate::equiv::algebra::{Algebra, Budget, Halt, apply};
use crate::equiv::pair::Pair;
use crate::expr::{Node, NodeId};

/// Whether the inputs are equal for commuting variables. It uses at most `allowance` of the budget.
pub(super) fn are_equal(pair: &Pair, allowance: u64, budget: &mut Budget) -> Result<bool, Halt> {
    let allowance = allowance.min(budget.0);
    let ring = SparseRing::new(pair.variable_count(), allowance).ok_or(Halt::Exhausted)?;
    let values = vec![None; pair.nodes().len()];
    let mut expansion = Expansion { pair, ring, values, uses_left: pair.uses.clone() };
    let are_equal = expansion.run();
    budget.spend(allowance - expansion.ring.weights().budget().0)?;
    are_equal
}

#[derive(Clone)]
enum Expanded {
    Polynomial(Sparse),
    /// What is at or above a quotient or a high power.
    Product(Factored),
}

struct Expansion<'a> {
    pair: &'a Pair,
    ring: SparseRing,
    /// By node, until its last use.
    values: Vec<Option<Expanded>>,
    uses_left: Vec<u32>,
}

impl Expansion<'_> {
    fn run(&mut self) -> Result<bool, Halt> {
        let (expr, nodes) = (&self.pair.difference, self.pair.nodes());
        let is_factored = factored_nodes(nodes, true);
        // A chain of sums is added at once at its top: one by one, it would take quadratic time.
        let mut is_inner_sum = vec![false; nodes.len()];
        for operand in nodes.iter().filter(|&&node| is_sum(node)).flat_map(|node| node.children()) {
            is_inner_sum[operand.index()] =
                is_sum(expr[operand]) && self.pair.uses[operand.index()] == 1;
        }
        for (index, &node) in nodes.iter().enumerate().filter(|&(index, _)| !is_inner_sum[index]) {
            self.values[index] = Some(if is_sum(node) {
                self.sum(NodeId::new(index), &is_inner_sum)?
            } else if is_factored[index] {
                let operands = self.operands(node, Self::take_product)?;
                let no_variable = |_: &mut Products<'_, _>, _| Err(Halt::Undefined);
                let products = &mut Products(&mut self.ring);
                Expanded::Product(apply(
                    products,
                    expr,
                    node,
                    |id| find(&operands, id),
                    no_variable,
                )?)
            } else {
                let operands = self.operands(node, Self::take_polynomial)?;
                let (ring, operand) = (&mut self.ring, |id| find(&operands, id));
                Expanded::Polynomial(apply(ring, expr, node, operand, SparseRing::variable)?)
            });
        }
        let [left, right] = self.pair.roots.map(|root| self.take_product(root));
        Ok(Products(&mut self.ring).sub(&left?, &right?)?.is_zero())
    }

    fn operands<T>(
        &mut self,
        node: Node,
        take: impl Fn(&mut Self, NodeId) -> Result<T, Halt>,
    ) -> Result<Vec<(NodeId, T)>, Halt> {
        node.children().map(|id| Ok((id, take(self, id)?))).collect()
    }

    fn take(&mut self, id: NodeId) -> Result<Expanded, Halt> {
        self.uses_left[id.index()] -= 1;
        let value = &mut self.values[id.index()];
        if self.uses_left[id.index()] == 0 { value.take() } else { value.clone() }
            .ok_or(Halt::Undefined)
    }

    fn take_polynomial(&mut self, id: NodeId) -> Result<Sparse, Halt> {
        match self.take(id)? {
            Expanded::Polynomial(polynomial) => Ok(polynomial),
            Expanded::Product(_) => Err(Halt::Undefined),
        }
    }

    fn take_product(&mut self, id: NodeId) -> Result<Factored, Halt> {
        match self.take(id)? {
            Expanded::Polynomial(polynomial) => self.ring.intern(polynomial).map(Factored::from),
            Expanded::Product(product) => Ok(product),
        }
    }

    fn sum(&mut self, top: NodeId, is_inner_sum: &[bool]) -> Result<Expanded, Halt> {
        let (mut polynomials, mut products) = (Vec::new(), Vec::new());
        let mut waiting = vec![(top, false)];
        while let Some((id, is_subtracted)) = waiting.pop() {
            match self.pair.difference[id] {
                node @ (Node::Add(a, b) | Node::Sub(a, b))
                    if id == top || is_inner_sum[id.index()] =>
                {
                    waiting.push((b, is_subtracted != matches!(node, Node::Sub(..))));
                    waiting.push((a, is_subtracted));
                }
                _ => match self.take(id)? {
                    Expanded::Polynomial(polynomial) => {
                        polynomials.push((polynomial, is_subtracted))
                    }
                    Expanded::Product(product) if is_subtracted => {
                        products.push(Products(&mut self.ring).neg(&product)?);
                    }
                    Expanded::Product(product) => products.push(product),
                },
            }
        }
        let polynomial = self.ring.sum(&polynomials)?;
        if products.is_empty() {
            return Ok(Expanded::Polynomial(polynomial));
        }
        products.push(self.ring.intern(polynomial)?.into());
        // In a balanced tree, most sums of fractions have short denominators.
        while products.len() > 1 {
            let halved = products.chunks(2).map(|pair| match pair {
                [left, right] => Products(&mut self.ring).add(left, right),
                _ => Ok(pair[0].clone()),
            });
            products = halved.collect::<Result<_, _>>()?;
        }
        products.pop().map(Expanded::Product).ok_or(Halt::Undefined)
    }
}

fn is_sum(node: Node) -> bool {
    matches!(node, Node::Add(..) | Node::Sub(..))
}

fn find<T>(operands: &[(NodeId, T)], id: NodeId) -> Result<&T, Halt> {
    operands.iter().find(|operand| operand.0 == id).map(|operand| &operand.1).ok_or(Halt::Undefined)
}
