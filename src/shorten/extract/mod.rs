//! Extraction: from an e-graph to the cheapest term of its roots.
//!
//! For costs that count a term as written out this is exact, by Knuth's form of Dijkstra's algorithm.
//! It takes O(n log n), needs no recursion, and cannot choose a cycle.

mod key;
mod own_cost;
mod shared;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use egg::{Id, Language};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::key::{printed_length, tie_break};
pub(super) use self::own_cost::OwnCost;
pub(super) use self::shared::extract_shared;
use super::language::{build_term, term_of};
use super::{Cost, EGraph, Term};
use crate::expr::{Expr, ExprBuilder, Node, NodeId};

/// A term of an e-graph, or a list of them, with the class of each of its nodes.
#[derive(Debug)]
pub(crate) struct Choice {
    pub(crate) expr: Expr,
    classes: Vec<Id>,
}

impl Choice {
    pub(crate) fn new(expr: Expr, classes: Vec<Id>) -> Self {
        Self { expr, classes }
    }

    /// Not for a list, nor for a constant under a sign, which may stand for the magnitude of its class.
    pub(crate) fn class(&self, node: NodeId) -> Id {
        self.classes[node.index()]
    }

    /// The class of each item of the list at its root.
    pub(crate) fn roots(&self) -> Vec<Id> {
        self.expr.items(self.expr.root()).into_iter().map(|root| self.class(root)).collect()
    }

    /// The e-node that a node is, unless it is a list.
    pub(crate) fn term(&self, egraph: &EGraph, node: NodeId) -> Option<Term> {
        let class = |child| egraph.find(self.class(child));
        term_of(&self.expr, self.expr[node], class, |exponent| {
            egraph.lookup(Term::integer(exponent))
        })
    }

    pub(super) fn terms(&self, egraph: &EGraph) -> FxHashSet<Term> {
        self.expr.numbered_nodes().filter_map(|(node, _)| self.term(egraph, node)).collect()
    }

    /// A node of the term in each of its classes.
    pub(super) fn nodes_by_class(&self, egraph: &EGraph) -> FxHashMap<Id, NodeId> {
        let nodes = self.expr.numbered_nodes();
        let nodes = nodes.filter(|(_, node)| !matches!(node, Node::Comma(..)));
        nodes.map(|(node, _)| (egraph.find(self.class(node)), node)).collect()
    }

    /// Whether the search may return its constants.
    pub(super) fn is_in_range(&self, egraph: &EGraph) -> bool {
        self.classes.iter().all(|&class| egraph.analysis.allows(&egraph[class].data))
    }
}

/// The children that are subexpressions: an exponent is read from the analysis.
pub(crate) fn operands(term: &Term) -> &[Id] {
    match term {
        Term::Pow(children) => &children[..1],
        _ => term.children(),
    }
}

/// The cheapest terms in the roots of a rebuilt e-graph.
pub(crate) fn extract(egraph: &EGraph, cost: Cost) -> Option<Choice> {
    extract_among(egraph, cost, |_| true)
}

/// The same with only the nodes that are `allowed`.
pub(super) fn extract_among(
    egraph: &EGraph,
    cost: Cost,
    allowed: impl Fn(&Term) -> bool,
) -> Option<Choice> {
    let roots = &egraph.analysis.roots;
    let chosen = choose(egraph, roots, |term, of| {
        key::key(egraph, cost, term, of).filter(|_| allowed(term))
    });
    assemble(egraph, roots, |class| chosen[usize::from(class)])
}

/// [`choose`] by one of the built-in costs.
pub(super) fn cheapest_nodes<'a>(
    egraph: &'a EGraph,
    roots: &[Id],
    cost: Cost,
) -> Vec<Option<&'a Term>> {
    choose(egraph, roots, |term, of| key::key(egraph, cost, term, of))
}

