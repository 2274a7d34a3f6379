//! Fingerprints for variables that satisfy the relations which are assumed.
//!
//! Looking gates up by value then applies the relations, as it does the laws of a field. That is sound
//! only if a random solution stands for all: `x = 1` solves `x^2 = 1`, and is not to be assumed. So a
//! relation is used if it is linear in its variable, or quadratic with a discriminant that is no square.
//! Any other is left to the systems of polynomials, which rewrite by it.

use rustc_hash::FxHashMap;

use super::{Fingerprint, Ring};
use crate::equiv::Relations;
use crate::expr::{Expr, Node, NodeId};
use crate::poly::Residue;
use crate::random::Rng;

/// So many draws are made in any case. A discriminant that is no square shows that at half the points.
const PROBING_DRAWS: usize = 6;

/// Each further draw finds a root at half of the points that lack one.
const MOST_DRAWS: usize = 40;

type Values<'a> = FxHashMap<&'a str, Fingerprint>;

/// The values of the variables that the relations have. Factors must commute.
pub(super) fn solution(relations: &Relations) -> Values<'_> {
    let (mut values, mut rng) = (Values::default(), Rng::for_name(0, "variety"));
    for (variable, coefficients) in relations.solved() {
        let parameters = coefficients.iter().flat_map(Expr::variables);
        let free = Vec::from_iter(parameters.filter(|name| !values.contains_key(name)));
        values.extend(free.iter().map(|&name| (name, Fingerprint::random(rng.next_u64()))));
        let root = match coefficients {
            [value] => evaluate(value, &values),
            [constant, linear] => quadratic_root([constant, linear], &free, &mut values, &mut rng),
            _ => None,
        };
        values.insert(variable, root.unwrap_or_else(|| Fingerprint::random(rng.next_u64())));
    }
    values
}

/// A solution of `v^2 = constant + linear*v`, for which the free variables are drawn again and again.
fn quadratic_root(
    coefficients: [&Expr; 2],
    free: &[&str],
    values: &mut Values<'_>,
    rng: &mut Rng,
) -> Option<Fingerprint> {
    let (half, mut is_irreducible) = (Residue::new(2).inverse(), false);
    for draw in 0..MOST_DRAWS {
        let [constant, linear] = coefficients.map(|it| evaluate(it, values));
        let (constant, middle) = (constant?.0, linear?.0.map(|it| it * half));
        let root = |at: usize| Some(middle[at] + (middle[at] * middle[at] + constant[at]).sqrt()?);
        let roots: [Option<Residue>; 4] = std::array::from_fn(root);
        is_irreducible |= roots.contains(&None);
        if is_irreducible && let [Some(a), Some(b), Some(c), Some(d)] = roots {
            return Some(Fingerprint([a, b, c, d]));
        } else if !is_irreducible && draw >= PROBING_DRAWS {
            break;
        }
        for &name in free {
            let entries = values.get_mut(name)?.0.iter_mut().zip(roots);
            let unsettled = entries.filter(|(_, root)| root.is_none() || !is_irreducible);
            unsettled.for_each(|(entry, _)| *entry = Residue::new(rng.next_u64()));
        }
    }
    None
}

/// `None` if it divides by zero, or is no rational function of the variables that have values.
fn evaluate(expr: &Expr, variables: &Values<'_>) -> Option<Fingerprint> {
    let (ring, mut values) = (Ring::Points, Vec::new());
    for &node in expr.nodes() {
        let of = |id: NodeId| -> Fingerprint { values[id.index()] };
        values.push(match node {
            Node::Var(id) => *variables.get(expr.names().name(id))?,
            Node::Const(id) => ring.scalar(Residue::of_number(expr.constant(id))),
            Node::Neg(a) => -of(a),
            Node::Add(a, b) => of(a) + of(b),
            Node::Sub(a, b) => of(a) - of(b),
            Node::Mul(a, b) => ring.product(of(a), of(b)),
            Node::Div(a, b) => ring.product(of(a), ring.reciprocal(of(b))?),
            Node::Pow(a, exponent) => of(a).pow(exponent)?,
            Node::Call(..) | Node::Comma(..) => return None,
        });
    }
    values.pop()
}
