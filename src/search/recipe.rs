//! A formula in postfix order, with holes for the problems that are still to be solved.

use crate::graph::Measure;

/// One instruction of a stack machine. A list of them that leaves one formula is a *recipe*.
#[derive(Clone, Debug)]
pub(crate) enum Instruction<L, P> {
    /// Pushes a finished formula.
    Leaf(L),
    /// Pushes the formula for a problem that comes apart only by a move of the search.
    Prime(P),
    /// Raises the top to a power.
    Power(u32),
    /// Replaces the top two by their product, the deeper one on the left.
    Product,
    /// Replaces the top two by their sum.
    Sum,
}

/// A finished formula in a recipe.
pub(crate) trait Leaf {
    fn cost(&self, measure: Measure) -> f64;
}

impl<L, P> Instruction<L, P> {
    pub(crate) fn prime(&self) -> Option<&P> {
        if let Self::Prime(prime) = self { Some(prime) } else { None }
    }
}

/// The cost of everything but the primes.
pub(crate) fn own_cost<L: Leaf, P>(recipe: &[Instruction<L, P>], measure: Measure) -> f64 {
    let cost = |instruction: &Instruction<L, P>| match instruction {
        Instruction::Leaf(leaf) => leaf.cost(measure),
        Instruction::Sum => measure.plus,
        Instruction::Prime(_) | Instruction::Power(_) | Instruction::Product => 0.0,
    };
    recipe.iter().map(cost).sum()
}

/// What [`Space::split`](super::Space::split) returns for a recipe.
pub(crate) fn cost_and_primes<L: Leaf, P>(
    recipe: Vec<Instruction<L, P>>,
    measure: Measure,
) -> (f64, Vec<P>) {
    let prime = |it| if let Instruction::Prime(prime) = it { Some(prime) } else { None };
    (own_cost(&recipe, measure), recipe.into_iter().filter_map(prime).collect())
}

/// The recipe for the sum or product of some parts.
pub(crate) fn joined<L: Clone, P: Clone>(
    parts: Vec<P>,
    join: Instruction<L, P>,
) -> impl DoubleEndedIterator<Item = Instruction<L, P>> {
    let push = move |(position, part)| {
        [Some(Instruction::Prime(part)), (position > 0).then(|| join.clone())]
    };
    parts.into_iter().enumerate().flat_map(push).flatten()
}
