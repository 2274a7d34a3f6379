//! The list of methods, and the way from each to its construction.

use super::fibonacci::Fibonacci;
use super::{Cut, MethodError, NodeReduction, WrittenSize};
use super::{decomposition, dfs, dls, gd, greedy, paths, quotient, reduction, split};
use crate::expr::Expr;
use crate::graph::Dag;
use crate::{LimitError, Limits};

/// A way to write the path sum of a graph. It parses from, and prints as, the name that starts each
/// variant's description.
///
/// Products keep the order of the path, except in [`Quotient`](Self::Quotient). A Fibonacci graph
/// is recognised by its shape, under any names; `a_v` is its edge from v to v+1, `b_v` that to v+2.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// `paths`: every path in full. Any graph.
    Paths,
    /// `dfs`: each vertex sums its edges, each times what follows it. Any graph.
    Dfs,
    /// `dfs-opposite`: each vertex sums its incoming edges, each after what precedes it. Any graph.
    DfsOpposite,
    /// `dls`: `E_i = (a_i a_{i+1} + b_i) E_{i+2} + a_i b_{i+1} E_{i+3}`. Fibonacci graphs.
    Dls,
    /// `dls-opposite`: the mirror image of `dls`. Fibonacci graphs.
    DlsOpposite,
    /// `reduction`: series, parallel, fork and joint reductions down to one edge. Any graph.
    Reduction,
    /// `reduction:K`: K fork reductions, then n-3-K joint reductions. Fibonacci graphs.
    ReductionForks(usize),
    /// `reduction:FJJF…`: these n-3 reductions in this order. Fibonacci graphs.
    ReductionSequence(Vec<NodeReduction>),
    /// `decomposition`: the paths through a vertex plus those around it, recursively. Any graph; on
    /// a Fibonacci graph the vertex is the middle one.
    Decomposition,
    /// `decomposition:RULE`: the same with the vertex chosen by a rule. Fibonacci graphs.
    DecompositionAt(Cut),
    /// `gd:M`: decomposition into M even parts at each step, and at least two. Fibonacci graphs.
    Gd(usize),
    /// `greedy`: vertex elimination, the cheapest vertex first. Any graph.
    Greedy,
    /// `quotient`: Θ(n log n) terms, with division. It needs weights that commute, and is defined
    /// wherever they are positive. Fibonacci graphs.
    Quotient,
}

/// Past this many edges, counting the terms of a refused expression would delay the refusal.
const MOST_EDGES_TO_COUNT_ON_REFUSAL: usize = 100_000;

impl Method {
    /// The methods of Korenblit and Levit's paper, in its order, with `gd` as `gd:3`.
    pub const PAPER: &[Self] = &[
        Self::Paths,
        Self::Dfs,
        Self::DfsOpposite,
        Self::Dls,
        Self::DlsOpposite,
        Self::Reduction,
        Self::Decomposition,
        Self::Gd(3),
    ];

