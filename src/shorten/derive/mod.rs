//! Looking for the steps from one expression to another.
//!
//! A small e-graph settles small questions, with few steps. When it fills, the search steers: it tries
//! school [`algebra`], and if that does not get there, restarts from the term [`nearest`] to the goal,
//! for as long as that comes nearer. Last comes one e-graph of full size, which may yet saturate.

mod algebra;
mod cursor;
mod lemmas;
mod nearest;

use egg::RecExpr;

use self::lemmas::Lemmas;
use self::nearest::Landmarks;
use super::language::add_terms;
use super::pass::Setting;
use super::{EGraph, Effort, Explanation, Facts, ShortenError, Shortener, StopReason};
use crate::equiv::{CheckError, Verdict, Witness};
use crate::expr::Expr;
use crate::work::{Budget, Deadline, on_threads};

/// The new nodes of the first e-graph: enough for every order of a sum of seven.
const FIRST_NODES: usize = 5000;
/// An e-graph from which no nearer term comes is followed by one this many times as large.
const GROWTH: usize = 4;

/// The outcome of [`Shortener::derive`].
#[derive(Clone, Debug)]
pub enum Derivation {
    /// The rules lead from one to the other, by these steps.
    Found(Box<Explanation>),
    /// The two are not equal, so no sound rules can.
    Unequal(Box<Witness>),
    /// No difference was found, but the search ended first. If it saturated, these rules never get there.
    NotReached(StopReason),
}

impl Shortener {
    /// Looks for steps from `start` to `goal`, each one use of a rule. Classes never merge by value.
    /// The limit on nodes holds for each e-graph, and the search restarts when one fills.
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
        self.connect(start, goal, false, self.deadline())
    }

    /// [`derive`](Self::derive), with the rules applied to `goal` too, until the two meet. The steps
    /// from there on use rules backwards.
    pub fn derive_from_both_ends(
        &self,
        start: &Expr,
        goal: &Expr,
    ) -> Result<Derivation, ShortenError> {
        self.connect(start, goal, true, self.deadline())
    }

    pub(super) fn connect(
        &self,
        start: &Expr,
        goal: &Expr,
        both_ends: bool,
        deadline: Deadline,
    ) -> Result<Derivation, ShortenError> {
        let setting = self.setting(start, None)?;
        match self.checker(&setting).check(start, goal) {
            Ok(Verdict::Different(witness)) => return Ok(Derivation::Unequal(witness)),
            // What the checker cannot decide about calls, the rules still may.
            Ok(_) | Err(CheckError::Undecided { .. }) => {}
            Err(error) => return Err(error.into()),
        }
        let shortener = self.clone().explain(true);
        let search = Search { shortener, setting, deadline, start, goal, both_ends };
        on_threads(self.threads, || search.run())
    }
}

struct Search<'a> {
    shortener: Shortener,
    setting: Setting<'a>,
    deadline: Deadline,
    start: &'a Expr,
    goal: &'a Expr,
    both_ends: bool,
}

