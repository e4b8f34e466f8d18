//! The mounts that this process sees, from `/proc/self/mountinfo`.

use std::{
    collections::BTreeMap,
    ffi::OsString,
    fs, io,
    os::{fd::OwnedFd, unix::ffi::OsStringExt},
    path::{Path, PathBuf},
};

use walkdir::cursor::Dir;

#[derive(Debug, PartialEq, Eq)]
pub struct Mount {
    pub point: PathBuf,
    /// The directory of the file system that shows at the point. It is `/`, unless a part is bound.
    pub root: PathBuf,
    /// The same for every mount of one file system, also for the subvolumes of a btrfs.
    pub device: String,
    /// Such as `ext4`.
    pub kind: String,
    /// For a file system on a disk, the path of its device.
    pub source: PathBuf,
    /// Those of the file system, without the ones that hold for this mount only.
    pub options: Vec<String>,
    /// The writable layer of an overlay, as the process that mounted it named it.
    pub upper_layer: Option<PathBuf>,
}

/// It is empty if the system does not list its mounts.
#[derive(Debug, Default)]
pub struct Mounts(Vec<Mount>);

impl Mounts {
    pub fn read() -> Mounts {
        Mounts::parse(&fs::read("/proc/self/mountinfo").unwrap_or_default())
    }

    fn parse(text: &[u8]) -> Mounts {
        let lines = text.split(|&byte| byte == b'\n');
        Mounts(lines.filter_map(parse_line).collect())
    }

    /// The mount that a canonical path lies on. Of several at one point it is the last, which hides
    /// the others.
    pub fn holding(&self, path: &Path) -> Option<&Mount> {
        let on_the_way = self.0.iter().filter(|mount| path.starts_with(&mount.point));
        on_the_way.max_by_key(|mount| mount.point.as_os_str().len())
    }

    /// The point of each mount that lies on a file system, with the mount of that file system which
    /// it lies on.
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
    (!mounts.0.is_empty()).then_some(has_any)
}

/// Whether something is mounted here. A bind mount shows in no other way, as it can have its
/// parent's device.
#[cfg(target_os = "linux")]
pub fn is_mount_root(dir: &Dir) -> bool {
    use rustix::fs::{AtFlags, StatxAttributes, StatxFlags, statx};
    statx(dir, "", AtFlags::EMPTY_PATH, StatxFlags::empty())
        .is_ok_and(|stat| stat.stx_attributes.contains(StatxAttributes::MOUNT_ROOT))
}

#[cfg(not(target_os = "linux"))]
pub fn is_mount_root(_: &Dir) -> bool {
    false
}

/// A copy of a mount without the mounts on top of it. It is attached nowhere, so nobody else sees
/// it, and it ends with its descriptor. It takes the privilege to mount.
#[cfg(target_os = "linux")]
pub fn detached_copy(point: &Path) -> io::Result<OwnedFd> {
    use rustix::mount::{OpenTreeFlags, open_tree};
    let flags = OpenTreeFlags::OPEN_TREE_CLONE | OpenTreeFlags::OPEN_TREE_CLOEXEC;
    Ok(open_tree(rustix::fs::CWD, point, flags)?)
}

#[cfg(not(target_os = "linux"))]
pub fn detached_copy(_: &Path) -> io::Result<OwnedFd> {
    Err(io::ErrorKind::Unsupported.into())
}

/// The fields are described in proc_pid_mountinfo(5).
fn parse_line(line: &[u8]) -> Option<Mount> {
    let fields: Vec<&[u8]> = line.split(|&byte| byte == b' ').collect();
    let [_, _, device, root, point, .., kind, source, options] = fields[..] else {
        return None;
    };
    let upper_layer = options
        .split(|&byte| byte == b',')
        .find_map(|option| option.strip_prefix(b"upperdir="));
    Some(Mount {
        point: unescape(point),
        root: unescape(root),
        device: String::from_utf8_lossy(device).into_owned(),
        kind: String::from_utf8_lossy(kind).into_owned(),
        source: unescape(source),
        options: String::from_utf8_lossy(options)
            .split(',')
            .map(str::to_owned)
            .collect(),
        upper_layer: upper_layer.map(unescape),
    })
}

/// The kernel writes a separator that occurs in a path as a backslash and three octal digits.
fn unescape(mut field: &[u8]) -> PathBuf {
    let mut path = Vec::new();
    while let Some((&first, rest)) = field.split_first() {
        let escaped = rest
            .get(..3)
            .filter(|_| first == b'\\')
            .and_then(|digits| u8::from_str_radix(str::from_utf8(digits).ok()?, 8).ok());
        path.push(escaped.unwrap_or(first));
        field = if escaped.is_some() { &rest[3..] } else { rest };
    }
    OsString::from_vec(path).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_lies_on_the_last_of_the_deepest_mounts() {
        let mounts = Mounts::parse(
            b"1 0 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n\
              2 1 8:2 / /my\\040disk rw - xfs /dev/sda2 rw\n\
              3 2 0:9 /part /my\\040disk rw - overlay none \
              rw,lowerdir=/l,upperdir=/u\\054v,workdir=/w\n",
        );
        let overlay = Mount {
            point: "/my disk".into(),
            root: "/part".into(),
            device: "0:9".into(),
            kind: "overlay".into(),
            source: "none".into(),
            options: ["rw", "lowerdir=/l", "upperdir=/u\\054v", "workdir=/w"]
                .map(String::from)
                .into(),
            upper_layer: Some("/u,v".into()),
        };
        assert_eq!(mounts.holding("/my disk/file".as_ref()), Some(&overlay));
        assert_eq!(mounts.holding("/my disks".as_ref()).unwrap().device, "8:1");
        assert_eq!(mounts.below("/".as_ref()).count(), 2);
        assert_eq!(mounts.below("/my disk".as_ref()).count(), 0);
    }
}
