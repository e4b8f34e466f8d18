//! Lifts the write protection of one of the user's own directories for a while.

use std::io;

use rustix::{
    fs::{Mode, fchmod},
    process::geteuid,
};
use walkdir::cursor::Dir;

use super::{IS_LINUX, Metadata, open_subdir, side};
use crate::tree::Kind;

const OWNER_MAY_READ: u32 = 0o400;
const OWNER_MAY_DO_ALL: u32 = 0o700;

/// A directory as it was before.
pub struct Unlocked(Metadata);

impl Unlocked {
    /// Gives the owner all permissions. `None` if [`can_unlock`] says no, or if a call fails.
    pub fn new(parent: &Dir, name: &[u8]) -> Option<Unlocked> {
        let before = Metadata::at(parent, name).ok().filter(can_unlock)?;
        set_mode(parent, name, &before, before.mode | OWNER_MAY_DO_ALL).ok()?;
        Some(Unlocked(before))
    }

    /// Restores the old mode. `parent` and `name` say where the directory is now, after any move.
    pub fn lock_again(self, parent: &Dir, name: &[u8]) {
        _ = set_mode(parent, name, &self.0, self.0.mode);
    }
}

/// Whether this is a directory of the user's own that lacks a permission for its owner. Permissions
/// do not bind root, so root never needs to unlock.
pub fn can_unlock(dir: &Metadata) -> bool {
    let user = geteuid();
    dir.kind == Kind::Dir
        && dir.mode & OWNER_MAY_DO_ALL != OWNER_MAY_DO_ALL
        && dir.owner == user.as_raw()
        && !user.is_root()
        // Only Linux gives a descriptor for a directory that cannot be read.
        && (IS_LINUX || dir.mode & OWNER_MAY_READ != 0)
}

/// Sets the mode of a directory, if it is still the expected inode. This goes through a descriptor,
/// because `chmod` would follow a symlink that took the directory's place.
fn set_mode(parent: &Dir, name: &[u8], expected: &Metadata, mode: u32) -> io::Result<()> {
    let mode = Mode::from_raw_mode(mode as _);
    let check = |dir: &Dir| {
        if Metadata::of(dir)?.inode == expected.inode {
            Ok(())
        } else {
            Err(io::Error::from(io::ErrorKind::NotFound))
        }
    };
    match open_subdir(parent, name) {
        // A directory that cannot be read still gives an `O_PATH` descriptor.
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
            let dir = Dir::from(side::point_at(parent, name)?);
            check(&dir)?;
            side::set_mode_of_pointed(&dir, mode)
        }
        dir => {
            let dir = dir?;
            check(&dir)?;
            Ok(fchmod(dir, mode)?)
        }
    }
}
