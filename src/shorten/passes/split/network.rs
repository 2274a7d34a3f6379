//! The networks that terms stand for.
//!
//! A graph that was given or read back becomes a network whose labels are nodes of the pass's arena.
//! Where neither can be had, the sharing in a term may still form one.

use super::TermAlgebra;
use super::parts::Sum;
use super::recover::Edge;
use crate::expr::{Node, NodeId};
use crate::graph::{Dag, Label, Link, Network};
use crate::shorten::pass::Placed;
use crate::shorten::passes::writer::Scaled;

/// Its labels are nodes of the pass's arena, and `None` is 1.
pub(super) type TermNetwork = Network<Option<NodeId>>;

pub(super) fn of_graph(graph: &Dag, algebra: &mut TermAlgebra<'_>) -> Option<TermNetwork> {
    let names = graph.edges().iter().map(|edge| graph.names().name(edge.label));
    let labels = names.map(|name| Some(algebra.formulas.arena.named(name))).collect();
    Network::of_dag(graph, labels, algebra)
}

/// Writes a sum of the seed part by part. `write` is given the node and the network of each part that
/// is a path sum, and returns its formula. `weights` has the cost of each node of the seed.
pub(super) fn by_parts<'a>(
    sum: &Sum,
    seed: &Placed<'_>,
    weights: &[f64],
    algebra: &mut TermAlgebra<'a>,
    mut write: impl FnMut(NodeId, Option<TermNetwork>, &mut TermAlgebra<'a>) -> NodeId,
) -> NodeId {
    let link = |&Edge { from, to, label }: &Edge| {
        let label = Label { weight: weights[label.index()], value: Some(seed.copy(label)) };
        Link { from, to, label }
    };
    let mut total = Scaled::number(num_traits::Zero::zero());
    for part in &sum.parts {
        let mut node = match sum.is_whole {
            true => seed.copy(sum.node),
            false => algebra.formulas.arena.sum(part.summands.iter().map(|&it| seed.copy(it))),
        };
        if let Some(edges) = &part.edges {
            node = write(node, Network::new(edges.iter().map(link).collect(), algebra), algebra);
        }
        total = algebra.formulas.plus(&total, &Scaled::node(node).negated_if(part.is_negative));
    }
    algebra.formulas.finish(&total)
}

/// Reads a term as a path sum, if it uses some sum twice.
///
/// Each subterm is a vertex. A sum has a link of 1 to each operand. A product has a link to its larger
/// operand, labelled with the other. Anything else is the label of a link to the sink. For a linear
/// recurrence, this gives back the graph that the recurrence walks.
pub(super) fn of_sharing(
    seed: &Placed<'_>,
    top: NodeId,
    weights: &[f64],
    keeps_order: bool,
    algebra: &mut TermAlgebra<'_>,
) -> Option<TermNetwork> {
    let nodes = seed.expr.nodes();
    let uses = seed.expr.use_counts();
    let rank = |node: NodeId| (weights[node.index()], uses[node.index()]);

    // Each step has its start, its end unless that is the sink, and its label unless that is 1.
    let mut steps: Vec<(usize, Option<NodeId>, Option<NodeId>)> = Vec::new();
    let mut vertex_of: Vec<Option<u32>> = vec![None; nodes.len()];
    let (mut vertex_count, mut shares_a_sum) = (0, false);
    let mut arrivals = vec![0u32; nodes.len()];
    for index in (0..nodes.len()).rev() {
        if arrivals[index] == 0 && index != top.index() {
            continue;
        }
        vertex_of[index] = Some(vertex_count);
        vertex_count += 1;
        let first_step = steps.len();
        match nodes[index] {
            Node::Add(a, b) => {
                shares_a_sum |= arrivals[index] > 1;
                steps.extend([(index, Some(a), None), (index, Some(b), None)]);
            }
            Node::Mul(a, b) if rank(a) > rank(b) && !keeps_order => {
                steps.push((index, Some(a), Some(b)))
            }
            Node::Mul(a, b) => steps.push((index, Some(b), Some(a))),
            _ => steps.push((index, None, Some(NodeId::new(index)))),
        }
        steps[first_step..]
            .iter()
            .filter_map(|step| step.1)
            .for_each(|end| arrivals[end.index()] += 1);
    }
    if !shares_a_sum {
        return None;
    }
    let links = steps.into_iter().map(|(from, to, label)| {
        let value = label.map(|node| seed.copy(node));
        let label = Label { weight: label.map_or(0.0, |node| weights[node.index()]), value };
        Some(Link {
            from: vertex_of[from]?,
            to: to.map_or(Some(vertex_count), |to| vertex_of[to.index()])?,
            label,
        })
    });
    Network::new(links.collect::<Option<_>>()?, algebra)
}
