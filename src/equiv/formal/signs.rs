//! Which values cannot be negative, as far as their form shows.

use crate::expr::{Callee, Expr, Function, Node};

/// For each node, whether it is at least zero wherever it is defined and the variables are real.
pub(super) fn never_negative(expr: &Expr) -> Vec<bool> {
    use Function::{Abs, Acos, Asin, Atan, Cosh, Erf, Exp, Max, Min, Pow, Sign, Sinh, Sqrt, Tanh};
    let mut known: Vec<bool> = Vec::with_capacity(expr.nodes().len());
    for &node in expr.nodes() {
        known.push(match node {
            Node::Const(_) => true,
            Node::Add(a, b) | Node::Div(a, b) => known[a.index()] && known[b.index()],
            Node::Mul(a, b) => a == b || (known[a.index()] && known[b.index()]),
            Node::Pow(base, exponent) => exponent % 2 == 0 || known[base.index()],
            Node::Call(Callee::Known(function), list) => {
                let arguments = Vec::from_iter(expr.items(list).iter().map(|it| known[it.index()]));
                match function {
                    Abs | Acos | Cosh | Exp | Sqrt => true,
                    Asin | Atan | Erf | Pow | Sign | Sinh | Tanh => arguments[0],
                    Max => arguments.contains(&true),
                    Min => !arguments.contains(&false),
                    _ => false,
                }
            }
            _ => false,
        });
    }
    known
}
