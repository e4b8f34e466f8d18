//! Files that have been deleted, and keep their space because a program still has them open or
//! mapped.

use std::{
    collections::BTreeMap,
    fs,
    os::unix::{ffi::OsStrExt, fs::MetadataExt},
    path::{Path, PathBuf},
};

use super::{Cause, Part, Volume};
use crate::{
    system::{Program, SECTOR, loop_devices, visit_processes},
    text::as_path,
    threads::Stop,
};

/// The kernel adds this to the target of a link in `/proc`.
const DELETED: &[u8] = b" (deleted)";

pub struct DeletedFile {
    pub path: PathBuf,
    pub holders: Vec<Program>,
    /// A link in `/proc` through which it can be emptied. There is none for a file that is only
    /// mapped.
    pub descriptor: Option<PathBuf>,
}

/// A part for each deleted file of the volume that a program holds, and whether there may be
/// programs that could not be looked at.
pub fn find(volume: &Volume, stop: &Stop) -> (Vec<Part>, bool) {
    // Each file with its size, by device and inode.
    let mut files: BTreeMap<(u64, u64), (u64, DeletedFile)> = BTreeMap::new();
    let mut add = |program: &Program, link: PathBuf, is_descriptor: bool| {
        let Some((path, found)) = deleted_target(&link, volume) else {
            return;
        };
        let new = DeletedFile {
            path,
            holders: Vec::new(),
            descriptor: None,
        };
        let size = found.blocks().saturating_mul(SECTOR);
        let (_, file) = files
            .entry((found.dev(), found.ino()))
            .or_insert((size, new));
        // A program's links are visited one after another, so it can only repeat the last holder.
        if file.holders.last() != Some(program) {
            file.holders.push(program.clone());
        }
        if is_descriptor {
            file.descriptor.get_or_insert(link);
        }
    };
    let is_partial = visit_processes(stop, |program, dir| {
        for descriptor in fs::read_dir(dir.join("fd"))?.flatten() {
            add(program, descriptor.path(), true);
        }
        // Only root may follow the links in `map_files`, so `exe` is looked at by itself too.
        add(program, dir.join("exe"), false);
        for mapping in fs::read_dir(dir.join("map_files"))?.flatten() {
            add(program, mapping.path(), false);
        }
        Ok(())
    });
    let part = |(size, file)| Part {
        size,
        cause: Cause::Deleted(file),
    };
    (files.into_values().map(part).collect(), is_partial)
}

/// The deleted images of loop devices. Only their length is known, and a sparse one takes less.
pub fn of_loop_devices(volume: &Volume) -> impl Iterator<Item = Part> {
    loop_devices().into_iter().filter_map(|device| {
        let path = as_path(device.image.strip_suffix(DELETED)?);
        let file = DeletedFile {
            path: path.to_owned(),
            holders: vec![device.holder],
            descriptor: None,
        };
        let is_on_volume = volume.has_mount(volume.mounts.holding(path)?);
        is_on_volume.then_some(Part {
            size: device.length,
            cause: Cause::Deleted(file),
        })
    })
}

/// The former path and the metadata of the file behind a link in `/proc`, if that file is deleted
/// and takes space on the volume.
fn deleted_target(link: &Path, volume: &Volume) -> Option<(PathBuf, fs::Metadata)> {
    // The link is read first, since that cannot hang on a file system that does not answer.
    let target = fs::read_link(link).ok()?;
    let path = target.as_os_str().as_bytes().strip_suffix(DELETED)?;
    let found = fs::metadata(link).ok()?;
    let takes_space = found.is_file() && found.nlink() == 0 && found.blocks() > 0;
    (takes_space && volume.stores(link, &found)).then(|| (as_path(path).to_owned(), found))
}
