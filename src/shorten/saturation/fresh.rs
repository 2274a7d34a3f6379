//! Seeds from the forms that rules have just made.
//!
//! A rule may make a term dearer and yet open the way for a pass, as when a difference of squares is
//! factored and a factor then cancels against a divisor. Extraction would never show the pass that
//! form. So each new e-node in a class of the best term is written over the cheapest terms of its
//! operands, and put in that class's place within the term around it. The last iteration's forms serve
//! as surroundings too, so that one rule may follow another. It costs one more extraction.

use egg::{Id, Language};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Batch, Tracker};
use crate::expr::{Expr, ExprBuilder, Node, NodeId};
use crate::shorten::extract::{Choice, assemble, build, cheapest_nodes, operands};
use crate::shorten::language::try_add_terms;
use crate::shorten::{EGraph, Term};

/// The most forms from one rule, and from all, in one iteration. Every pass reads each of them.
const FORMS_PER_RULE: usize = 16;
const MOST_FORMS: usize = 64;
/// A form is shown within as much as has this many nodes when written out: some lines of text.
const SURROUNDINGS: u64 = 300;
/// A pass restates whole terms, so its forms are kept only for terms of this many nodes. Larger ones
/// would cost the other passes more work than they get.
const LARGEST_RESTATED: usize = 100;

/// A term that a rule has made.
pub(super) struct Form {
    pub(super) member: usize,
    pub(super) term: Choice,
}

/// The e-node that was given this id, over the classes as they now are.
pub(super) fn canonical(egraph: &EGraph, id: Id) -> Term {
    egraph.id_to_node(id).clone().map_children(|child| egraph.find(child))
}

/// The forms for the e-nodes of these batches, each with whether a pass made it. The e-graph is rebuilt.
pub(super) fn forms<'a>(
    egraph: &EGraph,
    tracker: &Tracker<'_>,
    earlier: &[Form],
    batches: impl Iterator<Item = (&'a Batch, bool)>,
) -> Vec<Form> {
    let is_small = tracker.best.expr.nodes().len() <= LARGEST_RESTATED;
    let batches: Vec<_> = batches.filter(|&(_, is_pass)| is_small || !is_pass).collect();
    if batches.is_empty() {
        return Vec::new();
    }
    let hosts = [&tracker.best].into_iter().chain(earlier.iter().map(|form| &form.term));
    let hosts: Vec<Host<'_>> = hosts.map(|term| Host::new(egraph, term)).collect();
    let mut shown: FxHashSet<Term> = tracker.best.terms(egraph);
    let cheapest = std::cell::LazyCell::new(|| cheapest_nodes(egraph, &[], tracker.cost));
    let mut forms = Vec::new();
    for (batch, _) in batches {
        let most = FORMS_PER_RULE.min(MOST_FORMS.saturating_sub(forms.len()));
        let sites = batch.ids.clone().map(Id::from).filter_map(|id| {
            let class = egraph.find(id);
            let in_host =
                |(index, host): (usize, &Host<'_>)| Some((index, *host.nodes.get(&class)?));
            let (host, node) = hosts.iter().enumerate().find_map(in_host)?;
            let term = canonical(egraph, id);
            (!term.is_leaf() && shown.insert(term.clone())).then_some(())?;
            Some((host, node, written(egraph, &term, &cheapest)?))
        });
        let sites: Vec<(usize, NodeId, Expr)> = sites.take(most).collect();
        let mut terms: Vec<Expr> = Vec::new();
        // Some gains need a rule in several places at once.
        let mut together: FxHashMap<NodeId, Vec<(NodeId, &Expr)>> = FxHashMap::default();
        for (host, node, form) in &sites {
            let top = hosts[*host].surroundings(*node);
            terms.push(hosts[*host].with(top, &[(*node, form)]));
            if *host == 0 {
                together.entry(top).or_default().push((*node, form));
            }
        }
        let together = together.iter().filter(|(_, changes)| changes.len() > 1);
        terms.extend(together.map(|(&top, changes)| hosts[0].with(top, changes)));
        forms.extend(terms.into_iter().filter_map(|expr| {
            let classes = try_add_terms(&expr, |term| egraph.lookup(term))?;
            Some(Form { member: batch.member, term: Choice::new(expr, classes) })
        }));
    }
    forms
}

/// An e-node over the cheapest terms of its operands.
fn written(egraph: &EGraph, term: &Term, cheapest: &[Option<&Term>]) -> Option<Expr> {
    let below = assemble(egraph, operands(term), |class| cheapest[usize::from(class)])?.expr;
    let mut builder = ExprBuilder::new();
    let list = builder.import(&below);
    let nodes: FxHashMap<Id, NodeId> =
        operands(term).iter().copied().zip(builder.items(list)).collect();
    let root = build(egraph, &mut builder, term, |class| nodes[&class])?;
    Some(builder.finish(root))
}

/// A term in which forms are shown.
struct Host<'a> {
    expr: &'a Expr,
    nodes: FxHashMap<Id, NodeId>,
    /// For each node, one that has it as an operand, if that is small enough to serve as surroundings.
    parents: Vec<Option<NodeId>>,
}

impl<'a> Host<'a> {
    fn new(egraph: &EGraph, term: &'a Choice) -> Self {
        let expr = &term.expr;
        let (mut sizes, mut parents) = (Vec::<u64>::new(), vec![None; expr.nodes().len()]);
        for (id, node) in expr.numbered_nodes() {
            let size = node.children().fold(1, |size, child| size + sizes[child.index()]);
            sizes.push(size.min(SURROUNDINGS + 1));
            if size <= SURROUNDINGS && !matches!(node, Node::Comma(..)) {
                node.children().for_each(|child| parents[child.index()] = Some(id));
            }
        }
        Self { expr, nodes: term.nodes_by_class(egraph), parents }
    }

    fn surroundings(&self, node: NodeId) -> NodeId {
        std::iter::successors(Some(node), |node| self.parents[node.index()]).last().unwrap_or(node)
    }

    /// The subterm at `top`, with forms in the places of some nodes.
    fn with(&self, top: NodeId, changes: &[(NodeId, &Expr)]) -> Expr {
        let (mut builder, mut copies) = (ExprBuilder::new(), FxHashMap::default());
        for &(node, form) in changes {
            copies.entry(node).or_insert_with(|| builder.import(form));
        }
        let mut pending = vec![top];
        while let Some(&id) = pending.last() {
            let uncopied = self.expr[id].children().find(|child| !copies.contains_key(child));
            match uncopied {
                _ if copies.contains_key(&id) => _ = pending.pop(),
                Some(child) => pending.push(child),
                None => {
                    let copy = builder.copy_node(self.expr, self.expr[id], |child| copies[&child]);
                    copies.insert(id, copy);
                }
            }
        }
        builder.finish(copies[&top])
    }
}
