//! The choices that make a Horner scheme.

use crate::expr::VarId;
use crate::random::Rng;

/// How to nest every polynomial of a system. One order for all makes equal parts come out alike.
#[derive(Clone)]
pub(super) struct Scheme {
    /// Outermost first.
    pub(super) order: Vec<VarId>,
    /// Whether `4*a + 6*b` becomes `2*(2*a + 3*b)`, which costs a step and may share a bracket.
    pub(super) takes_gcds: bool,
}

impl Scheme {
    /// A random neighbour.
    pub(super) fn changed(&self, rng: &mut Rng) -> Self {
        let mut scheme = self.clone();
        let (from, to) = (rng.below(self.order.len()), rng.below(self.order.len()));
        if from == to {
            scheme.takes_gcds = !self.takes_gcds;
        } else if rng.below(3) == 0 {
            scheme.order.swap(from, to);
        } else {
            let variable = scheme.order.remove(from);
            scheme.order.insert(to, variable);
        }
        scheme
    }
}
