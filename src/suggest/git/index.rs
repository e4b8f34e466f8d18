//! Reads which directories hold tracked files from git's index, as gitformat-index(5) describes it.

use hashbrown::HashSet;
use memchr::{memchr, memrchr};

/// The times, inode, mode, owner and size with which an entry starts.
const STAT_LENGTH: usize = 40;
const HAS_MORE_FLAGS: u16 = 0x4000;
const MORE_FLAGS_LENGTH: usize = 2;
/// Before version 4, each entry is padded to a multiple of this length.
const ALIGNMENT: usize = 8;

/// Adds each directory that has a tracked file below it. `None` if the index is damaged, or of an
/// unknown version.
pub fn add_tracked_dirs(
    index: &[u8],
    hash_length: usize,
    dirs: &mut HashSet<Vec<u8>>,
) -> Option<()> {
    let mut rest = index.strip_prefix(b"DIRC")?;
    let version = u32::from_be_bytes(take(&mut rest)?);
    let entries = u32::from_be_bytes(take(&mut rest)?);
    if !(2..=4).contains(&version) {
        return None;
    }
    let mut path = Vec::new();
    for _ in 0..entries {
        let length_before = rest.len();
        rest = rest.get(STAT_LENGTH + hash_length..)?;
        if u16::from_be_bytes(take(&mut rest)?) & HAS_MORE_FLAGS != 0 {
            take::<MORE_FLAGS_LENGTH>(&mut rest)?;
        }
        // Version 4 stores how many bytes to drop from the previous path, and then the new end.
        let dropped = match version {
            4 => take_number(&mut rest)?,
            _ => path.len(),
        };
        path.truncate(path.len().saturating_sub(dropped));
        let end = memchr(0, rest)?;
        path.extend_from_slice(&rest[..end]);
        rest = &rest[end + 1..];
        if version < 4 {
            let length = length_before - rest.len();
            let padding = length.next_multiple_of(ALIGNMENT) - length;
            rest = rest.get(padding..)?;
        }
        add_dirs_above(&path, dirs);
    }
    Some(())
}

fn add_dirs_above(mut path: &[u8], dirs: &mut HashSet<Vec<u8>>) {
    while let Some(slash) = memrchr(b'/', path) {
        path = &path[..slash];
        if dirs.contains(path) {
            return;
        }
        dirs.insert(path.to_vec());
    }
}

fn take<const LENGTH: usize>(rest: &mut &[u8]) -> Option<[u8; LENGTH]> {
    let (bytes, after) = rest.split_first_chunk()?;
    *rest = after;
    Some(*bytes)
}

/// Reads a number of variable length. Each byte gives seven bits, the highest first.
/// If a byte's top bit is set, another byte follows, and the number so far is raised by one.
fn take_number(rest: &mut &[u8]) -> Option<usize> {
    let mut number: usize = 0;
    loop {
        let [byte] = take(rest)?;
        number |= usize::from(byte & 0x7f);
        if byte & 0x80 == 0 {
            return Some(number);
        }
        number = number.checked_add(1)?.checked_mul(0x80)?;
    }
}
