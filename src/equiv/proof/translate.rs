//! From the nodes of an expression to a diagram, without a diagram for every node.
//!
//! `x * f` is one new vertex if `x` comes before the variables of `f`, but `f * x` copies all of
//! `f`. Built from the leaves up, `((a*b + c)*d + e)*g…` would take quadratic time. So a product
//! hands its later factors down to its first one as a multiplier, and a sum hands its multiplier
//! to both summands; multipliers that meet at a node are added. Only a *hub* gets a diagram of
//! its own: a later factor, a leaf, or a node that several hubs would hand multipliers to.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::diagram::Diagram;
use super::factored::{Factored, Polynomials, Products};
use super::order::{Order, constant_nodes};
use super::store::{BOTTOM, Level, Poly};
use crate::equiv::algebra::{Algebra, Halt, apply};
use crate::equiv::pair::Pair;
use crate::expr::{Node, NodeId};

/// Higher powers of a compound base are kept as powers, in the hope that they cancel.
const MOST_EXPANDED_POWER: i64 = 16;

/// Higher powers of a variable are kept too, since a vertex has 32 bits for its exponent.
const MOST_VARIABLE_POWER: i64 = 1 << 24;

/// How the factors of a product are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reading {
    /// In any order.
    Commuting,
    /// As a word, from left to right.
    Forward,
    /// As a word, from right to left.
    Backward,
}

/// Which nodes must be [`Factored`]: those at or above a quotient, and if `keep_powers`, a high power.
pub(super) fn factored_nodes(nodes: &[Node], keep_powers: bool) -> Vec<bool> {
    let constant = constant_nodes(nodes);
    let mut factored: Vec<bool> = Vec::with_capacity(nodes.len());
    for &node in nodes {
        let by_itself = match node {
            Node::Div(_, base) | Node::Pow(base, ..0) => !constant[base.index()],
            Node::Pow(base, exponent) if keep_powers => match nodes[base.index()] {
                Node::Var(_) => exponent > MOST_VARIABLE_POWER,
                _ => exponent > MOST_EXPANDED_POWER && !constant[base.index()],
            },
            _ => false,
        };
        factored.push(by_itself || node.children().any(|child| factored[child.index()]));
    }
    factored
}

/// A node, and the position of a multiplier on its way there. The heap yields parents first.
type Delivery = (NodeId, usize);

pub(super) struct Translator<'a> {
    pub(super) diagram: Diagram,
    /// How many nodes are done.
    pub(super) progress: usize,
    pair: &'a Pair,
    order: &'a Order,
    reading: Reading,
    /// The level of the first variable under each node.
    tops: Vec<Level>,
    hubs: Vec<Option<Poly>>,
    deliveries: BinaryHeap<Delivery>,
    multipliers: Vec<Poly>,
}

impl<'a> Translator<'a> {
    pub(super) fn new(pair: &'a Pair, order: &'a Order, reading: Reading, steps: u64) -> Self {
        let mut tops: Vec<Level> = Vec::with_capacity(pair.nodes().len());
        for node in pair.nodes() {
            tops.push(match *node {
                Node::Var(variable) => order.level(variable),
                _ => node.children().map(|child| tops[child.index()]).min().unwrap_or(BOTTOM),
            });
        }
        Self {
            diagram: Diagram::new(reading == Reading::Commuting, steps),
            progress: 0,
            pair,
            order,
            reading,
            hubs: vec![None; tops.len()],
            tops,
            deliveries: BinaryHeap::new(),
            multipliers: Vec::new(),
        }
    }

    /// Both inputs. Unless the reading is `Commuting`, they must be polynomials.
    pub(super) fn translate(&mut self) -> Result<[Factored; 2], Halt> {
        let pair = self.pair;
        let is_factored = factored_nodes(pair.nodes(), self.reading == Reading::Commuting);
        let mut factored: FxHashMap<NodeId, Factored> = FxHashMap::default();
        for id in self.find_hubs(&is_factored) {
            self.diagram.spend(1)?;
            let node = pair.difference[id];
            if is_factored[id.index()] {
                for child in node.children().filter(|child| !is_factored[child.index()]) {
                    factored.insert(child, self.hub(child)?.into());
                }
                let operand = |child| factored.get(&child).ok_or(Halt::Undefined);
                let no_variable = |_: &mut Products<'_, _>, _| Err(Halt::Undefined);
                let value = apply(
                    &mut Products(&mut self.diagram),
                    &pair.difference,
                    node,
                    operand,
                    no_variable,
                )?;
                factored.insert(id, value);
            } else if hands_down(node) {
                self.hubs[id.index()] = Some(self.distribute(id)?);
            } else {
                let operand =
                    |child: NodeId| self.hubs[child.index()].as_ref().ok_or(Halt::Undefined);
                let variable = |diagram: &mut Diagram, id| diagram.variable(self.order.level(id));
                let value = apply(&mut self.diagram, &pair.difference, node, operand, variable)?;
                self.hubs[id.index()] = Some(value);
            }
            self.progress += 1;
        }
        let result = |root| {
            factored.get(&root).cloned().map_or_else(|| self.hub(root).map(Factored::from), Ok)
        };
        Ok([result(pair.roots[0])?, result(pair.roots[1])?])
    }

