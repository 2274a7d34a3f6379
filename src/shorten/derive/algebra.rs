//! School algebra: bringing the start and the goal to one normal form, a law at a time.
//!
//! Saturation cannot reverse a long sum or multiply out a power, since it keeps every order of every
//! sum on the way. Here each end is multiplied out, its factors and summands are sorted, and like terms
//! are collected. Where the two agree, the derivation runs from the start to that form and on, by the
//! goal's laws in reverse, to the goal. The order is the goal's own, so that its half is short.
//!
//! In the normal form sums and products are grouped to the left, and a coefficient is the last factor.
//! Quotients and calls are letters, with their operands in normal form. A law that the rules do not
//! derive is passed over, so rules that know only commutativity and associativity can still sort.

use num_traits::{One, Zero};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::{Cursor, End};
use super::lemmas::Lemmas;
use crate::expr::{Expr, ExprBuilder, Node, NodeId};
use crate::shorten::explain::Chain;
use crate::shorten::pattern::literal;
use crate::work::Budget;

/// A higher power stays as it is.
const HIGHEST_POWER: i64 = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Add,
    Mul,
}

impl Operator {
    fn operands(self, node: Node) -> Option<[NodeId; 2]> {
        match (self, node) {
            (Self::Add, Node::Add(a, b)) | (Self::Mul, Node::Mul(a, b)) => Some([a, b]),
            _ => None,
        }
    }

    fn commute(self) -> &'static str {
        match self {
            Self::Add => "(+ ?a ?b) => (+ ?b ?a)",
            Self::Mul => "(* ?a ?b) => (* ?b ?a)",
        }
    }

    /// The law that regroups away from a side.
    fn regroup(self, side: usize) -> &'static str {
        match (self, side) {
            (Self::Add, 0) => "(+ (+ ?a ?b) ?c) => (+ ?a (+ ?b ?c))",
            (Self::Add, _) => "(+ ?a (+ ?b ?c)) => (+ (+ ?a ?b) ?c)",
            (Self::Mul, 0) => "(* (* ?a ?b) ?c) => (* ?a (* ?b ?c))",
            (Self::Mul, _) => "(* ?a (* ?b ?c)) => (* (* ?a ?b) ?c)",
        }
    }
}

/// The steps from `start` to `goal`, if the two have one normal form. It is first tried without
/// multiplying out, which could be endless where the two differ only in their order.
pub(super) fn steps(
    start: &Expr,
    goal: &Expr,
    lemmas: &mut Lemmas,
    budget: &Budget,
) -> Option<Chain> {
    [false, true].into_iter().find_map(|expands| {
        let (mut arena, mut budget) = (ExprBuilder::new(), budget.clone());
        let mut ranks = FxHashMap::default();
        let mut normalise = |term: &Expr, end: End| {
            let root = arena.import(term);
            let cursor = Cursor::new(&mut arena, lemmas, &mut budget, (root, end));
            let mut walk = Walk { cursor, expands, ranks: &mut ranks, normal: Default::default() };
            walk.normalise()?;
            Some((walk.cursor.focus(), walk.cursor.into_steps()))
        };
        let (form, second_half) = normalise(goal, End::Goal)?;
        let (_, first_half) = normalise(start, End::Start).filter(|(it, _)| *it == form)?;
        Some(Chain::new(&mut arena, [first_half, second_half].concat()))
    })
}

/// Its methods give `None` if the budget is spent, or a law is lacking that it cannot do without.
struct Walk<'a, 'r> {
    cursor: Cursor<'a, 'r>,
    expands: bool,
    /// The order of factors and summands, which is that of their first appearance.
    ranks: &'a mut FxHashMap<NodeId, usize>,
    normal: FxHashSet<NodeId>,
}

impl Walk<'_, '_> {
    /// Visits operands before their operator, and again what a law has multiplied out.
    fn normalise(&mut self) -> Option<()> {
        let mut is_entering = true;
        loop {
            self.cursor.budget.spend(1)?;
            let focus = self.cursor.focus();
            if !self.normal.contains(&focus) && !self.is_number(focus) {
                if is_entering {
                    self.write_sign_as_factor();
                    if self.cursor.down(0) {
                        continue;
                    }
                }
                if !self.cursor.fold() && self.expands && self.multiply_out() {
                    is_entering = true;
                    continue;
                }
                self.settle()?;
            }
            let Some(side) = self.cursor.up() else { return Some(()) };
            is_entering = self.cursor.down(side + 1);
        }
    }

