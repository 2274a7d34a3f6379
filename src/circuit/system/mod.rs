//! Any program as a list of polynomials, each in the variables and the polynomials before it.
//!
//! This is what a Horner scheme is made from. Calls and reciprocals become variables, and so do the
//! factors and powers that are found. How much is multiplied out is the caller's choice: more finds
//! cancellations and other groupings, and less keeps what was good in the program as it stands.

mod binomials;
mod builder;
mod directions;
mod identities;

pub(super) use binomials::Substitutions;
use builder::SystemBuilder;
use identities::Identities;

use crate::equiv::Relations;
use crate::expr::{Expr, Lifted, Node, VarId};
use crate::poly::Polynomial;
use crate::work::Budget;

/// Which parts of a program are kept as they are, and not multiplied out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kept {
    /// Every bracket and every shared part, so the system is about the size of the program.
    Brackets,
    /// The parts that are used at least this often.
    Shared(u32),
    Nothing,
}

impl Kept {
    fn nodes(self, program: &Expr) -> Vec<bool> {
        let least_uses = match self {
            Self::Brackets => 2,
            Self::Shared(uses) => uses,
            Self::Nothing => u32::MAX,
        };
        let mut kept: Vec<bool> = program.use_counts().iter().map(|&it| it >= least_uses).collect();
        for node in program.nodes().iter().filter(|_| self == Self::Brackets) {
            if matches!(node, Node::Mul(..) | Node::Div(..) | Node::Pow(..)) {
                node.children().for_each(|child| kept[child.index()] = true);
            }
        }
        kept
    }
}

/// What a new variable stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Definition {
    pub(super) polynomial: Polynomial,
    /// Whether it stands for the polynomial's reciprocal.
    pub(super) inverted: bool,
}

#[derive(Clone)]
pub(super) struct System {
    /// The program with variables for its calls. Those of the definitions are numbered after its own.
    pub(super) source: Lifted,
    /// In an order in which they can be computed.
    pub(super) definitions: Vec<(VarId, Definition)>,
    /// One for each root of the source.
    pub(super) results: Vec<Polynomial>,
}

impl System {
    /// `None` beyond the budget, or if the program divides by zero.
    pub(super) fn new(
        program: &Expr,
        kept: Kept,
        relations: &Relations,
        budget: &mut Budget,
    ) -> Option<Self> {
        let source = Lifted::new(program);
        let body = source.body();
        let identities = Identities::new(&source, relations, budget);
        let mut builder = SystemBuilder::new(body, kept.nodes(body), identities, budget.clone());
        let results =
            Polynomial::expand_each(body, &body.items(body.root()), &mut builder, budget)?;
        let results = results.into_iter().map(|result| builder.factored(result)).collect();
        Some(Self { definitions: builder.into_definitions(), results, source })
    }

    /// The number of the source's variables.
    pub(super) fn inputs(&self) -> usize {
        self.source.body().names().len()
    }

    pub(super) fn variable_count(&self) -> usize {
        self.inputs() + self.definitions.len()
    }

    /// Each definition's polynomial, and then the results.
    pub(super) fn polynomials(&self) -> impl Iterator<Item = &Polynomial> {
        self.definitions.iter().map(|definition| &definition.1.polynomial).chain(&self.results)
    }

    fn polynomials_mut(&mut self) -> impl Iterator<Item = &mut Polynomial> {
        self.definitions.iter_mut().map(|it| &mut it.1.polynomial).chain(&mut self.results)
    }
}
