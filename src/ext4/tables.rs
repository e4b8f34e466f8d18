//! Lists directories and looks up inodes, for any number of threads.
//!
//! It answers only for inodes that are *settled*: those that last changed before a given time. The
//! tables lag behind a file whose data is not yet written, and a directory that is being changed
//! may be read half before and half after.

use std::{
    io,
    ops::Range,
    sync::{
        OnceLock,
        atomic::{AtomicU32, AtomicU64, Ordering::Relaxed},
    },
    time::Duration,
};

use super::{
    block_map::BlockMap,
    bytes::{Checksum, damaged},
    cache::GroupCache,
    device::Device,
    dir::visit_entries,
    geometry::Geometry,
    inode::{InodeFigures, RawInode},
};
use crate::tree::Kind;

/// A group's table is read whole once so many of its inodes have been read one by one. A scan of a
/// small part of the file system so reads little more than that part.
const READS_BEFORE_CACHING: u32 = 8;
/// Blocks of directories that lie no further apart are fetched in one request.
const LARGEST_GAP: u64 = 4;
const LONGEST_READ: u64 = 128 << 10;

pub struct Tables {
    device: Box<dyn Device>,
    pub geometry: Geometry,
    settled_before: i64,
    groups: Vec<GroupState>,
    /// How many more blocks may be read for directories. On a sound file system no two share a
    /// block.
    remaining_blocks: AtomicU64,
}

#[derive(Default)]
struct GroupState {
    reads: AtomicU32,
    cache: OnceLock<GroupCache>,
}

/// One thread's buffers.
#[derive(Default)]
pub struct Buffers {
    slot: Vec<u8>,
    runs: Vec<Range<u64>>,
    blocks: Vec<u8>,
}

/// A directory that is ready to be listed.
pub struct OpenDir<'a> {
    pub inode: InodeFigures,
    /// Since 1970, or 0.
    pub born: Duration,
    ino: u32,
    seed: Option<Checksum>,
    tables: &'a Tables,
    buffers: &'a mut Buffers,
}

impl Tables {
    pub fn new(device: Box<dyn Device>, geometry: Geometry, settled_before: i64) -> Tables {
        Tables {
            device,
            settled_before,
            groups: geometry
                .groups
                .iter()
                .map(|_| GroupState::default())
                .collect(),
            // A directory's map may be read three times: for the check before a scan, for fetching
            // ahead, and for its listing.
            remaining_blocks: AtomicU64::new(3 * geometry.blocks),
            geometry,
        }
    }

    /// An error if it is not settled, not in use, or damaged.
    #[inline]
    pub fn inode(&self, ino: u32) -> io::Result<InodeFigures> {
        let (group, index) = self
            .geometry
            .locate(ino)
            .ok_or_else(|| damaged("an inode number"))?;
        match self.groups[group]
            .cache
            .get()
            .and_then(|cache| cache.get(index))
        {
            Some(inode) => Ok(inode),
            None => Ok(self
                .read_inode(ino, &mut Vec::new())?
                .figures(&self.geometry)),
        }
    }

