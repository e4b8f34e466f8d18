//! Little-endian fields, and their checksums.
//!
//! A field that lies past the end of its structure is 0, as ext4 has it for small inodes.

use std::io;

#[inline]
pub fn u16_at(bytes: &[u8], at: usize) -> u16 {
    field(bytes, at).map_or(0, u16::from_le_bytes)
}

#[inline]
pub fn u32_at(bytes: &[u8], at: usize) -> u32 {
    field(bytes, at).map_or(0, u32::from_le_bytes)
}

/// A number that is stored in two halves.
#[inline]
pub fn join(low: u32, high: impl Into<u64>) -> u64 {
    high.into() << 32 | u64::from(low)
}

pub fn damaged(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("{what} is damaged"))
}

#[inline]
fn field<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}

/// A CRC-32C so far, for the feature `metadata_csum`.
/// Each structure's starts from that of the file system, or of its inode.
#[derive(Clone, Copy, Debug)]
pub struct Checksum(pub u32);

impl Checksum {
    pub const START: Checksum = Checksum(u32::MAX);

    /// ext4 leaves out the inversions before and after, which the usual form has.
    #[inline]
    pub fn with(self, bytes: &[u8]) -> Checksum {
        Checksum(!crc32c::crc32c_append(!self.0, bytes))
    }
}
