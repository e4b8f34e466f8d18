//! The superblock and the group descriptors: what kind of ext4 this is, and where its inodes lie.

use std::io;

use super::{
    bytes::{Checksum, damaged, join, u16_at, u32_at},
    device::Device,
};

const SUPERBLOCK_AT: u64 = 1024;
const SUPERBLOCK_SIZE: usize = 1024;
const MAGIC: u16 = 0xef53;
const LINUX: u32 = 0;
/// In larger blocks the lengths of directory entries are stored in another way.
const LARGEST_BLOCK: u64 = 32 << 10;
const SMALLEST_INODE: usize = 128;
const SMALL_DESCRIPTOR: usize = 32;

// The fields of the superblock.
const BLOCKS: usize = 0x04;
const FIRST_DATA_BLOCK: usize = 0x14;
const LOG_BLOCK_SIZE: usize = 0x18;
const BLOCKS_PER_GROUP: usize = 0x20;
const INODES_PER_GROUP: usize = 0x28;
const MOUNT_TIME: usize = 0x2c;
const MAGIC_AT: usize = 0x38;
const CREATOR: usize = 0x48;
const INODE_SIZE: usize = 0x58;
const COMPATIBLE: usize = 0x5c;
const INCOMPATIBLE: usize = 0x60;
const READ_ONLY_COMPATIBLE: usize = 0x64;
const UUID: usize = 0x68;
const DESCRIPTOR_SIZE: usize = 0xfe;
const FIRST_META_GROUP: usize = 0x104;
const BLOCKS_HIGH: usize = 0x150;
const BACKUP_GROUPS: [usize; 2] = [0x24c, 0x250];
const CHECKSUM_SEED: usize = 0x270;
const MOUNT_TIME_HIGH: usize = 0x275;

/// A flag, and the field that it is in.
type Feature = (usize, u32);

const SPARSE_SUPER_2: Feature = (COMPATIBLE, 0x200);
const META_GROUPS: Feature = (INCOMPATIBLE, 0x10);
const WIDE: Feature = (INCOMPATIBLE, 0x80);
const STORED_SEED: Feature = (INCOMPATIBLE, 0x2000);
const LARGE_DIRS: Feature = (INCOMPATIBLE, 0x4000);
const ENCRYPTION: Feature = (INCOMPATIBLE, 0x1_0000);
const SPARSE_SUPER: Feature = (READ_ONLY_COMPATIBLE, 0x1);
const HUGE_FILES: Feature = (READ_ONLY_COMPATIBLE, 0x8);
const CHECKSUMS: Feature = (READ_ONLY_COMPATIBLE, 0x400);

/// filetype, needs_recovery, meta_bg, extent, 64bit, mmp, flex_bg, ea_inode, metadata_csum_seed,
/// large_dir, inline_data and casefold.
const KNOWN_INCOMPATIBLE: u32 = 0x2_e7d6;
/// sparse_super, large_file, huge_file, uninit_bg, dir_nlink, extra_isize, quota, bigalloc,
/// metadata_csum, read-only, project, verity and orphan_present.
const KNOWN_READ_ONLY_COMPATIBLE: u32 = 0x1_b77b;

pub struct Geometry {
    pub block_size: u64,
    pub blocks: u64,
    pub inode_size: usize,
    pub inodes_per_group: u32,
    /// `None` if there are no checksums.
    pub seed: Option<Checksum>,
    pub has_huge_files: bool,
    pub has_large_dirs: bool,
    /// When it was last mounted for writing.
    pub mount_time: i64,
    pub groups: Vec<Descriptor>,
}

/// Its places are block numbers.
pub struct Descriptor {
    pub inode_bitmap: u64,
    pub inode_table: u64,
    pub free_inodes: u32,
}

struct Superblock([u8; SUPERBLOCK_SIZE]);

impl Geometry {
    pub fn read(device: &dyn Device) -> io::Result<Geometry> {
        let mut superblock = Superblock([0; SUPERBLOCK_SIZE]);
        device.read(&mut superblock.0, SUPERBLOCK_AT)?;
        superblock.check_features()?;
        let mut geometry = superblock
            .geometry()
            .ok_or_else(|| damaged("its superblock"))?;
        let groups = superblock
            .groups(&geometry, device.length()?)
            .ok_or_else(|| damaged("its superblock"))?;
        geometry.groups = superblock.read_groups(&geometry, groups, device)?;
        Ok(geometry)
    }

