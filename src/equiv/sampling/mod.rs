//! Comparing two inputs at random points modulo random primes.
//!
//! `docs/equivalence.md` derives the error bound.

mod bound;
mod draws;
mod fields;
mod matrices;
mod point;
mod witness;

use num_bigint::BigUint;

use self::bound::Plan;
pub(super) use self::bound::WORD_PRIME_BITS;
pub(super) use self::draws::Draws;
pub(super) use self::fields::{WordField, is_word_prime};
use self::point::Point;
use super::algebra::Failure;
use super::pair::Pair;
use super::{CheckError, Value};
use crate::expr::Node;

/// How often a point is drawn anew because a divisor that is not zero everywhere is zero there.
const REDRAWS: usize = 16;

/// The multiplications of numbers that a test with matrices may always take.
const MATRIX_WORK: u64 = 1 << 29;

/// A point at which the inputs differ modulo a prime.
pub(super) struct Exposure {
    point: Point,
    modulus: BigUint,
    results: [Value; 2],
}

pub(super) enum Outcome {
    Agree { error_bound_log2: i32 },
    Differ(Exposure),
}

pub(super) struct Sampler<'a> {
    pair: &'a Pair,
    seed: u64,
    draws: Draws,
    /// The trials with numbers modulo a word that [`Self::first_look`] has made.
    looks: u64,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(pair: &'a Pair, seed: u64) -> Self {
        Self { pair, seed, draws: Draws::new(&pair.difference, seed), looks: 0 }
    }

    /// Compares the inputs at one point where both are defined. That there is such a point proves
    /// that no divisor is zero everywhere.
    pub(super) fn first_look(&mut self) -> Result<Option<Exposure>, CheckError> {
        for _ in 0..REDRAWS {
            self.looks += 1;
            let node = match self.trial(1, WORD_PRIME_BITS) {
                Ok(exposure) => return Ok(exposure),
                Err(Failure(node)) => node,
            };
            if let Node::Div(_, divisor) | Node::Pow(divisor, _) = self.pair.difference[node] {
                let divisor = self.pair.difference.subexpression(divisor);
                let outcome = Sampler::new(&Pair::against_zero(&divisor), self.seed).test_numbers();
                if let Outcome::Agree { .. } = outcome? {
                    return Err(CheckError::ZeroDivisor { side: self.pair.side_of(node), divisor });
                }
            }
        }
        Err(CheckError::DegreeTooLarge)
    }

    /// The rest of the test for commuting variables, if no look has shown a difference. No divisor
    /// may be zero everywhere.
    pub(super) fn test_numbers(&mut self) -> Result<Outcome, CheckError> {
        let mut plan = Plan::new(self.pair, 1)?;
        if plan.prime_bits == WORD_PRIME_BITS {
            plan.trials = plan.trials.saturating_sub(self.looks);
        }
        Ok(self.run(plan))
    }

    /// The whole test for variables that do not commute. No divisor may be zero for all numbers.
    pub(super) fn test_matrices(&mut self, proof_budget: u64) -> Result<Outcome, CheckError> {
        let allowed = MATRIX_WORK.max(proof_budget.saturating_mul(8)) as f64;
        let steps = self.pair.difference.operations() as f64 + self.pair.nodes().len() as f64;
        let afford = |rows: usize, passes: f64| match steps * passes * (rows as f64).powi(3) {
            work if work <= allowed => Ok(()),
            _ => Err(CheckError::MatrixBudget { rows }),
        };
        // Small matrices prove nothing by agreeing, but they make the best witnesses.
        let enough = bound::faithful_rows(self.pair);
        let mut rows = 2;
        while rows < enough {
            afford(rows, 1.0)?;
            if let Ok(Some(exposure)) = self.trial(rows, WORD_PRIME_BITS) {
                return Ok(Outcome::Differ(exposure));
            }
            rows += rows / 2;
        }
        let plan = Plan::new(self.pair, enough)?;
        afford(enough, plan.word_passes())?;
        Ok(self.run(plan))
    }

    fn run(&mut self, plan: Plan) -> Outcome {
        // A trial at which a divisor vanishes shows nothing. The bound allows for such trials.
        (0..plan.trials)
            .find_map(|_| self.trial(plan.rows, plan.prime_bits).ok().flatten())
            .map_or(Outcome::Agree { error_bound_log2: plan.error_bound_log2 }, Outcome::Differ)
    }

    fn trial(&mut self, rows: usize, prime_bits: u64) -> Result<Option<Exposure>, Failure> {
        let modulus = self.draws.prime(prime_bits);
        let point = Point::new(self.pair, rows, |_| self.draws.below(&modulus));
        let results = point.evaluate_modulo(self.pair, &modulus)?;
        Ok((results[0] != results[1]).then_some(Exposure { point, modulus, results }))
    }
}
