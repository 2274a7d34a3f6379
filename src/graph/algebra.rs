//! Edge labels that grow into formulas as a graph is reduced, and what they cost.

use std::hash::Hash;

use crate::expr::{Expr, Node};

/// What a formula is charged for each variable and for each plus sign.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Measure {
    pub(crate) term: f64,
    pub(crate) plus: f64,
}

impl Measure {
    /// A power of two, so that sums of weights stay exact.
    const TIE_BREAK: f64 = 1.0 / 4096.0;
    pub(crate) const TERMS: Self = Self { term: 1.0, plus: Self::TIE_BREAK };
    pub(crate) const PLUS: Self = Self { term: Self::TIE_BREAK, plus: 1.0 };

    /// The cost of each subterm as written out, capped so that such costs can be added and stay finite.
    pub(crate) fn of_nodes(self, expr: &Expr) -> Vec<f64> {
        let mut weights: Vec<f64> = Vec::with_capacity(expr.nodes().len());
        for node in expr.nodes() {
            let own = match node {
                Node::Var(_) => self.term,
                Node::Add(..) | Node::Sub(..) => self.plus,
                _ => 0.0,
            };
            weights.push(
                node.children().fold(own, |total, child| total + weights[child.index()]).min(1e150),
            );
        }
        weights
    }
}

/// Where formulas are written: an expression arena, an e-graph, or nowhere.
pub(crate) trait Formulas {
    type Value: Copy + Eq + Hash;

    fn product(&mut self, left: Self::Value, right: Self::Value) -> Self::Value;

    fn sum(&mut self, left: Self::Value, right: Self::Value) -> Self::Value;

    fn quotient(&mut self, dividend: Self::Value, divisor: Self::Value) -> Self::Value;

    /// Records that two formulas are equal, where that can be recorded.
    fn equate(&mut self, _kept: Self::Value, _other: Self::Value) {}

    /// Whether writing should be given up.
    fn is_full(&self) -> bool {
        false
    }
}

/// Writes nothing, for when only the cost matters.
impl Formulas for () {
    type Value = ();

    fn product(&mut self, (): (), (): ()) {}

    fn sum(&mut self, (): (), (): ()) {}

    fn quotient(&mut self, (): (), (): ()) {}
}

/// A formula and its cost as written out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Label<T> {
    pub(crate) weight: f64,
    pub(crate) value: T,
}

/// Combines labels, keeping each formula and its cost in step.
pub(crate) struct Algebra<F> {
    pub(crate) measure: Measure,
    pub(crate) formulas: F,
    /// Whether products are written backwards, for a network that has been turned round.
    pub(crate) is_mirrored: bool,
}

impl Algebra<()> {
    pub(crate) fn counting(measure: Measure) -> Self {
        Self::new(measure, ())
    }
}

impl<F: Formulas> Algebra<F> {
    pub(crate) fn new(measure: Measure, formulas: F) -> Self {
        Self { measure, formulas, is_mirrored: false }
    }

    pub(crate) fn product(
        &mut self,
        left: Label<F::Value>,
        right: Label<F::Value>,
    ) -> Label<F::Value> {
        let (left, right) = if self.is_mirrored { (right, left) } else { (left, right) };
        Label {
            weight: left.weight + right.weight,
            value: self.formulas.product(left.value, right.value),
        }
    }

    pub(crate) fn sum(&mut self, left: Label<F::Value>, right: Label<F::Value>) -> Label<F::Value> {
        Label {
            weight: left.weight + right.weight + self.measure.plus,
            value: self.formulas.sum(left.value, right.value),
        }
    }

    pub(crate) fn quotient(
        &mut self,
        dividend: Label<F::Value>,
        divisor: Label<F::Value>,
    ) -> Label<F::Value> {
        Label {
            weight: dividend.weight + divisor.weight,
            value: self.formulas.quotient(dividend.value, divisor.value),
        }
    }
}
