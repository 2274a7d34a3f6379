//! Adding terms to the e-graph in tidy form: no factor of 1, constants in front, `a - b` for `a + -b`.

use std::sync::Arc;

use egg::{Id, Symbol};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::expr::{Expr, Node, NodeId};
use crate::graph::Formulas;
use crate::poly::{add_numbers, mul_numbers};
use crate::shorten::extract::Best;
use crate::shorten::language::add_terms;
use crate::shorten::round::Round;
use crate::shorten::runner::is_full;
use crate::shorten::{EGraph, Term};

/// A number times a class, or a number alone.
#[derive(Clone, Debug)]
pub(super) struct Scaled {
    pub(super) number: BigRational,
    pub(super) class: Option<Id>,
}

impl Scaled {
    pub(super) fn number(number: BigRational) -> Self {
        Self { number, class: None }
    }

    pub(super) fn one() -> Self {
        Self::number(BigRational::one())
    }

    pub(super) fn class(class: Id) -> Self {
        Self { number: BigRational::one(), class: Some(class) }
    }

    pub(super) fn node(best: &Best, node: NodeId) -> Self {
        match best.expr[node] {
            Node::Const(constant) => Self::number(best.expr.constant(constant).clone()),
            _ => Self::class(best.class(node)),
        }
    }

    pub(super) fn negated_if(self, negative: bool) -> Self {
        if negative { Self { number: -self.number, ..self } } else { self }
    }
}

pub(super) struct Writer<'a> {
    egraph: &'a mut EGraph,
    rule: Symbol,
    /// The classes that gained a term.
    changed: &'a mut Vec<Id>,
    ids_at_last_equation: usize,
}

impl<'a> Writer<'a> {
    pub(super) fn new(egraph: &'a mut EGraph, rule: Symbol, changed: &'a mut Vec<Id>) -> Self {
        Self { ids_at_last_equation: egraph.nodes().len(), egraph, rule, changed }
    }

    pub(super) fn round(&mut self) -> &mut Round {
        &mut self.egraph.analysis.round
    }

    /// How many more nodes fit.
    pub(super) fn room(&self) -> usize {
        self.egraph.analysis.round.id_limit.saturating_sub(self.egraph.nodes().len())
    }

    pub(super) fn keeps_order(&self) -> bool {
        self.egraph.analysis.keeps_order()
    }

    pub(super) fn add(&mut self, term: Term) -> Id {
        self.egraph.add(term)
    }

    pub(super) fn times(&mut self, left: &Scaled, right: &Scaled) -> Scaled {
        Scaled {
            number: mul_numbers(&left.number, &right.number),
            class: self.product(left.class, right.class),
        }
    }

    pub(super) fn plus(&mut self, left: &Scaled, right: &Scaled) -> Scaled {
        if left.class == right.class {
            return Scaled { number: add_numbers(&left.number, &right.number), class: left.class };
        } else if left.number.is_zero() || right.number.is_zero() {
            return if left.number.is_zero() { right.clone() } else { left.clone() };
        }
        let shared = left.number.numer().magnitude() == right.number.numer().magnitude()
            && left.number.denom() == right.number.denom();
        let [first, second] = [left, right].map(|side| {
            let magnitude = if shared { BigRational::one() } else { side.number.abs() };
            self.finish(&Scaled { number: magnitude, class: side.class })
        });
        let signs = (left.number.is_negative(), right.number.is_negative());
        let class = self.add(match signs {
            (false, true) => Term::Sub([first, second]),
            (true, false) => Term::Sub([second, first]),
            _ => Term::Add([first, second]),
        });
        let number = if shared { left.number.abs() } else { BigRational::one() };
        Scaled { number, class: Some(class) }.negated_if(signs == (true, true))
    }

    pub(super) fn pow(&mut self, base: &Scaled, exponent: u32) -> Scaled {
        if exponent == 1 {
            return base.clone();
        }
        let operands = [self.finish(base), self.add(Term::integer(exponent.into()))];
        Scaled::class(self.add(Term::Pow(operands)))
    }

    pub(super) fn finish(&mut self, value: &Scaled) -> Id {
        let magnitude = value.number.abs();
        let unsigned = match value.class.filter(|_| !magnitude.is_zero()) {
            Some(class) if magnitude.is_one() => class,
            class => {
                let constant = self.add(Term::Const(Arc::new(magnitude)));
                class.map_or(constant, |class| self.add(Term::Mul([constant, class])))
            }
        };
        if value.number.is_negative() { self.add(Term::Neg(unsigned)) } else { unsigned }
    }

    /// Records that `class` equals a term just written, unless that term divides by zero.
    pub(super) fn offer(&mut self, class: Id, value: &Scaled) {
        let written = self.finish(value);
        if self.egraph[written].data.is_defined() {
            // Merging by value may have made the union already, so new nodes count as a change too.
            let ids = self.egraph.nodes().len();
            let grew = std::mem::replace(&mut self.ids_at_last_equation, ids) < ids;
            if self.egraph.union_trusted(class, written, self.rule) || grew {
                self.changed.push(class);
            }
        }
    }

    /// Writes a whole program that equals `class`, and keeps it as a start for extraction.
    pub(super) fn propose(&mut self, class: Id, program: &Expr) {
        let mut fits = true;
        let classes = add_terms(program, |term| {
            fits &= !is_full(self.egraph);
            if fits { self.egraph.add(term) } else { class }
        });
        if fits {
            let proposal = Best::new(program.clone(), classes);
            self.offer(class, &Scaled::class(proposal.root()));
            self.round().proposals.push(Arc::new(proposal));
        }
    }

    fn class_or_one(&mut self, class: Option<Id>) -> Id {
        class.unwrap_or_else(|| self.add(Term::integer(1)))
    }

    fn binary(&mut self, operator: fn([Id; 2]) -> Term, operands: [Option<Id>; 2]) -> Option<Id> {
        let operands = operands.map(|operand| self.class_or_one(operand));
        Some(self.add(operator(operands)))
    }
}

/// `None` is the number 1.
impl Formulas for Writer<'_> {
    type Value = Option<Id>;

    fn product(&mut self, left: Option<Id>, right: Option<Id>) -> Option<Id> {
        if left.is_some() && right.is_some() {
            self.binary(Term::Mul, [left, right])
        } else {
            left.or(right)
        }
    }

    fn sum(&mut self, left: Option<Id>, right: Option<Id>) -> Option<Id> {
        self.binary(Term::Add, [left, right])
    }

    fn quotient(&mut self, dividend: Option<Id>, divisor: Option<Id>) -> Option<Id> {
        self.binary(Term::Div, [dividend, divisor])
    }

    fn equate(&mut self, kept: Option<Id>, other: Option<Id>) {
        let kept = self.class_or_one(kept);
        if self.egraph[kept].data.is_defined() {
            self.offer(kept, &Scaled { class: other, ..Scaled::one() });
        }
    }

    fn is_full(&self) -> bool {
        is_full(self.egraph) || self.egraph.analysis.round.is_overdue(self.egraph.nodes().len())
    }
}
