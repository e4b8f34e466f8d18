//! Which entries and tiles show that something is marked.

use std::collections::{BTreeSet, HashSet};

use crate::{
    map::Group,
    text::Charset,
    tree::{DirId, Entry, Measure, Node, Tree},
};

pub struct Marked<'a> {
    nodes: &'a BTreeSet<Node>,
    /// The directories with a mark somewhere below.
    holders: HashSet<DirId>,
}

impl<'a> Marked<'a> {
    pub fn new(tree: &Tree, nodes: &'a BTreeSet<Node>) -> Marked<'a> {
        let mut holders = HashSet::new();
        nodes.iter().for_each(|node| {
            _ = tree
                .ancestors(node.parent)
                .all(|above| holders.insert(above))
        });
        Marked { nodes, holders }
    }

    pub fn contains(&self, node: Node) -> bool {
        self.nodes.contains(&node)
    }

    pub fn sign(&self, entry: &Entry, charset: Charset) -> Option<&'static str> {
        match entry.dir {
            _ if self.nodes.contains(&entry.node) => Some(charset.mark()),
            Some(dir) if self.holders.contains(&dir) => Some(charset.hollow_mark()),
            _ => None,
        }
    }

    pub(super) fn sign_of_group(
        &self,
        tree: &Tree,
        group: &Group,
        measure: Measure,
        charset: Charset,
    ) -> Option<&'static str> {
        let is_member = |&node: &Node| group.holds(tree, measure, node);
        let mut holders = self
            .holders
            .iter()
            .filter(|&&dir| dir != DirId::TOP)
            .map(|&dir| tree.dir_entry(dir).node);
        match self.nodes.iter().copied().filter(is_member).count() {
            marked if marked >= group.count => Some(charset.mark()),
            marked => {
                (marked > 0 || holders.any(|node| is_member(&node))).then(|| charset.hollow_mark())
            }
        }
    }
}
