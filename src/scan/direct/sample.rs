//! Before a scan: do the tables agree with the kernel, and is there enough to scan for them to pay?

use std::{
    collections::{BTreeMap, VecDeque},
    fs, io,
    os::unix::fs::{DirEntryExt, MetadataExt},
    path::{Path, PathBuf},
};

use hashbrown::HashSet;
use rustix::fs::CWD;

use crate::{
    ext4::{Buffers, Tables},
    system::{Metadata, Mount},
    text::{as_path, escape_path},
};

/// The sample is taken from so many entries nearest to the PATHs.
const MOST_ENTRIES: u64 = 2000;
/// PATHs are walked if they hold fewer than `MOST_ENTRIES`, and less than one in so many of the
/// file system's inodes.
const SMALL_PART: u64 = 50;

/// Compares the entries nearest to `dirs` in the tables and in the kernel. `dirs` must not be
/// empty, and must lie on one device. The error says why they have to be walked instead.
pub fn check(
    tables: &Tables,
    dirs: &[&Path],
    mount_points: &BTreeMap<&Path, &Mount>,
) -> io::Result<()> {
    let mut queue: VecDeque<PathBuf> = dirs
        .iter()
        .filter_map(|dir| dir.canonicalize().ok())
        .collect();
    let dev = fs::metadata(dirs[0])?.dev();
    let mut entries = 0;
    while let Some(dir) = queue.pop_front().filter(|_| entries < MOST_ENTRIES) {
        let Some(metadata) = fs::metadata(&dir).ok().filter(|it| it.dev() == dev) else {
            continue;
        };
        let found = read_some(&dir, MOST_ENTRIES - entries);
        entries += 1 + found.len() as u64;
        check_names(tables, &dir, &metadata, &found)?;
        // A mount point may not answer, so none is touched.
        for entry in found
            .into_iter()
            .filter(|entry| !mount_points.contains_key(entry.path().as_path()))
        {
            check_inode(tables, &entry)?;
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                queue.push_back(entry.path());
            }
        }
    }
    let has_seen_all = entries < MOST_ENTRIES;
    if has_seen_all && entries * SMALL_PART < tables.geometry.used_inodes() {
        return Err(io::Error::other(
            "it is so small a part of its file system that walking is quicker",
        ));
    }
    Ok(())
}

fn read_some(dir: &Path, most: u64) -> Vec<fs::DirEntry> {
    let entries = fs::read_dir(dir).into_iter().flatten().flatten();
    entries.take(most as usize).collect()
}

/// Each name that the kernel has `found` must be in the tables. A directory passes anyway if the
/// tables cannot list it, or if it changed too recently to be settled in them.
fn check_names(
    tables: &Tables,
    dir: &Path,
    metadata: &fs::Metadata,
    found: &[fs::DirEntry],
) -> io::Result<()> {
    let mut lacking: HashSet<PathBuf> =
        found.iter().map(|entry| entry.file_name().into()).collect();
    let mut buffers = Buffers::default();
    let listed = tables
        .open_dir(metadata.ino() as u32, &mut buffers)
        .and_then(|dir| {
            dir.list(|name, _| {
                lacking.remove(as_path(name));
                Ok(())
            })
        });
    if listed.is_err() || lacking.is_empty() {
        return Ok(());
    }
    let (changed_seconds, _) = Metadata::quick_following(CWD, dir)?.changed;
    if tables.is_settled_at(changed_seconds) {
        return Err(disagreement(dir));
    }
    Ok(())
}

/// An entry must have the same figures in the tables as in the kernel, unless it changed lately.
fn check_inode(tables: &Tables, entry: &fs::DirEntry) -> io::Result<()> {
    // The kernel is asked last, so that it knows of any change that the tables have shown.
    let in_tables = tables.inode(entry.ino() as u32);
    let real = Metadata::quick(CWD, &entry.path()).ok();
    let Some(real) = real.filter(|real| tables.is_settled_at(real.changed.0)) else {
        return Ok(());
    };
    let agrees = in_tables.is_ok_and(|inode| {
        inode.kind == real.kind
            && (inode.length, inode.disk) == (real.length, real.disk)
            && (inode.owner, inode.modified) == (real.owner, real.modified.0)
            && u64::from(inode.links) == real.links
    });
    if agrees {
        Ok(())
    } else {
        Err(disagreement(&entry.path()))
    }
}

fn disagreement(path: &Path) -> io::Error {
    io::Error::other(format!(
        "its tables and the kernel disagree on {}",
        escape_path(path)
    ))
}
