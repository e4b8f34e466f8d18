//! What else must be scanned again after one directory was, so that the tree counts as a fresh scan
//! would.

use hashbrown::{HashMap, HashSet};

use super::{DirId, Head, Inode, Node, Note, Tree};
use crate::threads::Stop;

impl Tree {
    /// The directories that count below `within` and outside `dir`. A new scan of `dir` must not
    /// count them again.
    pub fn dirs_counted_outside(&self, dir: DirId, within: DirId) -> Vec<Head> {
        let mut heads = Vec::new();
        self.walk_unfiltered(within, &Stop::default(), |entry| {
            let is_left_out = entry.note.is_some_and(Note::leaves_out);
            let counted = entry.dir.filter(|&id| id != dir && !is_left_out);
            heads.extend(counted.map(|id| self.head(id)));
            counted.is_some()
        });
        heads
    }

    /// Whether any directory was met a second time.
    pub fn has_repeats(&self) -> bool {
        self.live_dirs()
            .any(|dir| self.dir(dir).note == Some(Note::Repeated))
    }

    /// A directory that was left out as counted elsewhere, and no longer is.
    pub fn uncounted_repeat(&self) -> Option<DirId> {
        let is_repeat = |&dir: &DirId| self.dir(dir).note == Some(Note::Repeated);
        let repeats: Vec<DirId> = self.live_dirs().filter(is_repeat).collect();
        if repeats.is_empty() {
            return None;
        }
        // The top is no entry, so leaving it out gives every directory that counts.
        let counted = self.dirs_counted_outside(DirId::TOP, DirId::TOP);
        let counted: HashSet<Inode> = counted.iter().map(|head| head.inode).collect();
        repeats
            .into_iter()
            .find(|&dir| !counted.contains(&self.inode(dir)))
    }

    /// The hard-linked files below a directory.
    pub fn linked_inodes(&self, dir: DirId) -> HashSet<Inode> {
        let mut inodes = HashSet::new();
        self.walk_unfiltered(dir, &Stop::default(), |entry| {
            inodes.extend(entry.link.map(|link| link.inode));
            true
        });
        inodes
    }

    /// The directories outside `dir` that may hold another name of a file that is newly linked in
    /// `dir`. `known` are the files that were linked there before.
    ///
    /// A file that had one name when it was scanned has no inode in the tree, so only its length
    /// and time can tell.
    pub fn dirs_with_unknown_links(&self, dir: DirId, known: &HashSet<Inode>) -> Vec<DirId> {
        let length_and_time = |node| {
            let stat = self.stat(node);
            (stat.length, stat.mtime)
        };
        let linked_outside = self.newly_linked_outside(dir, known);
        let wanted: HashSet<_> = linked_outside.map(length_and_time).collect();
        let mut dirs = Vec::new();
        if !wanted.is_empty() && !self.links.count_all {
            self.walk_unfiltered(DirId::TOP, &Stop::default(), |entry| {
                let is_unlinked_file = entry.dir.is_none() && entry.link.is_none();
                if is_unlinked_file && wanted.contains(&length_and_time(entry.node)) {
                    dirs.push(entry.node.parent);
                }
                entry.dir != Some(dir)
            });
        }
        dirs.dedup();
        dirs
    }

    /// One link to each file below `dir` that is not `known` and also has links outside `dir`.
    fn newly_linked_outside(
        &self,
        dir: DirId,
        known: &HashSet<Inode>,
    ) -> impl Iterator<Item = Node> {
        // For each newly linked file: how many of its links are not in `dir`, and one that is.
        let mut new_links = HashMap::new();
        self.walk_unfiltered(dir, &Stop::default(), |entry| {
            if let Some(link) = entry.link.filter(|link| !known.contains(&link.inode)) {
                let (unseen, _) = new_links
                    .entry(link.inode)
                    .or_insert((link.count, entry.node));
                *unseen = unseen.saturating_sub(1);
            }
            true
        });
        let with_unseen = new_links.into_values().filter(|&(unseen, _)| unseen > 0);
        with_unseen.map(|(_, node)| node)
    }
}