    fn is_number(&self, id: NodeId) -> bool {
        literal(self.cursor.arena, id).is_some()
    }

    fn write_sign_as_factor(&mut self) {
        match self.cursor.node() {
            _ if self.cursor.fold() => {}
            Node::Sub(..) => _ = self.cursor.apply("(- ?a ?b) => (+ ?a (* -1 ?b))"),
            Node::Neg(_) => _ = self.cursor.apply("(- ?a) => (* -1 ?a)"),
            _ => {}
        }
    }

    /// Takes one step on a power, or on a product with a sum in it. Returns `false` if there is none.
    fn multiply_out(&mut self) -> bool {
        let cursor = &mut self.cursor;
        let summands = |id: NodeId| Operator::Add.operands(cursor.arena[id]);
        match cursor.node() {
            Node::Pow(_, 0) => cursor.apply("(^ ?a 0) => 1"),
            Node::Pow(_, 1) => cursor.apply("(^ ?a 1) => ?a"),
            Node::Pow(_, n @ 2..=HIGHEST_POWER) => {
                let product = || (1..n).fold("?a".to_owned(), |rest, _| format!("(* {rest} ?a)"));
                (n > 2 && cursor.apply(&format!("(^ ?a {n}) => (* (^ ?a {}) ?a)", n - 1)))
                    || cursor.apply(&format!("(^ ?a {n}) => {}", product()))
            }
            // Nothing may be able to bring in the factor 1 that the goal's half would need.
            Node::Mul(_, sum) if summands(sum).is_some() => {
                cursor.apply("(* ?a (+ ?b 1)) => (+ (* ?a ?b) ?a)")
                    || cursor.apply("(* ?a (+ ?b ?c)) => (+ (* ?a ?b) (* ?a ?c))")
            }
            Node::Mul(sum, _) if summands(sum).is_some() => {
                cursor.apply("(* (+ ?b 1) ?a) => (+ (* ?a ?b) ?a)")
                    || cursor.apply("(* (+ ?b ?c) ?a) => (+ (* ?a ?b) (* ?a ?c))")
                    || cursor.apply("(* (+ ?b ?c) ?a) => (+ (* ?b ?a) (* ?c ?a))")
            }
            _ => false,
        }
    }

    /// A sum or a product is sorted as a whole, from its top.
    fn settle(&mut self) -> Option<()> {
        for operator in [Operator::Mul, Operator::Add] {
            let is_part = |node: Node| operator.operands(node).is_some();
            if is_part(self.cursor.node()) {
                if self.cursor.parent().is_some_and(is_part) {
                    return Some(());
                }
                self.sort(operator)?;
                break;
            }
        }
        self.normal.insert(self.cursor.focus());
        Some(())
    }

    /// The summands or factors of the focus, in the order that they are to have.
    fn sorted_items(&mut self, operator: Operator) -> Option<Vec<NodeId>> {
        let (mut items, mut pending) = (Vec::new(), vec![self.cursor.focus()]);
        while let Some(id) = pending.pop() {
            self.cursor.budget.spend(1)?;
            match operator.operands(self.cursor.arena[id]) {
                Some([left, right]) => pending.extend([right, left]),
                None => items.push(id),
            }
        }
        if self.cursor.knows(operator.commute()) {
            let key = |item: NodeId| {
                let letters = self.letters(operator, item);
                let mut rank = |id: NodeId| {
                    let next = self.ranks.len();
                    *self.ranks.entry(id).or_insert(next)
                };
                (letters.map_or(usize::MAX, &mut rank), rank(item), item)
            };
            let mut keyed: Vec<_> = items.into_iter().map(key).collect();
            keyed.sort_unstable();
            items = keyed.into_iter().map(|(.., item)| item).collect();
        }
        Some(items)
    }

    /// A factor, or a summand without its coefficient; `None` for a number.
    fn letters(&self, operator: Operator, item: NodeId) -> Option<NodeId> {
        match self.cursor.arena[item] {
            _ if self.is_number(item) => None,
            Node::Mul(letters, last) if operator == Operator::Add && self.is_number(last) => {
                Some(letters)
            }
            _ => Some(item),
        }
    }

