//! Random points that satisfy the rules.

use num_rational::BigRational;

use crate::equiv::algebra::{Budget, Field, Halt, apply};
use crate::equiv::outputs::Outputs;
use crate::equiv::rationals::Rationals;
use crate::expr::{Node, NodeId};
use crate::random::Rng;

/// How often a rule's own parameters are drawn before it is given up. One draw in twenty or so makes a
/// sum of three squares a square.
const DRAWS_PER_RULE: usize = 100;

/// The denominators of rational points, in turn. Circles have points over 5, 13 and 17.
const DENOMINATORS: [i64; 12] = [1, 2, 3, 5, 7, 9, 4, 13, 5, 11, 17, 15];

/// Steps of exact arithmetic for one point: about a second.
pub(super) const EXACT_STEPS: u64 = 1 << 22;

/// Whether the rules are found to have a solution in rational numbers.
pub(in crate::equiv) fn has_rational_point(outputs: &Outputs) -> bool {
    let mut rng = Rng::new(0);
    (0..DENOMINATORS.len()).any(|round| rational_point(outputs, round, &mut rng).is_some())
}

/// A value for each variable.
pub(super) fn rational_point(
    outputs: &Outputs,
    round: usize,
    rng: &mut Rng,
) -> Option<Vec<BigRational>> {
    let denominator = DENOMINATORS[round % DENOMINATORS.len()];
    let multiples = |most: i64| {
        let numerators = -most * denominator..=most * denominator;
        Vec::from_iter(
            numerators.map(|numerator| BigRational::new(numerator.into(), denominator.into())),
        )
    };
    let reach = if round.is_multiple_of(3) { 3 } else { 1 };
    let mut field = Rationals { budget: Budget(EXACT_STEPS) };
    solve(&mut field, outputs, &multiples(reach), &multiples(4 * reach), rng)
}

/// Draws the free variables from `choices`, and looks for the others among `candidates`.
pub(super) fn solve<F: Field>(
    field: &mut F,
    outputs: &Outputs,
    choices: &[F::Value],
    candidates: &[F::Value],
    rng: &mut Rng,
) -> Option<Vec<F::Value>> {
    let expr = &outputs.expr;
    let draw = |rng: &mut Rng| choices[rng.below(choices.len())].clone();
    let mut values: Vec<F::Value> = Vec::new();
    for rule in &outputs.rules {
        let start = values.len();
        let own = &expr.nodes()[start..rule.variable.index()];
        let is_fixed = !own.iter().any(|node| matches!(node, Node::Var(_)));
        let root = (0..if is_fixed { 1 } else { DRAWS_PER_RULE }).find_map(|_| {
            values.truncate(start);
            for &node in own {
                let operand = |id: NodeId| Ok(&values[id.index()]);
                values.push(apply(field, expr, node, operand, |_, _| Ok(draw(rng))).ok()?);
            }
            let coefficients =
                Vec::from_iter(rule.coefficients.iter().map(|id| &values[id.index()]));
            if let [value] = coefficients[..] {
                return Some(value.clone());
            }
            let (later, earlier) = candidates.split_at(rng.below(candidates.len()));
            earlier
                .iter()
                .chain(later)
                .find(|x| is_root(field, &coefficients, x) == Ok(true))
                .cloned()
        })?;
        values.push(root);
    }
    let mut point: Vec<F::Value> = (0..expr.names().len()).map(|_| draw(rng)).collect();
    for (node, value) in expr.nodes().iter().zip(values) {
        if let Node::Var(variable) = node {
            point[variable.index()] = value;
        }
    }
    Some(point)
}

/// Whether xⁿ = Σ `coefficients[k]`·xᵏ.
fn is_root<F: Field>(
    field: &mut F,
    coefficients: &[&F::Value],
    x: &F::Value,
) -> Result<bool, Halt> {
    let mut rest = field.integer(1)?;
    for coefficient in coefficients.iter().rev() {
        rest = field.mul(&rest, x).and_then(|product| field.sub(&product, coefficient))?;
    }
    Ok(F::is_zero(&rest))
}
