//! One inode, with the figures that `stat` would give for it.

use std::time::Duration;

use super::{
    bytes::{Checksum, join, u16_at, u32_at},
    geometry::Geometry,
};
use crate::tree::Kind;

// The fields.
const MODE: usize = 0x00;
const OWNER: usize = 0x02;
const LENGTH: usize = 0x04;
const LINKS: usize = 0x1a;
const BLOCKS: usize = 0x1c;
const FLAGS: usize = 0x20;
const BLOCK_MAP: usize = 0x28;
const GENERATION: usize = 0x64;
const LENGTH_HIGH: usize = 0x6c;
const BLOCKS_HIGH: usize = 0x74;
const OWNER_HIGH: usize = 0x78;
const CHECKSUM: usize = 0x7c;
/// How many of the bytes from here on are fields.
const EXTRA_SIZE: usize = 0x80;
const CHECKSUM_HIGH: usize = 0x82;
// Each time has a field for its seconds, and one for its nanoseconds and two more bits of seconds.
const CHANGED: [usize; 2] = [0x0c, 0x84];
const MODIFIED: [usize; 2] = [0x10, 0x88];
const BORN: [usize; 2] = [0x90, 0x94];

// The flags.
const COUNTS_WHOLE_BLOCKS: u32 = 0x4_0000;
const HAS_EXTENTS: u32 = 0x8_0000;
const IS_INLINE: u32 = 0x1000_0000;

const BLOCK_MAP_SIZE: usize = 60;
pub const EXTENT_MAGIC: u16 = 0xf30a;
/// The header of a node in a tree of extents, and each of its entries, have this size.
pub const EXTENT_ENTRY: usize = 12;
pub const SECTOR: u64 = 512;

// The fields of a node's header.
pub const NODE_MAGIC: usize = 0;
pub const NODE_COUNT: usize = 2;
/// How many entries the node has room for.
pub const NODE_ROOM: usize = 4;
pub const NODE_DEPTH: usize = 6;
// An entry at depth 0 is an extent, which is a run of blocks.
pub const RUN_LENGTH: usize = 4;
pub const RUN_START_HIGH: usize = 6;
pub const RUN_START: usize = 8;
// An entry at any other depth points to the block of a child node.
pub const CHILD: usize = 4;
pub const CHILD_HIGH: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InodeFigures {
    pub kind: Kind,
    pub is_executable: bool,
    pub owner: u32,
    pub links: u16,
    pub length: u64,
    pub disk: u64,
    /// In seconds since 1970.
    pub modified: i64,
}

/// The bytes of an inode that is in use and has passed its checksum, without what follows its
/// fields.
pub struct RawInode<'a> {
    bytes: &'a [u8],
    /// What the checksums of its blocks start from.
    pub seed: Option<Checksum>,
}