    /// The inode is read anew, to be sure that the directory is still settled.
    pub fn open_dir<'a>(&'a self, ino: u32, buffers: &'a mut Buffers) -> io::Result<OpenDir<'a>> {
        let raw = self.read_inode(ino, &mut buffers.slot)?;
        let inode = raw.figures(&self.geometry);
        if inode.kind != Kind::Dir {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        self.read_map(&raw, &inode, &mut buffers.runs)?;
        Ok(OpenDir {
            inode,
            born: raw.born(),
            ino,
            seed: raw.seed,
            tables: self,
            buffers,
        })
    }

    /// Reads an inode from the device into `slot`. An error if it is free, damaged or not settled.
    fn read_inode<'a>(&self, ino: u32, slot: &'a mut Vec<u8>) -> io::Result<RawInode<'a>> {
        let (group, index) = self
            .geometry
            .locate(ino)
            .ok_or_else(|| damaged("an inode number"))?;
        // Only the thread whose read reaches the limit fills the group's cache. The other threads
        // go on reading single inodes meanwhile.
        if self.groups[group].reads.fetch_add(1, Relaxed) == READS_BEFORE_CACHING {
            self.groups[group]
                .cache
                .get_or_init(|| self.read_group(group).unwrap_or_default());
        }
        slot.resize(self.geometry.inode_size, 0);
        self.device
            .read(slot, self.geometry.inode_offset(group, index))?;
        let raw = RawInode::new(slot, ino, &self.geometry).ok_or_else(|| damaged("an inode"))?;
        if !self.is_settled_at(raw.changed()) {
            return Err(io::ErrorKind::ResourceBusy.into());
        }
        Ok(raw)
    }

    /// Whether an inode that last changed at this time is settled.
    pub fn is_settled_at(&self, changed: i64) -> bool {
        changed < self.settled_before
    }

    /// Puts the runs of a directory's blocks into `runs`, and charges them to `remaining_blocks`.
    fn read_map(
        &self,
        raw: &RawInode,
        dir: &InodeFigures,
        runs: &mut Vec<Range<u64>>,
    ) -> io::Result<()> {
        let blocks = dir.disk / self.geometry.block_size;
        let take = |remaining: u64| remaining.checked_sub(blocks);
        self.remaining_blocks
            .fetch_update(Relaxed, Relaxed, take)
            .map_err(|_| damaged("a directory's size"))?;
        BlockMap::read(&*self.device, &self.geometry, raw, dir, runs)
    }

    /// Reads the settled inodes of a group. Also starts to fetch the blocks of the group's
    /// directories, in the order of the disk.
    fn read_group(&self, group: usize) -> io::Result<GroupCache> {
        let mut all_runs = Vec::new();
        let mut dir_runs = Vec::new();
        let cache = GroupCache::read(&*self.device, &self.geometry, group, |raw, inode| {
            if inode.kind == Kind::Dir && self.read_map(raw, inode, &mut dir_runs).is_ok() {
                all_runs.append(&mut dir_runs);
            }
            self.is_settled_at(raw.changed())
        })?;
        all_runs.sort_unstable_by_key(|run| run.start);
        for near in all_runs.chunk_by(|run, next| next.start <= run.end + LARGEST_GAP) {
            let blocks = near[0].start..near[near.len() - 1].end;
            self.device.prefetch(
                blocks.start * self.geometry.block_size..blocks.end * self.geometry.block_size,
            );
        }
        Ok(cache)
    }
}

impl OpenDir<'_> {
    /// Visits each name with its inode. After an error, all that was visited must be thrown away.
    pub fn list(self, mut visit: impl FnMut(&[u8], u32) -> io::Result<()>) -> io::Result<()> {
        let Buffers { slot, runs, blocks } = self.buffers;
        let block_size = self.tables.geometry.block_size;
        let mut has_names = false;
        let mut visit = |name: &[u8], ino| {
            has_names = true;
            visit(name, ino)
        };
        for run in runs.iter() {
            let end = run.end * block_size;
            for start in (run.start * block_size..end).step_by(LONGEST_READ as usize) {
                let length = LONGEST_READ.min(end - start) as usize;
                blocks.resize(length.max(blocks.len()), 0);
                self.tables.device.read(&mut blocks[..length], start)?;
                for block in blocks[..length].chunks_exact(block_size as usize) {
                    visit_entries(block, self.seed, &mut visit)?;
                }
            }
        }
        // A single block with names and a right checksum is a state that the directory has had.
        let is_one_checked_block = self.inode.length == block_size && self.seed.is_some();
        if is_one_checked_block && has_names {
            return Ok(());
        }
        // A change during the reading may have moved names to another block, or left only an index
        // in the first block. So the inode is read again, which fails if it is no longer settled.
        // A directory grows before its time is renewed, so its length is compared too.
        let now = self.tables.read_inode(self.ino, slot)?;
        if now.figures(&self.tables.geometry).length != self.inode.length {
            return Err(io::ErrorKind::ResourceBusy.into());
        }
        Ok(())
    }
}
