//! The entries in one block of a directory.
//!
//! A hashed directory needs no code of its own: its index lies in what looks like unused entries.

use std::io;

use super::bytes::{Checksum, damaged, u16_at, u32_at};

/// The inode, the length of the entry, the length of the name, and the type.
const HEADER_SIZE: usize = 8;
/// With checksums, a block of names ends in an unused entry whose last four bytes are the sum.
const TAIL_SIZE: usize = 12;

/// Visits each name but `.` and `..`, with its inode.
#[inline]
pub fn visit_entries(
    block: &[u8],
    seed: Option<Checksum>,
    visit: &mut impl FnMut(&[u8], u32) -> io::Result<()>,
) -> io::Result<()> {
    let (covered, tail) = block.split_at(block.len() - TAIL_SIZE);
    // A block whose checksum does not match may belong to the index, which has checksums of another
    // form. But no index block has a name or a tail, so finding either in such a block is damage.
    let may_have_names = seed.is_none_or(|seed| seed.with(covered).0 == u32_at(tail, HEADER_SIZE));
    let mut rest = block;
    while !rest.is_empty() {
        let is_at_tail = rest.len() == TAIL_SIZE;
        if is_at_tail && !may_have_names {
            return Err(damaged("a directory's checksum"));
        }
        let (name, ino, length) = parse_entry(rest).ok_or_else(|| damaged("a directory"))?;
        rest = &rest[length..];
        let is_unused = ino == 0;
        if is_unused || name == b"." || name == b".." {
            continue;
        }
        if !may_have_names || name.is_empty() || memchr::memchr2(b'/', 0, name).is_some() {
            return Err(damaged("a directory"));
        }
        visit(name, ino)?;
    }
    Ok(())
}

/// The name, the inode, and the length of the entry at the start of these bytes.
#[inline]
fn parse_entry(bytes: &[u8]) -> Option<(&[u8], u32, usize)> {
    const INODE: usize = 0;
    const LENGTH: usize = 4;
    const NAME_LENGTH: usize = 6;
    let length = usize::from(u16_at(bytes, LENGTH));
    let entry = bytes.get(..length).filter(|_| length.is_multiple_of(4))?;
    let name = entry
        .get(HEADER_SIZE..)?
        .get(..usize::from(entry[NAME_LENGTH]))?;
    Some((name, u32_at(entry, INODE), length))
}
