//! The mounts that this process sees.

use std::{
    collections::BTreeMap,
    fs,
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
};

use rustix::{fs::renameat, io::Errno};
use walkdir::cursor::Dir;

use super::side;
use crate::{
    text::as_path,
    tree::{DirId, Tree},
};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Mount {
    pub(super) id: u64,
    /// The id of the mount that it is attached to.
    pub(super) parent: u64,
    pub point: PathBuf,
    /// The directory of the file system that shows at the point. It is `/`, unless a part is bound.
    pub root: PathBuf,
    /// Every mount of one file system has the same device, also the subvolumes of a btrfs.
    pub device: String,
    /// Such as `ext4`.
    pub kind: String,
    /// For a file system on a disk, the path of its device.
    pub source: PathBuf,
    /// The options of the file system, without the ones that hold for this mount only.
    pub options: Vec<String>,
    /// It shows other owners than the file system has.
    pub is_idmapped: bool,
    /// The writable layer of an overlay, as the process that mounted it named it.
    pub upper_layer: Option<PathBuf>,
}

/// The mounts that no other mount covers. There are none if the system does not list its mounts.
#[derive(Debug, Default)]
pub struct Mounts(pub(super) Vec<Mount>);

impl Mounts {
    pub fn read() -> Mounts {
        Mounts(side::list_mounts())
    }

    /// The mounts, or where the system lists none, one for each change of device in the tree.
    pub fn around(tree: &Tree) -> Mounts {
        let mut mounts = Mounts::read();
        if mounts.is_empty() {
            // `device_changes` also lists the PATHs, and the directories that were not opened and
            // so have no device. Neither is a sign of a mount.
            let is_path = |dir: DirId| tree.parent(dir) == Some(DirId::TOP);
            let has_device = |dir: DirId| tree.head(dir).inode.dev != 0;
            let dirs = tree
                .device_changes()
                .filter(|&dir| !is_path(dir) && has_device(dir));
            let points = dirs.filter_map(|dir| as_path(&tree.dir_path(dir)).canonicalize().ok());
            mounts.0.extend(points.map(|point| Mount {
                point,
                ..Mount::default()
            }));
        }
        mounts
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The mount that the kernel says a directory is on. `None` if that is of another namespace.
    pub fn of_dir(&self, dir: &Path) -> Option<&Mount> {
        let id = side::mount_id(dir)?;
        self.0.iter().find(|mount| mount.id == id)
    }

    /// The mount that a canonical path lies on.
    pub fn holding(&self, path: &Path) -> Option<&Mount> {
        let above = self.0.iter().filter(|mount| path.starts_with(&mount.point));
        above.max_by_key(|mount| mount.point.as_os_str().len())
    }

    /// The highest directory that an entry can be renamed to from here: the mount point, or a
    /// subvolume of btrfs.
    pub fn top_of<'a>(&self, path: &'a Path) -> &'a Path {
        let point = self.holding(path).map(|mount| &mount.point);
        // The ancestors that exist within the mount, the nearest first, each with its device.
        let mut existing = path
            .ancestors()
            .take_while(|above| point.is_none_or(|point| above.starts_with(point)))
            .filter_map(|above| Some((above, fs::metadata(above).ok()?.dev())));
        let Some((nearest, device)) = existing.next() else {
            return path;
        };
        let highest = existing.take_while(|&(_, other)| other == device).last();
        highest.map_or(nearest, |(above, _)| above)
    }

    /// The mount points that are directories of the file system on `device`. Each comes with the
    /// mount that holds its parent directory.
    pub fn points_on(&self, device: &str) -> BTreeMap<&Path, &Mount> {
        let mut points = BTreeMap::new();
        for mount in &self.0 {
            let base = mount.point.parent().and_then(|parent| self.holding(parent));
            if let Some(base) = base.filter(|base| base.device == device) {
                points.insert(mount.point.as_path(), base);
            }
        }
        points
    }

    /// The mounts at a canonical path, or further in.
    pub fn within(&self, path: &Path) -> impl Iterator<Item = &Mount> {
        self.0
            .iter()
            .filter(move |mount| mount.point.starts_with(path))
    }

    pub fn below(&self, path: &Path) -> impl Iterator<Item = &Mount> {
        self.within(path).filter(move |mount| mount.point != path)
    }
}

/// `None` if the system does not list its mounts.
pub fn has_mounts_below(path: &Path) -> Option<bool> {
    let path = path.canonicalize().ok()?;
    let mounts = Mounts::read();
    let has_any = mounts.below(&path).next().is_some();
    (!mounts.is_empty()).then_some(has_any)
}

/// Whether a directory and its parent lie on two mounts, also if those are of one device. No `.`
/// can be renamed, so the call always fails. But a kernel may compare the mounts first, and then it
/// fails with `EXDEV` if they differ.
pub(super) fn is_cut_off_from_parent(dir: &Dir) -> bool {
    renameat(dir, ".", dir, "../.") == Err(Errno::XDEV)
}
