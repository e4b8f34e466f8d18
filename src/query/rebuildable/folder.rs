//! The questions that the rules ask about a directory of the tree.

use std::{
    collections::HashMap,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
};

use super::Host;
use crate::{
    text::as_path,
    tree::{DirId, Entry, Kind, Node, Tree},
};

/// A tree, and where its PATHs really are. A PATH is named as it was typed, which may be `.`.
pub struct Folders<'a> {
    pub tree: &'a Tree,
    pub paths: HashMap<DirId, PathBuf>,
}

impl<'a> Folders<'a> {
    pub fn new(tree: &'a Tree, host: &Host) -> Folders<'a> {
        let paths = tree
            .entries(DirId::TOP)
            .filter_map(|path| Some((path.dir?, (host.resolve)(as_path(path.name)))))
            .collect();
        Folders { tree, paths }
    }

    /// `None` if the entry is no directory.
    pub fn get(&'a self, entry: &Entry<'a>) -> Option<Folder<'a>> {
        let dir = entry.dir?;
        let name = if entry.node.parent == DirId::TOP {
            last_name(self.paths.get(&dir)?)
        } else {
            entry.name
        };
        Some(Folder {
            folders: self,
            dir,
            node: entry.node,
            name,
        })
    }
}

#[derive(Clone, Copy)]
pub struct Folder<'a> {
    folders: &'a Folders<'a>,
    pub dir: DirId,
    pub node: Node,
    pub name: &'a [u8],
}

impl<'a> Folder<'a> {
    pub fn is_named(self, name: &str) -> bool {
        self.name == name.as_bytes()
    }

    /// Whether nothing in it counts.
    pub fn is_empty(self) -> bool {
        self.folders.tree.dir_entry(self.dir).items() <= 1
    }

    /// `None` for a PATH, whose parent was not scanned.
    pub fn parent(self) -> Option<Folder<'a>> {
        if self.node.parent == DirId::TOP {
            return None;
        }
        self.folders
            .get(&self.folders.tree.dir_entry(self.node.parent))
    }

    /// Whether the directory that holds it has this name, scanned or not.
    pub fn is_in(self, name: &str) -> bool {
        match self.parent() {
            Some(parent) => parent.is_named(name),
            None => self
                .path_within(0)
                .is_some_and(|path| path.parent().is_some_and(|above| above.ends_with(name))),
        }
    }

    /// Its absolute path, if it lies at most so many levels below its PATH.
    pub fn path_within(self, levels: usize) -> Option<PathBuf> {
        match self.parent() {
            Some(parent) => {
                let above = parent.path_within(levels.checked_sub(1)?)?;
                Some(above.join(as_path(self.name)))
            }
            None => self.folders.paths.get(&self.dir).cloned(),
        }
    }

    pub fn entries(self) -> impl Iterator<Item = Entry<'a>> {
        self.folders.tree.entries(self.dir)
    }

    pub fn subfolders(self) -> impl Iterator<Item = Folder<'a>> {
        self.entries()
            .filter_map(move |entry| self.folders.get(&entry))
    }

    pub fn subfolder(self, name: &str) -> Option<Folder<'a>> {
        self.folders
            .get(&self.folders.tree.child(self.dir, name.as_bytes())?)
    }

    /// Whether every entry has one of these names.
    pub fn has_only(self, names: &[&str]) -> bool {
        self.entries()
            .all(|entry| names.iter().any(|name| name.as_bytes() == entry.name))
    }

    /// Whether a file matches a path such as `cache/*/*.crate`. A `*` may only start a name.
    pub fn has_file(self, pattern: &str) -> bool {
        self.has(pattern, Kind::File)
    }

    pub fn has_dir(self, pattern: &str) -> bool {
        self.has(pattern, Kind::Dir)
    }

    fn has(self, pattern: &str, kind: Kind) -> bool {
        match pattern.split_once('/') {
            Some((first, rest)) => self
                .subfolders()
                .any(|folder| matches(first, folder.name) && folder.has(rest, kind)),
            None => self
                .entries()
                .any(|entry| entry.kind == kind && matches(pattern, entry.name)),
        }
    }

    /// Whether an entry has this name, at most so many levels down.
    pub fn has_within(self, levels: usize, name: &str) -> bool {
        if levels == 0 {
            return false;
        }
        self.entries().any(|entry| entry.name == name.as_bytes())
            || self
                .subfolders()
                .any(|folder| folder.has_within(levels - 1, name))
    }
}

fn matches(pattern: &str, name: &[u8]) -> bool {
    match pattern.strip_prefix('*') {
        Some(end) => name.ends_with(end.as_bytes()),
        None => name == pattern.as_bytes(),
    }
}

fn last_name(path: &Path) -> &[u8] {
    path.file_name().unwrap_or_default().as_bytes()
}
