//! Asking the passes what they make of a window.
//!
//! A rule often has more variables on its right than on its left, and pays only because the hole that
//! it no longer repeats is a large one. The passes count variables, so a heavy hole is shown to them as
//! a product of itself and some new variables, which are set to 1 in their answer.

use super::grouping::groupings;
use super::window::{Hole, Window};
use crate::equiv::Checker;
use crate::expr::{Expr, ExprBuilder, Node, NodeId};
use crate::shorten::{Equation, Flaw, Guard, Rule, Shortener, is_hole};
use crate::work::Deadline;

/// The most variables that stand for one hole.
const HEAVIEST: usize = 5;
/// The first iteration has nearly all that the passes find in a term so small.
const ITERATIONS: usize = 2;
/// A right side with more new divisors than this is not worth its guards.
const MOST_GUARDS: usize = 3;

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
        let mut sides: Vec<Expr> = Vec::new();
        for better in weights.iter().filter_map(|weights| self.shorten(window, weights)) {
            for side in groupings(&better, window, self.keeps_order) {
                if !sides.contains(&side) {
                    sides.push(side);
                }
            }
        }
        sides.into_iter().filter_map(|side| self.proved(window.pattern.clone(), side)).collect()
    }

    fn shorten(&self, window: &Window, weights: &[usize]) -> Option<Expr> {
        let mut builder = ExprBuilder::new();
        let root = builder.import_with(&window.pattern, |builder, name| {
            let position = window.holes.iter().position(|hole| hole.name == name);
            let ballast =
                (1..position.map_or(1, |at| weights[at])).map(|copy| format!("{copy}{name}"));
            let factors: Vec<_> =
                [name.to_owned()].into_iter().chain(ballast).map(|it| builder.named(&it)).collect();
            builder.product(factors)
        });
        let result =
            self.shortener.shorten(&builder.finish(root).into(), None, &self.deadline).ok()?;
        (result.after().terms < result.before().terms).then(|| without_ballast(result.expr()))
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
    let one = builder.integer(1);
    let mut copies: Vec<NodeId> = Vec::with_capacity(expr.nodes().len());
    for &node in expr.nodes() {
        let copy = |id: NodeId| copies[id.index()];
        copies.push(match node {
            Node::Var(id) if !is_hole(expr.names().name(id)) => one,
            Node::Mul(a, b) => builder.times(copy(a), copy(b)),
            Node::Div(a, b) if copy(b) == one => copy(a),
            Node::Pow(base, _) if copy(base) == one => one,
            _ => builder.copy_node(expr, node, copy),
        });
    }
    builder.finish(copies[expr.root().index()])
}
