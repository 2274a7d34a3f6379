//! Fewer products for more sums, as in Strassen's scheme for matrices.
//!
//! The products that the outputs add up are read as a tensor `Σ u⊗v⊗w`: each multiplies a linear form u
//! by a linear form v, and goes into the outputs with the signs w. A random walk on the [`flips`] of that
//! sum looks for one with fewer terms. No factors change places, so the result holds for matrices too.

mod flips;
mod signs;

use flips::{Product, flip_for_a_while};
use signs::Signs;

use super::allowance::Allowance;
use super::gates::tidy;
use super::objective::Objective;
use crate::expr::{Expr, ExprBuilder, Node, NodeId};
use crate::work::Context;

/// With more products than this, two that can flip are met too seldom.
const MAX_PRODUCTS: usize = 128;

/// The most sums that one form is read through, since shared ones are read again and again.
const MAX_STEPS: usize = 1024;

/// A program's last products, and what else its outputs add up.
struct Scheme {
    source: Expr,
    /// The nodes that the left and right forms are sums of.
    atoms: [Vec<NodeId>; 2],
    /// For each output, the summands that are no products, and whether each is negated.
    rests: Vec<Vec<(NodeId, bool)>>,
    products: Vec<Product>,
}

/// The nodes that `root` adds up, and whether each is negated.
fn summands(program: &Expr, root: NodeId) -> Option<Vec<(NodeId, bool)>> {
    let (mut summands, mut pending) = (Vec::new(), vec![(root, false)]);
    for _ in 0..MAX_STEPS {
        let Some((id, negated)) = pending.pop() else { return Some(summands) };
        match program[id] {
            Node::Neg(a) => pending.push((a, !negated)),
            Node::Add(a, b) => pending.extend([(b, negated), (a, negated)]),
            Node::Sub(a, b) => pending.extend([(b, !negated), (a, negated)]),
            _ => summands.push((id, negated)),
        }
    }
    None
}

/// `None` if the form has a summand twice, or there are too many atoms.
fn form(program: &Expr, root: NodeId, atoms: &mut Vec<NodeId>) -> Option<Signs> {
    summands(program, root)?.into_iter().try_fold(Signs::default(), |form, (id, negated)| {
        let position = atoms.iter().position(|&atom| atom == id).unwrap_or_else(|| {
            atoms.push(id);
            atoms.len() - 1
        });
        form.plus(Signs::unit(position, negated)?)
    })
}

impl Scheme {
    /// `None` if the program is too large.
    fn read(source: &Expr) -> Option<Self> {
        let is_constant = source.constant_nodes();
        let (mut atoms, mut rests, mut products) =
            ([Vec::new(), Vec::new()], Vec::new(), Vec::new());
        for (output, root) in source.items(source.root()).into_iter().enumerate() {
            let mut rest = Vec::new();
            for (id, negated) in summands(source, root)? {
                match source[id] {
                    Node::Mul(a, b) if !is_constant[a.index()] && !is_constant[b.index()] => {
                        let (left, right) =
                            (form(source, a, &mut atoms[0])?, form(source, b, &mut atoms[1])?);
                        products.push([left, right, Signs::unit(output, negated)?]);
                    }
                    _ => rest.push((id, negated)),
                }
            }
            rests.push(rest);
        }
        (2..=MAX_PRODUCTS).contains(&products.len()).then(|| Self {
            source: source.clone(),
            atoms,
            rests,
            products,
        })
    }

    fn write(&self) -> Option<Expr> {
        let (mut builder, mut copies) = (ExprBuilder::with_names(self.source.names()), Vec::new());
        for &node in self.source.nodes() {
            copies
                .push(builder.copy_node(&self.source, node, |child: NodeId| copies[child.index()]));
        }
        let copied = |(id, negated): (NodeId, bool)| (copies[id.index()], negated);
        let mut outputs: Vec<Vec<_>> =
            self.rests.iter().map(|rest| rest.iter().copied().map(copied).collect()).collect();
        for product in &self.products {
            let [left, right] = [0, 1].map(|side| {
                let summands =
                    product[side].entries().map(|(at, negated)| (self.atoms[side][at], negated));
                signed_sum(&mut builder, summands.map(copied))
            });
            let node = builder.mul(left, right);
            product[2]
                .entries()
                .for_each(|(output, negated)| outputs[output].push((node, negated)));
        }
        let outputs =
            Vec::from_iter(outputs.into_iter().map(|summands| signed_sum(&mut builder, summands)));
        let root = builder.list(outputs)?;
        Some(builder.finish(root))
    }
}

fn signed_sum(
    builder: &mut ExprBuilder,
    summands: impl IntoIterator<Item = (NodeId, bool)>,
) -> NodeId {
    let signed = |(node, negated)| if negated { builder.neg(node) } else { node };
    let summands = Vec::from_iter(summands.into_iter().map(signed));
    builder.sum(summands)
}

/// The search for a scheme with fewer products.
pub(crate) struct FlipSearch {
    objective: Objective,
    has_read_input: bool,
    /// The best so far, if the input has one.
    scheme: Option<Scheme>,
    allowance: Allowance,
}

impl FlipSearch {
    /// `None` unless a product costs more than the two sums that it takes at least to save one.
    pub(crate) fn new(objective: Objective) -> Option<Self> {
        let is_worth_it = objective.costs.mul / 2 > objective.costs.add;
        is_worth_it.then(|| Self {
            objective,
            has_read_input: false,
            scheme: None,
            allowance: Allowance::default(),
        })
    }

    pub(crate) fn is_finished(&self, context: &Context) -> bool {
        (self.has_read_input && self.scheme.is_none())
            || !self.allowance.permits(context.work_left(), context)
    }

    /// A program with fewer products than any so far, if one is found. In the first round `best` is the input.
    pub(crate) fn round(&mut self, best: &Expr, context: &mut Context) -> Option<Expr> {
        if !std::mem::replace(&mut self.has_read_input, true) {
            self.scheme = Scheme::read(best);
        }
        let scheme = self.scheme.as_mut()?;
        self.allowance.count_round(context.work_left());
        scheme.products = flip_for_a_while(&scheme.products, context)?;
        self.allowance.note_gain();
        tidy(&scheme.write()?, &self.objective).filter(|it| self.objective.are_equal(best, it))
    }
}
