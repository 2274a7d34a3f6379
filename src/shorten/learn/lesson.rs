//! Asking the passes what they make of a window.
//!
//! A rule often has more variables on its right than on its left, and pays only because the hole that
//! it no longer repeats is a large one. The passes count variables, so a heavy hole is shown to them as
//! `hole*u*v + w`, and in their answer the new factors are set to 1 and the new summand to 0.

use super::general::most_general;
use super::grouping::groupings;
use super::window::{Hole, Window};
use crate::equiv::Checker;
use crate::expr::{Expr, ExprBuilder, Node, NodeId};
use crate::shorten::{Equation, Flaw, Guard, Rule, Shortener};
use crate::work::Deadline;

/// The most variables that stand for one hole.
const HEAVIEST: usize = 5;
/// The first iteration has nearly all that the passes find in a term so small.
const ITERATIONS: usize = 2;
/// A right side with more new divisors than this is not worth its guards.
const MOST_GUARDS: usize = 3;
/// How the names of the new variables start.
const FACTOR: char = 'u';
const SUMMAND: char = 'w';

pub(super) struct Teacher {
    shortener: Shortener,
    keeps_order: bool,
    deadline: Deadline,
}

impl Teacher {
    pub(super) fn new(shortener: Shortener, keeps_order: bool, deadline: Deadline) -> Self {
        let mut shortener = shortener.iter_limit(ITERATIONS);
        // The caller's limit is meant for the trials, and the caller's pool is running already.
        (shortener.node_limit, shortener.threads) = (None, None);
        Self { shortener, keeps_order, deadline }
    }

    /// Proved rules with the window as their left side.
    pub(super) fn rules_for(&self, window: &Window) -> Vec<Rule> {
        let weighings: [fn(&Hole) -> usize; 2] = [
            |hole| if hole.occurrences > 1 { HEAVIEST } else { 1 },
            |hole| (hole.terms as usize).clamp(1, HEAVIEST),
        ];
        let mut weights =
            weighings.map(|weigh| window.holes.iter().map(weigh).collect::<Vec<_>>()).to_vec();
        weights.dedup();
        let mut equations: Vec<[Expr; 2]> = Vec::new();
        for better in weights.iter().filter_map(|weights| self.shorten(window, weights)) {
            for side in groupings(&better, window, self.keeps_order) {
                let sides = most_general([window.pattern.clone(), side]);
                equations.extend((!equations.contains(&sides)).then_some(sides));
            }
        }
        equations.into_iter().filter_map(|[left, right]| self.proved(left, right)).collect()
    }

    fn shorten(&self, window: &Window, weights: &[usize]) -> Option<Expr> {
        let mut builder = ExprBuilder::new();
        let root = builder.import_with(&window.pattern, |builder, name| {
            let position = window.holes.iter().position(|hole| hole.name == name);
            let weight = position.map_or(1, |at| weights[at]);
            let factors = (2..weight).map(|copy| format!("{FACTOR}{copy}{name}"));
            let factors: Vec<_> =
                [name.to_owned()].into_iter().chain(factors).map(|it| builder.named(&it)).collect();
            let product = builder.product(factors);
            let summand = (weight > 1).then(|| builder.named(&format!("{SUMMAND}{name}")));
            builder.sum([product].into_iter().chain(summand))
        });
        let attempt = |start: Expr| {
            let result = self.shortener.shorten(&start.into(), None, &self.deadline).ok()?;
            (result.after().terms < result.before().terms).then(|| without_ballast(result.expr()))
        };
        let start = builder.finish(root);
        attempt(start.clone()).or_else(|| {
            self.keeps_order.then(|| attempt(mirrored(&start)).map(|it| mirrored(&it))).flatten()
        })
    }

    /// The rule, with the guards that its divisors need.
    fn proved(&self, left: Expr, right: Expr) -> Option<Rule> {
        let checker = Checker::new().exact(true).noncommutative(self.keeps_order);
        checker.check(&left, &right).ok().filter(|verdict| verdict.is_equal() && left != right)?;
        let mut equation = Equation { left, right, both_ways: false, guards: Vec::new() };
        while equation.guards.len() <= MOST_GUARDS {
            let rule = Rule::new("learned".to_owned(), None, equation.clone());
            match rule.flaw() {
                None => return Some(rule),
                Some(Flaw::UnguardedDivisor(it)) => {
                    equation.guards.push(Guard::Nonzero(it.clone()))
                }
                Some(_) => break,
            }
        }
        None
    }
}

fn without_ballast(expr: &Expr) -> Expr {
    let mut builder = ExprBuilder::new();
    let [zero, one] = [0, 1].map(|number| builder.integer(number));
    let mut copies: Vec<NodeId> = Vec::with_capacity(expr.nodes().len());
    for &node in expr.nodes() {
        copies.push(match node.map_children(|id| copies[id.index()]) {
            Node::Var(id) if expr.names().name(id).starts_with(FACTOR) => one,
            Node::Var(id) if expr.names().name(id).starts_with(SUMMAND) => zero,
            Node::Add(a, b) | Node::Add(b, a) | Node::Sub(a, b) if b == zero => a,
            Node::Mul(a, _) | Node::Mul(_, a) | Node::Div(a, _) | Node::Neg(a) if a == zero => zero,
            Node::Mul(a, b) | Node::Mul(b, a) | Node::Div(a, b) if b == one => a,
            Node::Sub(a, b) if a == zero => builder.neg(b),
            Node::Pow(a, 1..) if a == zero || a == one => a,
            _ => builder.copy_node(expr, node, |id| copies[id.index()]),
        });
    }
    builder.finish(copies[expr.root().index()])
}

fn mirrored(expr: &Expr) -> Expr {
    let mut builder = ExprBuilder::new();
    let mut copies: Vec<NodeId> = Vec::with_capacity(expr.nodes().len());
    for &node in expr.nodes() {
        let node = if let Node::Mul(a, b) = node { Node::Mul(b, a) } else { node };
        copies.push(builder.copy_node(expr, node, |id| copies[id.index()]));
    }
    builder.finish(copies[expr.root().index()])
}
