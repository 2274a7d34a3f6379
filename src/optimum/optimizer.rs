//! The options of an exact search, and its course from the input to the bounds.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use num_bigint::BigUint;

use super::OptimumError;
use super::monomials::Monomials;
use super::part::{Job, MOST_MONOMIALS, Part};
use super::search::Count;
use crate::expr::{Expr, ExprBuilder, Node};
use crate::graph::Dag;
use crate::methods::Method;
use crate::shorten::{Cost, Shortener};
use crate::work::{Budget, Deadline, Listener, on_threads};

const DEFAULT_BUDGET: u64 = 100_000_000;

/// A product is split no further than this, since copying a factor out takes a pass over all.
const MOST_PARTS: usize = 1000;

/// Bounds on the least cost of a formula, and the best formula found.
#[derive(Clone, Debug)]
pub struct Optimum {
    lower: BigUint,
    upper: BigUint,
    expr: Expr,
}

impl Optimum {
    /// It is proved that no formula costs less.
    pub fn lower(&self) -> &BigUint {
        &self.lower
    }

    /// The cost of [`Self::expr`].
    pub fn upper(&self) -> &BigUint {
        &self.upper
    }

    /// Whether the bounds meet, so that the formula is a shortest one.
    pub fn is_optimal(&self) -> bool {
        self.lower == self.upper
    }

    /// A formula in `+` and `×` that equals the input where variables commute.
    pub fn expr(&self) -> &Expr {
        &self.expr
    }
}

/// Finds the least terms or plus signs over all formulas in `+` and `×` with no constants.
///
/// The input must be a sum of distinct multilinear monomials none of which divides another, as is
/// the path sum of any graph whose labels are distinct.
///
/// ```
/// use pathsum::{graph::Family, shorten::Optimizer};
///
/// let optimum = Optimizer::new().run_on_graph(&Family::Fibonacci(9).build()?)?;
/// assert!(optimum.is_optimal());
/// assert_eq!(optimum.lower(), &31u8.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Optimizer {
    cost: Cost,
    budget: Option<u64>,
    time_limit: Option<Duration>,
    interrupt: Option<Arc<AtomicBool>>,
    listener: Option<Listener<u64>>,
    threads: Option<usize>,
}

impl Optimizer {
    /// A search for the fewest terms.
    pub fn new() -> Self {
        Self::default()
    }

    /// [`Cost::Terms`] or [`Cost::Plus`].
    pub fn cost(self, cost: Cost) -> Self {
        Self { cost, ..self }
    }

    /// Stops after so many steps, so that a run repeats exactly. The default is 100 million, or
    /// no bound if there is a time limit.
    pub fn budget(self, steps: u64) -> Self {
        Self { budget: Some(steps), ..self }
    }

    /// Stops after this long.
    pub fn time_limit(self, time: Duration) -> Self {
        Self { time_limit: Some(time), ..self }
    }

    /// Stops when the flag is set.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Runs on a pool of this many threads, and not on rayon's current one. The result is the same.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Reports the lower bound as it rises.
    pub fn on_bound(self, listener: impl Fn(u64) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Listener::new(move |&bound| listener(bound))), ..self }
    }

    /// Searches the formulas for a polynomial, in whatever form it is given.
    pub fn run(&self, input: &Expr) -> Result<Optimum, OptimumError> {
        let run = self.start(None)?;
        let monomials = Monomials::of(input)?;
        let start = match is_formula(input) {
            true => input.clone(),
            false => monomials.written_out(input.names()),
        };
        Ok(run.finish(start, monomials.least_cost(run.count), monomials.len() <= MOST_MONOMIALS))
    }

    /// Searches the formulas for a path sum.
    pub fn run_on_graph(&self, graph: &Dag) -> Result<Optimum, OptimumError> {
        let run = self.start(Some(graph))?;
        let start = Method::Decomposition.apply(graph)?;
        if graph.edge_count() == 0 || graph.labels().len() < graph.edge_count() {
            return self.run(&start);
        }
        // With distinct labels the paths lie within the model, and span the cycles of the graph.
        let least_cost = match run.count {
            Count::Terms => graph.edge_count(),
            Count::Plus => graph.edge_count() + 1 - graph.order(),
        };
        Ok(run.finish(start, least_cost, graph.path_count() <= MOST_MONOMIALS.into()))
    }

    fn start<'a>(&'a self, graph: Option<&'a Dag>) -> Result<Run<'a>, OptimumError> {
        let count = match self.cost {
            Cost::Terms => Count::Terms,
            Cost::Plus => Count::Plus,
            Cost::Operations | Cost::Depth => return Err(OptimumError::UnsupportedCost),
        };
        let deadline = Deadline::new(self.time_limit, self.interrupt.clone());
        Ok(Run { options: self, graph, count, deadline })
    }
}

