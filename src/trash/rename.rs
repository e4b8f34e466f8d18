//! Moves an entry without overwriting anything.

use std::io;

use rustix::{fs::renameat, io::Errno};
use walkdir::cursor::Dir;

use crate::system::{Metadata, Unlocked, rename_no_replace};

/// Leaves room for a number and an ending such as `.trashinfo` within the 255 bytes of a name.
const LONGEST_NAME: usize = 230;

pub fn move_entry(from: &Dir, name: &[u8], to: &Dir, new_name: &[u8]) -> io::Result<()> {
    let moved = rename(from, name, to, new_name);
    if moved != Err(Errno::ACCESS) {
        return Ok(moved?);
    }
    // A directory's `..` changes with the move, so it must be writable itself.
    let Some(unlocked) = Unlocked::new(from, name) else {
        return Ok(moved?);
    };
    let moved = rename(from, name, to, new_name);
    match moved {
        Ok(()) => unlocked.lock_again(to, new_name),
        Err(_) => unlocked.lock_again(from, name),
    }
    Ok(moved?)
}

fn rename(from: &Dir, name: &[u8], to: &Dir, new_name: &[u8]) -> Result<(), Errno> {
    match rename_no_replace(from, name, to, new_name) {
        // POSIX, NFS and some others have no such rename.
        Err(Errno::INVAL | Errno::NOSYS | Errno::NOTSUP) => {
            if Metadata::at(to, new_name).is_ok() {
                return Err(Errno::EXIST);
            }
            renameat(from, name, to, new_name)
        }
        result => result,
    }
}

/// Cuts a name that is to get an ending. It cuts between two characters of UTF-8, of which each has
/// four bytes at most.
pub fn shorten(name: &[u8]) -> &[u8] {
    if name.len() <= LONGEST_NAME {
        return name;
    }
    // Each byte of a character but the first has the form `10xxxxxx`.
    let starts_character = |&at: &usize| name[at] & 0b1100_0000 != 0b1000_0000;
    let end = (LONGEST_NAME - 3..=LONGEST_NAME).rfind(starts_character);
    &name[..end.unwrap_or(LONGEST_NAME)]
}
