//! Where symlinks lead. A tree does not store that, so the disk is asked.

use std::{
    fs,
    os::unix::ffi::{OsStrExt, OsStringExt},
    path::Path,
};

use hashbrown::HashMap;
use memchr::memrchr;

use super::{Host, folder::Folders};
use crate::{
    stop::Stop,
    text::as_path,
    tree::{DirId, Kind, Node, push_name},
};

/// The kernel gives up after so many symlinks in one path.
const MOST_HOPS: usize = 40;

/// A symlink, by its real path.
pub struct Link {
    pub path: Vec<u8>,
    /// It lies where commands are kept, so it may start the program that it leads to.
    pub is_command: bool,
}

/// The symlinks of the scan below a directory, except for those in or at the entries to skip.
pub fn links_below(
    folders: &Folders,
    dir: DirId,
    is_skipped: impl Fn(Node) -> bool,
    stop: &Stop,
) -> Vec<Link> {
    let mut links = Vec::new();
    let mut last_parent = None;
    let mut parent_path = Vec::new();
    folders.tree.walk_unfiltered(dir, stop, |entry| {
        let parent = entry.node.parent;
        if entry.kind == Kind::Symlink && parent != DirId::TOP && !is_skipped(entry.node) {
            if last_parent.replace(parent) != Some(parent) {
                parent_path = folders.real_path(parent).into_os_string().into_vec();
            }
            let mut path = parent_path.clone();
            push_name(&mut path, entry.name);
            let is_command = parent_path.ends_with(b"/bin");
            links.push(Link { path, is_command });
        }
        entry.dir.is_some() && !is_skipped(entry.node)
    });
    links
}

/// The symlinks among the user's commands. They count even where they were not scanned.
pub fn command_links(host: &Host) -> Vec<Link> {
    let dirs = host.program_dirs.iter();
    let entries = dirs.filter_map(|dir| fs::read_dir(dir).ok()).flatten();
    let symlinks = entries
        .flatten()
        .filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_symlink()));
    symlinks
        .map(|entry| Link {
            path: entry.path().into_os_string().into_vec(),
            is_command: true,
        })
        .collect()
}

/// Follows symlinks as the kernel does, and asks about each directory once.
#[derive(Default)]
pub struct Tracer {
    /// `None` for a path that is no symlink.
    targets: HashMap<Vec<u8>, Option<Vec<u8>>>,
}

impl Tracer {
    /// Visits the real path of each entry that the link leads to or through.
    pub fn trace(&mut self, link: &Link, mut visit: impl FnMut(&[u8])) {
        let mut path = link.path.clone();
        // The names that are still to be followed, the next one last.
        let mut names: Vec<Vec<u8>> = Vec::new();
        let mut target = read_link(&path);
        let mut hops = 0;
        loop {
            if let Some(target) = target.take() {
                hops += 1;
                go_up(&mut path);
                if target.starts_with(b"/") {
                    path.truncate(1);
                }
                names.extend(target.rsplit(|&byte| byte == b'/').map(<[u8]>::to_vec));
            }
            let Some(name) = names.pop().filter(|_| hops <= MOST_HOPS) else {
                return;
            };
            if name == b".." {
                go_up(&mut path);
            } else if !name.is_empty() && name != b"." {
                push_name(&mut path, &name);
                visit(&path);
                target = self.target_of(&path, names.is_empty());
            }
        }
    }

    /// Many links pass through one directory, but few end at one file.
    fn target_of(&mut self, path: &[u8], is_end: bool) -> Option<Vec<u8>> {
        if is_end {
            return read_link(path);
        }
        let known = self.targets.entry_ref(path);
        known.or_insert_with(|| read_link(path)).clone()
    }
}

fn read_link(path: &[u8]) -> Option<Vec<u8>> {
    let target = fs::read_link(as_path(path)).ok()?;
    Some(target.into_os_string().into_vec())
}

/// The path is absolute.
fn go_up(path: &mut Vec<u8>) {
    path.truncate(memrchr(b'/', path).unwrap_or(0).max(1));
}

pub fn as_bytes(path: &Path) -> &[u8] {
    path.as_os_str().as_bytes()
}