impl Search<'_> {
    fn run(&self) -> Result<Derivation, ShortenError> {
        let mut lemmas = Lemmas::new(&self.shortener.rules, self.both_ends);
        let first_nodes = self.nodes(FIRST_NODES);
        let (egraph, reason) = self.saturate(self.start, Some(first_nodes));
        let Some(reason) = reason else {
            let steps = self.explain(&egraph, self.start, self.goal)?;
            // egg's proofs may run rules backwards, where there is a way that does not.
            let other = steps.is_flawed().then(|| self.by_algebra(self.start, &mut lemmas));
            let best = other.flatten().filter(|other| other.faults() < steps.faults());
            return Ok(Derivation::Found(Box::new(best.unwrap_or(steps))));
        };
        let is_full = reason == StopReason::NodeLimit;
        if !is_full && (reason != StopReason::IterLimit || self.shortener.iter_limit.is_some()) {
            return Ok(Derivation::NotReached(reason));
        }
        if let Some(steps) = self.steer(egraph, &mut lemmas)? {
            return Ok(Derivation::Found(Box::new(steps)));
        }
        if !is_full || self.shortener.node_limit == Some(first_nodes) {
            return Ok(Derivation::NotReached(reason));
        }
        Ok(match self.saturate(self.start, self.shortener.node_limit) {
            (_, Some(reason)) => Derivation::NotReached(reason),
            (egraph, None) => {
                Derivation::Found(self.explain(&egraph, self.start, self.goal)?.into())
            }
        })
    }

    /// The size of an e-graph with so many nodes beside the two ends, within the caller's limit.
    fn nodes(&self, new_nodes: usize) -> usize {
        let nodes = self.start.nodes().len() + self.goal.nodes().len() + new_nodes;
        nodes.min(self.shortener.node_limit.unwrap_or(usize::MAX))
    }

    /// The e-graph that grows from a term, and why it stopped unless it has reached the goal.
    fn saturate(&self, from: &Expr, node_limit: Option<usize>) -> (EGraph, Option<StopReason>) {
        let shortener = node_limit.into_iter().fold(self.shortener.clone(), Shortener::node_limit);
        let mut saturation = shortener.prepare(from, &self.setting, false, &self.deadline);
        if self.both_ends {
            add_terms(self.goal, |term| saturation.egraph.add(term));
            saturation.egraph.rebuild();
        }
        let goal = RecExpr::from(self.goal);
        let has_arrived = |egraph: &EGraph| {
            egraph.lookup_expr(&goal) == Some(egraph.find(egraph.analysis.roots[0]))
        };
        let reason = match has_arrived(&saturation.egraph) {
            true => None,
            false => shortener.saturate(&mut saturation, has_arrived),
        };
        (saturation.egraph, reason)
    }

    fn explain(
        &self,
        egraph: &EGraph,
        from: &Expr,
        to: &Expr,
    ) -> Result<Explanation, ShortenError> {
        Explanation::between(egraph, &self.shortener.rules, from, to)
    }

    fn by_algebra(&self, from: &Expr, lemmas: &mut Lemmas) -> Option<Explanation> {
        // A unit is about one node, so this bounds the memory too.
        let work = match self.shortener.effort {
            Effort::Quick => 1_000_000,
            Effort::Normal => 5_000_000,
            Effort::Thorough => 40_000_000,
        };
        let budget = Budget::until(work, self.deadline.clone());
        let mut steps = Explanation::at(from);
        steps.extend(&algebra::steps(from, self.goal, lemmas, &budget)?);
        steps.take_shortcuts(&self.shortener.rules);
        Some(steps)
    }

    /// `egraph` has grown from the start, and is full.
    fn steer(
        &self,
        mut egraph: EGraph,
        lemmas: &mut Lemmas,
    ) -> Result<Option<Explanation>, ShortenError> {
        if let Some(steps) = self.by_algebra(self.start, lemmas) {
            return Ok(Some(steps));
        }
        let (restarts, most_nodes) = match self.shortener.effort {
            Effort::Quick => (10, FIRST_NODES),
            Effort::Normal => (40, FIRST_NODES * GROWTH),
            Effort::Thorough => (200, FIRST_NODES * GROWTH * GROWTH),
        };
        let blank = EGraph::new(Facts::new(self.shortener.seed, self.setting.keeps_order, false));
        let landmarks = Landmarks::new(self.goal, blank);
        let (mut steps, mut term) = (Explanation::at(self.start), self.start.clone());
        let (mut distance, mut new_nodes) = (u64::MAX, FIRST_NODES);
        for _ in 0..restarts {
            let nearest = landmarks.nearest(&egraph, egraph.analysis.roots[0]);
            match nearest.filter(|(new, nearer)| *new < distance && *nearer != term) {
                Some((new, nearer)) => {
                    steps.append(self.explain(&egraph, &term, &nearer)?);
                    (distance, term, new_nodes) = (new, nearer, FIRST_NODES);
                    if let Some(rest) = self.by_algebra(&term, lemmas) {
                        return Ok(Some(self.joined(steps, rest)));
                    }
                }
                None if self.nodes(new_nodes) < self.nodes(most_nodes) => new_nodes *= GROWTH,
                None => break,
            }
            egraph = match self.saturate(&term, Some(self.nodes(new_nodes))) {
                (egraph, None) => {
                    return Ok(Some(self.joined(steps, self.explain(&egraph, &term, self.goal)?)));
                }
                (_, Some(StopReason::TimeLimit | StopReason::Interrupted)) => break,
                (egraph, Some(_)) => egraph,
            };
        }
        Ok(None)
    }

    fn joined(&self, mut steps: Explanation, rest: Explanation) -> Explanation {
        steps.append(rest);
        steps.take_shortcuts(&self.shortener.rules);
        steps
    }
}
