//! Timing a tape at random points, and verifying the values that came out.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use pathsum::Limits;
use pathsum::eval::{Batch, BatchError, Domain, EvalError, Modulus, Random, Tape, Value, Weights};
use pathsum::num_bigint::BigInt;
use pathsum::num_rational::BigRational;
use rayon::prelude::*;

use super::timing::{Timing, measure};
use crate::cli::CliError;
use crate::cli::eval::RandomArgs;

/// Values of `f64` in a cache line.
const LINE: usize = 8;

/// The largest prime below 2⁶⁴.
const PRIME: u64 = u64::MAX - 58;

fn large_field() -> Domain {
    Modulus::new(PRIME).map_or(Domain::Exact, Domain::Modular)
}

/// The value at a random point of a large field. Two tapes that differ in it differ as functions.
pub fn fingerprint(tape: &Tape, seed: u64) -> Result<Value, EvalError> {
    tape.evaluate(&large_field(), &Weights::new().random(Random::integers(seed).bits(64)))
}

/// Enough points for a steady time, and few enough to stay in cache.
pub fn default_points(domain: &Domain, variables: usize, threads: usize) -> usize {
    match domain {
        Domain::F64 => ((1 << 23) / variables.max(1)).clamp(32, 1024) / 32 * 32 * threads,
        _ => (4096 / variables.max(1)).clamp(1, 64) * threads,
    }
}

pub struct Workload<'a> {
    pub tape: &'a Tape,
    /// The same function, by another route if there is one.
    pub reference: &'a Tape,
    pub domain: &'a Domain,
    pub points: usize,
    pub chance: &'a RandomArgs,
    pub seed: u64,
    pub limits: &'a Limits,
}

pub struct Outcome {
    /// For all the points.
    pub timing: Timing,
    pub is_verified: bool,
}

impl Workload<'_> {
    /// Runs on the threads of the current pool.
    pub fn run(&self) -> Result<Outcome, CliError> {
        let mut outcome = if *self.domain == Domain::F64 { self.batch()? } else { self.scalar()? };
        outcome.is_verified &=
            fingerprint(self.tape, self.seed) == fingerprint(self.reference, self.seed);
        Ok(outcome)
    }

    fn scalar(&self) -> Result<Outcome, CliError> {
        /// Further points repeat these, so that memory does not grow with their number.
        const DISTINCT_POINTS: usize = 8;
        let at = |point| Weights::new().random(self.chance.random(self.seed.wrapping_add(point)));
        let weights: Vec<_> = (0..self.points.min(DISTINCT_POINTS) as u64).map(at).collect();
        let bind = |weights| self.tape.bind(self.domain, weights, self.limits);
        let bound = weights.iter().map(bind).collect::<Result<Vec<_>, _>>()?;
        let (timing, values) = measure(|| {
            let values = (0..self.points).into_par_iter().filter_map(|point| {
                let value = bound[point % bound.len()].evaluate();
                (point < bound.len() || value.is_err()).then_some(value)
            });
            values.collect::<Result<Vec<_>, _>>()
        })?;
        let mut is_verified = true;
        for (value, weights) in values.into_iter().zip(&weights) {
            is_verified &= self.is_right(value, weights)?;
        }
        Ok(Outcome { timing, is_verified })
    }

    fn is_right(&self, value: Value, weights: &Weights) -> Result<bool, EvalError> {
        let expected = |domain| self.reference.bind(domain, weights, self.limits)?.evaluate();
        match (self.domain, value) {
            // The residue takes linear time, and none of the arithmetic that was timed.
            (Domain::Exact, Value::Number(number)) => {
                let Value::Number(residue) = expected(&large_field())? else { return Ok(false) };
                let difference = number.numer() - residue.numer() * number.denom();
                Ok(difference % PRIME == BigInt::ZERO)
            }
            (domain, value) => Ok(value == expected(domain)?),
        }
    }

    fn batch(&self) -> Result<Outcome, CliError> {
        const MOST_BYTES: usize = 4 << 30;
        let columns = self.tape.variables().len();
        // An odd number of cache lines apart, so that the columns do not compete for the same sets.
        let stride = self.points.next_multiple_of(2 * LINE) + LINE;
        if stride.saturating_mul(columns + 1) > MOST_BYTES / size_of::<f64>() {
            let message = format!("{} points of this input need over 4 GiB", self.points);
            return Err(CliError::limit_reached(message).with_hint("lower `--points`"));
        }
        let mut storage = vec![0.0; stride * columns + LINE];
        let skip = storage.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE);
        let fill = |(column, name): (_, &str)| self.fill(column, name);
        let columns: Vec<&[f64]> =
            storage[skip..].chunks_mut(stride).zip(self.tape.variables()).map(fill).collect();

        let (mut batch, mut results) = (Batch::new(self.tape), vec![0.0; self.points]);
        let (timing, ()) =
            measure(|| batch.evaluate(&columns, &mut results)).map_err(|error| match error {
                BatchError::Undefined { error, .. } => error.into(),
                other => CliError::bad_input(other),
            })?;
        let mut is_verified = true;
        for point in [0, self.points / 2, self.points - 1] {
            let exact = columns.iter().filter_map(|column| BigRational::from_float(column[point]));
            let weights: Weights = self.tape.variables().zip(exact).collect();
            let expected = self.tape.evaluate(&Domain::F64, &weights)?;
            is_verified &= expected.to_string() == Value::Float(results[point]).to_string();
        }
        Ok(Outcome { timing, is_verified })
    }

    /// Values from 1/4 to 3/4, under which the value of a Fibonacci graph neither grows nor decays.
    fn fill<'c>(&self, column: &'c mut [f64], name: &str) -> &'c [f64] {
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one((self.seed, name));
        for (point, value) in (1u64..).zip(column.iter_mut()) {
            *value = 0.25 + point.wrapping_mul(hash) as f64 / u64::MAX as f64 / 2.0;
        }
        &column[..self.points]
    }
}
