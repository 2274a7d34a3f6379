//! The cheapest term of an e-graph, for costs that count the term as written out.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use egg::{Id, Language};

use super::language::build_term;
use super::{Cost, EGraph, Term};
use crate::expr::{Expr, ExprBuilder, NodeId, power_steps};

/// A term of an e-graph, with the class of each of its nodes.
#[derive(Debug)]
pub(crate) struct Best {
    pub(crate) expr: Expr,
    classes: Vec<Id>,
}

impl Best {
    pub(crate) fn new(expr: Expr, classes: Vec<Id>) -> Self {
        Self { expr, classes }
    }

    /// Not for a constant, which may stand for the magnitude of its class.
    pub(crate) fn class(&self, node: NodeId) -> Id {
        self.classes[node.index()]
    }

    pub(crate) fn root(&self) -> Id {
        self.class(self.expr.root())
    }
}

/// The cost and two tie-breaks. They are floats because counts outgrow any integer, stored as bits
/// because non-negative floats order as their bits do.
type Key = [u64; 3];

fn key(egraph: &EGraph, cost: Cost, term: &Term, of: impl Fn(Id) -> Key) -> Option<Key> {
    let (terms, plus, steps) = match *term {
        Term::Var(_) => (1.0, 0.0, 0.0),
        Term::Const(_) | Term::Neg(_) => (0.0, 0.0, 0.0),
        Term::Add(_) | Term::Sub(_) => (0.0, 1.0, 1.0),
        Term::Mul(_) | Term::Div(_) => (0.0, 0.0, 1.0),
        Term::Pow([_, exponent]) => {
            (0.0, 0.0, power_steps(egraph[exponent].data.exponent()?) as f64)
        }
    };
    // A sign is free in every size, but a term reads better without it.
    let symbols = 1.0 + steps;
    let children = || operands(term).iter().map(|&child| of(child).map(f64::from_bits));
    let total = |own: f64, index: usize| children().fold(own, |total, child| total + child[index]);
    let sizes = match cost {
        Cost::Terms | Cost::Operations => [total(terms, 0), total(plus, 1), total(symbols, 2)],
        Cost::Plus => [total(plus, 0), total(terms, 1), total(symbols, 2)],
        Cost::Depth => [
            steps + children().fold(0.0, |deepest, child| child[0].max(deepest)),
            total(terms, 1),
            total(symbols, 2),
        ],
    };
    Some(sizes.map(f64::to_bits))
}

/// The children that are subexpressions: an exponent is read from the analysis.
pub(crate) fn operands(term: &Term) -> &[Id] {
    match term {
        Term::Pow(children) => &children[..1],
        _ => term.children(),
    }
}

/// The cheapest term in the class `root` of a rebuilt e-graph.
pub(crate) fn extract(egraph: &EGraph, root: Id, cost: Cost) -> Option<Best> {
    let chosen = choose(egraph, Some(root), |term, of| key(egraph, cost, term, of));
    assemble(egraph, root, |class| chosen[usize::from(class)])
}

/// The cheapest node of each class that is no dearer than `root`, if given, by Knuth's form of
/// Dijkstra's algorithm: it takes O(n log n), needs no recursion, and cannot choose a cycle.
pub(crate) fn choose<K: Ord + Clone>(
    egraph: &EGraph,
    root: Option<Id>,
    mut key: impl FnMut(&Term, &dyn Fn(Id) -> K) -> Option<K>,
) -> Vec<Option<&Term>> {
    const END: u32 = u32::MAX;
    let nodes: Vec<(Id, &Term)> = egraph
        .classes()
        .flat_map(|class| class.nodes.iter().map(|term| (class.id, term)))
        .collect();
    // The users of each class form a linked list through `next_use`, two slots to a node.
    let mut first_use = vec![END; egraph.nodes().len()];
    let mut next_use = vec![END; 2 * nodes.len()];
    let mut waiting: Vec<u8> = Vec::with_capacity(nodes.len());
    let mut ready = Vec::new();
    for (index, (_, term)) in nodes.iter().enumerate() {
        for (slot, &child) in (2 * index..).zip(operands(term)) {
            next_use[slot] = std::mem::replace(&mut first_use[usize::from(child)], slot as u32);
        }
        waiting.push(operands(term).len() as u8);
        ready.extend(term.is_leaf().then_some(index));
    }

    let mut chosen = vec![None; first_use.len()];
    let mut settled: Vec<K> = Vec::new();
    let mut settled_at = vec![0u32; first_use.len()];
    let mut queue = BinaryHeap::new();
    while root.is_none_or(|root| chosen[usize::from(egraph.find(root))].is_none()) {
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
            settled_at[class] = settled.len() as u32;
            settled.push(cost);
            let mut slot = first_use[class];
            while slot != END {
                let user = slot as usize / 2;
                waiting[user] -= 1;
                ready.extend((waiting[user] == 0).then_some(user));
                slot = next_use[slot as usize];
            }
        }
    }
    chosen
}

/// The term that a choice of one node for each class gives. The choice must have no cycle.
pub(crate) fn assemble<'a>(
    egraph: &EGraph,
    root: Id,
    chosen: impl Fn(Id) -> Option<&'a Term>,
) -> Option<Best> {
    let mut builder = ExprBuilder::new();
    let mut built: Vec<Option<NodeId>> = vec![None; egraph.nodes().len()];
    let mut classes: Vec<Id> = Vec::new();
    let root = egraph.find(root);
    let mut pending = vec![root];
    while let Some(&class) = pending.last() {
        let term = chosen(class)?;
        if let Some(&child) =
            operands(term).iter().find(|&&child| built[usize::from(child)].is_none())
        {
            pending.push(child);
            continue;
        }
        pending.pop();
        let node = match *term {
            Term::Pow([base, exponent]) => {
                builder.pow(built[usize::from(base)]?, egraph[exponent].data.exponent()?)
            }
            _ => build_term(&mut builder, term, |child| {
                built[usize::from(child)].unwrap_or(NodeId::new(0))
            })
            .ok()?,
        };
        built[usize::from(class)] = Some(node);
        classes.resize(builder.len(), class);
        classes[node.index()] = class;
    }
    let expr = builder.finish(built[usize::from(root)]?);
    Some(Best { expr, classes })
}
