//! The true values of a program at a point, against which rounding is measured.

use num_rational::BigRational;
use num_traits::Zero;

use super::ball::{Ball, Balls};
use super::numeric::evaluate;
use crate::expr::Expr;

/// The bits that are kept at first, and where cancellation has used those up.
const PRECISIONS: [i64; 2] = [256, 4096];

/// A value is settled once it is known to this many bits, which is 20 more than an `f64` has.
const SETTLED_BITS: usize = 73;

/// It is taken to be zero if its ball has zero in it, and lies within 2 to this power. An identity
/// such as `sin(x)^2 + cos(x)^2 - 1` would not be settled at any precision.
const NEGLIGIBLE: i64 = -200;

/// The value of each item of the list at the root, at a point with a value for each variable. `None`
/// for one that is undefined there, or is not settled.
pub(crate) fn precise_values(expr: &Expr, point: &[BigRational]) -> Vec<Option<BigRational>> {
    let (outputs, is_needed) = (expr.items(expr.root()), vec![true; expr.nodes().len()]);
    let mut settled = Vec::new();
    for precision in PRECISIONS {
        let balls = evaluate(&mut Balls::new(precision), expr, point, &is_needed);
        let balls =
            Vec::from_iter(outputs.iter().map(|output| balls[output.index()].as_ref().ok()));
        settled = balls.iter().map(|ball| settle((*ball)?)).collect();
        if balls.iter().zip(&settled).all(|(ball, value)| ball.is_none() || value.is_some()) {
            break;
        }
    }
    settled
}

fn settle(ball: &Ball) -> Option<BigRational> {
    if !ball.is_positive() && !ball.is_negative() {
        return (ball.magnitude() < NEGLIGIBLE).then(BigRational::zero);
    }
    let (middle, radius) = (ball.middle(), ball.radius());
    let scaled_radius = (radius.numer().magnitude() * middle.denom().magnitude()) << SETTLED_BITS;
    (scaled_radius < middle.numer().magnitude() * radius.denom().magnitude()).then_some(middle)
}
