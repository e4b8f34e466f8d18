//! The trash of the freedesktop.org specification. An entry is renamed into it, and never copied.

use std::{
    ffi::{OsStr, OsString},
    fs::{self, DirBuilder, File},
    io::{self, Write},
    os::unix::{
        ffi::OsStrExt,
        fs::{DirBuilderExt, MetadataExt},
    },
    path::{Path, PathBuf},
};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use rustix::{fs::CWD, io::Errno};
use walkdir::cursor::Dir;

use super::Target;
use crate::{scan::Metadata, system::has_mounts_below, text::as_path};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');
/// Leaves room for a number and `.trashinfo` within the 255 bytes of a name.
const LONGEST_NAME: usize = 230;
const STICKY: u32 = 0o1000;

/// Returns the trash that took the entry.
pub fn trash(parent: &Dir, target: &Target, home: Option<&Path>) -> io::Result<PathBuf> {
    let (typed, name) = (as_path(&target.path), OsStr::from_bytes(target.name()));
    let origin = typed.parent().unwrap_or(typed).canonicalize()?.join(name);
    if target.is_dir() && has_mounts_below(&origin) == Some(true) {
        return Err(io::Error::other("there is a mount point in it"));
    }
    let dev = Metadata::of(parent)?.inode.dev;
    let is_on_device = |path: &Path| {
        path.ancestors()
            .find_map(|above| fs::metadata(above).ok())
            .is_some_and(|found| found.dev() == dev)
    };
    let top = origin
        .ancestors()
        .skip(1)
        .take_while(|&above| is_on_device(above))
        .last()
        .unwrap_or(&origin);
    let (trash, recorded) = match home.filter(|&home| is_on_device(home)) {
        Some(home) => (home.to_owned(), origin.as_path()),
        None => (
            device_trash(top).ok_or_else(no_trash)?,
            origin.strip_prefix(top).unwrap_or(&origin),
        ),
    };
    if origin.starts_with(&trash) || trash.starts_with(&origin) {
        return Err(io::Error::other("it is in the trash, or holds it"));
    }
    ["files", "info"].iter().try_for_each(|part| {
        DirBuilder::new()
            .recursive(true)
            .mode(0o700)
            .create(trash.join(part))
    })?;

    let (info, place, mut file) = reserve(&trash, name)?;
    let (path, now) = (
        percent_encode(recorded.as_os_str().as_bytes(), ESCAPED),
        jiff::tz::TimeZone::system().to_datetime(jiff::Timestamp::now()),
    );
    let text = format!(
        "[Trash Info]\nPath={path}\nDeletionDate={}\n",
        now.strftime("%Y-%m-%dT%H:%M:%S")
    );
    let moved = file.write_all(text.as_bytes()).and_then(|()| {
        match rustix::fs::renameat(parent, name, CWD, &place) {
            Err(Errno::XDEV) => Err(no_trash()),
            moved => Ok(moved?),
        }
    });
    moved
        .inspect_err(|_| _ = fs::remove_file(info))
        .map(|()| trash)
}

/// A trash at the top of another file system, if one has been set up there and is safe to use.
fn device_trash(top: &Path) -> Option<PathBuf> {
    let uid = rustix::process::geteuid().as_raw();
    let dir = |path: &Path| fs::symlink_metadata(path).ok().filter(fs::Metadata::is_dir);
    let shared = Some(top.join(".Trash"))
        .filter(|shared| dir(shared).is_some_and(|shared| shared.mode() & STICKY != 0));
    let shared = shared
        .map(|shared| shared.join(uid.to_string()))
        .inspect(|own| _ = DirBuilder::new().mode(0o700).create(own));
    shared
        .into_iter()
        .chain([top.join(format!(".Trash-{uid}"))])
        .find(|own| dir(own).is_some_and(|own| own.uid() == uid))
}

/// Creating the info file claims a name. Returns its path, the place for the entry, and the open file.
fn reserve(trash: &Path, name: &OsStr) -> io::Result<(PathBuf, PathBuf, File)> {
    let mut number = 1_u64;
    loop {
        let mut name = OsString::from(OsStr::from_bytes(
            &name.as_bytes()[..name.len().min(LONGEST_NAME)],
        ));
        name.push(if number > 1 {
            format!(".{number}")
        } else {
            String::new()
        });
        let place = trash.join("files").join(&name);
        name.push(".trashinfo");
        let info = trash.join("info").join(name);
        match fs::symlink_metadata(&place)
            .is_err()
            .then(|| File::create_new(&info))
        {
            Some(Ok(file)) => return Ok((info, place, file)),
            Some(Err(error)) if error.kind() != io::ErrorKind::AlreadyExists => return Err(error),
            _ => number += 1,
        }
    }
}

fn no_trash() -> io::Error {
    io::Error::other("there is no trash on its file system")
}
