//! Checks of inputs that have calls, several outputs or relations.
//!
//! Calls are first taken as letters, which settles most outputs and keeps their proofs small. Only the
//! rest go through the identities. What still differs at the random points cannot be proved here, and
//! the search for a witness has the last word.

use super::algebra::Halt;
use super::claims::Claims;
use super::formal::{Stop, Theory, Translation};
use super::outputs::Outputs;
use super::refute::{Difference, has_rational_point, refuse_undefined_constants, refute};
use super::{CheckError, Checker, Doubt, Verdict};
use crate::expr::{Callee, Function, Node};

impl Checker {
    pub(super) fn compare_outputs(&self, outputs: &Outputs) -> Result<Verdict, CheckError> {
        if outputs.calls_known_function() {
            refuse_undefined_constants(outputs)?;
        }
        let all = Vec::from_iter(0..outputs.sides.len());
        let is_rational = !outputs.expr.has_calls() && outputs.rules.is_empty();
        let (claims, open) = self.translate(outputs, &all).map_err(|error| self.qualify(error))?;
        let suspects = if self.noncommutative {
            if self.proves_as_words(&outputs.expr, &outputs.sides) {
                return Ok(Verdict::Proved);
            }
            &all
        } else if open.is_empty() {
            let settle = |claims: &Claims| self.decide(&claims.combined(), Some(claims));
            let verdicts = claims.iter().map(settle).collect::<Result<Vec<_>, _>>()?;
            // Otherwise the random points have misled the translation.
            if verdicts.iter().all(Verdict::is_equal) {
                return Ok(verdicts.into_iter().fold(Verdict::Proved, weaker));
            }
            &all
        } else {
            &open
        };
        if is_rational {
            return Ok(self
                .each_output(outputs, suspects)?
                .unwrap_or_else(|it| reported(outputs, it)));
        }
        let quick = self.clone().budget(0).exact(false);
        let exactly = |outputs: &Outputs, suspects: &[usize]| {
            quick.each_output(outputs, suspects).ok()?.err()
        };
        refute(outputs, suspects, self.seed, exactly).map(|it| reported(outputs, it)).map_err(
            |doubt| {
                let doubt = if self.noncommutative { Doubt::Noncommutative } else { doubt };
                CheckError::Undecided {
                    output: outputs.name(suspects[0]).filter(|_| suspects != &all),
                    doubt,
                }
            },
        )
    }

    /// What is left to prove of the outputs that seem equal, and the outputs that do not.
    fn translate(
        &self,
        outputs: &Outputs,
        all: &[usize],
    ) -> Result<(Vec<Claims>, Vec<usize>), CheckError> {
        let (mut claims, mut open) = (Vec::new(), all.to_vec());
        let mut attempt = |theory, open: &mut Vec<usize>| {
            match Translation::new(&outputs.expr, &outputs.sides, theory, self.seed) {
                Ok(translation) => {
                    let (held, rest): (Vec<_>, _) =
                        open.iter().partition(|&&it| translation.seems_to_hold(it));
                    claims.extend(translation.into_claims(&held));
                    *open = rest;
                }
                Err(Stop(Halt::Undefined, node)) => return Err(outputs.undefined(node)),
                Err(Stop(Halt::Exhausted, _)) => {}
            }
            Ok(())
        };
        attempt(Theory::Congruence, &mut open)?;
        // A divisor may be zero by an identity, even where the outputs are equal without one.
        let may_be_undefined = || {
            let is_partial = |node| match node {
                Node::Call(Callee::Known(function), _) => {
                    matches!(function, Function::Tan | Function::Log | Function::Pow)
                }
                _ => matches!(node, Node::Div(..) | Node::Pow(_, ..0)),
            };
            let has_call = outputs.expr.above(|node| matches!(node, Node::Call(..)));
            let mut last_operands = outputs.expr.nodes().iter().filter(|&&node| is_partial(node));
            last_operands.any(|node| {
                node.children()
                    .next_back()
                    .is_some_and(|it| has_call[it.index()] || !outputs.rules.is_empty())
            })
        };
        let has_identities = outputs.calls_known_function() || !outputs.rules.is_empty();
        if has_identities && !self.noncommutative && (!open.is_empty() || may_be_undefined()) {
            let is_real = outputs.rules.is_empty()
                || (outputs.calls_known_function() && has_rational_point(outputs));
            let is_brief = open.is_empty();
            attempt(Theory::Identities { rules: &outputs.rules, is_real, is_brief }, &mut open)?;
        }
        Ok((claims, open))
    }

    /// Checks outputs without calls one by one, up to the first that differs.
    fn each_output(
        &self,
        outputs: &Outputs,
        chosen: &[usize],
    ) -> Result<Result<Verdict, Difference>, CheckError> {
        let mut verdict = Verdict::Proved;
        for &output in chosen {
            match self.decide(&outputs.pair(output), None)? {
                Verdict::Different(witness) => return Ok(Err((output, *witness))),
                equal => verdict = weaker(verdict, equal),
            }
        }
        Ok(Ok(verdict))
    }
}

fn reported(outputs: &Outputs, (output, witness): Difference) -> Verdict {
    Verdict::Different(Box::new(witness.in_program(outputs.name(output), outputs.expr.names())))
}

/// Of two verdicts of equality. A false claim passes only if its own test fails, so the bounds do not add.
fn weaker(first: Verdict, second: Verdict) -> Verdict {
    let bound = |verdict: &Verdict| match verdict {
        Verdict::Probable { error_bound_log2 } => Some(*error_bound_log2),
        Verdict::Proved | Verdict::Different(_) => None,
    };
    if bound(&second) > bound(&first) { second } else { first }
}
