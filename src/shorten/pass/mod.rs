//! The interface of the rules that study whole terms: from seeds and a context to equalities.

mod equalities;
mod seeds;

pub use equalities::Equalities;
pub(crate) use equalities::Placed;
pub use seeds::Seeds;
pub(super) use seeds::Subterms;

use std::sync::Arc;

use super::{Context, Cost, OperationCosts};
use crate::equiv::Relations;
use crate::graph::Dag;

/// A rule that reads terms and says what else they equal.
///
/// A pass never sees the e-graph. In each iteration all passes run side by side, and then their
/// equalities go into the e-graph in the order of the [`Rules`](super::Rules), so threads change
/// nothing. For that to hold, a pass depends only on what [`run`](Self::run) is given, in this call
/// and earlier ones. Its equalities are trusted until the result is checked.
///
/// ```
/// use pathsum::expr::Expr;
/// use pathsum::shorten::{Context, Equalities, Pass, Progress, Rules, Seeds, Shortener};
///
/// /// Looks terms up in a table of known forms.
/// #[derive(Clone)]
/// struct Handbook(Vec<(Expr, Expr)>);
///
/// impl Pass for Handbook {
///     fn name(&self) -> &str {
///         "handbook"
///     }
///
///     fn run(&mut self, seeds: &Seeds, _: &mut Context, found: &mut Equalities) -> Progress {
///         for seed in seeds.iter() {
///             for (_, form) in self.0.iter().filter(|(term, _)| term == seed) {
///                 found.equate(seed, form);
///             }
///         }
///         Progress::Done
///     }
/// }
///
/// let handbook = Handbook(vec![("x*y + x + y".parse()?, "(x + 1)*(y + 1) - 1".parse()?)]);
/// let shortener = Shortener::new().rules(Rules::none().with_pass(handbook));
/// let result = shortener.run(&"z/(x*y + x + y)".parse()?)?;
/// assert_eq!(result.after().terms, 3u8.into());
/// assert_eq!(result.iterations()[0].improved_by, ["handbook"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Pass: Send {
    /// The name that reports and explanations use.
    fn name(&self) -> &str;

    /// Whether its equalities can fail for matrices or letters, as is assumed unless it says otherwise.
    fn needs_commuting(&self) -> bool {
        true
    }

    /// Does one iteration's work. It is called in every iteration, even with no new seeds.
    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress;
}

/// Whether a [`Pass`] has more to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// It will find nothing more in the seeds so far.
    Done,
    /// It wants another iteration, so a quiet one is not to be taken for saturation.
    Unfinished,
}

/// What is known when a search begins, by which each built-in pass decides whether to take part.
pub(crate) struct Setting<'a> {
    /// The graph whose path sum the input is.
    pub(crate) graph: Option<&'a Dag>,
    /// What may be assumed. Unless it is empty, factors commute.
    pub(crate) relations: Arc<Relations>,
    pub(crate) cost: Cost,
    pub(crate) operation_costs: OperationCosts,
    pub(crate) keeps_order: bool,
    /// Whether other orders of factors are worth searching. On a graph the cuts do far better, so
    /// they are searched only on request.
    pub(crate) reorders: bool,
}
