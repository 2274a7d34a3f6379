//! The order in which the random test and the proof are tried, and what their results amount to.

use std::time::Duration;

use super::algebra::Budget;
use super::claims::Claims;
use super::formal::{Theory, Translation};
use super::outputs::Outputs;
use super::pair::{Pair, zero};
use super::proof::{self, Finding};
use super::sampling::{Outcome, Sampler};
use super::{CheckError, Operand, Relations, Verdict, refute};
use crate::expr::{Expr, NodeId};

const DEFAULT_BUDGET: u64 = 10_000_000;
const DEFAULT_EXACT_BUDGET: u64 = 80_000_000;

/// Decides whether two expressions, programs or graphs are equal as rational functions over ℚ, or if they
/// have calls, wherever both are defined.
///
/// It evaluates both at a random point, then compares their canonical forms, and if those
/// outgrow the budget it tries further points until the chance of a wrong answer is below 2⁻¹²⁸.
/// The same inputs and options always give the same result.
#[derive(Clone, Debug, Default)]
pub struct Checker {
    pub(super) seed: u64,
    exact: bool,
    pub(super) noncommutative: bool,
    budget: Option<u64>,
    relations: Relations,
}

impl Checker {
    /// A checker for commuting variables that may answer [`Verdict::Probable`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses other random primes and points. They also depend on the inputs.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Makes it an error, and not [`Verdict::Probable`], when there is no proof.
    #[must_use]
    pub fn exact(mut self, exact: bool) -> Self {
        self.exact = exact;
        self
    }

    /// Makes the order of factors count. Numbers still commute, and `a/b` is `a*b^-1`.
    #[must_use]
    pub fn noncommutative(mut self, noncommutative: bool) -> Self {
        self.noncommutative = noncommutative;
        self
    }

    /// Compares only where these relations hold.
    #[must_use]
    pub fn assume(mut self, relations: Relations) -> Self {
        self.relations = relations;
        self
    }

    /// Bounds the work on each of the two attempts at a proof, or on naming a monomial. A step takes about 0.2 µs and some
    /// tens of bytes. The default is 10 million, or 80 million if [`Self::exact`]; 0 leaves
    /// only the random test.
    #[must_use]
    pub fn budget(mut self, steps: u64) -> Self {
        self.budget = Some(steps);
        self
    }

    /// Lowers the budget to what takes about this long, though never below a few hundredths of a second.
    pub(crate) fn within(self, time: Duration) -> Self {
        const STEPS_PER_SECOND: f64 = 4e6;
        const FEWEST_STEPS: u64 = 200_000;
        let steps = (time.as_secs_f64() * STEPS_PER_SECOND) as u64;
        self.budget(steps.clamp(FEWEST_STEPS, DEFAULT_BUDGET))
    }