    /// Puts the items in place from the last to the first, and collects those that are alike.
    fn sort(&mut self, operator: Operator) -> Option<()> {
        let mut items = self.sorted_items(operator)?;
        let mut depth = 0;
        while let Some(mut last) = items.pop().filter(|_| !items.is_empty()) {
            self.pull(operator, last)?;
            while let Some(law) =
                items.last().and_then(|&next| self.collector(operator, next, last))
            {
                let next = items.pop()?;
                if items.is_empty() {
                    self.collect(law)?;
                    self.drop_unit();
                    break;
                }
                self.cursor.down(0);
                self.pull(operator, next)?;
                self.cursor.up();
                self.cursor.apply(operator.regroup(0)).then_some(())?;
                self.cursor.down(1);
                self.collect(law)?;
                last = self.cursor.focus();
                self.cursor.up();
            }
            if !items.is_empty() {
                self.cursor.down(1);
                self.drop_unit();
                self.cursor.up();
                self.cursor.down(0);
                depth += 1;
            }
        }
        for _ in 0..depth {
            self.cursor.up();
            self.drop_unit();
        }
        Some(())
    }

    /// Makes an item the right operand of the focus, by one or two steps for each level that it rises.
    fn pull(&mut self, operator: Operator, item: NodeId) -> Option<()> {
        // The way down to its last occurrence.
        let (mut way, mut pending) = (Vec::new(), vec![(self.cursor.focus(), 0, 0)]);
        loop {
            self.cursor.budget.spend(1)?;
            let (id, depth, side) = pending.pop()?;
            way.truncate(depth);
            way.push(side);
            match operator.operands(self.cursor.arena[id]) {
                Some([a, b]) => pending.extend([(a, depth + 1, 0), (b, depth + 1, 1)]),
                None if id == item => break,
                None => {}
            }
        }
        let side = *way.get(1)?;
        for &inner in &way[2..] {
            let is_outermost =
                inner == side || self.cursor.within(side, |it| it.apply(operator.commute()));
            (is_outermost && self.cursor.apply(operator.regroup(side))).then_some(())?;
        }
        (side == 1 || self.cursor.apply(operator.commute())).then_some(())
    }

    /// How two items become one, if they are alike and the rules allow it.
    fn collector(&mut self, operator: Operator, left: NodeId, right: NodeId) -> Option<Collector> {
        let letters = self.letters(operator, left);
        if letters != self.letters(operator, right) || !self.cursor.folds() {
            return None;
        }
        let Some(letters) = letters else { return Some(Collector::Numbers) };
        let law = match (operator, left == letters, right == letters) {
            (Operator::Mul, ..) => return None,
            (_, false, false) => "(+ (* ?a ?b) (* ?a ?c)) => (* ?a (+ ?b ?c))",
            (_, false, true) => "(+ (* ?a ?b) ?a) => (* ?a (+ ?b 1))",
            (_, true, false) => "(+ ?a (* ?a ?b)) => (* ?a (+ ?b 1))",
            (_, true, true) => "(+ ?a ?a) => (* ?a 2)",
        };
        self.cursor.knows(law).then_some(Collector::Law(law))
    }

    fn collect(&mut self, collector: Collector) -> Option<()> {
        match collector {
            Collector::Numbers => self.cursor.fold().then_some(()),
            Collector::Law(law) => {
                self.cursor.apply(law).then_some(())?;
                self.cursor.within(1, Cursor::fold);
                Some(())
            }
        }
    }

    /// Takes a 0 or a 1 out of the sum or the product at the focus.
    fn drop_unit(&mut self) {
        let cursor = &mut self.cursor;
        let is_zero = |id| cursor.arena.as_constant(id).is_some_and(Zero::is_zero);
        let is_one = |id| cursor.arena.as_constant(id).is_some_and(One::is_one);
        let law = match cursor.node() {
            Node::Add(_, last) if is_zero(last) => "(+ ?a 0) => ?a",
            Node::Add(first, _) if is_zero(first) => "(+ 0 ?a) => ?a",
            Node::Mul(_, last) if is_zero(last) => "(* ?a 0) => 0",
            Node::Mul(_, last) if is_one(last) => "(* ?a 1) => ?a",
            _ => return,
        };
        cursor.apply(law);
    }
}

/// What makes one item of two.
#[derive(Clone, Copy)]
enum Collector {
    Numbers,
    /// It leaves the sum of the coefficients as the last factor.
    Law(&'static str),
}
