//! Finding the path sums among the subterms of a term.
//!
//! Sums are tried from the top down. The summands of each are grouped by their sign and by the labels
//! that they share, and each group is [read back](super::recover). A group that is no path sum is tried
//! again without a few summands that may be strays, and after that the sums inside it have their turn.
//! Before all that, the outputs and the outermost sums are read [by their values](super::cancelling),
//! if terms in them may cancel.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cancelling::{RationalForm, may_cancel};
use super::recover::{Edge, Formula, is_label};
use crate::expr::{Expr, Node, NodeId};
use crate::graph::{find_leader, unite};
use crate::shorten::passes::chains::{is_sum, summands};
use crate::work::Budget;

/// At most this many summands are left out of a group as strays. Each more adds three readings of it.
const MOST_STRAYS: usize = 3;

/// A subterm with one or more path sums among its summands.
pub(super) struct Sum {
    pub(super) node: NodeId,
    /// Whether it has just one part, which is added.
    pub(super) is_whole: bool,
    pub(super) parts: Vec<Part>,
}

/// Some summands of one sign.
pub(super) struct Part {
    pub(super) is_negative: bool,
    pub(super) summands: Vec<NodeId>,
    /// The graph whose path sum they are, if there is one and it could be written shorter.
    pub(super) edges: Option<Vec<Edge>>,
}

impl Sum {
    /// Each part that is a path sum: its cost as written, by the `weights` of the nodes, and its graph.
    pub(super) fn graphs(&self, weights: &[f64]) -> impl Iterator<Item = (f64, &[Edge])> {
        let weight = |part: &Part| part.summands.iter().map(|it| weights[it.index()]).sum();
        self.parts.iter().filter_map(move |part| Some((weight(part), part.edges.as_deref()?)))
    }
}

/// `weights` has the cost of each node. Sums whose labels are `is_known` are passed over.
pub(super) fn path_sums(
    expr: &Expr,
    weights: &[f64],
    keeps_order: bool,
    is_known: &dyn Fn(&[NodeId]) -> bool,
    budget: &mut Budget,
) -> Vec<Sum> {
    let is_wanted = vec![false; expr.nodes().len()];
    let has_square = is_wanted.clone();
    let mut finder = Finder { expr, weights, keeps_order, is_known, budget, is_wanted, has_square };
    finder.is_wanted[expr.root().index()] = true;
    let (mut sums, cancels) = (Vec::new(), expr.above(may_cancel));
    let mut is_in_sum = vec![false; expr.nodes().len()];
    let outputs: FxHashSet<NodeId> = expr.items(expr.root()).into_iter().collect();
    for (id, node) in expr.numbered_nodes().rev() {
        let is_outermost = outputs.contains(&id) || (is_sum(node) && !is_in_sum[id.index()]);
        if !matches!(node, Node::Call(..)) && (is_sum(node) || is_in_sum[id.index()]) {
            node.children().for_each(|child| is_in_sum[child.index()] = true);
        }
        if !finder.is_wanted[id.index()] {
            continue;
        } else if is_outermost
            && cancels[id.index()]
            && let Some(sum) = finder.by_value(id)
        {
            sums.push(sum);
        } else if is_sum(node) {
            sums.extend(finder.sum(id));
        } else {
            node.children().for_each(|child| finder.is_wanted[child.index()] = true);
        }
    }
    sums
}

struct Finder<'a> {
    expr: &'a Expr,
    weights: &'a [f64],
    keeps_order: bool,
    is_known: &'a dyn Fn(&[NodeId]) -> bool,
    budget: &'a mut Budget,
    /// Whether each node is still to be looked into.
    is_wanted: Vec<bool>,
    /// Whether each node is known to multiply some label by itself, as no path does.
    has_square: Vec<bool>,
}

