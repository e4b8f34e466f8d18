//! The file systems of a scan whose inode tables and directories are read from their devices.

use std::{
    collections::BTreeMap,
    fs, io,
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    sync::Mutex,
};

use hashbrown::HashSet;

use super::{device, sample};
use crate::{
    ext4::{Geometry, Tables},
    system::Mounts,
    text::{cause, escape_path},
    threads::lock,
};

#[derive(Default)]
pub struct Ext4Sources(Vec<Ext4Source>);

pub struct Ext4Source {
    pub dev: u64,
    pub tables: Tables,
    /// The directories that hold a mount point. The tables show what lies under the mount, and not
    /// what lies on it.
    mount_holders: HashSet<u64>,
    /// The directories that have been listed from the tables. Damaged ones could lead to a
    /// directory again and again.
    listed: Mutex<HashSet<u32>>,
}

impl Ext4Sources {
    /// Opens the file system of each of these directories. Returns a line on those that have to be
    /// walked.
    pub fn open(&mut self, dirs: &[PathBuf]) -> Option<String> {
        let mut by_device: BTreeMap<u64, Vec<&Path>> = BTreeMap::new();
        for dir in dirs {
            if let Ok(found) = fs::metadata(dir) {
                by_device.entry(found.dev()).or_default().push(dir);
            }
        }
        let mounts = Mounts::read();
        let mut reasons = Vec::new();
        for (dev, dirs) in by_device {
            match Ext4Source::open(dev, &dirs, &mounts) {
                Ok(source) => self.0.push(source),
                Err(error) => reasons.push(format!("{}: {}", escape_path(dirs[0]), cause(&error))),
            }
        }
        (!reasons.is_empty()).then(|| format!("no --direct for {}", reasons.join("; ")))
    }

    pub fn on(&self, dev: u64) -> Option<&Ext4Source> {
        self.0.iter().find(|source| source.dev == dev)
    }
}

impl Ext4Source {
    /// For the directories of one device, of which there is one at least. The error says why they
    /// have to be walked instead.
    fn open(dev: u64, dirs: &[&Path], mounts: &Mounts) -> io::Result<Ext4Source> {
        let mount = device::trusted_mount_of(dirs[0], mounts)?;
        for dir in &dirs[1..] {
            device::trusted_mount_of(dir, mounts)?;
        }
        let device = device::open(mount, dirs[0])?;
        let geometry = Geometry::read(&device)?;
        device::write_backlog(mount, dirs[0], geometry.block_size)?;
        let now = jiff::Timestamp::now().as_second();
        // What changed since this time may not be in the tables yet, so the kernel is asked.
        let mut settled_before = now - device::writeback_delay()?;
        // Nothing from before the mount can be waiting to be written.
        if (settled_before..=now).contains(&geometry.mount_time) {
            settled_before = geometry.mount_time;
        }
        let mount_points = mounts.points_on(&mount.device);
        let source = Ext4Source {
            dev,
            tables: Tables::new(Box::new(device), geometry, settled_before),
            mount_holders: inodes_of_parents(mount_points.keys().copied())?,
            listed: Mutex::default(),
        };
        sample::check(&source.tables, dirs, &mount_points)?;
        Ok(source)
    }

    /// Whether a directory may be listed from the tables. It is true only once for each.
    pub fn claim(&self, parent: u64, ino: u32) -> bool {
        // A mount point is one of the entries of a holder, so those are all left to the kernel.
        let is_near_mount =
            self.mount_holders.contains(&parent) || self.mount_holders.contains(&u64::from(ino));
        !is_near_mount && lock(&self.listed).insert(ino)
    }
}

fn inodes_of_parents<'a>(points: impl Iterator<Item = &'a Path>) -> io::Result<HashSet<u64>> {
    let mut holders = HashSet::new();
    for holder in points.filter_map(Path::parent) {
        match fs::metadata(holder) {
            Ok(found) => _ = holders.insert(found.ino()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(device::unreadable(holder, &error)),
        }
    }
    Ok(holders)
}
