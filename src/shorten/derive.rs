//! Looking for the steps from one expression to another.

use std::sync::Arc;

use egg::RecExpr;

use super::extract::Best;
use super::language::add_terms;
use super::runner::Observer;
use super::tracker::Tracker;
use super::{EGraph, Explanation, Iteration, ShortenError, Shortener, StopReason, Term};
use crate::equiv::{Verdict, Witness};
use crate::expr::{Expr, Size};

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
        if let Verdict::Different(witness) = self.checker(&setting).check(start, goal)? {
            return Ok(Derivation::Unequal(witness));
        }
        let explaining = self.clone().explain(true);
        let (mut runner, tracker) = explaining.prepare(start, &setting, false, &self.alarm());
        if both_ends {
            add_terms(goal, |term| runner.egraph.add(term));
            runner.egraph.rebuild();
        }
        let mut seeker = Seeker { tracker, goal: goal.into() };
        let stop_reason = (!seeker.has_arrived(&runner.egraph)).then(|| runner.run(&mut seeker));
        Ok(match stop_reason.flatten() {
            Some(stop_reason) => Derivation::NotReached(stop_reason),
            None => Derivation::Found(Box::new(Explanation::between(
                &runner.egraph,
                &self.rules,
                start,
                goal,
            )?)),
        })
    }
}

struct Seeker<'a> {
    tracker: Tracker<'a>,
    goal: RecExpr<Term>,
}

impl Seeker<'_> {
    fn has_arrived(&self, egraph: &EGraph) -> bool {
        egraph.lookup_expr(&self.goal) == Some(egraph.find(self.tracker.root))
    }
}

impl Observer for Seeker<'_> {
    fn best(&mut self, egraph: &EGraph, changed: bool) -> (Arc<Best>, Size) {
        self.tracker.best(egraph, changed)
    }

    fn proceed(&mut self, egraph: &EGraph, iteration: &Iteration) -> bool {
        self.tracker.proceed(egraph, iteration) && !self.has_arrived(egraph)
    }
}