    pub fn used_inodes(&self) -> u64 {
        let used =
            |group: &Descriptor| u64::from(self.inodes_per_group.saturating_sub(group.free_inodes));
        self.groups.iter().map(used).sum()
    }

    /// The group of an inode, and its index there. `None` if there is no such inode.
    #[inline]
    pub fn locate(&self, ino: u32) -> Option<(usize, usize)> {
        let from_zero = ino.checked_sub(1)?;
        let group = (from_zero / self.inodes_per_group) as usize;
        let index = (from_zero % self.inodes_per_group) as usize;
        (group < self.groups.len()).then_some((group, index))
    }

    /// In bytes from the start of the device.
    pub fn inode_offset(&self, group: usize, index: usize) -> u64 {
        self.groups[group].inode_table * self.block_size + (index * self.inode_size) as u64
    }

    /// Whether so many blocks from this one on lie within the file system. Block 0 holds nothing.
    pub fn holds(&self, first: u64, count: u64) -> bool {
        first > 0
            && first
                .checked_add(count)
                .is_some_and(|end| end <= self.blocks)
    }

    fn table_blocks(&self) -> u64 {
        (u64::from(self.inodes_per_group) * self.inode_size as u64).div_ceil(self.block_size)
    }
}

impl Superblock {
    fn field(&self, at: usize) -> u32 {
        u32_at(&self.0, at)
    }

    fn has(&self, (field, flag): Feature) -> bool {
        self.field(field) & flag != 0
    }

    /// Refuses a file system that this reader does not understand, and says why.
    fn check_features(&self) -> io::Result<()> {
        // A block has `1024 << LOG_BLOCK_SIZE` bytes.
        let has_64_kib_blocks = self.field(LOG_BLOCK_SIZE) == (2 * LARGEST_BLOCK / 1024).ilog2();
        let unknown = [
            self.field(INCOMPATIBLE) & !KNOWN_INCOMPATIBLE,
            self.field(READ_ONLY_COMPATIBLE) & !KNOWN_READ_ONLY_COMPATIBLE,
        ];
        if u16_at(&self.0, MAGIC_AT) != MAGIC || self.field(CREATOR) != LINUX {
            Err(damaged("its superblock"))
        } else if has_64_kib_blocks {
            Err(io::Error::other(
                "its blocks have 64 KiB, and the limit is 32 KiB",
            ))
        } else if self.has(ENCRYPTION) {
            Err(io::Error::other("it may have encrypted names"))
        } else if let Some(flags) = unknown.into_iter().find(|&flags| flags != 0) {
            Err(io::Error::other(format!(
                "it has an unknown feature, {flags:#x}"
            )))
        } else {
            Ok(())
        }
    }

    /// The geometry, still without its groups. `None` if the superblock's figures cannot be right.
    fn geometry(&self) -> Option<Geometry> {
        // A damaged field could overflow the shift, so it is capped at a size that is refused.
        let block_size = 1024 << self.field(LOG_BLOCK_SIZE).min(16);
        let inode_size = usize::from(u16_at(&self.0, INODE_SIZE));
        let inodes_per_group = self.field(INODES_PER_GROUP);
        let blocks_high = if self.has(WIDE) {
            self.field(BLOCKS_HIGH)
        } else {
            0
        };
        // The bitmap of a group's inodes is one block, so there are at most 8 for each byte.
        let is_sound = block_size <= LARGEST_BLOCK
            && inode_size.is_power_of_two()
            && (SMALLEST_INODE..=block_size as usize).contains(&inode_size)
            && (1..=8 * block_size).contains(&inodes_per_group.into());
        is_sound.then(|| Geometry {
            block_size,
            blocks: join(self.field(BLOCKS), blocks_high),
            inode_size,
            inodes_per_group,
            seed: self.has(CHECKSUMS).then(|| self.seed()),
            has_huge_files: self.has(HUGE_FILES),
            has_large_dirs: self.has(LARGE_DIRS),
            mount_time: join(self.field(MOUNT_TIME), self.0[MOUNT_TIME_HIGH]) as i64,
            groups: Vec::new(),
        })
    }

