//! Deletes a subtree with one open directory at a time, so at any depth.

use std::{io, sync::atomic::Ordering::Relaxed};

use rustix::{
    fs::{AtFlags, unlinkat},
    io::Errno,
};
use walkdir::cursor::Dir;

use super::{Fate, Tally, Target, target::open_subdir};
use crate::{
    scan::Metadata,
    system::is_mount_root,
    text::cause,
    tree::{Inode, Kind, push_name},
};

/// A directory that is being emptied.
struct Level {
    name: Vec<u8>,
    /// Of the directory that holds it, to be sure of the way back up.
    parent: Inode,
    left: Vec<Vec<u8>>,
    /// How many failures there were before it was entered.
    failures: usize,
}

pub fn delete(
    mut dir: Dir,
    target: &Target,
    tally: &Tally,
    failures: &mut Vec<(Vec<u8>, String)>,
) -> Fate {
    let (mut levels, mut next, before) = (
        Vec::<Level>::new(),
        Some(target.name().to_vec()),
        failures.len(),
    );
    let failure = |levels: &[Level], name: &[u8], error: &io::Error| {
        let mut path = target.path.clone();
        levels
            .iter()
            .map(|level| &*level.name)
            .chain([name])
            .skip(1)
            .for_each(|name| push_name(&mut path, name));
        (path, cause(error))
    };
    // A stop that comes after the last entry has gone changes nothing.
    while next.is_none() && levels.is_empty() || !tally.is_stopped() {
        if let Some(name) = next.take().or_else(|| levels.last_mut()?.left.pop()) {
            match remove_or_open(&dir, &name, tally, levels.is_empty().then_some(target)) {
                Ok(None) => {}
                Ok(Some((inner, parent, left))) => {
                    levels.push(Level {
                        name,
                        parent,
                        left,
                        failures: failures.len(),
                    });
                    dir = inner;
                }
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) => failures.push(failure(&levels, &name, &error)),
            }
            continue;
        }
        let Some(level) = levels.pop() else {
            return if failures.len() == before {
                Fate::Gone
            } else {
                Fate::Partly
            };
        };
        match open_subdir(&dir, b"..").and_then(|above| Ok((Metadata::of(&above)?.inode, above))) {
            Ok((inode, above)) if inode == level.parent => dir = above,
            moved => {
                let error = moved
                    .err()
                    .unwrap_or_else(|| io::Error::other("it was moved meanwhile"));
                failures.push(failure(&levels, &level.name, &error));
                break;
            }
        }
        // After a failure inside, it is no news that the directory is not empty.
        if failures.len() == level.failures {
            let removed = Metadata::at(&dir, &*level.name, false)
                .and_then(|emptied| unlink(&dir, &level.name, &emptied, true, tally));
            failures.extend(
                removed
                    .err()
                    .map(|error| failure(&levels, &level.name, &error)),
            );
        }
    }
    Fate::Partly
}

/// A directory that is not empty, the inode of its parent, and the names in it.
type Opened = (Dir, Inode, Vec<Vec<u8>>);

fn remove_or_open(
    dir: &Dir,
    name: &[u8],
    tally: &Tally,
    target: Option<&Target>,
) -> io::Result<Option<Opened>> {
    let metadata = Metadata::at(dir, name, false)?;
    let is_dir = target.map_or(metadata.kind == Kind::Dir, Target::is_dir);
    let error = match unlink(dir, name, &metadata, is_dir, tally) {
        Err(error) if is_dir => error,
        done => return done.map(|()| None),
    };
    let (inner, parent) = (open_subdir(dir, name)?, Metadata::of(dir)?.inode);
    // EBUSY tells a mount point also where the kernel is too old to be asked.
    if Errno::from_io_error(&error) == Some(Errno::BUSY)
        || is_mount_root(&inner)
        || Metadata::of(&inner)?.inode.dev != parent.dev
    {
        return Err(io::Error::other("it is a mount point"));
    }
    let inner = if let Some(target) = target {
        target.check(inner)?
    } else {
        inner
    };
    let mut names = Vec::new();
    for entry in rustix::fs::Dir::read_from(&inner)? {
        names.extend(
            Some(entry?.file_name().to_bytes().to_vec())
                .filter(|name| name != b"." && name != b".."),
        );
    }
    Ok(Some((inner, parent, names)))
}

fn unlink(
    dir: &Dir,
    name: &[u8],
    metadata: &Metadata,
    is_dir: bool,
    tally: &Tally,
) -> io::Result<()> {
    unlinkat(
        dir,
        name,
        if is_dir {
            AtFlags::REMOVEDIR
        } else {
            AtFlags::empty()
        },
    )?;
    tally.entries.fetch_add(1, Relaxed);
    tally.freed.fetch_add(
        if is_dir || metadata.links == 1 {
            metadata.stat.disk
        } else {
            0
        },
        Relaxed,
    );
    Ok(())
}
