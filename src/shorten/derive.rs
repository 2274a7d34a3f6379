//! Looking for the steps from one expression to another.

use egg::RecExpr;

use super::language::add_terms;
use super::{EGraph, Explanation, ShortenError, Shortener, StopReason};
use crate::equiv::{Verdict, Witness};
use crate::expr::Expr;
use crate::work::on_threads;

/// The outcome of [`Shortener::derive`].
#[derive(Clone, Debug)]
pub enum Derivation {
    /// The rules lead from one to the other, by these steps.
    Found(Box<Explanation>),
    /// The two are not equal, so no sound rules can.
    Unequal(Box<Witness>),
    /// They are equal, but the search ended first. If it saturated, these rules never get there.
    NotReached(StopReason),
}

impl Shortener {
    /// Applies the rules to `start` until `goal` is among its forms. Classes never merge by value.
    ///
    /// ```
    /// use pathsum::shorten::{Derivation, Shortener};
    ///
    /// let shortener = Shortener::new().rules("swap: ?a + ?b => ?b + ?a".parse()?);
    /// let derivation = shortener.derive(&"(x + y)*z".parse()?, &"(y + x)*z".parse()?)?;
    /// assert!(matches!(derivation, Derivation::Found(steps) if steps.steps().len() == 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn derive(&self, start: &Expr, goal: &Expr) -> Result<Derivation, ShortenError> {
        self.connect(start, goal, false)
    }

    /// [`derive`](Self::derive), with the rules applied to `goal` too, until the two meet. The steps
    /// from there on use rules backwards.
    pub fn derive_from_both_ends(
        &self,
        start: &Expr,
        goal: &Expr,
    ) -> Result<Derivation, ShortenError> {
        self.connect(start, goal, true)
    }

    fn connect(
        &self,
        start: &Expr,
        goal: &Expr,
        both_ends: bool,
    ) -> Result<Derivation, ShortenError> {
        let setting = self.setting(start, None)?;
        match self.checker(&setting).check(start, goal) {
            Ok(Verdict::Different(witness)) => return Ok(Derivation::Unequal(witness)),
            // What the checker cannot decide about calls, the rules still may.
            Err(error) if !start.has_calls() && !goal.has_calls() => return Err(error.into()),
            _ => {}
        }
        let explaining = self.clone().explain(true);
        let mut saturation = explaining.prepare(start, &setting, false, &self.deadline());
        if both_ends {
            add_terms(goal, |term| saturation.egraph.add(term));
            saturation.egraph.rebuild();
        }
        let goal_term = RecExpr::from(goal);
        let has_arrived = |egraph: &EGraph| {
            egraph.lookup_expr(&goal_term) == Some(egraph.find(egraph.analysis.roots[0]))
        };
        if !has_arrived(&saturation.egraph)
            && let Some(reason) =
                on_threads(self.threads, || self.saturate(&mut saturation, has_arrived))
        {
            return Ok(Derivation::NotReached(reason));
        }
        let steps = Explanation::between(&saturation.egraph, &self.rules, start, goal)?;
        Ok(Derivation::Found(Box::new(steps)))
    }
}
