//! What the trees of btrfs say of a file's data. The items are those of `linux/btrfs_tree.h`.

use std::{collections::HashSet, io, os::fd::BorrowedFd};

use super::ioctl::{self, Search};
use crate::{system::{Extent, FileSystem, Stored}, tree::Precedence};

const OWN_TREE: u64 = 0;
const ROOT_TREE: u64 = 1;
const EXTENT_TREE: u64 = 2;

// The kinds of item, each with the fields that are read.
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
/// Before each item that a search has found.
const HEADER: usize = 32;
/// A search that has left more room than this has found all.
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
        let root = |id| ioctl::search(file, ROOT_TREE, id, ROOT, 0..=u64::MAX).ok();
        let root = facts.and_then(|facts| root(facts.id));
        Subvolume {
            precedence,
            last_snapshot: root
                .and_then(|root| Some(number(items(&root).next()?.1, LAST_SNAPSHOT))),
        }
    }

    pub fn is_readable(&self) -> bool {
        self.last_snapshot.is_some()
    }

    /// `handle` is any file or directory in the subvolume.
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

    /// `None` for a hole.
    fn locate(&self, handle: BorrowedFd, item: &[u8]) -> io::Result<Option<Stored>> {
        // A search gives an item that is too long for it without its bytes. That is a whole page.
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
        Ok(Some(if is_own { Stored::Own(length) } else { Stored::Shared(address..address.saturating_add(length)) }))
    }
}

/// What a file takes as it is stored, if it is compressed into blocks of its own. Only root can
/// tell.
pub fn compressed_size(file: BorrowedFd, extents: &[Extent]) -> Option<u64> {
    let is_wanted = extents.iter().any(|extent| extent.is_packed)
        && !extents.iter().any(|extent| extent.is_shared || extent.is_inline())
        && FileSystem::of(file).ok()? == FileSystem::Btrfs;
    let subvolume = is_wanted.then(|| Subvolume::of(file))?;
    let ino = rustix::fs::fstat(file).ok()?.st_ino;
    let mut addresses = HashSet::new();
    let size_of = |part| match part {
        Stored::Own(bytes) => bytes,
        Stored::Shared(extent) if addresses.insert(extent.start) => extent.end - extent.start,
        Stored::Shared(_) => 0,
    };
    Some(subvolume.stored(file, ino).ok()?.into_iter().map(size_of).sum())
}

/// The offset in the key of each, and its bytes. Only the headers are in the machine's byte order.
fn items(search: &Search) -> impl Iterator<Item = (u64, &[u8])> {
    let mut rest = &search.items[..];
    (0..search.count).map_while(move |_| {
        let (header, after) = rest.split_first_chunk::<HEADER>()?;
        let offset = u64::from_ne_bytes(*header[16..].first_chunk()?);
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
