//! Finds the blocks of a directory, through its tree of extents or its older lists of block
//! numbers.

use std::{io, ops::Range};

use super::{
    bytes::{Checksum, damaged, join, u16_at, u32_at},
    device::Device,
    geometry::Geometry,
    inode::{
        CHILD, CHILD_HIGH, EXTENT_ENTRY, EXTENT_MAGIC, InodeFigures, MapKind, NODE_COUNT,
        NODE_DEPTH, NODE_MAGIC, NODE_ROOM, RUN_LENGTH, RUN_START, RUN_START_HIGH, RawInode,
    },
};

const DEEPEST_TREE: u16 = 5;
/// So many block numbers in an inode are those of data. The next three are of lists, each one level
/// deeper.
const DIRECT_BLOCKS: usize = 12;

pub struct BlockMap<'a> {
    device: &'a dyn Device,
    geometry: &'a Geometry,
    seed: Option<Checksum>,
    /// How many more blocks the inode says that it has, those of the map included. This bounds all
    /// work.
    remaining_blocks: u64,
    runs: &'a mut Vec<Range<u64>>,
}

impl BlockMap<'_> {
    /// Puts the runs of a directory's blocks into `runs`, in the order of the directory.
    pub fn read(
        device: &dyn Device,
        geometry: &Geometry,
        dir: &RawInode,
        figures: &InodeFigures,
        runs: &mut Vec<Range<u64>>,
    ) -> io::Result<()> {
        runs.clear();
        let remaining_blocks = (figures.disk / geometry.block_size).min(geometry.blocks);
        let mut map = BlockMap {
            device,
            geometry,
            seed: dir.seed,
            remaining_blocks,
            runs,
        };
        match dir.content() {
            MapKind::Extents(root) => map.add_extents(root, DEEPEST_TREE)?,
            MapKind::BlockNumbers(numbers) => map.add_numbers(numbers)?,
            MapKind::Inline => return Err(io::ErrorKind::Unsupported.into()),
        }
        // A directory with holes, or with blocks past its end, is rare enough to be left to the
        // kernel.
        let blocks: u64 = runs.iter().map(|run| run.end - run.start).sum();
        if blocks * geometry.block_size != figures.length {
            return Err(damaged("a directory's length"));
        }
        Ok(())
    }

    /// Adds the runs below a node of the tree of extents, whose depth may be `deepest` at most.
    fn add_extents(&mut self, node: &[u8], deepest: u16) -> io::Result<()> {
        let count = usize::from(u16_at(node, NODE_COUNT));
        let depth = u16_at(node, NODE_DEPTH);
        let entries = node.get(EXTENT_ENTRY..EXTENT_ENTRY * (1 + count));
        let is_node = u16_at(node, NODE_MAGIC) == EXTENT_MAGIC && depth <= deepest;
        let Some(entries) = entries.filter(|_| is_node) else {
            return Err(damaged("a tree of extents"));
        };
        for entry in entries.chunks_exact(EXTENT_ENTRY) {
            if depth == 0 {
                let start = join(u32_at(entry, RUN_START), u16_at(entry, RUN_START_HIGH));
                self.add_run(start, u16_at(entry, RUN_LENGTH).into())?;
            } else {
                let block = join(u32_at(entry, CHILD), u16_at(entry, CHILD_HIGH));
                let child = self.read_block(block)?;
                self.check_node(&child)?;
                self.add_extents(&child, depth - 1)?;
            }
        }
        Ok(())
    }

    /// Verifies a node's checksum, which follows its header and the room for its entries.
    fn check_node(&self, node: &[u8]) -> io::Result<()> {
        let end = EXTENT_ENTRY * (1 + usize::from(u16_at(node, NODE_ROOM)));
        let matches = |seed: Checksum| {
            node.get(..end)
                .is_some_and(|covered| seed.with(covered).0 == u32_at(node, end))
        };
        if !self.seed.is_none_or(matches) {
            return Err(damaged("a tree of extents"));
        }
        Ok(())
    }

    fn add_numbers(&mut self, numbers: &[u8]) -> io::Result<()> {
        for (index, number) in numbers.chunks_exact(4).enumerate() {
            let depth = (index + 1).saturating_sub(DIRECT_BLOCKS);
            self.add_number(u32_at(number, 0), depth)?;
        }
        Ok(())
    }

    /// A block with a depth above 0 is a list of further numbers. The number 0 stands for none.
    fn add_number(&mut self, number: u32, depth: usize) -> io::Result<()> {
        if number == 0 {
            return Ok(());
        } else if depth == 0 {
            return self.add_run(number.into(), 1);
        }
        for next in self.read_block(number.into())?.chunks_exact(4) {
            self.add_number(u32_at(next, 0), depth - 1)?;
        }
        Ok(())
    }

    fn add_run(&mut self, first: u64, count: u64) -> io::Result<()> {
        self.claim(first, count)?;
        match self.runs.last_mut() {
            Some(last) if last.end == first => last.end += count,
            _ => self.runs.push(first..first + count),
        }
        Ok(())
    }

    fn read_block(&mut self, number: u64) -> io::Result<Vec<u8>> {
        self.claim(number, 1)?;
        let mut block = vec![0; self.geometry.block_size as usize];
        self.device
            .read(&mut block, number * self.geometry.block_size)?;
        Ok(block)
    }

    /// Checks that a run lies within the file system, and charges it to `remaining_blocks`.
    fn claim(&mut self, first: u64, count: u64) -> io::Result<()> {
        if count == 0 || count > self.remaining_blocks || !self.geometry.holds(first, count) {
            return Err(damaged("a directory's map of blocks"));
        }
        self.remaining_blocks -= count;
        Ok(())
    }
}
