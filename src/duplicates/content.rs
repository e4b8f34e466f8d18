//! Reads a file: a sample, which can tell that two differ, or all of it, which tells that they do
//! not.

use rustix::{
    fs::{SeekFrom, seek},
    io::{Errno, pread, retry_on_intr},
};

use super::open::{LeftOut, OpenFile};
use crate::system::FileSystem;

/// A sample is made of pieces of this length.
pub const PIECE: u64 = 4096;
/// The whole content is read in blocks of this length.
pub const BLOCK: u64 = 128 * 1024;

static ZEROS: [u8; BLOCK as usize] = [0; BLOCK as usize];

pub type Digest = [u8; blake3::OUT_LEN];

/// Where the pieces of a sample start. A file of at most one block gets only one piece, since
/// reading all of it is faster than reading it in three places.
fn sample_offsets(length: u64) -> impl Iterator<Item = u64> {
    let pieces = if length > BLOCK { 3 } else { 1 };
    let middle = length / 2 / PIECE * PIECE;
    let last = length.saturating_sub(PIECE);
    [0, middle, last].into_iter().take(pieces)
}

pub fn sample_length(length: u64) -> u64 {
    sample_offsets(length).count() as u64 * length.min(PIECE)
}

pub struct ContentReader {
    buffer: Vec<u8>,
}

impl ContentReader {
    pub fn new() -> ContentReader {
        ContentReader {
            buffer: vec![0; BLOCK as usize],
        }
    }

    /// A short hash of a few pieces. If two collide, that only costs reading both files.
    pub fn sample(&mut self, file: &OpenFile) -> Result<u64, LeftOut> {
        let mut hasher = blake3::Hasher::new();
        for offset in sample_offsets(file.metadata.length) {
            hasher.update(self.read(file, offset, PIECE)?);
        }
        let mut short = [0; 8];
        hasher.finalize_xof().fill(&mut short);
        Ok(u64::from_le_bytes(short))
    }

    /// A cryptographic hash that is the same for files of one length only if their content is.
    ///
    /// It covers each block that is not all zeros, with its offset. So holes need not be read, and
    /// a sparse file still equals one whose zeros are written out. `reach` is told each offset that
    /// is reached, and may end the reading.
    pub fn digest(
        &mut self,
        file: &OpenFile,
        file_system: FileSystem,
        mut reach: impl FnMut(u64) -> Result<(), LeftOut>,
    ) -> Result<Digest, LeftOut> {
        let length = file.metadata.length;
        let may_have_holes = file.metadata.disk < length;
        // A file system that reported data as a hole would make different files equal, so only
        // known file systems are asked for holes.
        let skips_holes = may_have_holes && file_system != FileSystem::Other;
        let mut hasher = blake3::Hasher::new();
        let mut offset = 0;
        while offset < length {
            reach(offset)?;
            let block = self.read(file, offset, BLOCK)?;
            let is_zeros = *block == ZEROS[..block.len()];
            if !is_zeros {
                hasher.update(&offset.to_le_bytes());
                hasher.update(blake3::hash(block).as_bytes());
            }
            offset += BLOCK;
            if is_zeros && skips_holes {
                offset = next_block_with_data(file, offset);
            }
        }
        Ok(hasher.finalize().into())
    }

    /// So many bytes from an offset, or as many as the file had there when it was opened.
    fn read(&mut self, file: &OpenFile, offset: u64, most: u64) -> Result<&[u8], LeftOut> {
        let wanted = most.min(file.metadata.length - offset);
        let buffer = &mut self.buffer[..wanted as usize];
        let mut filled = 0;
        while filled < buffer.len() {
            let at = offset + filled as u64;
            match retry_on_intr(|| pread(file, &mut buffer[filled..], at))? {
                0 => return Err(LeftOut::Changed),
                count => filled += count,
            }
        }
        Ok(buffer)
    }
}

/// The start of the first block from `offset` on that is not all hole, or else the end of the file.
fn next_block_with_data(file: &OpenFile, offset: u64) -> u64 {
    match seek(file, SeekFrom::Data(offset)) {
        Ok(data) => offset.max(data / BLOCK * BLOCK),
        Err(Errno::NXIO) => file.metadata.length,
        Err(_) => offset,
    }
}
