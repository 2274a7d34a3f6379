//! The options of a search, and its course from start to checked result.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use egg::CostFunction;

use super::control::{Alarm, Listener};
use super::extract::Best;
use super::language::add_terms;
use super::own_cost::OwnCost;
use super::rewrites::Start;
use super::runner::{Bounds, Runner};
use super::tracker::Tracker;
use super::{
    Cost, EGraph, Effort, Explanation, Facts, Iteration, Rules, Shortened, StopReason, Term,
};
use crate::equiv::{CheckError, Checker, Operand, Verdict};
use crate::expr::Expr;
use crate::graph::Dag;

/// A search could not be made.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ShortenError {
    /// The order of factors was to be kept, but a rule needs them to commute.
    #[error("the order of factors is to be kept, but some of the rules need products to commute")]
    RulesNeedCommuting,
    /// egg's record of the search could not be turned into steps, as when there is no memory for it.
    #[error("the steps could not be read back from the e-graph; a lower limit on nodes may help")]
    NoExplanation,
    /// The result could not be checked, as when the input divides by zero.
    #[error(transparent)]
    Check(#[from] CheckError),
}

/// Looks for a cheaper form of an expression by equality saturation.
///
/// ```
/// use pathsum::shorten::Shortener;
///
/// let result = Shortener::new().run(&"p*r + p*s + q*r + q*s + 7".parse()?)?;
/// assert_eq!(result.after().terms, 4u8.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Shortener {
    pub(super) rules: Rules,
    cost: Cost,
    own_cost: Option<Arc<dyn OwnCost>>,
    explain: bool,
    effort: Effort,
    seed: u64,
    keep_order: Option<bool>,
    merge_by_value: Option<bool>,
    node_limit: Option<usize>,
    iter_limit: Option<usize>,
    time_limit: Option<Duration>,
    interrupt: Option<Arc<AtomicBool>>,
    listener: Option<Listener<Iteration>>,
}

impl Shortener {
    /// The default rules, at normal effort, for the fewest terms.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces the rules.
    pub fn rules(self, rules: Rules) -> Self {
        Self { rules, ..self }
    }

    /// Sets what to minimise.
    pub fn cost(self, cost: Cost) -> Self {
        Self { cost, ..self }
    }

    /// Extracts by a function of one's own, under which no term may cost less than one of its operands.
    /// The built-in rewrites still aim at [`cost`](Self::cost).
    pub fn cost_function(
        self,
        function: impl CostFunction<Term> + Clone + Send + Sync + 'static,
    ) -> Self {
        Self { own_cost: Some(Arc::new(function)), ..self }
    }

    /// Whether to record the steps, for [`Shortened::explanation`]. That takes time and nodes, so a
    /// search that ends at a limit may end elsewhere.
    pub fn explain(self, explain: bool) -> Self {
        Self { explain, ..self }
    }

    /// Sets the work of each iteration, and the limits on nodes and iterations unless they are given.
    pub fn effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Seeds the random points of the search and of the final check.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Whether factors must stay in their order, so that the result holds for matrices or letters too.
    /// By default they do on a graph, unless the start divides or a rule needs them to commute.
    pub fn keep_order(self, keep: bool) -> Self {
        Self { keep_order: Some(keep), ..self }
    }

    /// Whether classes merge when their values at a random point agree. By default they do beside
    /// [`Rules::default`] and [`Rules::quotient`].
    pub fn merge_by_value(self, merge: bool) -> Self {
        Self { merge_by_value: Some(merge), ..self }
    }

    /// Stops when the e-graph has this many nodes.
    pub fn node_limit(self, nodes: usize) -> Self {
        Self { node_limit: Some(nodes), ..self }
    }

    /// Stops after this many passes over the rules.
    pub fn iter_limit(self, iterations: usize) -> Self {
        Self { iter_limit: Some(iterations), ..self }
    }

    /// Aims to return within this time, so the result may vary from run to run. It is still checked,
    /// and is [`Verdict::Probable`] if no time is left for a proof.
    pub fn time_limit(self, time: Duration) -> Self {
        Self { time_limit: Some(time), ..self }
    }

