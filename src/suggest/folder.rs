//! The questions that the rules ask about a directory of the tree.

use std::{
    collections::HashMap,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
};

use super::{Host, signs::Signs};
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
            .unfiltered_entries(DirId::TOP)
            .filter_map(|path| Some((path.dir?, host.source.resolve(as_path(path.name)))))
            .collect();
        Folders { tree, paths }
    }

    /// `None` for the directory of the PATHs.
    pub fn of_dir(&'a self, dir: DirId) -> Option<Folder<'a>> {
        (dir != DirId::TOP).then(|| self.get(&self.tree.dir_entry(dir)))?
    }

    /// The real path of the PATH that holds `dir`, followed by the names down to `dir`.
    pub fn real_path(&self, dir: DirId) -> PathBuf {
        let mut names = Vec::new();
        let mut path = PathBuf::new();
        for above in self.tree.ancestors(dir) {
            if let Some(real) = self.paths.get(&above) {
                path.clone_from(real);
                break;
            }
            names.push(as_path(self.tree.dir_name(above)));
        }
        path.extend(names.into_iter().rev());
        path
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

/// It has all of its entries, whatever a filter hides.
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

    pub fn is_named_as(self, patterns: &[&str]) -> bool {
        patterns.iter().any(|pattern| matches(pattern, self.name))
    }

    pub fn is_empty(self) -> bool {
        self.entries().next().is_none()
    }

    pub fn real_path(self) -> PathBuf {
        self.folders.real_path(self.dir)
    }

    pub fn signs(self) -> Signs {
        Signs::of(self.entries().map(|entry| (entry.name, entry.kind)))
    }

    /// `None` for a PATH, whose parent was not scanned.
    pub fn parent(self) -> Option<Folder<'a>> {
        self.folders.of_dir(self.node.parent)
    }

    pub fn is_beside(self, file: &str) -> bool {
        self.parent().is_some_and(|parent| parent.has_file(file))
    }

    /// Whether the directory that holds it has this name, scanned or not.
    pub fn is_in(self, name: &str) -> bool {
        match self.parent() {
            Some(parent) => parent.is_named(name),
            // It is a PATH, so only its real path tells what holds it.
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
        self.folders.tree.unfiltered_entries(self.dir)
    }

    pub fn subfolders(self) -> impl Iterator<Item = Folder<'a>> {
        self.entries()
            .filter_map(move |entry| self.folders.get(&entry))
    }

    pub fn subfolder(self, name: &str) -> Option<Folder<'a>> {
        self.folders
            .get(&self.folders.tree.child(self.dir, name.as_bytes())?)
    }

    /// `None` if that entry of its own is no directory.
    pub fn subfolder_at(self, entry: &Entry) -> Option<Folder<'a>> {
        self.folders.of_dir(entry.dir?)
    }

    /// Whether every entry matches one of these patterns.
    pub fn has_only(self, patterns: &[&str]) -> bool {
        self.entries().all(|entry| is_named(&entry, patterns))
    }

    pub fn has_entry(self, name: &str) -> bool {
        self.folders.tree.child(self.dir, name.as_bytes()).is_some()
    }

    /// The first name of a file that matches.
    pub fn file(self, pattern: &str) -> Option<&'a [u8]> {
        let files = self.entries().filter(|entry| entry.kind == Kind::File);
        files
            .map(|file| file.name)
            .filter(|name| matches(pattern, name))
            .min()
    }

    /// Whether a file matches a path such as `cache/*/*.crate`.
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
            // Some rules ask this of every directory, and looking for a name alone is quicker.
            None if !pattern.contains('*') => {
                let named = self.folders.tree.child(self.dir, pattern.as_bytes());
                named.is_some_and(|entry| entry.kind == kind)
            }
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
        self.has_entry(name)
            || self
                .subfolders()
                .any(|folder| folder.has_within(levels - 1, name))
    }
}

pub fn is_named(entry: &Entry, patterns: &[&str]) -> bool {
    patterns.iter().any(|pattern| matches(pattern, entry.name))
}

/// A pattern may have one `*`, which stands for any text.
fn matches(pattern: &str, name: &[u8]) -> bool {
    match pattern.split_once('*') {
        Some((start, end)) => name
            .strip_prefix(start.as_bytes())
            .is_some_and(|rest| rest.ends_with(end.as_bytes())),
        None => name == pattern.as_bytes(),
    }
}

pub fn last_name(path: &Path) -> &[u8] {
    path.file_name().unwrap_or_default().as_bytes()
}

/// How a doubt names a directory, and how a path below it starts.
pub fn with_slash(name: &[u8]) -> Vec<u8> {
    [name, b"/"].concat()
}
