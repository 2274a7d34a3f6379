//! A witness that satisfies the rules, for inputs without calls.
//!
//! It is rational if a short search finds such a point, and otherwise a point modulo a prime. That is
//! as certain: a polynomial that vanishes at all complex solutions has a power in the ideal of the
//! rules, and as each rule can be solved for its leading term, the same holds modulo any prime.

use super::points::{EXACT_STEPS, rational_point, solve};
use super::{Difference, witness};
use crate::equiv::Witness;
use crate::equiv::algebra::{Budget, Field, Halt, evaluate_each};
use crate::equiv::outputs::Outputs;
use crate::equiv::rationals::Rationals;
use crate::equiv::sampling::{WordField, is_word_prime};
use crate::expr::VarId;
use crate::random::Rng;

/// The points of each kind that are tried. Nearly every difference shows at the first few.
const ROUNDS: usize = 48;

pub(super) fn search(outputs: &Outputs, suspects: &[usize], rng: &mut Rng) -> Option<Difference> {
    let mut best: Option<Difference> = None;
    let mut prime = 10;
    for round in 0..2 * ROUNDS {
        let found = if round < ROUNDS {
            let steps = EXACT_STEPS / ROUNDS as u64 + 8 * outputs.expr.nodes().len() as u64;
            let field = Rationals { budget: Budget(steps) };
            rational_point(outputs, round, rng)
                .and_then(|point| compare(field, outputs, suspects, &point))
        } else {
            // Roots are found by trying every residue, so the primes stay small: up to 5,000 or so.
            prime = (prime + prime / 8..).find(|&number| is_word_prime(number))?;
            let residues = Vec::from_iter(0..prime);
            let point = solve(&mut WordField(prime), outputs, &residues, &residues, rng);
            let found =
                point.and_then(|point| compare(WordField(prime), outputs, suspects, &point));
            found.map(|(output, witness)| {
                (output, Witness { modulus: Some(prime.into()), ..witness })
            })
        };
        best = [best, found].into_iter().flatten().min_by_key(|difference| difference.0);
        if best.as_ref().map(|difference| &difference.0) == suspects.first() {
            break;
        }
    }
    best
}

fn compare<F: Field>(
    mut field: F,
    outputs: &Outputs,
    suspects: &[usize],
    point: &[F::Value],
) -> Option<Difference> {
    let variable = |_: &mut F, id: VarId| Ok(point[id.index()].clone());
    let values = evaluate_each(
        &mut field,
        &outputs.expr,
        |_| true,
        variable,
        |_, _, _| Err(Halt::Undefined),
    );
    suspects.iter().find_map(|&output| {
        let [left, right] =
            outputs.sides[output].map(|side| values[side.index()].as_ref().map(F::to_rational));
        let results = Some([left.ok()?, right.ok()?]).filter(|[left, right]| left != right)?;
        Some((output, witness(outputs, point.iter().map(F::to_rational).collect(), results)))
    })
}
