//! Derivatives of a program, as a program.
//!
//! Each node is replaced by its linear approximation, which makes a graph whose edges carry partial
//! derivatives. An entry of the Jacobian is the path sum of that graph from a variable to an output.
//! Forward mode sweeps it once from each variable, and reverse mode once from each output. A sweep
//! visits only the nodes that it reaches, and adds at most a few operations for each.

mod partials;
mod slope;
mod sweep;

use rustc_hash::FxHashSet;

use self::partials::Linearisation;
use super::{Expr, ExprBuilder, NodeId, Program, VarId};
use crate::{Limit, LimitError, Limits};

/// The direction in which derivatives are accumulated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// From each variable up. It suits few variables.
    Forward,
    /// From each output down. It suits few outputs.
    Reverse,
}

/// A program with its derivatives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Jacobian {
    /// The outputs, and then for each output its derivative `d_OUTPUT_VARIABLE` by each variable.
    /// A name that is taken gets underscores at its end.
    pub program: Program,
    /// The mode that took fewer operations.
    pub mode: Mode,
}

/// A program cannot be differentiated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DerivativeError {
    /// The program has no variable of this name.
    #[error("there is no variable `{0}` to differentiate by")]
    NoSuchVariable(String),
    /// This unknown function has an argument that depends on one of the variables.
    #[error("the derivative of the unknown function `{0}` is not known")]
    UnknownFunction(String),
    /// The result would be too large.
    #[error(transparent)]
    Limit(#[from] LimitError),
}

impl Program {
    /// Differentiates every output by each of these variables, in the mode that takes fewer operations.
    ///
    /// Where `abs`, `min` or `max` has a corner, the derivative is the mean of its two sides, and that of
    /// `sign` is 0.
    ///
    /// ```
    /// use pathsum::expr::{Expr, Program};
    ///
    /// let program = Program::from("x^3*y".parse::<Expr>()?);
    /// let jacobian = program.jacobian(["y"], &Default::default())?;
    /// assert_eq!(jacobian.program.output("d_out_y"), Some("x^3".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn jacobian<'a>(
        &self,
        by: impl IntoIterator<Item = &'a str>,
        limits: &Limits,
    ) -> Result<Jacobian, DerivativeError> {
        let (body, mut seen) = (self.body(), FxHashSet::default());
        let find = |name| {
            body.names().find(name).ok_or_else(|| DerivativeError::NoSuchVariable(name.into()))
        };
        let by = by.into_iter().filter(|&name| seen.insert(name));
        let by: Vec<VarId> = by.map(find).collect::<Result<_, _>>()?;
        limits.check(Limit::Subexpressions, self.names().len() as u64 * by.len() as u64)?;

        let [likely, other] = match by.len() < self.names().len() {
            true => [Mode::Forward, Mode::Reverse],
            false => [Mode::Reverse, Mode::Forward],
        };
        let first = differentiate(body, &by, likely, limits);
        // Signs and constants are nodes but no operations, so a rival may have more nodes and still win.
        let hopeless = first.as_ref().map_or(u64::MAX, |first| 3 * first.nodes().len() as u64);
        let allowed = hopeless.min(limits.get(Limit::Subexpressions));
        let second =
            differentiate(body, &by, other, &limits.clone().with(Limit::Subexpressions, allowed));
        let (body, mode) = match (first, second) {
            (Ok(first), Ok(second)) if second.operations() < first.operations() => (second, other),
            (Err(_), Ok(second)) => (second, other),
            (first, _) => (first?, likely),
        };
        Ok(Jacobian { program: Self::from_body(self.derivative_names(&by), body), mode })
    }

    fn derivative_names(&self, by: &[VarId]) -> Vec<String> {
        let mut names: Vec<String> = self.names().map(str::to_owned).collect();
        let mut taken: FxHashSet<String> =
            self.names().chain(self.variables()).map(str::to_owned).collect();
        for output in self.names() {
            for &variable in by {
                let mut name = format!("d_{output}_{}", self.body().names().name(variable));
                while !taken.insert(name.clone()) {
                    name.push('_');
                }
                names.push(name);
            }
        }
        names
    }
}

/// The list of the outputs of `body`, and then of each one's derivatives by these distinct variables.
fn differentiate(
    body: &Expr,
    by: &[VarId],
    mode: Mode,
    limits: &Limits,
) -> Result<Expr, DerivativeError> {
    let mut builder = ExprBuilder::with_names(body.names());
    let graph = Linearisation::new(body, by, &mut builder)?;
    let mut entries: Vec<NodeId> = vec![builder.integer(0); graph.outputs.len() * by.len()];
    let mut sweep = sweep::Sweep::new(&graph, mode);
    let (starts, ends) = match mode {
        Mode::Forward => (&graph.variables, &graph.outputs),
        Mode::Reverse => (&graph.outputs, &graph.variables),
    };
    for (from, &start) in starts.iter().enumerate() {
        let slopes = sweep.run(start, &mut builder);
        for (to, end) in ends.iter().enumerate() {
            let (output, variable) = if mode == Mode::Forward { (to, from) } else { (from, to) };
            if let Some(slope) = slopes.get(end) {
                entries[output * by.len() + variable] = slope.to_node(&mut builder);
            }
        }
        builder.check_size(limits)?;
    }
    let root = builder.list(graph.outputs.iter().copied().chain(entries));
    Ok(root.map_or_else(|| body.clone(), |root| builder.finish(root)))
}
