//! How much of what `df` counts as used a scan has found.

use std::{
    collections::HashMap,
    io,
    path::{Path, PathBuf},
};

use super::Volume;
use crate::{
    system::{FileSystem, IS_LINUX, Usage},
    text::as_path,
    tree::{DirId, Measure, Tree},
};

/// A gap below this share of the used space is what any file system has.
const LARGE_PERCENT: u128 = 5;

/// The space on disk that a scan found, by device.
pub struct ScannedSpace {
    /// The file system in question is that of the first PATH.
    pub(super) first_path: PathBuf,
    has_one_path: bool,
    devices: HashMap<u64, OnDevice>,
}

struct OnDevice {
    /// The path of any directory on the device.
    path: PathBuf,
    /// The sum may be below 0 until all parts have been added.
    disk: i128,
}

/// What `df` says of one file system, beside what a scan found on it.
#[derive(Clone, Debug)]
pub struct Gap {
    pub usage: Usage,
    pub found: u64,
    pub kind: FileSystem,
    /// The devices of the scan that belong to this file system.
    pub devices: Vec<u64>,
    pub mount_point: PathBuf,
    /// The scan has one PATH, which is the mount point.
    pub is_at_mount_point: bool,
    /// The mount shows all of the file system, and not one subvolume or directory of it.
    pub is_whole_mounted: bool,
}

impl ScannedSpace {
    /// The tree must have no filter.
    pub fn in_tree(tree: &Tree) -> ScannedSpace {
        let mut devices: HashMap<u64, OnDevice> = HashMap::new();
        let mut add = |dir: DirId, disk: i128| {
            let new = || OnDevice {
                path: as_path(&tree.dir_path(dir)).to_owned(),
                disk: 0,
            };
            devices
                .entry(tree.head(dir).inode.dev)
                .or_insert_with(new)
                .disk += disk;
        };
        // The total of a mount point counts for its own device, and not for the one above it.
        for dir in tree.device_changes() {
            let disk = i128::from(tree.dir_entry(dir).size(Measure::Disk));
            add(dir, disk);
            if let Some(parent) = tree.parent(dir).filter(|&parent| parent != DirId::TOP) {
                add(parent, -disk);
            }
        }
        let mut paths = tree
            .unfiltered_entries(DirId::TOP)
            .map(|path| as_path(path.name));
        ScannedSpace {
            first_path: paths.next().unwrap_or(Path::new("")).to_owned(),
            has_one_path: paths.next().is_none(),
            devices,
        }
    }

    pub fn gap(&self) -> io::Result<Gap> {
        self.gap_on(&Volume::of(&self.first_path)?)
    }

    /// Sets what `df` says of the volume beside what the scan found on all the volume's devices.
    pub(super) fn gap_on(&self, volume: &Volume) -> io::Result<Gap> {
        let mut usage = Usage::of(&volume.path)
            .ok_or_else(|| io::Error::other("its file system reports no blocks"))?;
        // What btrfs holds back is for its own records, and root cannot use it either.
        if volume.kind == FileSystem::Btrfs {
            usage.reserved = 0;
        }
        let mut found = 0;
        let mut devices = vec![volume.dev];
        for (&dev, device) in &self.devices {
            // Each subvolume of btrfs has a device number of its own.
            let is_subvolume =
                || volume.kind == FileSystem::Btrfs && volume.locate(&device.path).is_some();
            if dev == volume.dev || is_subvolume() {
                found += device.disk;
                devices.push(dev);
            }
        }
        let mount = volume.mount();
        let mount_point = match mount {
            Some(mount) => &mount.point,
            None => volume.mounts.top_of(&volume.path),
        };
        let is_mounted_here = mount_point == volume.path;
        Ok(Gap {
            usage,
            kind: volume.kind,
            found: found.try_into().unwrap_or(0),
            devices,
            mount_point: mount_point.to_owned(),
            is_at_mount_point: is_mounted_here && self.has_one_path && self.first_path.is_dir(),
            is_whole_mounted: mount.is_none_or(|mount| mount.root == Path::new("/")),
        })
    }
}

impl Gap {
    /// The used space that the scan did not find.
    pub fn size(&self) -> u64 {
        self.usage.used.saturating_sub(self.found)
    }

    /// Whether the scan found clearly more than is in use, on a file system whose shared blocks
    /// `--physical` would count once.
    pub fn is_overcounted(&self) -> bool {
        let excess = self.found.saturating_sub(self.usage.used);
        matches!(self.kind, FileSystem::Btrfs | FileSystem::Xfs) && self.is_much(excess)
    }

    /// Whether a scan of a mount point has missed enough to be worth a tile. Only Linux
    /// could say why.
    pub fn is_large(&self) -> bool {
        IS_LINUX && self.is_at_mount_point && self.is_much(self.size())
    }

    fn is_much(&self, bytes: u64) -> bool {
        100 * u128::from(bytes) > LARGE_PERCENT * u128::from(self.usage.used)
    }
}
