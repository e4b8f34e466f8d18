//! The entries that the user has marked.

use std::collections::BTreeSet;

use crate::tree::{Address, DirId, Head, Node, Tree};

#[derive(Default)]
pub struct Marks {
    pub nodes: BTreeSet<Node>,
    /// Marks whose entries are not in the tree just now. A directory comes back only if it is the same one.
    waiting: Vec<(Address, Option<Head>)>,
}

impl Marks {
    /// Marks them all, or unmarks them if all are marked.
    pub fn toggle(&mut self, nodes: &[Node]) {
        if nodes.iter().all(|node| self.nodes.contains(node)) {
            nodes.iter().for_each(|node| _ = self.nodes.remove(node));
        } else {
            self.nodes.extend(nodes);
        }
    }

    pub fn put_aside(&mut self, tree: &Tree, dir: DirId) {
        let inside = self.nodes.extract_if(.., |node| {
            tree.ancestors(node.parent).any(|above| above == dir)
        });
        self.waiting
            .extend(inside.map(|node| (tree.address(node), tree.identity(node))));
    }

    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    /// Tells how many of the waiting marks found no entry.
    pub fn catch_up(&mut self, tree: &Tree) -> usize {
        self.nodes.retain(|&node| tree.exists(node));
        if !tree.is_finished() {
            return 0;
        }
        let (addresses, identities): (Vec<_>, Vec<_>) = self.waiting.drain(..).unzip();
        let is_same = |node, old: Option<Head>| {
            old.is_none_or(|old| tree.identity(node).is_some_and(|now| old.is_still(&now)))
        };
        let found = tree.resolve_all(&addresses).into_iter().zip(identities);
        let found: Vec<_> = found
            .filter_map(|(node, old)| node.filter(|&node| is_same(node, old)))
            .collect();
        self.nodes.extend(&found);
        addresses.len() - found.len()
    }
}
