//! What the trees of btrfs say of a file's data. The items are those of `linux/btrfs_tree.h`.

use std::{collections::HashSet, io, os::fd::BorrowedFd};

use super::ioctl::{self, Search};
use crate::{
    system::{Extent, FileSystem, Stored},
    tree::Precedence,
};

const OWN_TREE: u64 = 0;
const ROOT_TREE: u64 = 1;
const EXTENT_TREE: u64 = 2;

// The kinds of item (`u32`), each followed by the offsets of the fields that are read (`usize`).
const ROOT: u32 = 132;
const LAST_SNAPSHOT: usize = 200;
const EXTENT: u32 = 168;
const REFERENCES: usize = 0;
const WRITTEN_IN: usize = 8;
const FILE_EXTENT: u32 = 108;
const REFERRED_IN: usize = 0;
const FORM: usize = 20;
/// Inline data starts there too.
const ADDRESS: usize = 21;
const STORED_LENGTH: usize = 29;

const INLINE: u8 = 0;
const READ_ONLY: u64 = 1;
/// The size of the header before each item that a search has found.
const HEADER: usize = 32;
/// A search that leaves this much of its buffer unused has found all the extents of a file.
const LONGEST_FILE_EXTENT: usize = HEADER + 53;

pub struct Subvolume {
    pub precedence: Precedence,
    /// The transaction in which it was last the origin or the result of a snapshot. `None` if its
    /// trees cannot be read, which takes root.
    last_snapshot: Option<u64>,
}

impl Subvolume {
    pub fn of(file: BorrowedFd) -> Subvolume {
        let facts = ioctl::subvolume(file).ok();
        let precedence = match &facts {
            Some(facts) if facts.flags & READ_ONLY != 0 => Precedence::ReadOnly,
            Some(facts) if facts.uuid_of_original != [0; 16] => Precedence::Snapshot,
            _ => Precedence::Live,
        };
        let last_snapshot = facts.and_then(|facts| {
            let found = ioctl::search(file, ROOT_TREE, facts.id, ROOT, 0..=u64::MAX).ok()?;
            let (_, root_item) = items(&found).next()?;
            Some(number(root_item, LAST_SNAPSHOT))
        });
        Subvolume {
            precedence,
            last_snapshot,
        }
    }

    pub fn is_readable(&self) -> bool {
        self.last_snapshot.is_some()
    }

    /// Where each extent of an inode is stored. `handle` is any file or directory in the subvolume.
    pub fn stored(&self, handle: BorrowedFd, ino: u64) -> io::Result<Vec<Stored>> {
        let mut stored = Vec::new();
        let mut from = 0;
        loop {
            let found = ioctl::search(handle, OWN_TREE, ino, FILE_EXTENT, from..=u64::MAX)?;
            let mut room = found.items.len();
            for (offset, item) in items(&found) {
                stored.extend(self.locate(handle, item)?);
                room -= HEADER + item.len();
                from = offset + 1;
            }
            if room >= LONGEST_FILE_EXTENT {
                return Ok(stored);
            }
        }
    }

    /// Where the data of one `FILE_EXTENT` item lies, and whether it is shared. `None` for a hole.
    fn locate(&self, handle: BorrowedFd, item: &[u8]) -> io::Result<Option<Stored>> {
        // An item that is too long for the search's buffer comes without its bytes. Such an item is
        // inline data, and counts as a whole page.
        if item.is_empty() {
            return Ok(Some(Stored::Own(4096)));
        } else if item.get(FORM) == Some(&INLINE) {
            return Ok(Some(Stored::Own(item.len().saturating_sub(ADDRESS) as u64)));
        }
        let (address, length) = (number(item, ADDRESS), number(item, STORED_LENGTH));
        if address == 0 {
            return Ok(None);
        }
        // A snapshot shares whole blocks of the tree, and so adds no reference to the data.
        let is_in_snapshot = |transaction: u64| Some(transaction) <= self.last_snapshot;
        let is_own = !is_in_snapshot(number(item, REFERRED_IN)) && {
            let found = ioctl::search(handle, EXTENT_TREE, address, EXTENT, length..=length)?;
            items(&found).any(|(_, extent)| {
                number(extent, REFERENCES) == 1 && !is_in_snapshot(number(extent, WRITTEN_IN))
            })
        };
        Ok(Some(if is_own {
            Stored::Own(length)
        } else {
            Stored::Shared(address..address.saturating_add(length))
        }))
    }
}

/// The space that a compressed file takes on btrfs. `None` if the file is not compressed, has
/// shared or inline data, or if this is not root.
pub fn compressed_size(file: BorrowedFd, extents: &[Extent]) -> Option<u64> {
    let is_wanted = extents.iter().any(|extent| extent.is_packed)
        && !extents
            .iter()
            .any(|extent| extent.is_shared || extent.is_inline())
        && FileSystem::of(file).ok()? == FileSystem::Btrfs;
    let subvolume = is_wanted.then(|| Subvolume::of(file))?;
    let ino = rustix::fs::fstat(file).ok()?.st_ino;
    // A file can refer to one extent several times, and the extent counts once.
    let mut addresses = HashSet::new();
    let size_of = |part| match part {
        Stored::Own(bytes) => bytes,
        Stored::Shared(extent) if addresses.insert(extent.start) => extent.end - extent.start,
        Stored::Shared(_) => 0,
    };
    let parts = subvolume.stored(file, ino).ok()?;
    Some(parts.into_iter().map(size_of).sum())
}

/// The items that a search has found, each as the offset in its key and its bytes. Only the headers
/// are in the machine's byte order.
fn items(search: &Search) -> impl Iterator<Item = (u64, &[u8])> {
    const OFFSET_IN_HEADER: usize = 16;
    let mut rest = &search.items[..];
    (0..search.count).map_while(move |_| {
        let (header, after) = rest.split_first_chunk::<HEADER>()?;
        let offset = u64::from_ne_bytes(*header[OFFSET_IN_HEADER..].first_chunk()?);
        let length = u32::from_ne_bytes(*header.last_chunk()?);
        let item;
        (item, rest) = after.split_at_checked(length as usize)?;
        Some((offset, item))
    })
}

fn number(item: &[u8], at: usize) -> u64 {
    let bytes = item.get(at..).and_then(<[u8]>::first_chunk);
    bytes.map_or(0, |&bytes| u64::from_le_bytes(bytes))
}
