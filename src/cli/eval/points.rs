//! `eval --points`: the values for each row of a table, in bounded memory.

use num_traits::ToPrimitive;
use pathsum::Limits;
use pathsum::eval::{Batch, BatchError, Domain, Tape, Value, Weights};
use pathsum::num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::results::Rows;
use super::source::PointFile;
use crate::cli::CliError;

/// A variable with no column takes its weight from `weights`.
pub fn evaluate(
    file: &mut PointFile,
    tape: &Tape,
    domain: &Domain,
    mut weights: Weights,
    limits: &Limits,
    rows: &mut Rows<'_>,
) -> Result<(), CliError> {
    let names = file.variables();
    let (mut point, mut count) = (vec![BigRational::default(); names.len()], 0);
    while file.read_exact(&mut point)? {
        count += 1;
        weights.extend(names.iter().zip(point.iter().cloned()));
        let values = tape.bind(domain, &weights, limits).and_then(|it| it.evaluate_outputs());
        rows.write(values.map_err(|error| file.blame_last(error, count))?)?;
    }
    Ok(())
}

/// The same in `f64`, many rows at a time.
pub fn evaluate_floats(
    file: &mut PointFile,
    mut batch: Batch<'_>,
    weights: &Weights,
    rows: &mut Rows<'_>,
) -> Result<(), CliError> {
    const VALUES_AT_ONCE: usize = 1 << 19;
    let tape = batch.tape();
    // An odd number of cache lines, so that the columns do not compete for the same sets.
    let room = VALUES_AT_ONCE / (tape.variables().len() + tape.outputs().len()) / 16 * 16 + 8;
    let mut inputs = Vec::from_iter(tape.variables().flat_map(|name| {
        std::iter::repeat_n(weights.get(name).and_then(|it| it.to_f64()).unwrap_or(f64::NAN), room)
    }));
    let mut outputs = vec![0.0; room * tape.outputs().len()];
    let positions: FxHashMap<&str, usize> = tape.variables().zip(0..).collect();
    let starts =
        Vec::from_iter(file.variables().iter().map(|name| positions[name.as_str()] * room));
    let (mut point, mut done) = (vec![0.0; starts.len()], 0);
    loop {
        let (mut count, mut has_more) = (0, Ok(true));
        while count < room {
            has_more = file.read_f64(&mut point);
            let Ok(true) = has_more else { break };
            starts.iter().zip(&point).for_each(|(start, &value)| inputs[start + count] = value);
            count += 1;
        }
        let columns = Vec::from_iter(inputs.chunks(room).map(|column| &column[..count]));
        let mut results = Vec::from_iter(outputs.chunks_mut(room).map(|it| &mut it[..count]));
        let (defined, failure) = match batch.evaluate_outputs(&columns, &mut results) {
            Ok(()) => (count, None),
            Err(BatchError::Undefined { point, error, .. }) => (point, Some(error)),
            Err(other) => return Err(other.into()),
        };
        for row in 0..defined {
            rows.write(results.iter().map(|column| Value::Float(column[row])))?;
        }
        done += defined;
        if let Some(error) = failure {
            return Err(file.blame_point(error, done + 1));
        }
        if !has_more? {
            return Ok(());
        }
    }
}