impl Finder<'_> {
    fn by_value(&mut self, node: NodeId) -> Option<Sum> {
        // Half is kept for the other way of reading.
        let mut budget = self.budget.portion(self.budget.left() / 2);
        let form = (!self.keeps_order).then(|| RationalForm::new(self.expr, node, &mut budget))?;
        let form = form.filter(|form| !(self.is_known)(&form.labels));
        let edges = form.and_then(|form| form.graph(&mut budget));
        _ = self.budget.spend(self.budget.left() / 2 - budget.left());
        edges.as_ref()?.iter().for_each(|edge| self.is_wanted[edge.label.index()] = true);
        let parts = vec![Part { is_negative: false, summands: vec![node], edges }];
        Some(Sum { node, is_whole: true, parts })
    }

    fn sum(&mut self, node: NodeId) -> Option<Sum> {
        let all = summands(self.expr, node, self.budget)?;
        let mut parts = Vec::new();
        for is_negative in [false, true] {
            let signed = all.iter().filter(|summand| summand.0 == is_negative);
            let signed: Vec<NodeId> = signed.map(|summand| summand.1).collect();
            for group in self.connected(&signed)? {
                let (kept, edges) = self.path_sum_in(&group).unwrap_or_default();
                let is_kept: FxHashSet<NodeId> = kept.iter().copied().collect();
                let strays: Vec<NodeId> =
                    group.into_iter().filter(|it| !is_kept.contains(it)).collect();
                strays.iter().for_each(|stray| self.is_wanted[stray.index()] = true);
                parts.push(Part { is_negative, summands: kept, edges });
                parts.push(Part { is_negative, summands: strays, edges: None });
            }
        }
        parts.retain(|part| !part.summands.is_empty());
        let is_whole = matches!(&parts[..], [Part { is_negative: false, .. }]);
        parts.iter().any(|part| part.edges.is_some()).then_some(Sum { node, is_whole, parts })
    }

    /// The groups of summands that shared labels connect. One that has a square stands alone.
    fn connected(&mut self, summands: &[NodeId]) -> Option<Vec<Vec<NodeId>>> {
        let mut leader: Vec<usize> = (0..summands.len()).collect();
        let mut first_user: FxHashMap<NodeId, usize> = FxHashMap::default();
        for (index, &summand) in summands.iter().enumerate() {
            let mut pending =
                Vec::from_iter((!self.has_square[summand.index()]).then_some(summand));
            while let Some(node) = pending.pop() {
                self.budget.spend(2)?;
                if let Some(&other) = first_user.get(&node) {
                    unite(&mut leader, index, other);
                } else {
                    first_user.insert(node, index);
                    pending
                        .extend(self.expr[node].children().filter(|_| !is_label(self.expr, node)));
                }
            }
        }
        let mut groups = vec![Vec::new(); summands.len()];
        for (index, &summand) in summands.iter().enumerate() {
            groups[find_leader(&mut leader, index)].push(summand);
        }
        groups.retain(|group| !group.is_empty());
        Some(groups)
    }

    /// The summands of a group that need no more looking into, and their graph if it is worth a search.
    fn path_sum_in(&mut self, group: &[NodeId]) -> Option<(Vec<NodeId>, Option<Vec<Edge>>)> {
        let mut tried: Vec<Vec<NodeId>> = Vec::new();
        // The first try may find squares, so that the second has fewer summands.
        for strays in [Vec::new(), Vec::new()].into_iter().chain(self.possible_strays(group)) {
            let is_kept = |node: &NodeId| !strays.contains(node) && !self.has_square[node.index()];
            let kept: Vec<NodeId> = group.iter().copied().filter(is_kept).collect();
            if kept.len() < 2 || tried.contains(&kept) {
                continue;
            }
            let formula = Formula::new(self.expr, &kept, self.budget)?;
            let is_settled = formula.is_read_once() || (self.is_known)(&formula.labels);
            let edges = (!is_settled)
                .then(|| formula.graph(self.keeps_order, &mut self.has_square, self.budget));
            let edges = edges.flatten();
            if is_settled || edges.is_some() {
                formula.labels.iter().for_each(|label| self.is_wanted[label.index()] = true);
                return Some((kept, edges));
            }
            tried.push(kept);
        }
        None
    }

    /// The cheapest few summands, the first few and the last few.
    fn possible_strays(&self, group: &[NodeId]) -> Vec<Vec<NodeId>> {
        let mut by_weight = group.to_vec();
        by_weight.sort_by(|a, b| self.weights[a.index()].total_cmp(&self.weights[b.index()]));
        let of_count = |count: usize| {
            [&by_weight[..count], &group[..count], &group[group.len() - count..]].map(<[_]>::to_vec)
        };
        (1..group.len().min(MOST_STRAYS + 1)).flat_map(of_count).collect()
    }
}
