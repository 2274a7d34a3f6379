//! Proving large programs equal through many small proofs.
//!
//! Two forms of one program compute many of the same values on the way. The sweep goes through the
//! nodes from the leaves up, and where a fingerprint says that a node is a multiple of an earlier one,
//! it proves that and merges them, as SAT sweeping does for Boolean circuits.
//!
//! Each proof looks only at a window. Going down from the two nodes, it differentiates their
//! difference at the random point. Where the derivative by a node is zero, the identity very likely
//! holds whatever that node's value is, so the node becomes a letter and nothing below it is read.
//! An identity in letters holds for any values put in their place, so a bad guess can only fail.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Finding, prove};
use crate::equiv::algebra::{Algebra, Budget, Halt, apply};
use crate::equiv::fingerprint::Arena;
use crate::equiv::pair::Pair;
use crate::expr::{Expr, ExprBuilder, Node, NodeId};

/// The share of the budget that one merge may take. With the default budget it is a hundredth of a
/// second, where nearly all merges need microseconds.
const MERGE_SHARE: u64 = 200;

/// The steps that it takes to set a proof up, however small.
const STEPS_PER_PROOF: u64 = 40;

/// Whether every pair of nodes is shown to be equal for commuting variables. No divisor may be the
/// zero function.
pub(in crate::equiv) fn sweep(expr: &Expr, claims: &[[NodeId; 2]], seed: u64, steps: u64) -> bool {
    steps > expr.nodes().len() as u64 && Sweep::new(expr, seed, steps).run(expr, claims).is_ok()
}

struct Sweep {
    arena: Arena,
    /// The first node with each ratio between its two values, which multiples of it share.
    firsts: FxHashMap<u64, NodeId>,
    budget: Budget,
    steps: u64,
}

/// Which nodes a proof takes as letters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cut {
    WhereIndifferent,
    AtVariables,
}

impl Sweep {
    fn new(expr: &Expr, seed: u64, steps: u64) -> Self {
        let arena = Arena::new(expr, seed);
        let firsts = FxHashMap::from_iter([(1, arena.one)]);
        Self { arena, firsts, budget: Budget(steps), steps }
    }

    fn run(&mut self, expr: &Expr, claims: &[[NodeId; 2]]) -> Result<(), Halt> {
        let last = claims.iter().flatten().max().map_or(0, |last| last.index());
        let mut merged: Vec<NodeId> = Vec::with_capacity(last + 1);
        for &node in &expr.nodes()[..=last] {
            self.budget.spend(1)?;
            let new = match node {
                Node::Comma(..) => self.arena.zero,
                // The inverse is a node of its own, so that equal divisors can become one letter.
                Node::Div(dividend, divisor) => {
                    let inverse = self.arena.invert(&merged[divisor.index()])?;
                    let inverse = self.merge(inverse);
                    self.arena.mul(&merged[dividend.index()], &inverse)?
                }
                _ => apply(
                    &mut self.arena,
                    expr,
                    node,
                    |id| Ok(&merged[id.index()]),
                    Arena::variable,
                )?,
            };
            merged.push(self.merge(new));
        }
        claims
            .iter()
            .try_for_each(|sides| self.equate(sides.map(|id| merged[id.index()]), u64::MAX))
    }

    /// A multiple of an earlier node that is proved equal to this one, or else this one.
    fn merge(&mut self, new: NodeId) -> NodeId {
        // Half of the budget is kept for the claims themselves.
        let may_merge = self.budget.0 > self.steps / 2 && self.arena.number(new).is_none();
        let earlier = if may_merge { self.earlier_multiple(new) } else { None };
        let allowance = self.steps / MERGE_SHARE;
        earlier.filter(|&earlier| self.equate([new, earlier], allowance).is_ok()).unwrap_or(new)
    }

    fn earlier_multiple(&mut self, new: NodeId) -> Option<NodeId> {
        if self.arena.seems_zero(new) {
            return Some(self.arena.zero);
        }
        let [value, other_value] = self.arena.fingerprint(new);
        let inverse = self.arena.field.invert(&value).ok()?;
        let first =
            *self.firsts.entry(self.arena.field.product(other_value, inverse)).or_insert(new);
        if first == new {
            return None;
        }
        let shrinkage = self.arena.field.product(self.arena.fingerprint(first)[0], inverse);
        match shrinkage {
            1 => Some(first),
            _ if shrinkage == self.arena.field.0 - 1 => self.arena.neg(&first).ok(),
            _ => self.arena.scaled(&self.arena.guess_number(shrinkage)?.recip(), first).ok(),
        }
    }

