//! One file system, under whatever mounts and device numbers it shows.

use std::{
    fs::{self, File},
    io,
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
};

use rustix::fs::{StatVfs, fstatvfs};

use crate::system::{FileSystem, Mount, Mounts, volume_id};

pub struct Volume {
    /// The canonical path by which it was found.
    pub path: PathBuf,
    pub dev: u64,
    pub kind: FileSystem,
    pub mounts: Mounts,
    id: u32,
    figures: StatVfs,
}

impl Volume {
    pub fn of(path: &Path) -> io::Result<Volume> {
        let mut path = path.canonicalize()?;
        if !path.is_dir() {
            path.pop();
        }
        let dir = File::open(&path)?;
        Ok(Volume {
            dev: dir.metadata()?.dev(),
            kind: FileSystem::of(&dir)?,
            mounts: Mounts::read(),
            id: volume_id(&dir)?,
            figures: fstatvfs(&dir)?,
            path,
        })
    }

    /// The mount that it was found on.
    pub fn mount(&self) -> Option<&Mount> {
        self.mounts.holding(&self.path)
    }

    pub fn has_mount(&self, mount: &Mount) -> bool {
        self.mount().is_some_and(|own| own.device == mount.device)
    }

    /// The canonical path of an entry, if it lies here. The entry itself is not touched, since it
    /// may be a mount that does not answer.
    pub fn locate(&self, path: &Path) -> Option<PathBuf> {
        let real = match (path.parent(), path.file_name()) {
            (Some(parent), Some(name)) => {
                Path::new(".").join(parent).canonicalize().ok()?.join(name)
            }
            _ => path.canonicalize().ok()?,
        };
        self.has_mount(self.mounts.holding(&real)?).then_some(real)
    }

    /// Whether the file behind a `link` in `/proc` has its data on this volume. The file need not
    /// have a path on any visible mount.
    pub fn stores(&self, link: &Path, metadata: &fs::Metadata) -> bool {
        if metadata.dev() == self.dev {
            return true;
        }
        let Ok(file) = File::open(link) else {
            return false;
        };
        let (Ok(kind), Ok(figures)) = (FileSystem::of(&file), fstatvfs(&file)) else {
            return false;
        };
        match (self.kind, kind) {
            // Each subvolume has a device number of its own.
            (FileSystem::Btrfs, FileSystem::Btrfs) => {
                volume_id(&file).is_ok_and(|id| id == self.id)
            }
            // An overlay reports the size of the file system that holds its upper layer.
            (FileSystem::Overlay, _) | (_, FileSystem::Overlay) => {
                figures.f_blocks == self.figures.f_blocks && figures.f_bsize == self.figures.f_bsize
            }
            _ => false,
        }
    }
}
