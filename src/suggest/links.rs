//! Where symlinks lead. A tree does not store that, so the disk is asked.

use std::{
    fs,
    io::Read,
    os::unix::ffi::{OsStrExt, OsStringExt},
    path::Path,
};

use hashbrown::HashMap;
use memchr::{memmem, memrchr};

use super::{Host, folder::Folders, judge::Judge};
use crate::{
    text::as_path,
    threads::Stop,
    tree::{DirId, Kind, Node, push_name},
};

/// The kernel gives up after so many symlinks in one path.
const MOST_HOPS: usize = 40;

/// A launcher names its program near its start.
const LAUNCHER_LENGTH: u64 = 4096;

/// A symlink, or a launcher with a path in it.
pub struct Link {
    /// Its own real path.
    pub path: Vec<u8>,
    /// What a launcher names.
    named: Option<Vec<u8>>,
    /// It lies where commands or plug-ins are installed, so it may run the project that it leads
    /// into.
    pub is_installed: bool,
}

/// The symlinks of the scan and the links of the user's commands, in the order of their paths.
pub fn all_links(judge: &Judge, is_skipped: impl Fn(Node) -> bool) -> Vec<Link> {
    let mut links = links_below(judge.folders, DirId::TOP, is_skipped, judge.stop);
    links.extend(command_links(judge.host));
    links.sort_unstable_by(|a, b| a.path.cmp(&b.path));
    links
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
        let is_path_of_scan = parent == DirId::TOP;
        if entry.kind == Kind::Symlink && !is_path_of_scan && !is_skipped(entry.node) {
            // The entries of a directory come in a row, so its path is worked out only once.
            if last_parent.replace(parent) != Some(parent) {
                parent_path = folders.real_path(parent).into_os_string().into_vec();
            }
            let mut path = parent_path.clone();
            push_name(&mut path, entry.name);
            links.push(Link {
                is_installed: is_place_of_installs(&parent_path),
                named: None,
                path,
            });
        }
        entry.dir.is_some() && !is_skipped(entry.node)
    });
    links
}

fn is_place_of_installs(dir: &[u8]) -> bool {
    let has = |text: &[u8]| memmem::find(dir, text).is_some();
    // pnpm keeps a link to each project that uses its store.
    let is_list_of_projects = has(b"/store/v") && dir.ends_with(b"/projects");
    (dir.ends_with(b"/bin") || has(b"/.") || has(b"/node_modules")) && !is_list_of_projects
}

/// The symlinks among the user's commands, and the paths in the user's scripts, services and menu
/// entries. They count even where they were not scanned.
fn command_links(host: &Host) -> Vec<Link> {
    let home = host.home.as_deref();
    let mut links = Vec::new();
    for dir in host.program_dirs.iter().chain(&host.launcher_dirs) {
        let is_in_home = home.is_some_and(|home| dir.starts_with(home));
        for entry in fs::read_dir(dir).into_iter().flatten().flatten() {
            let link = |named| Link {
                path: entry.path().into_os_string().into_vec(),
                named,
                is_installed: true,
            };
            match entry.file_type() {
                Ok(kind) if kind.is_symlink() => links.push(link(None)),
                Ok(kind) if kind.is_file() && is_in_home => links.extend(
                    paths_in(&entry.path(), home)
                        .into_iter()
                        .map(Some)
                        .map(link),
                ),
                _ => {}
            }
        }
    }
    links
}

/// The absolute paths that a file names, if it is text.
fn paths_in(file: &Path, home: Option<&Path>) -> Vec<Vec<u8>> {
    let mut text = String::new();
    _ = fs::File::open(file).and_then(|file| file.take(LAUNCHER_LENGTH).read_to_string(&mut text));
    let home = format!("{}/", home.unwrap_or(Path::new("")).display());
    for name in ["${HOME}/", "$HOME/", "~/", "%h/"] {
        text = text.replace(name, &home);
    }
    // A path in quotes may have spaces, so the text is split once at quotes and once into words.
    let quoted = text.split(['"', '\'', '\n']);
    let words = text.split(|char: char| char.is_whitespace() || "\"'=!:;".contains(char));
    let paths = quoted.chain(words).filter(|path| path.starts_with('/'));
    paths.map(|path| path.as_bytes().to_vec()).collect()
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
        let mut target = link.named.clone().or_else(|| read_link(&path));
        let mut hops = 0;
        loop {
            if let Some(target) = target.take() {
                // `path` is a link, and its target starts from its directory or from `/`.
                hops += 1;
                go_up(&mut path);
                if target.starts_with(b"/") {
                    path.truncate("/".len());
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

    /// Many links pass through one directory, but few end at one file, so an end is not cached.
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

/// Drops the last name of an absolute path. `/` stays as it is.
fn go_up(path: &mut Vec<u8>) {
    path.truncate(memrchr(b'/', path).unwrap_or(0).max(1));
}

pub fn as_bytes(path: &Path) -> &[u8] {
    path.as_os_str().as_bytes()
}