    /// This method with its random choices, if it makes any, drawn from `seed`.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        match self {
            Self::DecompositionAt(Cut::Random(_)) => Self::DecompositionAt(Cut::Random(seed)),
            other => other,
        }
    }

    /// Whether the graph has the shape that this method needs. It may still be too large.
    pub fn applies_to(&self, dag: &Dag) -> bool {
        self.takes_any_graph() || self.fit(Fibonacci::recognise(dag).as_ref()).is_ok()
    }

    /// The expression for the graph's path sum, under the default [`Limits`].
    pub fn apply(&self, dag: &Dag) -> Result<Expr, MethodError> {
        self.apply_within(dag, &Limits::default())
    }

    /// The expression for the graph's path sum.
    pub fn apply_within(&self, dag: &Dag, limits: &Limits) -> Result<Expr, MethodError> {
        let fibonacci = Fibonacci::recognise(dag);
        self.fit(fibonacci.as_ref())?;
        self.build(dag, fibonacci.as_ref(), limits).map_err(|limit| {
            let is_quick = dag.edge_count() <= MOST_EDGES_TO_COUNT_ON_REFUSAL;
            let size = is_quick.then(|| self.count(dag, fibonacci.as_ref())).flatten();
            MethodError::TooLarge { method: self.clone(), size, limit }
        })
    }

    /// The exact terms and plus signs of the expression, even if it is too large to build.
    ///
    /// It is built, within `limits`, only where no recurrence gives the counts.
    pub fn written_size(&self, dag: &Dag, limits: &Limits) -> Result<WrittenSize, MethodError> {
        let fibonacci = Fibonacci::recognise(dag);
        self.fit(fibonacci.as_ref())?;
        match self.count(dag, fibonacci.as_ref()) {
            Some(size) => Ok(size),
            None => Ok(self.apply_within(dag, limits)?.size().into()),
        }
    }

    /// [`written_size`](Self::written_size) on the Fibonacci graph of `n` vertices, from a recurrence
    /// alone. `None` if there is no such recurrence, or the method does not apply at this `n`.
    pub fn fibonacci_size(&self, n: usize) -> Option<WrittenSize> {
        if n == 0 || self.fit_reductions(n).is_err() {
            return None;
        }
        Some(match self {
            Self::Paths => paths::fibonacci_size(n),
            Self::Dfs | Self::DfsOpposite => dfs::fibonacci_size(n),
            Self::Dls | Self::DlsOpposite => dls::size(n),
            Self::Reduction => reduction::fibonacci_size(n, reduction::balanced_forks(n)),
            Self::ReductionForks(forks) => reduction::fibonacci_size(n, *forks),
            Self::ReductionSequence(steps) => {
                let forks = steps.iter().filter(|&&step| step == NodeReduction::Fork);
                reduction::fibonacci_size(n, forks.count())
            }
            Self::Decomposition => decomposition::size(n, Cut::Floor)?,
            Self::DecompositionAt(cut) => decomposition::size(n, *cut)?,
            Self::Gd(parts) => gd::size(n, *parts),
            Self::Quotient => quotient::size(n),
            Self::Greedy => return None,
        })
    }

    fn takes_any_graph(&self) -> bool {
        use Method::{Decomposition, Dfs, DfsOpposite, Greedy, Paths, Reduction};
        matches!(self, Paths | Dfs | DfsOpposite | Reduction | Decomposition | Greedy)
    }

    fn fit(&self, fibonacci: Option<&Fibonacci<'_>>) -> Result<(), MethodError> {
        match fibonacci {
            Some(graph) => self.fit_reductions(graph.order()),
            None if self.takes_any_graph() => Ok(()),
            None => Err(MethodError::NotFibonacci { method: self.clone() }),
        }
    }

    fn fit_reductions(&self, vertices: usize) -> Result<(), MethodError> {
        let needed = reduction::node_reductions(vertices);
        let given = match self {
            Self::ReductionForks(forks) if *forks > needed => *forks,
            Self::ReductionSequence(steps) if steps.len() != needed => steps.len(),
            _ => return Ok(()),
        };
        Err(MethodError::ReductionCount { vertices, needed, given })
    }

    fn count(&self, dag: &Dag, fibonacci: Option<&Fibonacci<'_>>) -> Option<WrittenSize> {
        match fibonacci {
            Some(graph) => self.fibonacci_size(graph.order()),
            None => (*self == Self::Paths).then(|| paths::size(dag)),
        }
    }

    /// The method must [`fit`](Self::fit) the graph.
    fn build(
        &self,
        dag: &Dag,
        fibonacci: Option<&Fibonacci<'_>>,
        limits: &Limits,
    ) -> Result<Expr, LimitError> {
        match (self, fibonacci) {
            (Self::Paths, _) => paths::build(dag, limits),
            (Self::Dfs, _) => dfs::direct(dag, limits),
            (Self::DfsOpposite, _) => dfs::opposite(dag, limits),
            (Self::Greedy, _) => greedy::eliminate(dag, limits),
            (Self::Decomposition, None) => split::decompose(dag, limits),
            (_, None) => reduction::cheapest_first(dag, limits),
            (Self::Dls, Some(graph)) => dls::direct(graph, limits),
            (Self::DlsOpposite, Some(graph)) => dls::opposite(graph, limits),
            (Self::Reduction, Some(graph)) => {
                reduction::forks_first(dag, reduction::balanced_forks(graph.order()), limits)
            }
            (Self::ReductionForks(forks), Some(_)) => reduction::forks_first(dag, *forks, limits),
            (Self::ReductionSequence(steps), Some(_)) => {
                reduction::in_sequence(dag, steps.iter().copied(), limits)
            }
            (Self::Decomposition, Some(graph)) => decomposition::build(graph, Cut::Floor, limits),
            (Self::DecompositionAt(cut), Some(graph)) => decomposition::build(graph, *cut, limits),
            (Self::Gd(parts), Some(graph)) => gd::build(graph, *parts, limits),
            (Self::Quotient, Some(graph)) => quotient::build(graph, limits),
        }
    }
}
