//! Files that lie in a directory on which something else has been mounted.

use std::{
    io,
    os::fd::AsRawFd,
    path::{Path, PathBuf},
};

use super::{Cause, Part, Volume};
use crate::{
    remove::size_on_disk,
    system::{Metadata, detached_copy},
    threads::Stop,
    tree::Kind,
};

/// A part for each mount that covers files of the volume, and the number of mount points under
/// which it could not look.
pub fn find(volume: &Volume, stop: &Stop) -> (Vec<Part>, u64) {
    let mut parts = Vec::new();
    let mut unchecked = 0;
    let device = volume.mount().map_or("", |mount| &mount.device);
    for (point, base) in volume.mounts.points_on(device) {
        let base = base.point.as_path();
        let inner = point.strip_prefix(base).unwrap_or(point);
        match covered_size(base, inner, stop) {
            Ok(0) => {}
            Ok(size) => {
                let cause = Cause::Covered {
                    point: point.into(),
                    base: base.into(),
                    inner: inner.into(),
                };
                parts.push(Part { size, cause });
            }
            Err(_) => unchecked += 1,
        }
    }
    (parts, unchecked)
}

/// The size of what the mount at `base`/`inner` covers. It is 0 for an empty directory.
fn covered_size(base: &Path, inner: &Path, stop: &Stop) -> io::Result<u64> {
    // The copy lacks the mounts on top of `base`, so a path through it reaches what they cover.
    let copy = detached_copy(base)?;
    let path = PathBuf::from(format!("/proc/self/fd/{}", copy.as_raw_fd())).join(inner);
    let own = Metadata::of_path(&path)?;
    let size = size_on_disk(&path, stop).ok_or(io::ErrorKind::Other)?;
    let is_empty = own.kind == Kind::Dir && size == own.disk;
    Ok(if is_empty { 0 } else { size })
}
