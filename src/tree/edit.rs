//! Taking entries out, and making room for a new scan of a directory.

use hashbrown::HashSet;

use super::{Batch, Body, DirId, Intake, Node, Note, Packer, Span, Tree};

/// An edit that reads fewer bytes of records takes about a millisecond.
const QUICK_BYTES: u64 = 1 << 19;

impl Tree {
    /// Whether removing or renewing these entries takes no time to speak of, however large the
    /// tree is.
    pub fn is_quick_to_edit(&self, nodes: &[Node]) -> bool {
        let parents: HashSet<DirId> = nodes.iter().map(|node| node.parent).collect();
        let recounted = parents.into_iter().flat_map(|dir| self.ancestors(dir));
        let mut bytes_to_read: u64 = recounted.map(|dir| u64::from(self.block(dir).end())).sum();
        let mut to_remove = nodes.to_vec();
        while let Some(node) = to_remove.pop().filter(|_| bytes_to_read < QUICK_BYTES) {
            let Some(entry) = self.exists(node).then(|| self.entry(node)) else {
                continue;
            };
            // Losing a hard link means going through all links of the tree again.
            if entry.link.is_some() {
                return false;
            }
            if let Some(dir) = entry.dir {
                bytes_to_read += u64::from(self.block(dir).end());
                to_remove.extend(self.unfiltered_entries(dir).map(|inner| inner.node));
            }
        }
        // A wasteful store is compacted after an edit, which moves all its blocks.
        bytes_to_read < QUICK_BYTES && !self.store.is_wasteful()
    }

    /// Afterwards only [`Tree::exists`] and [`Tree::parent`] may be asked about what was in these
    /// entries.
    pub fn remove(&mut self, nodes: &[Node]) {
        let mut parents = Vec::new();
        let mut had_links = false;
        for &node in nodes {
            if self.exists(node) {
                had_links |= self.remove_one(node);
                parents.push(node.parent);
            }
        }
        if !parents.is_empty() {
            self.note_loss_of_entries();
        }
        parents.sort_unstable();
        parents.dedup();
        for parent in parents {
            self.recount_upwards(parent);
        }
        if had_links {
            self.elect_carriers();
        }
    }

    /// Replaces a directory by one that is yet to be listed. The old one goes as in
    /// [`Tree::remove`].
    pub fn renew(&mut self, old: DirId) -> DirId {
        let node = self.dir(old).node;
        let was_pending = self.dir(old).pending > 0;
        let had_links = self.free_subtree(old);
        self.note_loss_of_entries();
        // The finished directories above become unfinished, so the parent of each waits again.
        let finished = self
            .ancestors(node.parent)
            .take_while(|&dir| self.dir(dir).pending == 0);
        let waiting_again: Vec<DirId> = finished.filter_map(|dir| self.parent(dir)).collect();
        for dir in waiting_again {
            self.dir_mut(dir).pending += 1;
        }
        // The parent stops waiting for the old directory. `new_dir` makes it wait for the new one.
        if was_pending {
            self.dir_mut(node.parent).pending -= 1;
        }
        let new = self.new_dir(node, self.record(node).end);
        self.recount_upwards(node.parent);
        if had_links {
            self.elect_carriers();
        }
        new
    }

    /// Keeps one directory below the root, as if it had been the PATH with this name.
    pub fn narrow(&mut self, dir: DirId, name: &[u8]) {
        let node = self.dir(dir).node;
        // The directory is cut off first, so that freeing the root does not reach it.
        self.block_mut(node.parent).set_gone(node.at);
        self.free_subtree(self.root());
        self.make_only_path(dir, name);
        self.recount_upwards(DirId::TOP);
        self.compact();
        self.elect_carriers();
        self.store.shrink_to_fit();
    }

    /// Gives the top a new block, whose only entry is this directory under this name.
    fn make_only_path(&mut self, dir: DirId, name: &[u8]) {
        let mut packer = Packer::default();
        packer.only_head(&self.head(DirId::TOP));
        let at = packer.len() as u32;
        packer.dir(name);
        self.free_block(DirId::TOP);
        self.dir_mut(DirId::TOP).block = self.store.append(Span::default(), &[&packer.bytes], 0);
        self.block_mut(DirId::TOP).set_id(packer.len() as u32, dir);
        self.dir_mut(dir).node = Node {
            parent: DirId::TOP,
            at,
        };
    }

    /// A tree with the same settings and no entries.
    pub fn emptied(&self) -> Tree {
        Tree::new(self.links.count_all, self.filter.clone())
    }

    /// A tree with the same settings, and one PATH that is yet to be listed.
    pub fn with_only_unlisted(&self, name: &[u8]) -> Tree {
        let mut tree = self.emptied();
        let mut batch = Batch::default();
        let mut packer = Packer::default();
        packer.dir(name);
        let (top_ticket, note, parts_to_come) = (0, None, 0);
        batch.push(top_ticket, &mut packer, note, parts_to_come);
        Intake::default().add(&mut tree, &batch);
        tree
    }

    /// Reuses the memory of what went, once that is much.
    pub fn compact(&mut self) {
        let spans = self.dirs.iter_mut().map(|dir| &mut dir.block);
        self.store.compact(spans);
    }

    /// Lets new directories take the ids of those that went. Nothing may hold such an id any more.
    pub fn recycle(&mut self) {
        let ids = (0..self.dirs.len() as u32).rev().map(DirId);
        self.free = ids.filter(|&id| self.dir(id).is_dead).collect();
    }

    pub(super) fn live_dirs(&self) -> impl Iterator<Item = DirId> {
        let ids = (0..self.dirs.len() as u32).map(DirId);
        ids.filter(|&id| !self.dir(id).is_dead)
    }

    /// Tells whether the entry was a hard link, or held one.
    fn remove_one(&mut self, node: Node) -> bool {
        let entry = self.entry(node);
        let was_pending = entry.pending;
        let had_links = match entry.dir {
            Some(dir) => self.free_subtree(dir),
            None => entry.link.is_some(),
        };
        self.block_mut(node.parent).set_gone(node.at);
        // The parent must not wait for a directory that will now never finish.
        if was_pending {
            self.finish_listing(node.parent);
        }
        had_links
    }

    /// Tells whether the subtree held a hard link.
    fn free_subtree(&mut self, dir: DirId) -> bool {
        let mut had_links = false;
        let mut stack = vec![dir];
        while let Some(id) = stack.pop() {
            for record in self.block(id).records() {
                match record.body {
                    Body::Dir(subdir) => stack.push(subdir),
                    Body::Leaf(leaf, _) => had_links |= leaf.link.is_some(),
                }
            }
            self.dir_mut(id).is_dead = true;
            self.free_block(id);
        }
        had_links
    }

    fn free_block(&mut self, dir: DirId) {
        let span = std::mem::take(&mut self.dir_mut(dir).block);
        self.store.free(span);
    }

    fn recount_upwards(&mut self, dir: DirId) {
        if self.dir(dir).is_dead {
            return;
        }
        self.update_upwards(dir, |tree, id| {
            let is_unreadable = tree.dir(id).note.is_some_and(Note::is_error);
            let holds_unreadable = tree.unfiltered_entries(id).any(|entry| entry.incomplete);
            tree.dir_mut(id).incomplete = is_unreadable || holds_unreadable;
            tree.dir_mut(id).totals = tree.recount(id);
        });
    }
}
