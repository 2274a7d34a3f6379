//! Constants that a double cannot hold.

use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use crate::expr::{Expr, Node};
use crate::io::Note;

/// The nearest double, unless that is infinite.
pub(super) fn float(value: &BigRational) -> Option<f64> {
    value.to_f64().filter(|float| float.is_finite())
}

/// A warning if a constant, or arithmetic on constants alone, overflows or underflows in doubles.
pub(super) fn out_of_range(expr: &Expr) -> Option<Note> {
    let mut values: Vec<Option<f64>> = Vec::with_capacity(expr.nodes().len());
    for &node in expr.nodes() {
        let mut operands = node.children().map(|child| values[child.index()]);
        let (a, b) = (operands.next().flatten(), operands.next().flatten());
        let both = |combine: fn(f64, f64) -> f64| a.zip(b).map(|(a, b)| combine(a, b));
        let has_zero = a == Some(0.0) || b == Some(0.0);
        let (value, may_be_zero) = match node {
            Node::Const(id) => (
                Some(float(expr.constant(id)).unwrap_or(f64::INFINITY)),
                expr.constant(id).is_zero(),
            ),
            Node::Neg(_) => (a.map(|a| -a), true),
            Node::Add(..) => (both(|a, b| a + b), true),
            Node::Sub(..) => (both(|a, b| a - b), true),
            Node::Mul(..) => (both(|a, b| a * b), has_zero),
            Node::Div(..) if b != Some(0.0) => (both(|a, b| a / b), has_zero),
            _ => (None, true),
        };
        let outcome = match value {
            Some(value) if value.is_infinite() => "too large for a double, and becomes infinite",
            Some(0.0) if !may_be_zero => "too small for a double, and becomes 0",
            Some(value) if value.is_subnormal() => "too small for a double, and loses digits",
            _ => {
                values.push(value);
                continue;
            }
        };
        let note = Note::new(format!("a constant is {outcome} in this code"));
        return Some(
            note.with_remedy(
                "rescale the formula, or use `--format python`, which keeps constants exact",
            )
            .warning(),
        );
    }
    None
}
