//! `--physical`: finds out what a file really takes on btrfs and XFS.

use std::{
    io,
    os::fd::{AsFd, BorrowedFd, OwnedFd},
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
};

use hashbrown::{HashMap, HashSet};

use crate::{
    system::{Extent, FileSystem, Metadata, Stored, Subvolume, extents, sync, volume_id},
    text::plural,
    threads::lock,
    tree::{Kind, Precedence, Sharing},
};

/// The devices of one scan. On btrfs each subvolume is one.
#[derive(Default)]
pub struct Volumes {
    /// `None` for a file system of any other kind.
    by_device: Mutex<HashMap<u64, Option<Arc<Volume>>>>,
    /// The ids of the file systems that have been made to write what they had put off.
    synced: Mutex<HashSet<u32>>,
    pub has_any: AtomicBool,
    lacks_root: AtomicBool,
    unread_files: AtomicU64,
}

pub struct Volume {
    id: u32,
    /// Only on btrfs.
    subvolume: Option<Subvolume>,
}

/// A file's space: the bytes that are its own, and those that others may have too.
pub struct Blocks {
    pub own: u64,
    pub sharing: Sharing,
}

impl Volumes {
    /// `handle` is anything on that device.
    pub fn at(&self, dev: u64, handle: BorrowedFd) -> Option<Arc<Volume>> {
        if let Some(known) = lock(&self.by_device).get(&dev) {
            return known.clone();
        }
        let volume = self.look_at(handle).map(Arc::new);
        lock(&self.by_device).insert(dev, volume.clone());
        volume
    }

    /// `None` unless the handle is on btrfs or XFS.
    fn look_at(&self, handle: BorrowedFd) -> Option<Volume> {
        let id = volume_id(handle).ok()?;
        let subvolume = match FileSystem::of(handle).ok()? {
            FileSystem::Btrfs => {
                // New data has no extents until it is written, and a new copy no references, so the
                // file system is synced first.
                let mut synced = lock(&self.synced);
                if synced.insert(id) {
                    sync(handle);
                }
                Some(Subvolume::of(handle))
            }
            FileSystem::Xfs => None,
            _ => return None,
        };
        self.has_any.store(true, Relaxed);
        let needs_root = subvolume.as_ref().is_some_and(|it| !it.is_readable());
        self.lacks_root.fetch_or(needs_root, Relaxed);
        Some(Volume { id, subvolume })
    }

    /// For a file that is not on the device of a directory at hand.
    pub fn measure_apart(
        &self,
        file: &Metadata,
        open: impl FnOnce() -> io::Result<OwnedFd>,
    ) -> Option<Blocks> {
        let opened = (file.kind == Kind::File).then(open)?.ok()?;
        let volume = self.at(file.inode.dev, opened.as_fd())?;
        self.measure(&volume, opened.as_fd(), file, || opened.try_clone())
    }

    /// Finds a file's own and shared blocks. `handle` is anything on the file's device. `None`
    /// leaves the usual figure.
    pub fn measure(
        &self,
        volume: &Volume,
        handle: BorrowedFd,
        file: &Metadata,
        open: impl FnOnce() -> io::Result<OwnedFd>,
    ) -> Option<Blocks> {
        let subvolume = volume.subvolume.as_ref();
        if file.disk == 0 {
            return None;
        }
        let is_on_btrfs = subvolume.is_some();
        let stored = match subvolume {
            _ if is_on_btrfs && file.kind == Kind::Symlink => Ok(vec![Stored::Own(file.length)]),
            _ if file.kind != Kind::File => return None,
            Some(subvolume) if subvolume.is_readable() => subvolume.stored(handle, file.inode.ino),
            _ => open().and_then(extents).map(|all| estimate(file, all)),
        };
        let Ok(stored) = stored else {
            self.unread_files.fetch_add(1, Relaxed);
            return None;
        };
        let mut blocks = Blocks {
            own: 0,
            sharing: Sharing {
                volume: volume.id,
                precedence: subvolume.map_or(Precedence::Live, |subvolume| subvolume.precedence),
                extents: Vec::new(),
            },
        };
        for part in stored {
            match (part, blocks.sharing.extents.last_mut()) {
                (Stored::Own(bytes), _) => blocks.own += bytes,
                // Extents that touch are joined.
                (Stored::Shared(next), Some(last)) if last.end == next.start => last.end = next.end,
                (Stored::Shared(extent), _) => blocks.sharing.extents.push(extent),
            }
        }
        Some(blocks)
    }

    /// Says what was estimated.
    pub fn remark(&self) -> Option<String> {
        let mut parts = Vec::new();
        if self.lacks_root.load(Relaxed) {
            parts.push("without root, compressed data counts at its full length".to_owned());
        }
        if let unread @ 1.. = self.unread_files.load(Relaxed) {
            let files = plural(unread, "unreadable file counts", "unreadable files count");
            parts.push(format!("{files} in full"));
        }
        (!parts.is_empty()).then(|| format!("--physical is an estimate: {}", parts.join("; ")))
    }
}

/// Splits a file's space into own and shared, by the extents that need no root to ask for. Those
/// tell neither an extent's compressed length, nor how much overwritten data it still holds.
fn estimate(file: &Metadata, extents: Vec<Extent>) -> Vec<Stored> {
    if extents.first().is_some_and(Extent::is_inline) {
        return vec![Stored::Own(file.length)];
    }
    let mut own = file.disk;
    let mut stored = Vec::new();
    for extent in extents.into_iter().filter(|extent| extent.is_shared) {
        own = own.saturating_sub(extent.length);
        stored.push(Stored::Shared(extent.bytes()));
    }
    stored.push(Stored::Own(own));
    stored
}
