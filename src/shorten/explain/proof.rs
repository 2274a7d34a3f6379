//! From egg's record of why classes merged to a chain of steps.

use std::rc::Rc;
use std::sync::Arc;

use egg::{Id, Language, Symbol, TreeTerm};
use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::{Explanation, Link, MOST_STEPS};
use crate::expr::{Expr, ExprBuilder, NodeId};
use crate::shorten::facts::SAME_VALUE;
use crate::shorten::language::{add_terms, build_term};
use crate::shorten::pattern::FOLD;
use crate::shorten::{EGraph, Term};

/// egg's search for a shorter proof takes too long on more nodes than this.
const MOST_NODES_TO_SHORTEN: usize = 300_000;

impl Explanation {
    pub(super) fn read(mut egraph: EGraph, start: &Expr, end: &Expr) -> Option<Self> {
        let (from, to) = (add_exactly(&mut egraph, start), add_exactly(&mut egraph, end));
        egraph.rebuild();
        if egraph.find(from) != egraph.find(to) {
            egraph.union_trusted(from, to, SAME_VALUE);
            egraph.rebuild();
        }
        if egraph.nodes().len() > MOST_NODES_TO_SHORTEN {
            egraph = egraph.without_explanation_length_optimization();
        }
        let proof = egraph.explain_id_equivalence(from, to).explanation_trees;
        let explanation = Self::at(start);
        let start = explanation.start;
        let mut walk = Walk {
            egraph: &egraph,
            explanation,
            ends: FxHashMap::default(),
            path: Vec::new(),
            reached: FxHashMap::from_iter([(start, 0)]),
            steps_left: MOST_STEPS,
        };
        walk.follow(&proof)?;
        Some(walk.explanation)
    }
}

/// An expression writes -2 as a sign and a 2, where the e-graph may hold the one number.
fn add_exactly(egraph: &mut EGraph, expr: &Expr) -> Id {
    let ids = add_terms(expr, |term| {
        let is_sign = matches!(term, Term::Neg(operand) if matches!(egraph.id_to_node(operand), Term::Const(_)));
        let id = egraph.add_uncanonical(term);
        if let Some(number) =
            egraph[id].data.constant().filter(|number| is_sign && number.is_negative())
        {
            let number = egraph.add_uncanonical(Term::Const(Arc::new(number.clone())));
            egraph.union_trusted(id, number, FOLD);
        }
        id
    });
    ids[expr.root().index()]
}

type Proof = [Rc<TreeTerm<Term>>];

/// A term in the arena, and its class.
type Placed = (NodeId, Id);

/// Turns egg's tree of proofs into a chain. It recurses no deeper than egg did to build the tree.
struct Walk<'a> {
    egraph: &'a EGraph,
    explanation: Explanation,
    /// The terms that each part of the proof starts and ends with.
    ends: FxHashMap<*const TreeTerm<Term>, [Placed; 2]>,
    /// From the root down: an operator, its operands as they now stand, and the one being rewritten.
    path: Vec<(Term, Vec<Placed>, usize)>,
    /// Each whole expression of the chain, with the steps that lead to it.
    reached: FxHashMap<NodeId, usize>,
    steps_left: usize,
}

impl Walk<'_> {
    fn follow(&mut self, proof: &Proof) -> Option<()> {
        let mut previous = None;
        for tree in proof {
            let [first, last] = self.ends(tree)?;
            if let Some((before, rule)) = previous.zip(tree.forward_rule.or(tree.backward_rule)) {
                self.step(rule, tree.backward_rule.is_some(), before, first)?;
            }
            if first.0 != last.0 && self.explanation.is_complete {
                self.descend(tree)?;
            }
            previous = Some(last);
        }
        Some(())
    }

    fn descend(&mut self, tree: &TreeTerm<Term>) -> Option<()> {
        let mut operands = self.operands(tree, 0)?;
        let finished = self.operands(tree, 1)?;
        // An exponent is always shown as its value.
        let rewritten = if matches!(tree.node, Term::Pow(_)) { 1 } else { operands.len() };
        for (position, proof) in tree.child_proofs.iter().enumerate().take(rewritten) {
            self.path.push((tree.node.clone(), operands.clone(), position));
            self.follow(proof)?;
            self.path.pop();
            operands[position] = finished[position];
        }
        Some(())
    }

    fn step(
        &mut self,
        rule: Symbol,
        is_backward: bool,
        before: Placed,
        after: Placed,
    ) -> Option<()> {
        let Some(steps_left) = self.steps_left.checked_sub(1) else {
            self.explanation.is_complete = false;
            return Some(());
        };
        self.steps_left = steps_left;
        let mut whole = after;
        for (operator, operands, position) in self.path.iter().rev() {
            let mut operands = operands.clone();
            operands[*position] = whole;
            whole = place(self.egraph, &mut self.explanation.arena, operator, &operands)?;
        }
        let link = Link { rule, is_backward, parts: [before.0, after.0], whole: whole.0 };
        self.explanation.push(link, &mut self.reached);
        Some(())
    }

    /// The operands at the start (0) or the end (1) of their proofs.
    fn operands(&mut self, tree: &TreeTerm<Term>, end: usize) -> Option<Vec<Placed>> {
        let outer = |proof: &Vec<_>| {
            Some(self.ends(if end == 0 { proof.first() } else { proof.last() }?)?[end])
        };
        tree.child_proofs.iter().map(outer).collect()
    }

    fn ends(&mut self, tree: &Rc<TreeTerm<Term>>) -> Option<[Placed; 2]> {
        if let Some(&known) = self.ends.get(&Rc::as_ptr(tree)) {
            return Some(known);
        }
        let mut at = |end| {
            let operands = self.operands(tree, end)?;
            place(self.egraph, &mut self.explanation.arena, &tree.node, &operands)
        };
        let ends = [at(0)?, at(1)?];
        self.ends.insert(Rc::as_ptr(tree), ends);
        Some(ends)
    }
}

fn place(
    egraph: &EGraph,
    arena: &mut ExprBuilder,
    operator: &Term,
    operands: &[Placed],
) -> Option<Placed> {
    let with_children = |child: &dyn Fn(usize) -> Id| {
        let mut term = operator.clone();
        term.children_mut().iter_mut().enumerate().for_each(|(position, id)| *id = child(position));
        term
    };
    let class = egraph.lookup(with_children(&|position| operands[position].1))?;
    let node = match operator {
        Term::Pow(_) => arena.pow(operands[0].0, egraph[operands[1].1].data.exponent()?),
        _ => build_term(arena, &with_children(&Id::from), |id| operands[usize::from(id)].0).ok()?,
    };
    Some((node, class))
}