impl Count {
    pub(super) fn of(self, formula: &Expr) -> BigUint {
        let size = formula.size();
        if self == Self::Terms { size.terms } else { size.plus }
    }
}

struct Run<'a> {
    options: &'a Optimizer,
    graph: Option<&'a Dag>,
    count: Count,
    deadline: Deadline,
}

impl Run<'_> {
    fn finish(&self, start: Expr, least_cost: usize, is_small: bool) -> Optimum {
        on_threads(self.options.threads, || {
            // A small input may well be settled at once, and then saturation has nothing to add.
            let first_steps = if is_small { DEFAULT_BUDGET / 20 } else { 0 };
            let first = self.search(&start, least_cost, first_steps);
            if first.is_optimal() {
                return first;
            }
            let second = self.search(&self.saturated(first.expr), least_cost, u64::MAX);
            Optimum { lower: first.lower.max(second.lower), ..second }
        })
    }

    /// The cheaper of the formula and what saturation makes of it.
    fn saturated(&self, formula: Expr) -> Expr {
        // Half of the time is left for the lower bound.
        let time_limit = self.deadline.time_left().map(|time| time / 2);
        let deadline = Deadline::new(time_limit, self.options.interrupt.clone());
        let shortener = Shortener::new().cost(self.options.cost);
        let result = shortener.shorten(&formula.clone().into(), self.graph, &deadline);
        match result {
            Ok(result) if result.verdict().is_equal() && is_formula(result.expr()) => {
                result.expr().clone()
            }
            _ => formula,
        }
    }

    /// Searches each factor of the formula, the smallest first, with an equal share of what is left.
    fn search(&self, formula: &Expr, least_cost: usize, most_steps: u64) -> Optimum {
        let unbounded = self.options.time_limit.map(|_| u64::MAX);
        let mut steps = self.options.budget.or(unbounded).unwrap_or(DEFAULT_BUDGET).min(most_steps);
        let mut lower = least_cost as u64;
        let upper = self.count.of(formula);
        if upper == lower.into() || steps == 0 {
            return Optimum { lower: lower.into(), upper, expr: formula.clone() };
        }
        let mut parts = factors(formula);
        let mut queue: Vec<&mut Part> = parts.iter_mut().collect();
        queue.sort_by_cached_key(|part| std::cmp::Reverse(part.formula.size().plus));
        while let Some(part) = queue.pop().filter(|_| !self.deadline.has_passed()) {
            let Ok(monomials) = Monomials::of(&part.formula) else { continue };
            let on_bound = |excess: u32| {
                self.options
                    .listener
                    .iter()
                    .for_each(|listener| listener.tell(&(lower + u64::from(excess))));
            };
            let share = steps / (queue.len() as u64 + 1);
            let budget = Budget::until(share, self.deadline.clone());
            let mut job = Job { count: self.count, budget, on_bound: &on_bound };
            part.settle(&monomials, &mut job);
            steps -= share - job.budget.left();
            lower += u64::from(part.excess);
        }
        let mut builder = ExprBuilder::new();
        let factors: Vec<_> = parts.iter().map(|part| builder.import(&part.formula)).collect();
        let root = builder.product(factors);
        let expr = builder.finish(root);
        Optimum { lower: lower.into(), upper: self.count.of(&expr), expr }
    }
}

fn is_formula(expr: &Expr) -> bool {
    expr.nodes().iter().all(|node| matches!(node, Node::Var(_) | Node::Add(..) | Node::Mul(..)))
}

/// The formula is multilinear, so its factors share no variable.
fn factors(formula: &Expr) -> Vec<Part> {
    let (mut parts, mut pending) = (Vec::new(), vec![formula.root()]);
    while let Some(id) = pending.pop() {
        match formula[id] {
            Node::Mul(left, right) if parts.len() + pending.len() < MOST_PARTS => {
                pending.extend([right, left])
            }
            _ => parts.push(Part { formula: formula.subexpression(id), excess: 0 }),
        }
    }
    parts
}
