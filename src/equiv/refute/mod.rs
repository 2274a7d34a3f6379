//! Looking for a point at which two inputs with calls, or under relations, certainly differ.

mod ball;
mod functions;
mod numeric;
mod points;
mod precise;
mod stand_ins;
mod variety;

use std::sync::Arc;

use num_rational::BigRational;

pub(super) use self::numeric::{agreeing_digits, refuse_undefined_constants};
pub(super) use self::points::has_rational_point;
pub(crate) use self::precise::precise_values;
use self::stand_ins::{ROUNDS, stand_in};
use super::outputs::Outputs;
use super::{Doubt, Value, Witness};
use crate::random::Rng;

/// An output, and the evidence that it differs.
pub(super) type Difference = (usize, Witness);

/// The earliest of the `suspects` that is found to differ. `exactly` looks for one in outputs that have
/// neither calls nor rules.
pub(super) fn refute(
    outputs: &Outputs,
    suspects: &[usize],
    seed: u64,
    exactly: impl Fn(&Outputs, &[usize]) -> Option<Difference>,
) -> Result<Difference, Doubt> {
    let mut rng = Rng::new(seed);
    let search = |outputs: &Outputs, suspects: &[usize], share, rng: &mut Rng| {
        if outputs.expr.has_calls() {
            numeric::search(outputs, suspects, share, rng)
        } else if outputs.rules.is_empty() {
            exactly(outputs, suspects).ok_or(Doubt::Agreement)
        } else {
            variety::search(outputs, suspects, rng).ok_or(Doubt::Relations)
        }
    };
    if !outputs.calls_unknown_function() {
        return search(outputs, suspects, 1, &mut rng);
    }
    let (mut best, mut suspects) = (Err(Doubt::NoCommonPoint), suspects);
    for round in 0..ROUNDS {
        let (concrete, functions) = stand_in(outputs, round, &mut rng);
        match search(&concrete, suspects, ROUNDS as u64, &mut rng) {
            Ok((output, witness)) => {
                suspects = &suspects[..suspects.partition_point(|&other| other < output)];
                best = Ok((output, Witness { functions, ..witness }));
            }
            Err(Doubt::NoCommonPoint) => {}
            Err(doubt) => best = best.or(Err(doubt)),
        }
        if suspects.is_empty() {
            break;
        }
    }
    best
}

fn witness(outputs: &Outputs, point: Vec<BigRational>, results: [BigRational; 2]) -> Witness {
    let point = point.into_iter().map(Value::Number).collect();
    Witness::new(Arc::clone(outputs.expr.names()), point, results.map(Value::Number))
}
