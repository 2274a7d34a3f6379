//! Orders of the variables in which the diagram may be small. A bad order costs only time.

use std::collections::VecDeque;

use super::store::Level;
use crate::equiv::pair::Pair;
use crate::expr::{Node, NodeId, VarId};
use crate::graph::Adjacency;

/// An order of all variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Order {
    variables: Vec<VarId>,
    levels: Vec<Level>,
}

impl Order {
    /// These distinct variables, then the others.
    fn starting_with(pair: &Pair, mut variables: Vec<VarId>) -> Self {
        let mut placed = vec![false; pair.variable_count()];
        variables.iter().for_each(|variable| placed[variable.index()] = true);
        variables.extend((0..placed.len()).filter(|&index| !placed[index]).map(VarId::new));
        let mut levels = vec![0; placed.len()];
        for (level, variable) in (0..).zip(&variables) {
            levels[variable.index()] = level;
        }
        Self { variables, levels }
    }

    pub(super) fn level(&self, variable: VarId) -> Level {
        self.levels[variable.index()]
    }

    pub(super) fn variable(&self, level: Level) -> VarId {
        self.variables[level as usize]
    }

    /// The order in which the inputs name their variables.
    pub(super) fn as_given(pair: &Pair) -> Self {
        Self::starting_with(pair, Vec::new())
    }

    /// Variables near the root first. This follows a recurrence, however its factors are shuffled.
    pub(super) fn by_depth(pair: &Pair, root: NodeId) -> Self {
        let nodes = pair.difference.nodes();
        let mut variables: Vec<(u32, VarId)> = (depths(nodes, root).into_iter().zip(nodes))
            .filter_map(|(depth, node)| match node {
                Node::Var(variable) => Some((depth?, *variable)),
                _ => None,
            })
            .collect();
        variables.sort_unstable();
        Self::starting_with(pair, variables.into_iter().map(|(_, variable)| variable).collect())
    }

    /// An order that every product under `root` keeps, if there is one: for a path sum with its
    /// factors in path order, a topological order of the edges. Each term of the expansion then
    /// lists its variables in this order, so it makes no difference whether they commute.
    ///
    /// A node opens after its parents and closes after its children, and a right factor opens only
    /// after the left one has closed. The variables are listed as they open.
    pub(super) fn of_products(pair: &Pair, root: NodeId) -> Option<Self> {
        enum Event {
            Open(usize),
            Close(usize),
        }
        let nodes = &pair.difference.nodes()[..=root.index()];
        let under_root: Vec<bool> = depths(nodes, root).iter().map(Option::is_some).collect();
        let constant = constant_nodes(nodes);
        // Constants commute with everything, so they take no part.
        let operands = |index: usize| {
            let children = nodes[index].children().map(NodeId::index);
            let takes_part = under_root[index];
            let constant = &constant;
            children.filter(move |&child| takes_part && !constant[child])
        };
        let right_factor = |index: usize| match nodes[index] {
            Node::Mul(a, b) if !constant[a.index()] && !constant[b.index()] => Some(b.index()),
            _ => None,
        };

        let mut before_open = vec![0u32; nodes.len()];
        let mut before_close = vec![0u8; nodes.len()];
        for index in (0..nodes.len()).filter(|&index| under_root[index] && !constant[index]) {
            match nodes[index] {
                Node::Div(_, divisor) if !constant[divisor.index()] => return None,
                Node::Pow(_, ..0) => return None,
                Node::Pow(base, 2..) if !matches!(nodes[base.index()], Node::Var(_)) => {
                    return None;
                }
                _ => {}
            }
            operands(index).chain(right_factor(index)).for_each(|child| before_open[child] += 1);
            before_close[index] = operands(index).count() as u8;
        }
        let operand_in = |slot: usize| operands(slot / 2).nth(slot % 2).unwrap_or(nodes.len());
        let slots = Adjacency::new(nodes.len() + 1, (0..2 * nodes.len()).map(operand_in));

        let mut variables = Vec::new();
        let mut events = VecDeque::from([Event::Open(root.index())]);
        let mut release = |index: usize, events: &mut VecDeque<Event>| {
            before_open[index] -= 1;
            events.extend((before_open[index] == 0).then_some(Event::Open(index)));
        };
        while let Some(event) = events.pop_front() {
            match event {
                Event::Open(index) => {
                    operands(index).for_each(|child| release(child, &mut events));
                    if let Node::Var(variable) = nodes[index] {
                        variables.push(variable);
                        events.push_back(Event::Close(index));
                    }
                }
                Event::Close(index) if index == root.index() => {
                    return Some(Self::starting_with(pair, variables));
                }
                Event::Close(index) => {
                    for (parent, is_first) in slots.at(index).map(|slot| (slot / 2, slot % 2 == 0))
                    {
                        if let Some(next) = right_factor(parent).filter(|_| is_first) {
                            release(next, &mut events);
                        }
                        before_close[parent] -= 1;
                        events.extend((before_close[parent] == 0).then_some(Event::Close(parent)));
                    }
                }
            }
        }
        constant[root.index()].then(|| Self::as_given(pair))
    }
}

/// The longest way down from the root to each node that is under it.
fn depths(nodes: &[Node], root: NodeId) -> Vec<Option<u32>> {
    let mut depths = vec![None; root.index() + 1];
    depths[root.index()] = Some(0);
    for index in (0..=root.index()).rev() {
        let below = depths[index].map(|depth| depth + 1);
        for child in nodes[index].children().map(NodeId::index) {
            depths[child] = depths[child].max(below);
        }
    }
    depths
}

/// Which nodes have no variable under them.
pub(super) fn constant_nodes(nodes: &[Node]) -> Vec<bool> {
    let mut constant: Vec<bool> = Vec::with_capacity(nodes.len());
    for node in nodes {
        let is_variable = matches!(node, Node::Var(_));
        constant.push(!is_variable && node.children().all(|child| constant[child.index()]));
    }
    constant
}
