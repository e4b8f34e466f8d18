//! The PATHs of the scan, and where they really are.

use std::{
    ffi::OsStr,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
};

use crate::{
    text::as_path,
    tree::{DirId, Node, NodeSet, Tree},
};

pub struct Paths {
    pub typed: Vec<PathBuf>,
    /// Each PATH that exists, with its canonical path.
    pub(super) located: Vec<(PathBuf, PathBuf)>,
}

impl Paths {
    /// The canonical path of the first PATH, once the scan has told it.
    pub fn first_real(&self) -> Option<&Path> {
        self.located.first().map(|(_, real)| real.as_path())
    }

    /// Under each PATH that holds a canonical path, the last entry on the way there.
    pub fn entries_towards(&self, tree: &Tree, path: &Path) -> impl Iterator<Item = Node> {
        self.located.iter().filter_map(move |(typed, real)| {
            let root = tree.child(DirId::TOP, typed.as_os_str().as_bytes())?;
            let names = path.strip_prefix(real).ok()?.iter().map(OsStr::as_bytes);
            Some(tree.descend(root, names).0.node)
        })
    }

    /// A PATH that would go with these entries. One PATH may lie inside another.
    pub fn within<'a>(&'a self, tree: &'a Tree, chosen: &NodeSet) -> Option<&'a Path> {
        let mut roots = tree.entries(DirId::TOP);
        if let Some(root) = roots.find(|root| chosen.contains(root.node)) {
            return Some(as_path(root.name));
        }
        let is_chosen = |node| chosen.covers(tree, node);
        let mut paths = self.located.iter();
        let (typed, _) = paths.find(|(_, real)| self.entries_towards(tree, real).any(is_chosen))?;
        Some(typed)
    }

    /// A PATH that lies at or below a canonical path.
    pub fn below(&self, place: &Path) -> Option<&Path> {
        let mut paths = self.located.iter();
        let (typed, _) = paths.find(|(_, real)| real.starts_with(place))?;
        Some(typed)
    }
}
