//! The mounts, from `/proc/self/mountinfo`, and the calls that tell of them.

use std::{
    collections::{HashMap, HashSet},
    ffi::OsString,
    fs, io,
    os::{
        fd::{AsRawFd, OwnedFd},
        unix::ffi::OsStringExt,
    },
    path::{Path, PathBuf},
};

use rustix::{
    fs::{AtFlags, CWD, StatxAttributes, StatxFlags, statx},
    mount::{OpenTreeFlags, open_tree},
};
use walkdir::cursor::Dir;

use crate::system::{Mount, mounts::is_cut_off_from_parent};

/// The mounts that no other mount covers. There are none without `/proc`.
pub fn list_mounts() -> Vec<Mount> {
    parse(&fs::read("/proc/self/mountinfo").unwrap_or_default())
}

pub fn mount_id(dir: &Path) -> Option<u64> {
    let dir = fs::File::open(dir).ok()?;
    let facts = fs::read_to_string(format!("/proc/self/fdinfo/{}", dir.as_raw_fd())).ok()?;
    let id = facts
        .lines()
        .find_map(|line| line.strip_prefix("mnt_id:"))?;
    id.trim().parse().ok()
}

/// Whether something is mounted here. A bind mount shows in no other way, as it can have its
/// parent's device.
pub fn is_mount_root(dir: &Dir) -> bool {
    let root = StatxAttributes::MOUNT_ROOT;
    match statx(dir, "", AtFlags::EMPTY_PATH, StatxFlags::empty()) {
        Ok(stat) if stat.stx_attributes_mask.contains(root) => stat.stx_attributes.contains(root),
        // Before Linux 5.8.
        _ => is_cut_off_from_parent(dir),
    }
}

/// A copy of a mount without the mounts on top of it. It is attached nowhere, so nobody else sees
/// it, and it ends with its descriptor. It takes the privilege to mount.
pub fn detached_copy(point: &Path) -> io::Result<OwnedFd> {
    let flags = OpenTreeFlags::OPEN_TREE_CLONE | OpenTreeFlags::OPEN_TREE_CLOEXEC;
    Ok(open_tree(CWD, point, flags)?)
}

fn parse(text: &[u8]) -> Vec<Mount> {
    let lines = text.split(|&byte| byte == b'\n');
    let mut all = Vec::from_iter(lines.filter_map(parse_line));
    let in_sight = ids_in_sight(&all);
    all.retain(|mount| in_sight.contains(&mount.id));
    all
}

/// The ids of the mounts that no other mount covers. The path of each mount point is walked from
/// `/` as the kernel walks it, entering every mount on the way.
fn ids_in_sight(all: &[Mount]) -> HashSet<u64> {
    let ids = HashSet::<_>::from_iter(all.iter().map(|mount| mount.id));
    // The id of each mount, by its parent's id and its mount point. The root mount has no parent.
    let mut attached = HashMap::new();
    for mount in all {
        let has_parent = mount.parent != mount.id && ids.contains(&mount.parent);
        attached.insert(
            (has_parent.then_some(mount.parent), &*mount.point),
            mount.id,
        );
    }
    let reached_at = |point: &Path| {
        let mut current = None;
        for dir in Vec::from_iter(point.ancestors()).into_iter().rev() {
            // Several mounts can be stacked on one directory.
            while let Some(&next) = attached.get(&(current, dir)) {
                current = Some(next);
            }
        }
        current
    };
    let points = all.iter().map(|mount| &mount.point);
    points.filter_map(|point| reached_at(point)).collect()
}

/// The fields are described in proc_pid_mountinfo(5).
fn parse_line(line: &[u8]) -> Option<Mount> {
    let fields: Vec<&[u8]> = line.split(|&byte| byte == b' ').collect();
    let [
        id,
        parent,
        device,
        root,
        point,
        own_options,
        ..,
        kind,
        source,
        options,
    ] = fields[..]
    else {
        return None;
    };
    let upper_layer = options
        .split(|&byte| byte == b',')
        .find_map(|option| option.strip_prefix(b"upperdir="));
    let number = |digits| str::from_utf8(digits).ok()?.parse().ok();
    let mut own_options = own_options.split(|&byte| byte == b',');
    Some(Mount {
        id: number(id)?,
        parent: number(parent)?,
        is_idmapped: own_options.any(|option| option == b"idmapped"),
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
    use crate::system::Mounts;

    #[test]
    fn a_path_lies_on_the_last_of_the_deepest_mounts() {
        let mounts = Mounts(parse(
            b"1 0 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n\
              2 1 8:2 / /my\\040disk rw - xfs /dev/sda2 rw\n\
              3 2 0:9 /part /my\\040disk rw - overlay none \
              rw,lowerdir=/l,upperdir=/u\\054v,workdir=/w\n",
        ));
        let overlay = Mount {
            id: 3,
            parent: 2,
            is_idmapped: false,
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
        assert_eq!(mounts.below("/".as_ref()).count(), 1);
        assert_eq!(mounts.below("/my disk".as_ref()).count(), 0);
    }

    #[test]
    fn a_mount_further_up_covers_those_that_were_there_before() {
        let mounts = Mounts(parse(
            b"1 0 8:1 / / rw - ext4 a rw\n\
              2 1 8:2 / /m/scan/q rw - ext4 a rw\n\
              3 1 8:3 / /m rw - ext4 b rw\n\
              4 3 8:4 / /m/scan/q/r rw,idmapped - ext4 c rw\n",
        ));
        let id = |path: &str| mounts.holding(path.as_ref()).unwrap().id;
        assert_eq!(["/m/scan/q", "/m/scan/q/r/s", "/n"].map(id), [3, 4, 1]);
        assert_eq!(mounts.points_on("8:3").len(), 1);
    }
}