    fn hub(&self, id: NodeId) -> Result<Poly, Halt> {
        self.hubs[id.index()].ok_or(Halt::Undefined)
    }

    /// The hubs, children first.
    fn find_hubs(&self, is_factored: &[bool]) -> Vec<NodeId> {
        let nodes = self.pair.nodes();
        // The hub whose multipliers reach each node. A hub is its own.
        let mut owners: Vec<Option<NodeId>> = vec![None; nodes.len()];
        self.pair.roots.iter().for_each(|&root| owners[root.index()] = Some(root));
        let (mut hubs, mut operands) = (Vec::new(), Vec::new());
        for (index, &node) in nodes.iter().enumerate().rev() {
            let (id, Some(owner)) = (NodeId::new(index), owners[index]) else { continue };
            let passes_on = hands_down(node) && !is_factored[index];
            if owner == id || !passes_on {
                hubs.push(id);
            }
            let receivers = if passes_on && matches!(node, Node::Mul(..)) {
                self.list_factors(id, &mut operands);
                1
            } else {
                operands.clear();
                operands.extend(node.children());
                if passes_on { operands.len() } else { 0 }
            };
            for (position, &operand) in operands.iter().enumerate() {
                let claim = &mut owners[operand.index()];
                let is_ours = position < receivers && claim.is_none_or(|other| other == owner);
                *claim = Some(if is_ours { owner } else { operand });
            }
        }
        hubs.reverse();
        hubs
    }

    /// The factors of a product and of the products in it that have no other use, in reading order.
    fn list_factors(&self, product: NodeId, factors: &mut Vec<NodeId>) {
        factors.clear();
        let (mut next, mut later) = (Some(product), Vec::new());
        while let Some(id) = next {
            match self.pair.difference[id] {
                Node::Mul(left, right) if id == product || self.pair.uses[id.index()] == 1 => {
                    later.push(right);
                    next = Some(left);
                }
                _ => {
                    factors.push(id);
                    next = later.pop();
                }
            }
        }
        match self.reading {
            Reading::Commuting => factors.sort_by_key(|factor| self.tops[factor.index()]),
            Reading::Forward => {}
            Reading::Backward => factors.reverse(),
        }
    }

    fn deliver(&mut self, node: NodeId, multiplier: Poly) {
        self.deliveries.push((node, self.multipliers.len()));
        self.multipliers.push(multiplier);
    }

    /// The diagram of a hub, as the sum of the hubs under it times the multipliers that reach them.
    fn distribute(&mut self, hub: NodeId) -> Result<Poly, Halt> {
        let (mut summands, mut arrived, mut factors) = (Vec::new(), Vec::new(), Vec::new());
        self.multipliers.clear();
        self.deliver(hub, Poly::ONE);
        while let Some((id, position)) = self.deliveries.pop() {
            arrived.push(self.multipliers[position]);
            if self.deliveries.peek().is_some_and(|&(next, _)| next == id) {
                continue;
            }
            let multiplier = self.diagram.sum(&mut arrived)?;
            if let Some(known) = self.hubs[id.index()] {
                summands.push(self.diagram.mul(&known, &multiplier)?);
            } else {
                self.diagram.spend(1)?;
                self.progress += usize::from(id != hub);
                self.hand_down(id, multiplier, &mut factors)?;
            }
        }
        self.diagram.sum(&mut summands)
    }

    fn hand_down(
        &mut self,
        id: NodeId,
        multiplier: Poly,
        factors: &mut Vec<NodeId>,
    ) -> Result<(), Halt> {
        match self.pair.difference[id] {
            Node::Add(left, right) => {
                self.deliver(left, multiplier);
                self.deliver(right, multiplier);
            }
            Node::Sub(left, right) => {
                let negated = self.diagram.neg(&multiplier)?;
                self.deliver(left, multiplier);
                self.deliver(right, negated);
            }
            Node::Neg(operand) => {
                let negated = self.diagram.neg(&multiplier)?;
                self.deliver(operand, negated);
            }
            Node::Mul(..) => {
                self.list_factors(id, factors);
                let mut product = multiplier;
                for &factor in factors[1..].iter().rev() {
                    product = self.diagram.mul(&self.hub(factor)?, &product)?;
                }
                self.deliver(factors[0], product);
            }
            _ => {
                return Err(Halt::Undefined);
            }
        }
        Ok(())
    }
}

fn hands_down(node: Node) -> bool {
    matches!(node, Node::Add(..) | Node::Sub(..) | Node::Neg(_) | Node::Mul(..))
}
