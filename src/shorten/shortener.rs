//! The options of a search, and its course from start to checked result.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use egg::CostFunction;

use super::extract::{Choice, OwnCost, printed_length};
use super::language::add_terms;
use super::pass::Setting;
use super::saturation::{Bounds, Saturation, Tracker};
use super::{
    Cost, EGraph, Effort, Explanation, Facts, Iteration, Rules, Shortened, StopReason, Term,
};
use crate::circuit::OperationCosts;
use crate::equiv::{CheckError, Checker, Relations, Verdict};
use crate::expr::{Expr, Program};
use crate::graph::Dag;
use crate::work::{Deadline, Listener, on_threads};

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
    operation_costs: OperationCosts,
    own_cost: Option<Arc<dyn OwnCost>>,
    relations: Arc<Relations>,
    explain: bool,
    pub(super) effort: Effort,
    pub(super) seed: u64,
    keep_order: Option<bool>,
    merge_by_value: Option<bool>,
    pub(super) node_limit: Option<usize>,
    pub(super) iter_limit: Option<usize>,
    time_limit: Option<Duration>,
    proof_budget: Option<u64>,
    interrupt: Option<Arc<AtomicBool>>,
    listener: Option<Listener<Iteration>>,
    pub(super) threads: Option<usize>,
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

    /// Weighs the operations by their kind. It has an effect only with [`Cost::Operations`].
    pub fn operation_costs(self, operation_costs: OperationCosts) -> Self {
        Self { operation_costs, ..self }
    }

    /// Extracts by a function of one's own, under which no term may cost less than one of its operands.
    /// The built-in passes still aim at [`cost`](Self::cost).
    pub fn cost_function(self, function: impl CostFunction<Term> + Send + 'static) -> Self {
        Self { own_cost: Some(Arc::new(Mutex::new(function))), ..self }
    }

    /// Lets the result differ from the input where these relations do not hold. They need factors
    /// to commute.
    pub fn assume(self, relations: Relations) -> Self {
        Self { relations: Arc::new(relations), ..self }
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

    /// Stops after this many iterations.
    pub fn iter_limit(self, iterations: usize) -> Self {
        Self { iter_limit: Some(iterations), ..self }
    }

    /// Aims to return within this time, so the result may vary from run to run. It is still checked,
    /// and is [`Verdict::Probable`] if no time is left for a proof.
    pub fn time_limit(self, time: Duration) -> Self {
        Self { time_limit: Some(time), ..self }
    }

    /// Bounds the steps of the final proof, as [`Checker::budget`] does. With 0 the result is only
    /// tested at random points, and is at best [`Verdict::Probable`].
    pub fn proof_budget(self, steps: u64) -> Self {
        Self { proof_budget: Some(steps), ..self }
    }

    /// Stops soon after another thread sets this flag, with the best result so far.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Runs on a pool of this many threads, and not on rayon's current one. The result is the same.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Calls `listener` after each iteration.
    pub fn on_iteration(self, listener: impl Fn(&Iteration) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Listener::new(listener)), ..self }
    }

    /// Shortens an expression, and checks the result against it.
    pub fn run(&self, start: &Expr) -> Result<Shortened, ShortenError> {
        self.run_program(&start.clone().into())
    }

    /// Shortens the outputs of a program together, and checks the result against it.
    pub fn run_program(&self, start: &Program) -> Result<Shortened, ShortenError> {
        self.shorten(start, None, &self.deadline())
    }

    /// Shortens `start`, an expression for the path sum of `graph`, and checks the result against the graph.
    pub fn run_on_graph(&self, graph: &Dag, start: &Expr) -> Result<Shortened, ShortenError> {
        self.shorten(&start.clone().into(), Some(graph), &self.deadline())
    }

    /// The deadline takes the place of the time limit and the interrupt flag.
    pub(crate) fn shorten(
        &self,
        start: &Program,
        graph: Option<&Dag>,
        deadline: &Deadline,
    ) -> Result<Shortened, ShortenError> {
        let setting = self.setting(start.body(), graph)?;
        let merges = self.merge_by_value.unwrap_or(self.rules.merges_by_value());
        on_threads(self.threads, || {
            let result = self.attempt(start, &setting, merges, deadline);
            // Different terms can agree at a random point: by rare chance, or by a coefficient that the prime divides.
            let may_have_collided =
                merges && !result.as_ref().is_ok_and(|result| result.verdict.is_equal());
            if may_have_collided { self.attempt(start, &setting, false, deadline) } else { result }
        })
    }

    pub(super) fn setting<'a>(
        &self,
        expr: &Expr,
        graph: Option<&'a Dag>,
    ) -> Result<Setting<'a>, ShortenError> {
        let needs_commuting = self.rules.needs_commuting();
        if needs_commuting && self.keep_order == Some(true) {
            return Err(ShortenError::RulesNeedCommuting);
        }
        if !self.relations.is_empty() && self.keep_order == Some(true) {
            return Err(CheckError::NoncommutativeRelations.into());
        }
        let needs_commuting = needs_commuting || !self.relations.is_empty();
        Ok(Setting {
            graph,
            relations: Arc::clone(&self.relations),
            cost: self.cost,
            operation_costs: self.operation_costs,
            keeps_order: self
                .keep_order
                .unwrap_or(graph.is_some() && !needs_commuting && !expr.divides()),
            reorders: self.keep_order.map_or(graph.is_none(), |keep| !keep),
        })
    }

    /// The time limit counts from now.
    pub(super) fn deadline(&self) -> Deadline {
        Deadline::new(self.time_limit, self.interrupt.clone())
    }

    pub(super) fn checker(&self, setting: &Setting<'_>) -> Checker {
        let checker = Checker::new().assume(Relations::clone(&setting.relations));
        checker.seed(self.seed).noncommutative(setting.keeps_order)
    }

    /// An e-graph that holds `expr`, ready to be saturated.
    pub(super) fn prepare(
        &self,
        expr: &Expr,
        setting: &Setting<'_>,
        merges: bool,
        deadline: &Deadline,
    ) -> Saturation<'_> {
        let mut egraph = EGraph::new(Facts::new(self.seed, setting.keeps_order, merges));
        if self.explain {
            egraph = egraph.with_explanations_enabled();
        }
        let best = Choice::new(expr.clone(), add_terms(expr, |term| egraph.add(term)));
        egraph.analysis.roots = best.roots();
        let is_in_range = egraph.classes().all(|class| class.data.fits_f64());
        egraph.analysis.keeps_f64_range = is_in_range;
        if merges {
            // What cancels needs something to merge with.
            egraph.add(Term::integer(0));
            egraph.add(Term::integer(1));
        }
        let size = expr.size();
        let bounds = Bounds {
            effort: self.effort,
            node_limit: self.node_limit,
            iter_limit: self.iter_limit,
            deadline: deadline.clone(),
            input_nodes: egraph.nodes().len(),
            input_operations: size.operations,
            edges: setting.graph.map_or(0, Dag::edge_count),
        };
        let tracker = Tracker {
            cost: self.cost,
            operation_costs: self.operation_costs,
            own_cost: self.own_cost.as_deref(),
            best,
            size,
            input_length: printed_length(expr),
        };
        let (engines, relations) = (self.rules.instantiate(setting), Arc::clone(&self.relations));
        Saturation::new(egraph, tracker, engines, bounds, relations, self.seed)
    }

    /// Runs a search until it stops, which gives the reason, or until it `has_arrived`.
    pub(super) fn saturate(
        &self,
        saturation: &mut Saturation<'_>,
        has_arrived: impl Fn(&EGraph) -> bool,
    ) -> Option<StopReason> {
        saturation.run(&|egraph, iteration| {
            self.listener.iter().for_each(|listener| listener.tell(iteration));
            !has_arrived(egraph)
        })
    }

    fn verify(
        &self,
        start: &Program,
        result: &Program,
        setting: &Setting<'_>,
        deadline: &Deadline,
    ) -> Result<Verdict, CheckError> {
        let check = |checker: Checker| match setting.graph {
            Some(graph) => checker.check(graph, result.body()),
            None => checker.check(start.body(), result.body()),
        };
        let bounded = self.proof_budget.map(|steps| self.checker(setting).budget(steps));
        let timed = || Some(self.checker(setting).within(deadline.time_left()?));
        let hurried = bounded.or_else(timed).map(check);
        // Where the order of factors counts, the random test may be out of reach and the proof not.
        hurried.and_then(Result::ok).map_or_else(|| check(self.checker(setting)), Ok)
    }

    fn attempt(
        &self,
        start: &Program,
        setting: &Setting<'_>,
        merges: bool,
        deadline: &Deadline,
    ) -> Result<Shortened, ShortenError> {
        let mut saturation = self.prepare(start.body(), setting, merges, deadline);
        let before = saturation.tracker.size.clone();
        let stop_reason =
            self.saturate(&mut saturation, |_| false).unwrap_or(StopReason::Interrupted);
        let rules = saturation.reports();
        let Saturation { egraph, tracker, iterations, .. } = saturation;

        let found = start.with_body(tracker.best.expr);
        let (program, after, verdict, unchecked) =
            match self.verify(start, &found, setting, deadline) {
                Ok(verdict) => (found, tracker.size, verdict, None),
                Err(
                    error @ (CheckError::ZeroDivisor { .. } | CheckError::ScalarZeroDivisor { .. }),
                ) => {
                    return Err(error.into());
                }
                Err(error) if setting.graph.is_some() => return Err(error.into()),
                // The start needs no check against itself, and is a better answer than none.
                Err(error) => {
                    let unchecked = (found != *start).then_some(error);
                    (start.clone(), before.clone(), Verdict::Proved, unchecked)
                }
            };
        let explain = |((_, from), (_, to))| Explanation::between(&egraph, &self.rules, &from, &to);
        let explanations = match self.explain {
            true => {
                start.outputs().zip(program.outputs()).map(explain).collect::<Result<_, _>>()?
            }
            false => Vec::new(),
        };
        let first_output = program.as_expr().cloned();
        Ok(Shortened {
            first_output: first_output
                .unwrap_or_else(|| program.body().subexpression(program.roots()[0])),
            program,
            before,
            after,
            verdict,
            unchecked,
            explanations,
            stop_reason,
            iterations,
            rules,
            egraph,
        })
    }
}