/// By class, its cheapest node. It stops when all the `roots` have one, unless there are none.
pub(crate) fn choose<'a, K: Ord + Clone>(
    egraph: &'a EGraph,
    roots: &[Id],
    mut key: impl FnMut(&Term, &dyn Fn(Id) -> K) -> Option<K>,
) -> Vec<Option<&'a Term>> {
    const END: u32 = u32::MAX;
    let nodes: Vec<(Id, &Term)> = egraph
        .classes()
        .filter(|class| egraph.analysis.allows(&class.data))
        .flat_map(|class| class.nodes.iter().map(|term| (class.id, term)))
        .collect();
    // The uses of each class form a linked list. Each use is a node and the next use.
    let mut first_use = vec![END; egraph.nodes().len()];
    let mut uses: Vec<(u32, u32)> = Vec::with_capacity(2 * nodes.len());
    let mut waiting: Vec<u32> = Vec::with_capacity(nodes.len());
    let mut ready = Vec::new();
    for (index, (_, term)) in nodes.iter().enumerate() {
        for &child in operands(term) {
            let next = std::mem::replace(&mut first_use[usize::from(child)], uses.len() as u32);
            uses.push((index as u32, next));
        }
        waiting.push(operands(term).len() as u32);
        ready.extend(term.is_leaf().then_some(index));
    }

    let mut chosen = vec![None; first_use.len()];
    let mut settled: Vec<K> = Vec::new();
    let mut settled_at = vec![0u32; first_use.len()];
    let mut queue = BinaryHeap::new();
    let mut open_roots: FxHashSet<Id> = roots.iter().map(|&root| egraph.find(root)).collect();
    while roots.is_empty() || !open_roots.is_empty() {
        for index in ready.drain(..).filter(|&index| chosen[usize::from(nodes[index].0)].is_none())
        {
            let cost = key(nodes[index].1, &|child| {
                settled[settled_at[usize::from(child)] as usize].clone()
            });
            queue.extend(cost.map(|cost| Reverse((cost, index))));
        }
        let Some(Reverse((cost, index))) = queue.pop() else { break };
        let class = usize::from(nodes[index].0);
        if chosen[class].is_none() {
            chosen[class] = Some(nodes[index].1);
            open_roots.remove(&nodes[index].0);
            settled_at[class] = settled.len() as u32;
            settled.push(cost);
            let mut at = first_use[class];
            while let Some(&(user, next)) = uses.get(at as usize) {
                waiting[user as usize] -= 1;
                ready.extend((waiting[user as usize] == 0).then_some(user as usize));
                at = next;
            }
        }
    }
    chosen
}

/// The list of terms that a choice of one node for each class gives. The choice must have no cycle.
pub(crate) fn assemble<'a>(
    egraph: &EGraph,
    roots: &[Id],
    chosen: impl Fn(Id) -> Option<&'a Term>,
) -> Option<Choice> {
    let mut builder = ExprBuilder::new();
    let mut built: FxHashMap<Id, NodeId> = FxHashMap::default();
    let mut classes: Vec<Id> = Vec::new();
    let roots: Vec<Id> = roots.iter().map(|&root| egraph.find(root)).collect();
    let mut pending: Vec<Id> = roots.iter().rev().copied().collect();
    while let Some(&class) = pending.last() {
        let term = chosen(class)?;
        if let Some(&child) = operands(term).iter().find(|child| !built.contains_key(child)) {
            pending.push(child);
            continue;
        }
        pending.pop();
        let node = build(egraph, &mut builder, term, |child| built[&child])?;
        built.insert(class, node);
        classes.resize(builder.len(), class);
        classes[node.index()] = class;
    }
    let list = builder.list(roots.iter().map(|root| built[root]))?;
    classes.resize(builder.len(), *roots.first()?);
    Some(Choice { expr: builder.finish(list), classes })
}

/// Adds one e-node to `builder`, where `operand` finds the nodes made for its [`operands`].
pub(super) fn build(
    egraph: &EGraph,
    builder: &mut ExprBuilder,
    term: &Term,
    operand: impl Fn(Id) -> NodeId,
) -> Option<NodeId> {
    match *term {
        Term::Pow([base, exponent]) => {
            Some(builder.pow(operand(base), egraph[exponent].data.exponent()?))
        }
        _ => build_term(builder, term, operand).ok(),
    }
}