/// How a directory's entries are found.
pub enum MapKind<'a> {
    Extents(&'a [u8]),
    BlockNumbers(&'a [u8]),
    Inline,
}

impl<'a> RawInode<'a> {
    /// `None` if the inode is free or damaged. The checksum in `slot` is overwritten.
    #[inline]
    pub fn new(slot: &'a mut [u8], ino: u32, geometry: &Geometry) -> Option<RawInode<'a>> {
        let fields_end = EXTRA_SIZE + usize::from(u16_at(slot, EXTRA_SIZE));
        if u16_at(slot, LINKS) == 0 || fields_end > slot.len() {
            return None;
        }
        // The inode's checksums start from its number and its generation.
        let identity = join(ino, u32_at(slot, GENERATION));
        let seed = geometry.seed.map(|seed| seed.with(&identity.to_le_bytes()));
        if seed.is_some_and(|seed| !has_checksum(slot, fields_end, seed)) {
            return None;
        }
        let inode = RawInode {
            bytes: &slot[..fields_end],
            seed,
        };
        match inode.content() {
            MapKind::Extents(root) if !is_sound_root(root, geometry) => None,
            _ => Some(inode),
        }
    }

    #[inline]
    pub fn figures(&self, geometry: &Geometry) -> InodeFigures {
        let mode = u16_at(self.bytes, MODE);
        let kind = Kind::of_mode(mode.into());
        let may_be_long = kind == Kind::File || geometry.has_large_dirs;
        let length = join(
            self.field(LENGTH),
            if may_be_long {
                self.field(LENGTH_HIGH)
            } else {
                0
            },
        );
        let mut disk = self.disk(geometry);
        // The kernel counts inline data as sectors, so that nobody takes the file for a hole.
        if kind == Kind::File && self.field(FLAGS) & IS_INLINE != 0 {
            disk = disk.saturating_add(length.div_ceil(SECTOR).saturating_mul(SECTOR));
        }
        InodeFigures {
            kind,
            is_executable: kind.is_executable_with(mode.into()),
            owner: u32::from(u16_at(self.bytes, OWNER))
                | u32::from(u16_at(self.bytes, OWNER_HIGH)) << 16,
            links: u16_at(self.bytes, LINKS),
            length,
            disk,
            modified: self.time(MODIFIED).0,
        }
    }

    /// When anything about it last changed, in seconds since 1970.
    #[inline]
    pub fn changed(&self) -> i64 {
        self.time(CHANGED).0
    }

    /// Since 1970. It is 0 if the inode has no room for it.
    pub fn born(&self) -> Duration {
        let (seconds, nanoseconds) = self.time(BORN);
        u64::try_from(seconds).map_or(Duration::ZERO, |seconds| {
            Duration::new(seconds, nanoseconds)
        })
    }

    pub fn content(&self) -> MapKind<'a> {
        let map = &self.bytes[BLOCK_MAP..][..BLOCK_MAP_SIZE];
        if self.field(FLAGS) & IS_INLINE != 0 {
            MapKind::Inline
        } else if self.field(FLAGS) & HAS_EXTENTS != 0 {
            MapKind::Extents(map)
        } else {
            MapKind::BlockNumbers(map)
        }
    }

    #[inline]
    fn field(&self, at: usize) -> u32 {
        u32_at(self.bytes, at)
    }

    #[inline]
    fn disk(&self, geometry: &Geometry) -> u64 {
        if !geometry.has_huge_files {
            return u64::from(self.field(BLOCKS)) * SECTOR;
        }
        let unit = if self.field(FLAGS) & COUNTS_WHOLE_BLOCKS != 0 {
            geometry.block_size
        } else {
            SECTOR
        };
        join(self.field(BLOCKS), u16_at(self.bytes, BLOCKS_HIGH)) * unit
    }

    /// Seconds and nanoseconds. The field `seconds` has a sign. The lowest two bits of the field
    /// `extra` extend it past 2038, and the other bits are the nanoseconds.
    #[inline]
    fn time(&self, [seconds, extra]: [usize; 2]) -> (i64, u32) {
        let extra = self.field(extra);
        (
            i64::from(self.field(seconds).cast_signed()) + (i64::from(extra & 0b11) << 32),
            extra >> 2,
        )
    }
}

/// The kernel refuses a file whose tree of extents has a damaged root, so this reader does too.
#[inline]
fn is_sound_root(root: &[u8], geometry: &Geometry) -> bool {
    const MOST_ENTRIES: u16 = (BLOCK_MAP_SIZE / EXTENT_ENTRY - 1) as u16;
    const MOST_DEPTH: u16 = 32;
    /// An extent that is not yet written has this added to its length. A length of exactly this
    /// much is that of the longest written extent.
    const UNWRITTEN: u16 = 1 << 15;
    let [magic, count, room, depth] =
        [NODE_MAGIC, NODE_COUNT, NODE_ROOM, NODE_DEPTH].map(|at| u16_at(root, at));
    let is_sound = |entry: &[u8]| {
        if depth > 0 {
            let child = join(u32_at(entry, CHILD), u16_at(entry, CHILD_HIGH));
            return geometry.holds(child, 1);
        }
        let blocks = match u16_at(entry, RUN_LENGTH) {
            0 => return false,
            written @ 1..=UNWRITTEN => written,
            unwritten => unwritten - UNWRITTEN,
        };
        let start = join(u32_at(entry, RUN_START), u16_at(entry, RUN_START_HIGH));
        geometry.holds(start, blocks.into())
    };
    let is_room_sound = (count.max(1)..=MOST_ENTRIES).contains(&room);
    // A root that is no leaf must have a child.
    let is_depth_sound = depth == 0 || (count > 0 && depth <= MOST_DEPTH);
    // The first chunk is the header.
    let entries = root.chunks_exact(EXTENT_ENTRY).skip(1);
    magic == EXTENT_MAGIC
        && is_room_sound
        && is_depth_sound
        && entries.take(count.into()).all(is_sound)
}

/// Whether the stored checksum is right. It covers the whole slot, with zeros in its own place. A
/// small inode stores only the lower half of the checksum.
#[inline]
fn has_checksum(slot: &mut [u8], fields_end: usize, seed: Checksum) -> bool {
    let low = take_u16(slot, CHECKSUM);
    let high = (fields_end >= CHECKSUM_HIGH + 2).then(|| take_u16(slot, CHECKSUM_HIGH));
    let sum = seed.with(slot).0;
    low == sum as u16 && high.is_none_or(|high| high == (sum >> 16) as u16)
}

#[inline]
fn take_u16(slot: &mut [u8], at: usize) -> u16 {
    let value = u16_at(slot, at);
    slot[at..at + 2].fill(0);
    value
}
