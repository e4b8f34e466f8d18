//! Tells which files are reflinks of each other, and so take their space only once.

use std::sync::Mutex;

use hashbrown::HashMap;

use super::{content::Digest, open::OpenFile};
use crate::{
    lock::lock,
    system::{Extent, FileSystem, Mounts, extents},
    text::as_path,
    tree::Inode,
};

/// Where a file's data lies. Files with the same storage take their space once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Storage {
    /// Some of it is the file's own, or nothing is known.
    Own(Inode),
    /// All of it is shared. This is a hash of the device and the extents.
    Shared(Digest),
}

#[derive(Default)]
pub struct Locator {
    /// The device of each btrfs subvolume that was met, by its `st_dev`.
    devices: Mutex<HashMap<u64, String>>,
}

impl Locator {
    pub fn storage(&self, file: &OpenFile, file_system: FileSystem, path: &[u8]) -> Storage {
        let inode = file.status.inode;
        let Some(extents) = shared_extents(file, file_system) else {
            return Storage::Own(inode);
        };
        let mut hasher = blake3::Hasher::new();
        // Equal addresses on two devices mean nothing.
        let device = self.device(inode.dev, file_system, path);
        hasher.update(blake3::hash(device.as_bytes()).as_bytes());
        for extent in joined(extents) {
            for figure in [extent.offset, extent.address, extent.length] {
                hasher.update(&figure.to_le_bytes());
            }
        }
        Storage::Shared(hasher.finalize().into())
    }

    /// A name that is the same for all of one file system. On btrfs, `st_dev` differs between
    /// subvolumes.
    fn device(&self, dev: u64, file_system: FileSystem, path: &[u8]) -> String {
        if file_system != FileSystem::Btrfs {
            return dev.to_string();
        }
        let mut devices = lock(&self.devices);
        let look_up = || mounted_device(path).unwrap_or_else(|| dev.to_string());
        devices.entry(dev).or_insert_with(look_up).clone()
    }
}

fn mounted_device(path: &[u8]) -> Option<String> {
    let path = as_path(path).canonicalize().ok()?;
    Some(Mounts::read().holding(&path)?.device.clone())
}

/// `None` unless the file has data, and shares all of it.
fn shared_extents(file: &OpenFile, file_system: FileSystem) -> Option<Vec<Extent>> {
    if !file_system.may_share() {
        return None;
    }
    let extents = extents(file).ok()?;
    // Data that is inline or not yet written has no address.
    let is_shared = |extent: &Extent| extent.is_shared && extent.address != 0;
    (!extents.is_empty() && extents.iter().all(is_shared)).then_some(extents)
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
