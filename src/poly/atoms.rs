//! The variables of a normal form: those of the expression by name, and then its distinct calls.

use rustc_hash::FxHashMap;

use super::{Abbreviations, Failure, Fraction, Polynomial, Writer};
use crate::expr::{Callee, Expr, ExprBuilder, Node, NodeId, VarId, natural_order};

pub(super) struct SortedAtoms<'a> {
    expr: &'a Expr,
    /// The place of each of the expression's variables.
    places: Vec<VarId>,
    by_name: Vec<VarId>,
    /// Calls are the same if their arguments are the same functions.
    calls: FxHashMap<(Callee, Vec<Fraction>), VarId>,
}

impl<'a> SortedAtoms<'a> {
    pub(super) fn new(expr: &'a Expr) -> Self {
        let mut by_name: Vec<VarId> = (0..expr.names().len()).map(VarId::new).collect();
        by_name.sort_by_cached_key(|&variable| natural_order(expr.names().name(variable)));
        let mut places = by_name.clone();
        for (place, variable) in by_name.iter().enumerate() {
            places[variable.index()] = VarId::new(place);
        }
        Self { expr, places, by_name, calls: FxHashMap::default() }
    }

    /// A writer that knows the atoms, with each argument of a call as `write` makes it.
    pub(super) fn into_writer(
        self,
        mut write: impl FnMut(&mut Writer, &Fraction) -> Result<NodeId, Failure>,
    ) -> Result<Writer, Failure> {
        let mut builder = ExprBuilder::with_names(self.expr.names());
        let atoms = self.by_name.iter().map(|&variable| builder.variable(variable)).collect();
        let mut writer = Writer { builder, atoms };
        // Inner calls were numbered first.
        let mut calls: Vec<_> = self.calls.into_iter().collect();
        calls.sort_unstable_by_key(|call| call.1);
        for ((callee, arguments), _) in calls {
            let arguments = arguments.iter().map(|argument| write(&mut writer, argument));
            let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
            let list = writer.builder.list(arguments).ok_or(Failure::NotPolynomial)?;
            writer.atoms.push(writer.builder.copy_node(
                self.expr,
                Node::Call(callee, list),
                |it| it,
            ));
        }
        Ok(writer)
    }
}

impl Abbreviations for SortedAtoms<'_> {
    const KEEPS_DIVISORS: bool = true;

    fn atom(&mut self, node: NodeId) -> Option<Polynomial> {
        let Node::Var(variable) = self.expr[node] else { return None };
        Some(Polynomial::variable(self.places[variable.index()]))
    }

    fn call(&mut self, node: NodeId, arguments: Vec<Fraction>) -> Option<Polynomial> {
        let Node::Call(callee, _) = self.expr[node] else { return None };
        let next = VarId::new(self.places.len() + self.calls.len());
        Some(Polynomial::variable(*self.calls.entry((callee, arguments)).or_insert(next)))
    }
}
