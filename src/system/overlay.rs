//! Which layer of an overlay a file lies in. Deleting one of a lower layer only hides it.

use std::{
    fs,
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

use super::{Metadata, Mount, SECTOR};

/// Layers that were made within this time of each other may have been filled in any order.
const CLEARLY_EARLIER: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    /// Holds the space that the file takes there, which is 0 if only its metadata was copied up.
    Upper(u64),
    Lower,
    Unknown,
}

pub struct Overlay {
    point: PathBuf,
    /// What of the upper layer shows at the mount point. From inside a container it cannot be
    /// reached.
    upper: Option<PathBuf>,
    /// When the upper layer was made.
    born: Option<SystemTime>,
    /// The lower layers were there before the upper one, as a container's image is.
    is_built_on_image: bool,
}

impl Overlay {
    /// Finds out where the upper layer of an overlay mount lies, and when it was made.
    pub fn new(mount: &Mount) -> Overlay {
        // With musl, the standard library knows no time of birth.
        let birth = |path: &Path| walkdir::symlink_metadata(path).ok()?.created().ok();
        let mounted_subdir = mount.root.strip_prefix("/").unwrap_or(&mount.root);
        let shows_top = mounted_subdir.as_os_str().is_empty();
        // The top of an overlay has the times of its upper layer.
        let born = birth(&mount.point).filter(|_| shows_top);
        // The layer's path may lead elsewhere for us than for the process that made the mount.
        let is_upper_layer = |layer: &&PathBuf| match born {
            Some(_) => birth(layer) == born,
            None => layer.is_absolute() && layer.is_dir(),
        };
        let is_from_image = |entry: fs::DirEntry| {
            let times = birth(&entry.path()).zip(born);
            times.is_some_and(|(entry, upper)| entry + CLEARLY_EARLIER < upper)
        };
        let mut entries = fs::read_dir(&mount.point).into_iter().flatten().flatten();
        let upper = mount.upper_layer.as_ref().filter(is_upper_layer);
        Overlay {
            point: mount.point.clone(),
            upper: upper.map(|layer| layer.join(mounted_subdir)),
            born,
            is_built_on_image: entries.any(is_from_image),
        }
    }

    /// The layer of the entry at a canonical path. The entry is looked up in the upper layer if
    /// that can be reached, and else the times of birth decide.
    pub fn layer(&self, path: &Path, entry: &Metadata) -> Layer {
        if let Some((upper, inner)) = self.upper.as_ref().zip(path.strip_prefix(&self.point).ok()) {
            match fs::symlink_metadata(upper.join(inner)) {
                Ok(found) => return Layer::Upper(found.blocks().saturating_mul(SECTOR)),
                Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Layer::Lower,
                Err(_) => {}
            }
        }
        // Whatever is made in the upper layer, or copied up to it, is younger than that layer.
        match entry.born.zip(self.born) {
            Some((entry, upper)) if entry < upper => Layer::Lower,
            Some(_) if self.is_built_on_image => Layer::Upper(entry.disk),
            _ => Layer::Unknown,
        }
    }
}
