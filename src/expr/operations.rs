//! Finding an operation by its operands, mostly without hashing.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{Node, NodeId};

/// An index of the nodes that have operands.
///
/// Each is listed under its newest operand. Such a list is nearly always short and was touched
/// lately, whereas a hash table of millions misses the cache at every look-up.
#[derive(Clone, Debug, Default)]
pub(super) struct Operations {
    /// By node. Node 0 has no operands, so 0 ends a list.
    links: Vec<Links>,
    /// The nodes that found their list full.
    overflow: HashTable<NodeId>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Links {
    first_user: u32,
    next_in_list: u32,
}

const LONGEST_LIST: usize = 8;

impl Operations {
    /// The position of `node` in `nodes`, to which it is appended if it is new.
    pub(super) fn intern(&mut self, nodes: &mut Vec<Node>, node: Node) -> NodeId {
        let new = NodeId::new(nodes.len());
        self.links.resize(nodes.len() + 1, Links::default());
        let newest = node.children().max().map_or(0, NodeId::index);
        let mut listed = self.links[newest].first_user as usize;
        for _ in 0..LONGEST_LIST {
            if listed == 0 {
                self.links[new.index()].next_in_list = self.links[newest].first_user;
                self.links[newest].first_user = new.index() as u32;
                nodes.push(node);
                return new;
            }
            if nodes[listed] == node {
                return NodeId::new(listed);
            }
            listed = self.links[listed].next_in_list as usize;
        }
        let entry = self.overflow.entry(
            FxBuildHasher.hash_one(node),
            |id| nodes[id.index()] == node,
            |id| FxBuildHasher.hash_one(nodes[id.index()]),
        );
        let id = *entry.or_insert(new).get();
        nodes.extend((id == new).then_some(node));
        id
    }
}

#[cfg(test)]
mod tests {
    use crate::expr::{ExprBuilder, Node};

    #[test]
    fn equal_nodes_are_one_node_in_a_list_and_past_its_end() {
        let mut builder = ExprBuilder::new();
        let x = builder.named("x");
        let powers: Vec<_> = (0..30).map(|exponent| builder.pow(x, exponent)).collect();
        for (exponent, power) in (0..).zip(powers) {
            assert_eq!((builder.pow(x, exponent), builder[power]), (power, Node::Pow(x, exponent)));
        }
        assert_eq!(builder.len(), 31);
    }
}