    /// Succeeds if the two are proved equal in at most so many steps.
    fn equate(&mut self, sides: [NodeId; 2], allowance: u64) -> Result<(), Halt> {
        let is_swapped = match sides.map(|side| self.arena.builder()[side]) {
            [Node::Add(a, b), Node::Add(c, d)] | [Node::Mul(a, b), Node::Mul(c, d)] => {
                (a, b) == (d, c)
            }
            _ => false,
        };
        if sides[0] == sides[1] || is_swapped {
            return Ok(());
        }
        let allowance = allowance.min(self.budget.0);
        let mut budget = Budget(allowance);
        let mut attempt = |cut| Ok(prove(&self.window(sides, cut, &mut budget)?, &mut budget));
        let finding = match attempt(Cut::WhereIndifferent) {
            Ok(Finding::Unequal(_)) => attempt(Cut::AtVariables),
            finding => finding,
        };
        self.budget.spend(allowance - budget.0)?;
        if matches!(finding?, Finding::Equal) { Ok(()) } else { Err(Halt::Exhausted) }
    }

    /// The two nodes, with letters for the nodes at the cut.
    fn window(&self, sides: [NodeId; 2], cut: Cut, budget: &mut Budget) -> Result<Pair, Halt> {
        budget.spend(STEPS_PER_PROOF)?;
        let (source, mut field) = (self.arena.builder(), self.arena.field);
        let mut derivatives = BTreeMap::from([(sides[0], 1), (sides[1], field.neg(&1)?)]);
        let mut visited = Vec::new();
        while let Some((id, derivative)) = derivatives.pop_last() {
            budget.spend(2)?;
            let is_letter = matches!(source[id], Node::Var(_))
                || (cut == Cut::WhereIndifferent
                    && derivative == 0
                    && self.arena.number(id).is_none());
            visited.push((id, is_letter));
            for (operand, partial) in
                self.partials(id)?.into_iter().flatten().filter(|_| !is_letter)
            {
                let sum = derivatives.entry(operand).or_insert(0);
                *sum = field.add(sum, &field.product(derivative, partial))?;
            }
        }
        let mut builder = ExprBuilder::new();
        let mut copies: FxHashMap<NodeId, NodeId> = FxHashMap::default();
        for &(id, is_letter) in visited.iter().rev() {
            let copy = match source.as_constant(id) {
                Some(number) => builder.constant(number),
                None if is_letter => builder.named(&id.index().to_string()),
                None => builder.node(source[id].map_children(|operand| copies[&operand])),
            };
            copies.insert(id, copy);
        }
        Ok(Pair::of(&builder.finish(copies[&sides[0]]), &builder.finish(copies[&sides[1]])))
    }

    /// Each operand, with the node's derivative by it at the first point.
    fn partials(&self, id: NodeId) -> Result<[Option<(NodeId, u64)>; 2], Halt> {
        let mut field = self.arena.field;
        let (value, minus_one) = (|id| self.arena.fingerprint(id)[0], field.0 - 1);
        Ok(match self.arena.builder()[id] {
            Node::Neg(a) => [Some((a, minus_one)), None],
            Node::Add(a, b) => [Some((a, 1)), Some((b, 1))],
            Node::Sub(a, b) => [Some((a, 1)), Some((b, minus_one))],
            Node::Mul(a, b) => [Some((a, value(b))), Some((b, value(a)))],
            Node::Pow(a, -1) => {
                [Some((a, field.product(minus_one, field.product(value(id), value(id))))), None]
            }
            Node::Pow(a, exponent) => {
                let lower = field.signed_power(&value(a), exponent - 1)?;
                [Some((a, field.product(exponent.unsigned_abs(), lower))), None]
            }
            Node::Var(_) | Node::Const(_) => [None, None],
            Node::Div(..) | Node::Call(..) | Node::Comma(..) => return Err(Halt::Undefined),
        })
    }
}
