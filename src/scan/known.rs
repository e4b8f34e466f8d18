//! Lists directories from an earlier tree, so that a scan from further up reads only what is new.
//!
//! Everything else goes as in any scan, so the result counts as a fresh one would.

use std::{os::unix::ffi::OsStrExt, path::Path, sync::Arc};

use hashbrown::{HashMap, HashSet};

use super::{handles::Route, list::ListingBuilder};
use crate::{
    system::Mounts,
    tree::{DirId, Entry, Head, Inode, Tree},
};

/// No directory is listed with this number, so the scan opens it and sees for itself.
const UNKNOWN_INO: u64 = 0;

pub struct Known {
    pub tree: Arc<Tree>,
    /// The directories that were read in full.
    dirs: HashMap<Inode, DirId>,
    /// At a mount point the tree has the mounted directory, but the parent lists the one under it.
    names_of_mount_points: HashSet<Vec<u8>>,
}

impl Known {
    /// `None` if the system does not list its mounts, so that any directory may be one.
    pub fn new(tree: Arc<Tree>) -> Option<Known> {
        let mounts = Some(Mounts::read()).filter(|mounts| !mounts.is_empty())?;
        let is_read_in_full = |&dir: &DirId| {
            let entry = tree.dir_entry(dir);
            dir != DirId::TOP && !entry.pending && entry.note.is_none()
        };
        let dirs = tree.dir_names().map(|(dir, _)| dir).filter(is_read_in_full);
        let dirs = dirs.map(|dir| (tree.head(dir).inode, dir));
        let names = mounts
            .within(Path::new("/"))
            .filter_map(|mount| mount.point.file_name());
        Some(Known {
            dirs: dirs.filter(|(inode, _)| inode.ino != UNKNOWN_INO).collect(),
            names_of_mount_points: names.map(|name| name.as_bytes().to_vec()).collect(),
            tree,
        })
    }

    /// The directory that its parent lists with this number, if the tree has it in that place.
    pub fn listed(&self, route: &Route, ino: u64) -> Option<DirId> {
        let parent = route.parent.as_ref()?.inode;
        let dir = *self.dirs.get(&Inode { ino, ..parent })?;
        let is_in_place = self.tree.dir_name(dir) == &*route.name
            && self.tree.head(self.tree.parent(dir)?).inode == parent;
        let may_be_mounted = self.names_of_mount_points.contains(&*route.name);
        (is_in_place && !may_be_mounted).then_some(dir)
    }

    /// The directory that has just been opened, if the tree has it and it has not changed.
    pub fn opened(&self, head: &Head) -> Option<DirId> {
        let dir = *self.dirs.get(&head.inode)?;
        let old = self.tree.head(dir);
        (old.is_still(head) && old.stat.mtime == head.stat.mtime).then_some(dir)
    }

    /// Adds an entry of the earlier tree to a new listing.
    pub fn add(&self, entry: &Entry, listing: &mut ListingBuilder) {
        if let Some(dir) = entry.dir {
            let inode = self.tree.head(dir).inode;
            let is_reusable = self.dirs.get(&inode) == Some(&dir)
                && !self.names_of_mount_points.contains(entry.name);
            let ino = if is_reusable { inode.ino } else { UNKNOWN_INO };
            let follow = false;
            listing.add_subdir(entry.name, ino, follow);
        } else if let Some(leaf) = entry.as_leaf() {
            listing.add_leaf(entry.name, leaf, self.tree.sharing(entry.node));
        }
    }
}
