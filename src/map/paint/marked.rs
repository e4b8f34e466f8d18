//! Which entries and tiles show that something is marked.

use std::collections::{BTreeSet, HashSet};

use crate::{
    map::{Group, Map},
    text::Charset,
    tree::{DirId, Entry, Node, Tree},
};

pub struct Marked<'a> {
    nodes: &'a BTreeSet<Node>,
    /// The directories with a mark somewhere below.
    holders: HashSet<DirId>,
}

impl<'a> Marked<'a> {
    pub fn new(tree: &Tree, nodes: &'a BTreeSet<Node>) -> Marked<'a> {
        let mut holders = HashSet::new();
        nodes.iter().for_each(|node| _ = tree.ancestors(node.parent).all(|above| holders.insert(above)));
        Marked { nodes, holders }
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
        map: &Map,
        group: &Group,
        charset: Charset,
    ) -> Option<&'static str> {
        let members =
            self.holders.contains(&group.scope.dir).then(|| group.scope.ranking(tree, map.request.measure))?;
        match members.nodes().all(|node| self.nodes.contains(&node)) {
            true => Some(charset.mark()),
            false => {
                members.nodes().find_map(|node| self.sign(&tree.entry(node), charset)).map(|_| charset.hollow_mark())
            }
        }
    }
}