    /// Compares two inputs, each an `&Expr`, a `&Program` or a `&Dag`. Variables are matched by name.
    /// So are outputs if both inputs have the same names, and otherwise by position.
    pub fn check<'a>(
        &self,
        left: impl Into<Operand<'a>>,
        right: impl Into<Operand<'a>>,
    ) -> Result<Verdict, CheckError> {
        let (left, right) = (left.into(), right.into());
        if self.relations.is_empty() && left.is_rational() && right.is_rational() {
            self.decide(&Pair::new(left, right), None)
        } else if self.noncommutative && !self.relations.is_empty() {
            Err(CheckError::NoncommutativeRelations)
        } else {
            self.compare_outputs(&Outputs::new(left, right, &self.relations)?)
        }
    }

    /// The significant digits to which two unequal inputs agree at a few points, which shows when they
    /// differ only by rounded constants. `None` if no difference could be measured, or the inputs are
    /// too large to do so in a second.
    pub fn agreeing_digits<'a>(
        &self,
        left: impl Into<Operand<'a>>,
        right: impl Into<Operand<'a>>,
    ) -> Option<u32> {
        let outputs = Outputs::new(left.into(), right.into(), &Relations::default()).ok()?;
        refute::agreeing_digits(&outputs, self.seed)
    }

    /// Whether the expression is shown not to be the zero function of commuting variables.
    ///
    /// `true` is certain, and `false` is wrong with a probability of at most 2⁻¹²⁸. This looks for
    /// neither a proof nor a witness, so it is cheaper than a check against 0.
    pub fn is_nonzero(&self, expr: &Expr) -> Result<bool, CheckError> {
        if expr.has_calls() || !self.relations.is_empty() {
            let quick = self.clone().budget(0).exact(false).noncommutative(false);
            return Ok(!quick.check(expr, &zero())?.is_equal());
        }
        let pair = Pair::against_zero(expr);
        let mut sampler = Sampler::new(&pair, self.seed);
        Ok(sampler.first_look()?.is_some() || matches!(sampler.test_numbers()?, Outcome::Differ(_)))
    }

    /// If the pair is the combination of some claims, they are tried one by one first.
    pub(super) fn decide(
        &self,
        pair: &Pair,
        claims: Option<&Claims>,
    ) -> Result<Verdict, CheckError> {
        let mut sampler = Sampler::new(pair, self.seed);
        // Past this line every divisor is known to be a non-zero function, which proofs rely on.
        let exposure = sampler.first_look().map_err(|error| self.qualify(error))?;
        if pair.roots[0] == pair.roots[1] {
            return Ok(Verdict::Proved);
        }
        let wants_proof = self.exact && exposure.is_none();
        let steps = self.steps(wants_proof);
        let as_words =
            || proof::divides(pair) && self.proves_as_words(&pair.difference, &[pair.roots]);
        let finding = match exposure {
            None if !self.noncommutative => self.prove(pair, claims, steps),
            None if as_words() => Finding::Equal,
            _ => proof::compare(pair, self.noncommutative, steps),
        };

        let outcome = match (exposure, &finding) {
            (Some(exposure), _) => Outcome::Differ(exposure),
            (None, Finding::Equal) => return Ok(Verdict::Proved),
            (None, _) if self.noncommutative && !proof::is_ordered(pair) => {
                sampler.test_matrices(steps)?
            }
            (None, _) => sampler.test_numbers()?,
        };
        match (outcome, finding) {
            (Outcome::Differ(exposure), finding) => {
                Ok(Verdict::Different(Box::new(sampler.witness(exposure, finding.into_term()))))
            }
            // The one chance in 2^128 has come up: other points will tell.
            (Outcome::Agree { .. }, Finding::Unequal(_)) => {
                self.clone().seed(self.seed.wrapping_add(1)).decide(pair, claims)
            }
            (Outcome::Agree { error_bound_log2 }, _) if !self.exact => {
                Ok(Verdict::Probable { error_bound_log2 })
            }
            (_, Finding::NoMethod) => Err(CheckError::NoncommutativeQuotient),
            _ => Err(CheckError::ProofBudget { steps }),
        }
    }

    fn steps(&self, wants_proof: bool) -> u64 {
        self.budget.unwrap_or(if wants_proof { DEFAULT_EXACT_BUDGET } else { DEFAULT_BUDGET })
    }

    /// Quotients and programs are swept first. A lone polynomial more often yields to a canonical form.
    fn prove(&self, pair: &Pair, claims: Option<&Claims>, steps: u64) -> Finding {
        let sweep = || match claims {
            Some(claims) => proof::sweep(&claims.expr, &claims.sides, self.seed, steps),
            None => proof::sweep(&pair.difference, &[pair.roots], self.seed, steps),
        };
        let sweeps_first = claims.is_some() || proof::divides(pair);
        if sweeps_first && sweep() {
            return Finding::Equal;
        }
        match proof::prove(pair, &mut Budget(steps)) {
            Finding::OutOfBudget if !sweeps_first && sweep() => Finding::Equal,
            finding => finding,
        }
    }

    /// Whether the equations hold in variables that do not commute, with calls and inverses as letters.
    pub(super) fn proves_as_words(&self, expr: &Expr, equations: &[[NodeId; 2]]) -> bool {
        let all = Vec::from_iter(0..equations.len());
        [Theory::Words, Theory::WordsByValue].into_iter().any(|theory| {
            let translation = Translation::new(expr, equations, theory, self.seed).ok();
            let promising =
                translation.filter(|it| all.iter().all(|&equation| it.seems_to_hold(equation)));
            let compare =
                |claims: Claims| proof::compare(&claims.combined(), true, self.steps(self.exact));
            promising.is_some_and(|it| {
                matches!(it.into_claims(&all).map(compare), None | Some(Finding::Equal))
            })
        })
    }

    /// A divisor that is zero for all numbers need not be zero for all matrices.
    pub(super) fn qualify(&self, error: CheckError) -> CheckError {
        match error {
            CheckError::ZeroDivisor { side, divisor }
                if self.noncommutative && divisor.variables().len() > 1 =>
            {
                CheckError::ScalarZeroDivisor { side, divisor }
            }
            other => other,
        }
    }
}
