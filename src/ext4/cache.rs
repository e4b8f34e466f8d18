//! The inodes of one group that are in use, read in long runs and kept in sixteen bytes each.
//!
//! It is only a short cut. An inode that it lacks, such as one whose figures need more room, is
//! read on its own.

use std::{io, ops::Range};

use super::{
    device::Device,
    geometry::Geometry,
    inode::{InodeFigures, RawInode, SECTOR},
};
use crate::tree::Kind;

/// The bitmap is taken in words of so many inodes.
const WORD: usize = u64::BITS as usize;
/// Small enough to stay in the processor's cache while it is parsed.
const LONGEST_READ: usize = 128 << 10;

#[derive(Default)]
pub struct GroupCache {
    words: Vec<Word>,
    inodes: Vec<Packed>,
}

/// Which of 64 inodes are kept, and how many are before them.
#[derive(Clone, Copy)]
struct Word {
    kept: u64,
    before: usize,
}

#[derive(Clone, Copy)]
struct Packed {
    length: u32,
    modified: u32,
    owner: u32,
    /// From the lowest bit: 2 of the kind, 1 for an executable, 5 of the links, and 24 of the
    /// sectors.
    rest: u32,
}

impl GroupCache {
    /// Reads a group's table of inodes. `keep` sees each one in use, and tells whether to cache it.
    pub fn read(
        device: &dyn Device,
        geometry: &Geometry,
        group: usize,
        mut keep: impl FnMut(&RawInode, &InodeFigures) -> bool,
    ) -> io::Result<GroupCache> {
        let used = read_bitmap(device, geometry, group)?;
        let mut cache = GroupCache {
            words: vec![Word { kept: 0, before: 0 }; used.len()],
            inodes: Vec::with_capacity(used.iter().map(|word| word.count_ones() as usize).sum()),
        };
        let runs = used_runs(&used, geometry);
        for run in &runs {
            device.prefetch(
                geometry.inode_offset(group, run.start)..geometry.inode_offset(group, run.end),
            );
        }
        let first_ino = group as u32 * geometry.inodes_per_group + 1;
        let is_used = |index: usize| used[index / WORD] >> (index % WORD) & 1 != 0;
        let mut buffer = Vec::new();
        for run in runs {
            buffer.resize(run.len() * geometry.inode_size, 0);
            device.read(&mut buffer, geometry.inode_offset(group, run.start))?;
            let slots = run.zip(buffer.chunks_exact_mut(geometry.inode_size));
            for (index, slot) in slots.filter(|(index, _)| is_used(*index)) {
                let Some(raw) = RawInode::new(slot, first_ino + index as u32, geometry) else {
                    continue;
                };
                let inode = raw.figures(geometry);
                if keep(&raw, &inode)
                    && let Some(packed) = Packed::of(&inode)
                {
                    cache.push(index, packed);
                }
            }
        }
        Ok(cache)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<InodeFigures> {
        let word = self.words.get(index / WORD)?;
        let bit = 1 << (index % WORD);
        let earlier_in_word = (word.kept & (bit - 1)).count_ones() as usize;
        (word.kept & bit != 0).then(|| self.inodes[word.before + earlier_in_word].inode())
    }

    /// Inodes must come in order.
    fn push(&mut self, index: usize, packed: Packed) {
        let word = &mut self.words[index / WORD];
        if word.kept == 0 {
            word.before = self.inodes.len();
        }
        word.kept |= 1 << (index % WORD);
        self.inodes.push(packed);
    }
}

impl Packed {
    /// `None` if a figure needs more bits than it has here.
    #[inline]
    fn of(inode: &InodeFigures) -> Option<Packed> {
        let sectors = inode.disk / SECTOR;
        if inode.links >= 1 << 5 || sectors >= 1 << 24 {
            return None;
        }
        let flags = inode.kind as u32 | u32::from(inode.is_executable) << 2;
        Some(Packed {
            length: inode.length.try_into().ok()?,
            modified: inode.modified.try_into().ok()?,
            owner: inode.owner,
            rest: flags | u32::from(inode.links) << 3 | (sectors as u32) << 8,
        })
    }

    #[inline]
    fn inode(self) -> InodeFigures {
        InodeFigures {
            kind: Kind::ALL[self.rest as usize & 0b11],
            is_executable: self.rest & 0b100 != 0,
            owner: self.owner,
            links: (self.rest >> 3 & 0b1_1111) as u16,
            length: self.length.into(),
            disk: u64::from(self.rest >> 8) * SECTOR,
            modified: self.modified.into(),
        }
    }
}

/// One bit for each inode of the group, which is set if the inode is in use.
fn read_bitmap(device: &dyn Device, geometry: &Geometry, group: usize) -> io::Result<Vec<u64>> {
    let mut bytes = vec![0; (geometry.inodes_per_group as usize).div_ceil(WORD) * size_of::<u64>()];
    device.read(
        &mut bytes,
        geometry.groups[group].inode_bitmap * geometry.block_size,
    )?;
    let (words, _) = bytes.as_chunks();
    let mut words = Vec::from_iter(words.iter().map(|&word| u64::from_le_bytes(word)));
    // The bits past the last inode are set on the disk, so they would pass for inodes in use.
    let padding = geometry.inodes_per_group.next_multiple_of(u64::BITS) - geometry.inodes_per_group;
    if let Some(last) = words.last_mut() {
        *last &= u64::MAX >> padding;
    }
    Ok(words)
}

/// The indexes of the inodes to read, in runs that leave out each word of the bitmap that is all
/// free.
fn used_runs(used: &[u64], geometry: &Geometry) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for word in (0..used.len()).filter(|&word| used[word] != 0) {
        let start = word * WORD;
        let end = (start + WORD).min(geometry.inodes_per_group as usize);
        match runs.last_mut() {
            Some(last) if last.end == start && last.len() * geometry.inode_size < LONGEST_READ => {
                last.end = end
            }
            _ => runs.push(start..end),
        }
    }
    // The kernel zeroes the unused end of a new table on the disk, past its page cache. Reading
    // that end would leave stale bytes in the page cache, so the last run stops at the last inode
    // in use.
    if let Some(last) = runs.last_mut() {
        let word = (last.end - 1) / WORD;
        let free_at_end = used[word].leading_zeros() as usize;
        last.end = last.end.min((word + 1) * WORD - free_at_end);
    }
    runs
}
