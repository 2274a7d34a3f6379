//! Several named expressions that share their subexpressions.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Expr, ExprBuilder, NodeId, Size, natural_order};

/// One or more named outputs over the same variables. What they have in common is stored, counted
/// and computed once. Cloning is cheap, and `==` compares the names and the written form.
///
/// An [`Expr`] converts to a program whose one output is named `out`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    names: Arc<[String]>,
    /// Its root is the list of the outputs.
    body: Expr,
}

/// The outputs given do not make a program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProgramError {
    /// There are none.
    #[error("a program needs at least one output")]
    NoOutputs,
    /// Two have this name.
    #[error("two outputs are named `{0}`")]
    RepeatedName(String),
}

impl Program {
    /// The name of an output that was given none.
    pub(crate) const UNNAMED: &str = "out";

    /// A program with these outputs, in this order.
    pub fn new<N: Into<String>>(
        outputs: impl IntoIterator<Item = (N, Expr)>,
    ) -> Result<Self, ProgramError> {
        let mut builder = ExprBuilder::new();
        let outputs = outputs.into_iter().map(|(name, expr)| (name.into(), builder.import(&expr)));
        let outputs = outputs.collect();
        Self::from_builder(&mut builder, outputs)
    }

    pub(crate) fn from_builder(
        builder: &mut ExprBuilder,
        outputs: Vec<(String, NodeId)>,
    ) -> Result<Self, ProgramError> {
        let (names, roots): (Vec<String>, Vec<NodeId>) = outputs.into_iter().unzip();
        let mut seen = FxHashSet::default();
        if let Some(name) = names.iter().find(|name| !seen.insert(*name)) {
            return Err(ProgramError::RepeatedName(name.clone()));
        }
        let root = builder.list(roots).ok_or(ProgramError::NoOutputs)?;
        Ok(Self { names: names.into(), body: builder.finish(root) })
    }

    /// `body` lists an output for each of the names, which are distinct.
    pub(crate) fn from_body(names: Vec<String>, body: Expr) -> Self {
        Self { names: names.into(), body }
    }

    /// The names of the outputs, in order.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.iter().map(String::as_str)
    }

    /// Each output, copied out with all that it needs. That can take time in step with the whole
    /// program for each.
    pub fn outputs(&self) -> impl ExactSizeIterator<Item = (&str, Expr)> {
        self.names().zip(self.roots()).map(|(name, root)| (name, self.body.subexpression(root)))
    }

    /// The output with this name.
    pub fn output(&self, name: &str) -> Option<Expr> {
        let position = self.names().position(|other| other == name)?;
        Some(self.body.subexpression(self.roots()[position]))
    }

    /// The only output, unless there are several.
    pub fn as_expr(&self) -> Option<&Expr> {
        (self.names.len() == 1).then_some(&self.body)
    }

    /// The names of the variables that occur, each once.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.body.variables()
    }

    /// The same in natural order, with `a2` before `a10`. Generated code takes its values in this order.
    pub fn sorted_variables(&self) -> Vec<&str> {
        let mut variables = Vec::from_iter(self.variables());
        variables.sort_by_cached_key(|name| natural_order(name));
        variables
    }

    /// The distinct divisors, as [`Expr::divisors`] gives them.
    pub fn divisors(&self) -> impl ExactSizeIterator<Item = Expr> {
        self.body.divisors()
    }

    /// Whether some output [`subtracts`](Expr::subtracts).
    pub fn subtracts(&self) -> bool {
        self.body.subtracts()
    }

    /// The sizes of the whole: terms and plus signs add up, and the depth is the greatest.
    pub fn size(&self) -> Size {
        self.body.size()
    }

    /// Whether some output calls a function.
    pub fn has_calls(&self) -> bool {
        self.body.has_calls()
    }

    /// All the outputs as one array of nodes, whose root is their list. Unless there is just one, it
    /// must not reach a user.
    pub(crate) fn body(&self) -> &Expr {
        &self.body
    }

    /// The node of each output in [`Self::body`].
    pub(crate) fn roots(&self) -> Vec<NodeId> {
        self.body.items(self.body.root())
    }

    /// The same names for another list of as many outputs.
    pub(crate) fn with_body(&self, body: Expr) -> Self {
        debug_assert_eq!(body.items(body.root()).len(), self.names.len());
        Self { names: Arc::clone(&self.names), body }
    }
}

impl From<Expr> for Program {
    fn from(body: Expr) -> Self {
        Self { names: [Self::UNNAMED.to_owned()].into(), body }
    }
}
