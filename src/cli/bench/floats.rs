//! Timing a batch in `f64`.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::time::Instant;

use pathsum::eval::{Backend, Batch, BatchError, Domain, Tape, Value, Weights};
use pathsum::num_rational::BigRational;

use super::timing::measure;
use super::workload::{Outcome, Workload};
use crate::cli::CliError;

/// Values of `f64` in a cache line.
const LINE: usize = 8;

/// What a batch settles on if its points never end.
pub fn lasting_backend(tape: &Tape) -> Result<Backend, BatchError> {
    Batch::new(tape).prepare(usize::MAX)
}

pub fn time(workload: &Workload<'_>, backend: Backend) -> Result<Outcome, CliError> {
    const MOST_BYTES: usize = 4 << 30;
    let &Workload { tape, points, fuses, seed, .. } = workload;
    let (input_count, output_count) = (tape.variables().len(), tape.outputs().len());
    // An odd number of cache lines apart, so that the columns do not compete for the same sets.
    let stride = points.next_multiple_of(2 * LINE) + LINE;
    if stride.saturating_mul(input_count + output_count) > MOST_BYTES / size_of::<f64>() {
        let message = format!("{points} points of this input need over 4 GiB");
        return Err(CliError::limit_reached(message).with_hint("lower `--points`"));
    }
    let (start, mut batch) = (Instant::now(), Batch::new(tape).fused(fuses).backend(backend));
    batch.prepare(points)?;
    let setup_seconds = start.elapsed().as_secs_f64();

    let mut storage = vec![0.0; stride * (input_count + output_count) + LINE];
    let skip = storage.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE);
    let mut all = storage[skip..].chunks_exact_mut(stride).map(|column| &mut column[..points]);
    let mut inputs = Vec::from_iter(all.by_ref().take(input_count));
    let mut results = Vec::from_iter(all.take(output_count));
    fill(&mut inputs, &mut batch, seed)?;
    let inputs = Vec::from_iter(inputs.into_iter().map(|column| &*column));
    let (timing, ()) = measure(|| batch.evaluate_outputs(&inputs, &mut results))?;

    let mut is_verified = true;
    for at in [0, points / 2, points - 1] {
        let expected = one_by_one(tape, fuses, &Vec::from_iter(inputs.iter().map(|it| it[at])))?;
        let found = results.iter().map(|column| Value::Float(column[at]).to_string());
        is_verified &= found.eq(expected.iter().map(Value::to_string));
    }
    Ok(Outcome { timing, setup_seconds, is_verified })
}

/// The values by a scalar interpreter.
fn one_by_one(tape: &Tape, fuses: bool, point: &[f64]) -> Result<Vec<Value>, CliError> {
    if fuses {
        let mut values = vec![0.0; tape.outputs().len()];
        Batch::new(tape).fused(true).backend(Backend::Tape).evaluate_point(point, &mut values)?;
        return Ok(values.into_iter().map(Value::Float).collect());
    }
    let exact = point.iter().filter_map(|&value| BigRational::from_float(value));
    Ok(tape.evaluate_outputs(&Domain::F64, &tape.variables().zip(exact).collect::<Weights>())?)
}

/// Draws points, and keeps those that have a value. The first draws lie between 1/4 and 3/4, where
/// the value of a Fibonacci graph neither grows nor decays. If few of them are kept, the later ones
/// have either sign and any size from 1/1000 to 1000. The points that were kept then repeat.
fn fill(columns: &mut [&mut [f64]], batch: &mut Batch<'_>, seed: u64) -> Result<(), BatchError> {
    const DRAWS: u64 = 1024;
    const FEWEST_POINTS: usize = 32;
    let hash = |name| BuildHasherDefault::<DefaultHasher>::new().hash_one((seed, name));
    let hashes = Vec::from_iter(batch.tape().variables().map(hash));
    let wanted = columns.first().map_or(0, |column| column.len());
    let mut results = vec![0.0; batch.tape().outputs().len()];
    let (mut kept, mut first_error) = (0, None);
    for draw in 1..=4 * DRAWS {
        let is_narrow = draw <= DRAWS;
        if kept == wanted || (!is_narrow && kept >= FEWEST_POINTS) {
            break;
        }
        let point = Vec::from_iter(hashes.iter().map(|hash| {
            let even = draw.wrapping_mul(*hash) as f64 / u64::MAX as f64 * 2.0 - 1.0;
            if is_narrow {
                0.5 + even / 4.0
            } else {
                1e3f64.powf(2.0 * even.abs() - 1.0).copysign(even)
            }
        }));
        match batch.evaluate_point(&point, &mut results) {
            Ok(()) => {
                columns.iter_mut().zip(point).for_each(|(column, value)| column[kept] = value);
                kept += 1;
            }
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    if let (0, Some(error)) = (kept, first_error) {
        return Err(error);
    }
    for column in columns {
        (kept..wanted).for_each(|at| column[at] = column[at - kept]);
    }
    Ok(())
}