    fn seed(&self) -> Checksum {
        if self.has(STORED_SEED) {
            return Checksum(self.field(CHECKSUM_SEED));
        }
        Checksum::START.with(&self.0[UUID..][..16])
    }

    /// How many groups there are. `None` if they and their tables would not fit the device.
    fn groups(&self, geometry: &Geometry, device_length: u64) -> Option<u64> {
        let per_group = u64::from(self.field(BLOCKS_PER_GROUP));
        let data_blocks = geometry
            .blocks
            .checked_sub(self.field(FIRST_DATA_BLOCK).into())?;
        let groups = (per_group > 0).then(|| data_blocks.div_ceil(per_group))?;
        let fits = geometry.blocks <= device_length / geometry.block_size
            && groups.checked_mul(geometry.table_blocks())? <= geometry.blocks
            && groups.checked_mul(geometry.inodes_per_group.into())? <= u32::MAX.into();
        fits.then_some(groups)
    }

    /// Reads the descriptors of `count` groups.
    fn read_groups(
        &self,
        geometry: &Geometry,
        count: u64,
        device: &dyn Device,
    ) -> io::Result<Vec<Descriptor>> {
        let size = if self.has(WIDE) {
            usize::from(u16_at(&self.0, DESCRIPTOR_SIZE))
        } else {
            SMALL_DESCRIPTOR
        };
        if !size.is_power_of_two() || !(SMALL_DESCRIPTOR..=1024).contains(&size) {
            return Err(damaged("its superblock"));
        }
        let per_block = geometry.block_size / size as u64;
        let mut block = vec![0; geometry.block_size as usize];
        let mut groups = Vec::new();
        for index in 0..count.div_ceil(per_block) {
            let number = self.descriptor_block(index, per_block, geometry.block_size);
            device.read(&mut block, number * geometry.block_size)?;
            groups.extend(block.chunks_exact(size).map(parse_group));
        }
        groups.truncate(count as usize);
        let is_sound = |group: &Descriptor| {
            geometry.holds(group.inode_bitmap, 1)
                && geometry.holds(group.inode_table, geometry.table_blocks())
        };
        if !groups.iter().all(is_sound) {
            return Err(damaged("a group descriptor"));
        }
        Ok(groups)
    }

    /// Where the block of descriptors with this index lies. These blocks follow the superblock, but
    /// with `meta_bg` each lies in the first group that it describes.
    fn descriptor_block(&self, index: u64, per_block: u64, block_size: u64) -> u64 {
        let is_spread = self.has(META_GROUPS) && index >= self.field(FIRST_META_GROUP).into();
        if !is_spread || index == 0 {
            return SUPERBLOCK_AT / block_size + 1 + index;
        }
        let group = index * per_block;
        let first = u64::from(self.field(FIRST_DATA_BLOCK))
            + group * u64::from(self.field(BLOCKS_PER_GROUP));
        first + u64::from(self.has_backup_in(group))
    }

    /// Whether a group after the first starts with a copy of the superblock.
    fn has_backup_in(&self, group: u64) -> bool {
        if self.has(SPARSE_SUPER_2) {
            return BACKUP_GROUPS
                .iter()
                .any(|&at| u64::from(self.field(at)) == group);
        }
        let is_power_of = |base: u64| base.pow(group.ilog(base)) == group;
        !self.has(SPARSE_SUPER) || [3, 5, 7].into_iter().any(is_power_of)
    }
}

/// Each field has a lower and an upper half. A small descriptor ends before the upper halves, so
/// they are read as 0.
fn parse_group(descriptor: &[u8]) -> Descriptor {
    Descriptor {
        inode_bitmap: join(u32_at(descriptor, 0x04), u32_at(descriptor, 0x24)),
        inode_table: join(u32_at(descriptor, 0x08), u32_at(descriptor, 0x28)),
        free_inodes: u32::from(u16_at(descriptor, 0x0e))
            | u32::from(u16_at(descriptor, 0x2e)) << 16,
    }
}
