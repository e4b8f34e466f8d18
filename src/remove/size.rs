//! The size of an entry that no scan has counted.

use std::{collections::HashSet, os::unix::ffi::OsStrExt, path::Path, sync::Arc};

use walkdir::cursor::Dir;

use super::walk::{Visit, Walk};
use crate::{
    system::Metadata,
    threads::Stop,
    tree::{Inode, Kind},
};

/// The space that an entry and all in it take, as far as it can be read. A hard-linked file counts
/// once.
pub fn size_on_disk(path: &Path, stop: &Stop) -> Option<u64> {
    size_without(path, &mut HashSet::new(), stop)
}

/// The size on disk without the hard-linked files in `linked`, to which it adds its own.
pub fn size_without(path: &Path, linked: &mut HashSet<Inode>, stop: &Stop) -> Option<u64> {
    let parent = Dir::open(path.parent()?).ok()?;
    let mut walk = Walk::new(Arc::new(parent), path.file_name()?.as_bytes());
    let mut size: u64 = 0;
    while let Some(visit) = walk.next().ok()?.filter(|_| !stop.is_requested()) {
        if let Visit::Entry(name) = visit
            && let Ok(entry) = Metadata::at(walk.dir(), &name)
        {
            let has_one_name = entry.links == 1 || entry.kind == Kind::Dir;
            if has_one_name || linked.insert(entry.inode) {
                size = size.saturating_add(entry.disk);
            }
            if entry.kind == Kind::Dir
                && let Ok(opened) = walk.open(&name)
            {
                walk.enter(name, opened, ());
            }
        }
    }
    Some(size)
}
