//! Reading subterms as polynomials, both multiplied out and with their brackets left shut.
//!
//! Multiplying out shows factors that the brackets hide, but can take exponential work and loses any
//! good structure that the input had. So each sum is viewed with its brackets as atoms, and is
//! multiplied out as well only if a bound on the result is within the work allowed.

use super::atoms::{Atom, Atoms, as_written, is_atom, multiplied_out};
use super::recipe::{SplitStep, push_factored};
use crate::expr::{Expr, Node, NodeId};
use crate::graph::Measure;
use crate::poly::Polynomial;
use crate::search::recipe::own_cost;
use crate::shorten::pass::Placed;
use crate::shorten::passes::chains::is_sum;
use crate::work::Budget;

/// More views than this would leave too little search for each.
pub(super) const MAX_VIEWS: usize = 2000;

/// Multiplying out takes about this many units of work for each variable of the result.
const WORK_PER_EXPANDED_VARIABLE: f64 = 40.0;
/// Finding disjoint factors and powers takes about this many times the work of reading.
const FACTORING_RATIO: u64 = 3;

/// A subterm as a polynomial in its atoms. The nodes are those of the pass's arena.
pub(super) struct View {
    /// The subterm, or the last formula that was offered for it.
    pub(super) node: NodeId,
    pub(super) atoms: Vec<Atom>,
    pub(super) recipe: Vec<SplitStep>,
    /// The cost of the subterm as it stood, with each atom counted as a variable.
    pub(super) written_cost: f64,
    /// The cost of the best formula that has gone into the e-graph.
    pub(super) offered_cost: f64,
    has_brackets: bool,
}

impl View {
    fn may_gain(&self, measure: Measure) -> bool {
        self.primes().next().is_some() || own_cost(&self.recipe, measure) < self.written_cost
    }

    pub(super) fn primes(&self) -> impl Iterator<Item = &Polynomial> {
        self.recipe.iter().filter_map(SplitStep::prime)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Brackets {
    Shut,
    Open,
}

/// Views of the whole term and then of the subterms in brackets, from the top down.
///
/// With `Brackets::Open` there are views of both kinds. Otherwise only those are kept that may gain.
/// Each way of reading may do the work of `allowance`.
pub(super) fn of_term(
    seed: &Placed<'_>,
    most: Brackets,
    measure: Measure,
    allowance: &Budget,
) -> Vec<View> {
    let expr = seed.expr;
    let bounds = expansion_bounds(expr);
    let factoring = allowance.portion(FACTORING_RATIO * allowance.left());
    let mut reader = Reader { seed, measure, reading: allowance.clone(), factoring };
    let mut opener = reader.clone();
    let mut views = Vec::new();
    for top in tops(expr) {
        if views.len() >= MAX_VIEWS || allowance.is_stopped() {
            break;
        }
        let shut = reader.view(top, Brackets::Shut);
        // Like terms can keep an expansion far below its bound, which is worth one try.
        let is_in_reach = bounds[top.index()] * WORK_PER_EXPANDED_VARIABLE
            <= allowance.left() as f64
            || top == expr.root();
        if most == Brackets::Open
            && is_in_reach
            && shut.as_ref().is_none_or(|view| view.has_brackets)
        {
            views.extend(opener.view(top, Brackets::Open));
            if top == expr.root() {
                opener.reading = allowance.clone();
            }
        }
        views.extend(shut.filter(|view| most == Brackets::Open || view.may_gain(measure)));
    }
    views
}

#[derive(Clone)]
struct Reader<'a> {
    seed: &'a Placed<'a>,
    measure: Measure,
    reading: Budget,
    factoring: Budget,
}

impl Reader<'_> {
    fn view(&mut self, top: NodeId, brackets: Brackets) -> Option<View> {
        let expr = self.seed.expr;
        let mut atoms = Atoms::default();
        let read = if brackets == Brackets::Shut { as_written } else { multiplied_out };
        let (polynomial, written_cost) =
            read(expr, top, &mut atoms, self.measure, &mut self.reading)?;
        let mut recipe = Vec::new();
        push_factored(polynomial, &mut recipe, &mut self.factoring);
        Some(View {
            node: self.seed.copy(top),
            has_brackets: atoms
                .list
                .iter()
                .any(|atom| atom.is_divisor || !is_atom(expr, atom.part)),
            atoms: atoms
                .list
                .into_iter()
                .map(|Atom { part, is_divisor }| Atom { part: self.seed.copy(part), is_divisor })
                .collect(),
            recipe,
            written_cost,
            offered_cost: f64::INFINITY,
        })
    }
}

/// The outputs, the sums that stand in brackets, and the operands of atoms.
fn tops(expr: &Expr) -> impl Iterator<Item = NodeId> {
    let mut is_top = vec![false; expr.nodes().len()];
    is_top[expr.root().index()] = true;
    for (index, &node) in expr.nodes().iter().enumerate().filter(|(_, node)| !is_sum(**node)) {
        let in_atom = is_atom(expr, NodeId::new(index)) || matches!(node, Node::Comma(..));
        node.children().for_each(|child| is_top[child.index()] |= in_atom || is_sum(expr[child]));
    }
    let has_operands =
        |id: NodeId| !is_atom(expr, id) && !matches!(expr[id], Node::Const(_) | Node::Comma(..));
    (0..is_top.len())
        .rev()
        .map(NodeId::new)
        .filter(move |&id| is_top[id.index()] && has_operands(id))
}

/// For each node, at most how many variables its expansion is written with.
fn expansion_bounds(expr: &Expr) -> Vec<f64> {
    let mut bounds: Vec<(f64, f64)> = Vec::with_capacity(expr.nodes().len());
    for (index, &node) in expr.nodes().iter().enumerate() {
        let of = |child: NodeId| bounds[child.index()];
        bounds.push(match node {
            _ if is_atom(expr, NodeId::new(index)) => (1.0, 1.0),
            Node::Var(_)
            | Node::Const(_)
            | Node::Call(..)
            | Node::Comma(..)
            | Node::Pow(_, ..0) => (1.0, 1.0),
            Node::Neg(a) | Node::Div(a, _) => of(a),
            Node::Add(a, b) | Node::Sub(a, b) => (of(a).0 + of(b).0, of(a).1.max(of(b).1)),
            Node::Mul(a, b) => (of(a).0 * of(b).0, of(a).1 + of(b).1),
            Node::Pow(a, exponent) => (of(a).0.powf(exponent as f64), of(a).1 * of(a).0),
        });
    }
    bounds.into_iter().map(|(monomials, length)| monomials * length).collect()
}
