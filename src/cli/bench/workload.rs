//! Timing a tape at random points, and verifying the values that came out.

use pathsum::Limits;
use pathsum::eval::{Backend, Domain, EvalError, Modulus, Random, Tape, Value, Weights};
use pathsum::num_bigint::BigInt;
use rayon::prelude::*;

use super::timing::{Timing, measure};
use crate::cli::CliError;
use crate::cli::eval::RandomArgs;

/// The largest prime below 2⁶⁴.
const PRIME: u64 = u64::MAX - 58;

fn large_field() -> Domain {
    Modulus::new(PRIME).map_or(Domain::Exact, Domain::Modular)
}

/// The value at a random point of a large field. Two tapes that differ in it differ as functions.
fn fingerprint(tape: &Tape, seed: u64) -> Result<Vec<Value>, EvalError> {
    tape.evaluate_outputs(&large_field(), &Weights::new().random(Random::integers(seed).bits(64)))
}

/// Enough points for a steady time, and few enough to stay in cache.
pub fn default_points(domain: &Domain, tape: &Tape, threads: usize) -> usize {
    let columns = tape.variables().len() + tape.outputs().len() - 1;
    match domain {
        Domain::F64 => ((1 << 23) / columns.max(1)).clamp(32, 1024) / 32 * 32 * threads,
        _ => (4096 / columns.max(1)).clamp(1, 64) * threads,
    }
}

pub struct Workload<'a> {
    pub tape: &'a Tape,
    /// The same function, by another route if there is one.
    pub reference: &'a Tape,
    pub domain: &'a Domain,
    /// Only in `f64`.
    pub backend: Option<Backend>,
    pub fuses: bool,
    pub points: usize,
    pub chance: &'a RandomArgs,
    pub seed: u64,
    pub limits: &'a Limits,
}

pub struct Outcome {
    /// For all the points.
    pub timing: Timing,
    /// What the back end adds to the making of the tape.
    pub setup_seconds: f64,
    pub is_verified: bool,
}

impl Workload<'_> {
    /// Runs on the threads of the current pool.
    pub fn run(&self) -> Result<Outcome, CliError> {
        let mut outcome = self
            .backend
            .map_or_else(|| self.scalar(), |backend| super::floats::time(self, backend))?;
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
                let value = bound[point % bound.len()].evaluate_outputs();
                (point < bound.len() || value.is_err()).then_some(value)
            });
            values.collect::<Result<Vec<_>, _>>()
        })?;
        let mut is_verified = true;
        for (value, weights) in values.into_iter().zip(&weights) {
            is_verified &= self.is_right(value, weights)?;
        }
        Ok(Outcome { timing, setup_seconds: 0.0, is_verified })
    }

    fn is_right(&self, values: Vec<Value>, weights: &Weights) -> Result<bool, EvalError> {
        let field = large_field();
        let expected =
            |domain| self.reference.bind(domain, weights, self.limits)?.evaluate_outputs();
        // A residue takes linear time, and none of the arithmetic that was timed. A call has none.
        let Some(Ok(residues)) = (*self.domain == Domain::Exact).then(|| expected(&field)) else {
            return Ok(values == expected(self.domain)?);
        };
        Ok(values.iter().zip(&residues).all(|pair| {
            let (Value::Number(number), Value::Number(residue)) = pair else { return false };
            (number.numer() - residue.numer() * number.denom()) % PRIME == BigInt::ZERO
        }))
    }
}
