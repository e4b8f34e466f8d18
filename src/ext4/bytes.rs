//! Little-endian fields. One that lies past the end of its structure is 0, as ext4 has it for small
//! inodes.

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
