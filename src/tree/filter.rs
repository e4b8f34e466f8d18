//! A tree in which only some files count.
//!
//! The other files stay in their blocks and are hidden, and so is a directory that holds nothing
//! else. A tree and a filtered copy of it therefore give each entry the same [`Node`].

use std::{ops::Range, sync::Arc};

use super::{
    BlockMut, Body, Dir, DirId, FileState, Leaf, Link, Node, PerDir, Store, Totals, Tree,
    large_buffer,
};
use crate::threads::{Stop, both};

/// What a filter has found out about a directory, and needs to judge the files in it.
pub type DirMask = u64;

pub trait Filter: Send + Sync {
    fn mask(&self, tree: &Tree, dir: DirId) -> DirMask;

    fn matches(&self, mask: DirMask, name: &[u8], file: &Leaf) -> bool;
}

/// A filter as it applies to the files of one directory.
#[derive(Clone)]
pub struct DirFilter {
    filter: Arc<dyn Filter>,
    mask: DirMask,
}

impl DirFilter {
    /// What was left out or could not be read has no figures to match.
    pub fn matches(&self, name: &[u8], file: &Leaf) -> bool {
        file.note.is_none() && self.filter.matches(self.mask, name, file)
    }
}

/// Some directories of a filtered copy, each with the totals of its own files only.
struct Half {
    dirs: Vec<Dir>,
    store: Store,
    links: Vec<(Node, Link)>,
}

impl Tree {
    pub fn filter(&self) -> Option<&Arc<dyn Filter>> {
        self.filter.as_ref()
    }

    pub fn filter_in(&self, dir: DirId) -> Option<DirFilter> {
        Some(self.apply_in(self.filter.as_ref()?, dir))
    }

    /// A copy with another filter, or with none.
    pub fn filtered(&self, filter: Option<Arc<dyn Filter>>, stop: &Stop) -> Tree {
        let middle = self.middle();
        let (mut joined, second_half) = both(
            || self.filtered_half(0..middle, filter.as_ref(), stop),
            || self.filtered_half(middle..self.dirs.len(), filter.as_ref(), stop),
        );
        let mut copy = Tree::new(self.links.count_all, filter);
        if stop.is_requested() {
            return copy;
        }
        for mut dir in second_half.dirs {
            dir.block = joined.store.copy(&second_half.store, dir.block);
            joined.dirs.push(dir);
        }
        copy.dirs = joined.dirs;
        copy.store = joined.store;
        copy.free = self.free.clone();
        copy.recorded = self.recorded;
        copy.provisional = self.provisional.clone();
        copy.sum_upwards();
        for (node, link) in joined.links.into_iter().chain(second_half.links) {
            copy.count_once(node, link);
        }
        copy
    }

    /// This tree if it has no filter, and else a copy that has none.
    pub fn unfiltered(self: &Arc<Tree>, stop: &Stop) -> Arc<Tree> {
        match self.filter {
            Some(_) => self.filtered(None, stop).into(),
            None => self.clone(),
        }
    }

    fn apply_in(&self, filter: &Arc<dyn Filter>, dir: DirId) -> DirFilter {
        DirFilter {
            filter: filter.clone(),
            mask: filter.mask(self, dir),
        }
    }

    /// The index in `dirs` that splits the bytes of all blocks into two halves.
    fn middle(&self) -> usize {
        let bytes = |dir: &Dir| self.store.get(dir.block).len();
        let half = self.dirs.iter().map(bytes).sum::<usize>() / 2;
        let mut so_far = 0;
        let is_in_first_half = |dir: &&Dir| {
            so_far += bytes(dir);
            so_far <= half
        };
        self.dirs.iter().take_while(is_in_first_half).count()
    }

    fn filtered_half(
        &self,
        ids: Range<usize>,
        filter: Option<&Arc<dyn Filter>>,
        stop: &Stop,
    ) -> Half {
        let mut half = Half {
            dirs: large_buffer(),
            store: Store::new(),
            links: Vec::new(),
        };
        for id in ids.take_while(|_| !stop.is_requested()) {
            let dir = self.filtered_dir(DirId(id as u32), filter, &mut half);
            half.dirs.push(dir);
        }
        half
    }

    /// Copies a directory's block into `half`, and marks each file there as counted or hidden.
    /// The totals of the copy lack its subdirectories.
    fn filtered_dir(&self, id: DirId, filter: Option<&Arc<dyn Filter>>, half: &mut Half) -> Dir {
        let mut copy = self.dir(id).clone();
        if copy.is_dead {
            return copy;
        }
        let filter = filter.map(|filter| self.apply_in(filter, id));
        copy.totals = match filter {
            Some(_) => Totals::default(),
            None => self.unfiltered_bare_totals(id),
        };
        copy.block = half.store.copy(&self.store, copy.block);
        let mut block = BlockMut(half.store.get_mut(copy.block));
        for record in self.block(id).records() {
            let Body::Leaf(leaf, _) = record.body else {
                continue;
            };
            let state = state_under(filter.as_ref(), record.name, &leaf);
            block.set_state(record.at, state);
            copy.totals.add(&Totals::of_leaf(&leaf, state));
            if let Some(link) = leaf.link.filter(|_| state == FileState::Counted) {
                let node = Node {
                    parent: id,
                    at: record.at,
                };
                half.links.push((node, link));
            }
        }
        copy
    }

    /// Sums every directory anew, after the sizes of files have changed.
    pub(super) fn recount_all(&mut self) {
        for dir in Vec::from_iter(self.live_dirs()) {
            let mut totals = self.bare_totals(dir);
            for file in self.entries(dir).filter(|entry| entry.dir.is_none()) {
                totals.add(&file.totals);
            }
            self.dir_mut(dir).totals = totals;
        }
        self.sum_upwards();
    }

    /// Adds each directory's totals to its parent's, after those of its own subdirectories.
    fn sum_upwards(&mut self) {
        let dirs: Vec<DirId> = self.live_dirs().collect();
        let mut subdirs_left = PerDir::new(self, 0_u32);
        for parent in dirs.iter().filter_map(|&dir| self.parent(dir)) {
            subdirs_left[parent] += 1;
        }
        let mut ready = dirs;
        ready.retain(|&dir| subdirs_left[dir] == 0);
        while let Some(dir) = ready.pop() {
            let Some(parent) = self.parent(dir) else {
                continue;
            };
            let totals = self.dir(dir).totals;
            self.dir_mut(parent).totals.add(&totals);
            subdirs_left[parent] -= 1;
            if subdirs_left[parent] == 0 {
                ready.push(parent);
            }
        }
    }
}

/// Whether the filter counts or hides a file. A counted one may yet turn out to be a spare link.
#[inline]
pub(super) fn state_under(filter: Option<&DirFilter>, name: &[u8], file: &Leaf) -> FileState {
    if filter.is_none_or(|filter| filter.matches(name, file)) {
        FileState::Counted
    } else {
        FileState::Hidden
    }
}
