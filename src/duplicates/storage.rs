//! Tells which blocks of a file are shared, and so take their space only once.

use std::{io, os::fd::AsFd};

use rustix::fs::CWD;

use super::{DuplicateSets, Set};
use crate::{
    system::{Extent, FileSystem, Metadata, compressed_size, extents, open_following, volume_id},
    threads::Stop,
    tree::{Inode, Sharing},
};

/// Where a file's data lies. Files with the same storage take their space once.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Storage {
    /// `None` if all of the data is shared.
    pub own: Option<Inode>,
    /// Equal addresses on two file systems mean nothing.
    pub volume: u32,
    pub shared: Vec<Extent>,
    /// What it takes, if that is known to be less than `stat` says.
    pub compressed: Option<u64>,
}

impl Storage {
    /// Asks the file system for the file's extents. Without an answer, nothing counts as shared.
    pub fn of(file: impl AsFd, inode: Inode, file_system: FileSystem) -> Storage {
        let all = file_system.may_share().then(|| extents(&file).ok());
        let all = all.flatten().unwrap_or_default();
        let extent_count = all.len();
        let compressed = compressed_size(file.as_fd(), &all);
        let mut shared = all;
        // Data that is inline or not yet written has no address.
        shared.retain(|extent| extent.is_shared && extent.address != 0);
        let volume = (!shared.is_empty()).then(|| volume_id(&file).ok());
        let is_all_shared = extent_count > 0 && shared.len() == extent_count;
        Storage {
            own: (!is_all_shared).then_some(inode),
            volume: volume.flatten().unwrap_or(0),
            shared: joined(shared),
            compressed,
        }
    }

    pub fn shared_length(&self) -> u64 {
        self.shared.iter().map(|extent| extent.length).sum()
    }

    pub fn sharing(&self) -> Sharing {
        Sharing {
            volume: self.volume,
            extents: self.shared.iter().map(Extent::bytes).collect(),
            ..Sharing::default()
        }
    }
}

impl DuplicateSets {
    /// Asks where the copies lie now, and reads none of them again.
    pub fn with_current_storage(&self, stop: &Stop) -> DuplicateSets {
        let mut sets = self.sets.clone();
        let copies = sets.iter_mut().flat_map(|set| &mut set.copies);
        for copy in copies.take_while(|_| !stop.is_requested()) {
            if let Ok(storage) = current(&copy.paths[0], &copy.metadata) {
                copy.storage = storage;
            }
        }
        sets.retain(Set::is_stored_twice);
        sets.sort_by_cached_key(|set| std::cmp::Reverse(set.wasted()));
        DuplicateSets {
            sets,
            unreadable: Vec::new(),
        }
    }
}

fn current(path: &[u8], compared: &Metadata) -> io::Result<Storage> {
    let file = open_following(CWD, path)?;
    Ok(Storage::of(&file, compared.inode, FileSystem::of(&file)?))
}

/// Joins extents that follow each other on the device, since two files may list the same run in
/// different parts.
fn joined(extents: Vec<Extent>) -> Vec<Extent> {
    let mut runs: Vec<Extent> = Vec::new();
    for extent in extents {
        match runs.last_mut() {
            Some(run) if is_continued_by(run, &extent) => run.length += extent.length,
            _ => runs.push(extent),
        }
    }
    runs
}

fn is_continued_by(run: &Extent, next: &Extent) -> bool {
    !run.is_packed
        && !next.is_packed
        && run.offset.checked_add(run.length) == Some(next.offset)
        && run.address.checked_add(run.length) == Some(next.address)
}
