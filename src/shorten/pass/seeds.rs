//! The terms that a pass is given.

use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::equiv::Relations;
use crate::expr::{Expr, Node, NodeId};

/// Copying a subterm out takes a pass over the whole term. Those passes together visit at most this
/// many nodes, which takes about 10 ms.
const COPYING_LIMIT: usize = 2_000_000;

/// The terms that a [`Pass`](super::Pass) works on in one iteration. The e-graph has them all.
#[derive(Debug)]
pub struct Seeds {
    pub(in crate::shorten) subterms: Arc<Subterms>,
    pub(in crate::shorten) relations: Arc<Relations>,
    pub(in crate::shorten) best_is_new: bool,
    pub(in crate::shorten) rewritten: Vec<Expr>,
    pub(in crate::shorten) proposals: Vec<Expr>,
    pub(in crate::shorten) has_improved: bool,
}

impl Seeds {
    /// The terms that are new to the pass: the cheapest term so far, or each of its outputs; its
    /// subterms, from the top down; and the forms that other rules have just made of those, each
    /// within what surrounds it. Of a very large term, only the topmost subterms are given.
    pub fn iter(&self) -> impl Iterator<Item = &Expr> {
        let subterms = self.best_is_new.then(|| self.subterms.copies());
        subterms.into_iter().flatten().chain(&self.rewritten)
    }

    /// What the search [assumes](crate::shorten::Shortener::assume). An equality need only hold
    /// where these do.
    pub fn relations(&self) -> &Relations {
        &self.relations
    }

    /// The cheapest term so far. For a program, its root is the list of the outputs.
    pub(crate) fn best(&self) -> &Expr {
        &self.subterms.whole
    }

    /// Whether [`Self::best`] has changed since the last iteration, or the effort has risen.
    pub(crate) fn best_is_new(&self) -> bool {
        self.best_is_new
    }

    /// The forms that other rules made in the last iteration, and that did not become the best.
    pub(crate) fn rewritten(&self) -> &[Expr] {
        &self.rewritten
    }

    /// What [`Self::iter`] gives without the subterms, for a pass that looks inside a term itself.
    pub(crate) fn whole_terms(&self) -> impl Iterator<Item = &Expr> {
        self.best_is_new.then(|| self.best()).into_iter().chain(&self.rewritten)
    }

    /// The programs that other passes proposed in the last iteration.
    pub(crate) fn proposals(&self) -> &[Expr] {
        &self.proposals
    }

    /// Whether this pass has had a part in any improvement so far.
    pub(crate) fn has_improved(&self) -> bool {
        self.has_improved
    }
}

/// The best term, and those of its subterms that no earlier best term had.
#[derive(Debug)]
pub(in crate::shorten) struct Subterms {
    whole: Expr,
    new: Vec<NodeId>,
    /// Made when a pass first asks.
    copies: OnceLock<Vec<Expr>>,
}

impl Subterms {
    /// `seen` has a hash of each subterm given so far. The inner links of a long sum or product are left out.
    pub(in crate::shorten) fn new(whole: &Expr, seen: &mut FxHashSet<u64>) -> Self {
        let chain = |node: Node| match node {
            Node::Add(..) | Node::Sub(..) => Some('+'),
            Node::Mul(..) => Some('*'),
            _ => None,
        };
        let mut stands_alone = vec![false; whole.nodes().len()];
        for &node in whole.nodes() {
            let is_apart =
                |&child: &NodeId| chain(node).is_none() || chain(whole[child]) != chain(node);
            node.children().filter(is_apart).for_each(|child| stands_alone[child.index()] = true);
        }
        let inner = whole.numbered_nodes().rev().map(|(id, _)| id);
        let inner = inner.filter(|id| stands_alone[id.index()]);
        let is_compound =
            |&id: &NodeId| !matches!(whole[id], Node::Var(_) | Node::Const(_) | Node::Comma(..));
        let (outputs, hashes) = (whole.items(whole.root()), hashes(whole));
        let most = outputs.len().max(COPYING_LIMIT / whole.nodes().len());
        let new = outputs.into_iter().chain(inner).filter(is_compound);
        let new = new.filter(|id| seen.insert(hashes[id.index()])).take(most).collect();
        Self { whole: whole.clone(), new, copies: OnceLock::new() }
    }

    fn copies(&self) -> &[Expr] {
        self.copies
            .get_or_init(|| self.new.iter().map(|&id| self.whole.subexpression(id)).collect())
    }
}

/// For each node, a hash of its written form.
fn hashes(expr: &Expr) -> Vec<u64> {
    let mut hashes: Vec<u64> = Vec::with_capacity(expr.nodes().len());
    for &node in expr.nodes() {
        let own = match node {
            Node::Var(id) => FxBuildHasher.hash_one(expr.names().name(id)),
            Node::Const(id) => FxBuildHasher.hash_one(expr.constant(id).clone().into_raw()),
            Node::Call(callee, _) => FxBuildHasher.hash_one((expr.callee_name(callee), 0)),
            _ => FxBuildHasher.hash_one(node.map_children(|_| NodeId::new(0))),
        };
        let mix = |hash, child: NodeId| FxBuildHasher.hash_one((hash, hashes[child.index()]));
        hashes.push(node.children().fold(own, mix));
    }
    hashes
}
