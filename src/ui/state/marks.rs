//! The entries that the user has marked.

use std::collections::BTreeSet;

use crate::tree::{Address, DirId, Node, Tree};

#[derive(Default)]
pub struct Marks {
    pub nodes: BTreeSet<Node>,
    /// Marks in a directory that is being scanned again.
    waiting: Vec<Address>,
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

    /// Keeps the marks below a directory by name, for its entries are about to be replaced.
    pub fn put_aside(&mut self, tree: &Tree, dir: DirId) {
        let inside = self.nodes.extract_if(.., |node| tree.ancestors(node.parent).any(|above| above == dir));
        self.waiting.extend(inside.map(|node| tree.address(node)));
    }

    pub fn are_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub fn catch_up(&mut self, tree: &Tree) {
        self.nodes.retain(|&node| tree.exists(node));
        if tree.is_finished() {
            self.nodes.extend(tree.resolve_all(&std::mem::take(&mut self.waiting)).into_iter().flatten());
        }
    }
}
