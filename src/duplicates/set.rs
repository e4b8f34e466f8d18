//! Files with the same content: which one to keep, and what the others waste.

use hashbrown::HashSet;

use super::storage::Storage;
use crate::{system::Metadata, tree::Claimed};

/// The names of directories whose files may go at any time.
const CACHES: [&[u8]; 5] = [
    b".cache",
    b"cache",
    b"Caches",
    b"__pycache__",
    b"node_modules",
];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Set {
    /// The first is the one best kept.
    pub copies: Vec<FileCopy>,
}

/// One inode of a set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileCopy {
    /// Each of its names that was found, in byte order.
    pub paths: Vec<Vec<u8>>,
    /// As it was compared.
    pub metadata: Metadata,
    /// The names that have been deleted since. The status still counts them among its links.
    pub deleted_links: u64,
    pub(super) storage: Storage,
}

impl Set {
    /// Puts the copy that is best kept first: by hard links, then location, then age, then path.
    pub(super) fn new(mut copies: Vec<FileCopy>) -> Set {
        // A copy with a hard link elsewhere stays on the disk anyway, so it is the best to keep.
        copies.sort_by_cached_key(|copy| {
            (
                !copy.has_links_outside(),
                copy.paths.iter().map(|path| Location::of(path)).min(),
                copy.metadata.modified,
                copy.paths.first().cloned(),
            )
        });
        Set { copies }
    }

    /// The space on disk that removing all but the first copy would free.
    pub fn wasted(&self) -> u64 {
        let linked = self.copies.iter().filter(|copy| copy.has_links_outside());
        let staying = self.copies.first().into_iter().chain(linked);
        let mut counted_inodes = HashSet::new();
        let mut claimed = Claimed::default();
        // The bytes of a copy, shared or its own, that no earlier call has counted.
        let mut new_bytes = |copy: &FileCopy| {
            let storage = &copy.storage;
            let is_new = storage
                .own
                .is_some_and(|inode| counted_inodes.insert(inode));
            let own = copy.stored().saturating_sub(storage.shared_length());
            claimed.claim(&storage.sharing()) + if is_new { own } else { 0 }
        };
        // The copies that stay claim their bytes first, so only the other bytes are new below.
        staying.for_each(|copy| _ = new_bytes(copy));
        self.copies
            .iter()
            .map(new_bytes)
            .fold(0, u64::saturating_add)
    }

    /// The length of all but one copy. On the disk even the shortest file takes a whole block.
    pub fn spare_length(&self) -> u64 {
        let lengths = self.copies.iter().skip(1).map(|copy| copy.metadata.length);
        lengths.fold(0, u64::saturating_add)
    }

    /// Whether the content is stored more than once. If not, what is left of the set is not worth
    /// listing.
    pub fn is_stored_twice(&self) -> bool {
        let differ = |pair: &[FileCopy]| pair[0].storage != pair[1].storage;
        self.copies.windows(2).any(differ)
    }

    /// For each copy, whether it is a reflink of an earlier one.
    pub fn shares_with_earlier(&self) -> impl Iterator<Item = bool> {
        let mut seen = HashSet::new();
        self.copies
            .iter()
            .map(move |copy| !seen.insert(&copy.storage))
    }
}

impl FileCopy {
    pub(super) fn new(mut paths: Vec<Vec<u8>>, metadata: Metadata, storage: Storage) -> FileCopy {
        paths.sort_unstable();
        // A file that is named as a PATH may be found again below another PATH.
        paths.dedup();
        FileCopy {
            paths,
            metadata,
            deleted_links: 0,
            storage,
        }
    }

    /// Its space on disk, compressed if that is known.
    pub fn stored(&self) -> u64 {
        self.storage.compressed.unwrap_or(self.metadata.disk)
    }

    /// Whether a hard link that is not among its paths would keep it on disk.
    pub fn has_links_outside(&self) -> bool {
        self.metadata.links > self.paths.len() as u64 + self.deleted_links
    }
}

/// Where a copy lies, judged by the names in its path. The best place to keep one comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Location {
    Lasting,
    Cache,
    Trash,
}

impl Location {
    fn of(path: &[u8]) -> Location {
        let dirs = || path.rsplit(|&byte| byte == b'/').skip(1);
        // This only orders the copies, so any likely name will do, such as `.Trashes` of macOS.
        if dirs().any(|dir| dir == b"Trash" || dir.starts_with(b".Trash")) {
            Location::Trash
        } else if dirs().any(|dir| CACHES.contains(&dir)) {
            Location::Cache
        } else {
            Location::Lasting
        }
    }
}
