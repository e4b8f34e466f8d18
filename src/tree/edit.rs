//! Taking entries out, and making room for a new scan of a directory.

use super::{Block, Body, Dir, DirId, Node, Note, Packer, Tree};

impl Tree {
    /// Afterwards only [`Tree::exists`] and [`Tree::parent`] may be asked about what was in these entries.
    pub fn remove(&mut self, nodes: &[Node]) {
        let (mut parents, mut had_links) = (Vec::new(), false);
        for &node in nodes {
            if self.exists(node) {
                let entry = self.entry(node);
                let (dir, pending) = (entry.dir, entry.pending);
                had_links |= entry.link.is_some() | dir.is_some_and(|dir| self.kill(dir));
                self.dir_mut(node.parent).block.set_gone(node.at);
                if pending {
                    self.finish_listing(node.parent);
                }
                parents.push(node.parent);
            }
        }
        parents.sort_unstable();
        parents.dedup();
        parents
            .into_iter()
            .for_each(|parent| self.recount_upwards(parent));
        if had_links {
            self.elect_carriers();
        }
    }

    /// Replaces a directory by one that is yet to be listed. The old one goes as in [`Tree::remove`].
    pub fn renew(&mut self, old: DirId) -> DirId {
        let Dir { node, pending, .. } = *self.dir(old);
        let had_links = self.kill(old);
        // The parent waited for the old one, or else for nothing, and then its own parent did not wait for it either.
        let finished = self
            .ancestors(node.parent)
            .take_while(|&dir| self.dir(dir).pending == 0);
        let waiting_again: Vec<_> = finished.filter_map(|dir| self.parent(dir)).collect();
        waiting_again
            .into_iter()
            .for_each(|above| self.dir_mut(above).pending += 1);
        self.dir_mut(node.parent).pending -= u32::from(pending > 0);
        let new = self.new_dir(node, self.record(node).end);
        self.recount_upwards(node.parent);
        if had_links {
            self.elect_carriers();
        }
        new
    }

    /// Keeps one directory below the root, as if it had been the PATH with this name.
    pub fn narrow(&mut self, dir: DirId, name: &[u8]) {
        let (root, node) = (self.root(), self.dir(dir).node);
        self.dir_mut(node.parent).block.set_gone(node.at);
        self.kill(root);
        let (mut packer, mut block) = (Packer::default(), Block::default());
        packer.dir(name);
        let at = block.append(&packer.head, &packer.bytes).unwrap_or(0);
        block.set_id(block.end(), dir);
        (self.dir_mut(DirId::TOP).block, self.dir_mut(dir).node) = (
            block,
            Node {
                parent: DirId::TOP,
                at,
            },
        );
        self.recount_upwards(DirId::TOP);
        self.elect_carriers();
    }

    /// Empties the tree, and keeps its memory for the next scan.
    pub fn clear(&mut self) {
        self.dirs.truncate(1);
        self.dirs[0] = Dir::unlisted(self.dirs[0].node);
        self.free.clear();
        self.elect_carriers();
    }

    /// Lets new directories take the ids of those that went. Nothing may hold such an id any more.
    pub fn recycle(&mut self) {
        self.free = (0..self.dirs.len() as u32)
            .rev()
            .map(DirId)
            .filter(|&id| self.dir(id).is_dead)
            .collect();
    }

    pub(super) fn live_dirs(&self) -> impl Iterator<Item = DirId> {
        (0..self.dirs.len() as u32)
            .map(DirId)
            .filter(|&id| !self.dir(id).is_dead)
    }

    /// Frees a subtree, and tells whether it held a hard link.
    fn kill(&mut self, dir: DirId) -> bool {
        let (mut stack, mut had_links) = (vec![dir], false);
        while let Some(id) = stack.pop() {
            let dir = self.dir_mut(id);
            dir.is_dead = true;
            for record in Block::records(&std::mem::take(&mut dir.block)) {
                match record.body {
                    Body::Dir(subdir) => stack.push(subdir),
                    Body::Leaf(leaf, _) => had_links |= leaf.link.is_some(),
                }
            }
        }
        had_links
    }

    fn recount_upwards(&mut self, dir: DirId) {
        if !self.dir(dir).is_dead {
            self.update_upwards(dir, |tree, id| {
                let failed = tree.dir(id).note.is_some_and(Note::is_error)
                    || tree.unfiltered_entries(id).any(|entry| entry.incomplete);
                (tree.dir_mut(id).totals, tree.dir_mut(id).incomplete) = (tree.recount(id), failed);
            });
        }
    }
}