    /// Stops soon after another thread sets this flag, with the best result so far.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Calls `listener` after each iteration.
    pub fn on_iteration(self, listener: impl Fn(&Iteration) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Listener::new(listener)), ..self }
    }

    /// Shortens an expression, and checks the result against it.
    pub fn run(&self, start: &Expr) -> Result<Shortened, ShortenError> {
        self.shorten(start, None)
    }

    /// Shortens `start`, an expression for the path sum of `graph`, and checks the result against the graph.
    pub fn run_on_graph(&self, graph: &Dag, start: &Expr) -> Result<Shortened, ShortenError> {
        self.shorten(start, Some(graph))
    }

    fn shorten(&self, expr: &Expr, graph: Option<&Dag>) -> Result<Shortened, ShortenError> {
        let (start, alarm) = (self.setting(expr, graph)?, self.alarm());
        let merges = self.merge_by_value.unwrap_or(self.rules.merges_by_value());
        let result = self.attempt(expr, &start, merges, &alarm);
        // Different terms can agree at a random point: by rare chance, or by a coefficient that the prime divides.
        let may_have_collided =
            merges && !result.as_ref().is_ok_and(|result| result.verdict.is_equal());
        if may_have_collided { self.attempt(expr, &start, false, &alarm) } else { result }
    }

    pub(super) fn setting<'a>(
        &self,
        expr: &Expr,
        graph: Option<&'a Dag>,
    ) -> Result<Start<'a>, ShortenError> {
        let needs_commuting = self.rules.needs_commuting();
        if needs_commuting && self.keep_order == Some(true) {
            return Err(ShortenError::RulesNeedCommuting);
        }
        Ok(Start {
            graph,
            cost: self.cost,
            effort: self.effort,
            seed: self.seed,
            keeps_order: self
                .keep_order
                .unwrap_or(graph.is_some() && !needs_commuting && !expr.divides()),
            reorders: self.keep_order.map_or(graph.is_none(), |keep| !keep),
        })
    }

    /// The time limit counts from now.
    pub(super) fn alarm(&self) -> Alarm {
        Alarm::new(self.time_limit, self.interrupt.clone())
    }

    pub(super) fn checker(&self, start: &Start<'_>) -> Checker {
        Checker::new().seed(self.seed).noncommutative(start.keeps_order)
    }

    /// An e-graph that holds `expr`, ready to be saturated.
    pub(super) fn prepare(
        &self,
        expr: &Expr,
        start: &Start<'_>,
        merges: bool,
        alarm: &Alarm,
    ) -> (Runner, Tracker<'_>) {
        let mut egraph = EGraph::new(Facts::new(self.seed, start.keeps_order, merges));
        if self.explain {
            egraph = egraph.with_explanations_enabled();
        }
        let classes = add_terms(expr, |term| egraph.add(term));
        if merges {
            // What cancels needs something to merge with.
            egraph.add(Term::integer(0));
            egraph.add(Term::integer(1));
        }
        let best = Arc::new(Best::new(expr.clone(), classes));
        let tracker = Tracker {
            cost: self.cost,
            own_cost: self.own_cost.as_deref(),
            listener: self.listener.as_ref(),
            root: best.root(),
            best,
            size: expr.size(),
        };
        let bounds = Bounds {
            nodes: self.node_limit.unwrap_or(egraph.nodes().len() + self.effort.new_nodes()),
            iterations: self.iter_limit.unwrap_or(self.effort.iterations()),
            work_per_iteration: self.effort.work_per_iteration(),
            alarm: alarm.clone(),
        };
        (Runner::new(egraph, self.rules.instantiate(start), bounds), tracker)
    }

    fn verify(
        &self,
        input: Operand<'_>,
        result: &Expr,
        start: &Start<'_>,
        alarm: &Alarm,
    ) -> Result<Verdict, CheckError> {
        let checker = self.checker(start);
        let hurried =
            alarm.time_left().map(|time| checker.clone().within(time).check(input, result));
        // Where the order of factors counts, the random test may be out of reach and the proof not.
        hurried.and_then(Result::ok).map_or_else(|| checker.check(input, result), Ok)
    }

    fn attempt(
        &self,
        expr: &Expr,
        start: &Start<'_>,
        merges: bool,
        alarm: &Alarm,
    ) -> Result<Shortened, ShortenError> {
        let (mut runner, mut tracker) = self.prepare(expr, start, merges, alarm);
        let before = tracker.size.clone();
        let stop_reason = runner.run(&mut tracker).unwrap_or(StopReason::Interrupted);

        let Tracker { best, size: after, root, .. } = tracker;
        let verdict =
            self.verify(start.graph.map_or(expr.into(), Operand::from), &best.expr, start, alarm)?;
        let Runner { egraph, reports: rules, iterations, .. } = runner;
        let explanation =
            self.explain.then(|| Explanation::between(&egraph, &self.rules, expr, &best.expr));
        Ok(Shortened {
            expr: best.expr.clone(),
            before,
            after,
            verdict,
            explanation: explanation.transpose()?,
            stop_reason,
            iterations,
            rules,
            egraph,
            root,
        })
    }
}
