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

    /// For each PATH that holds the canonical `path`, the deepest entry on the way to `path`.
    pub fn entries_towards(&self, tree: &Tree, path: &Path) -> impl Iterator<Item = Node> {
        self.located.iter().filter_map(move |(typed, real)| {
            let root = tree.child(DirId::TOP, typed.as_os_str().as_bytes())?;
            let names = path.strip_prefix(real).ok()?.iter().map(OsStr::as_bytes);
            let (deepest, _) = tree.descend(root, names);
            Some(deepest.node)
        })
    }

    /// A PATH that would be removed with the chosen entries.
    pub fn within<'a>(&'a self, tree: &'a Tree, chosen: &NodeSet) -> Option<&'a Path> {
        let mut roots = tree.entries(DirId::TOP);
        if let Some(root) = roots.find(|root| chosen.contains(root.node)) {
            return Some(as_path(root.name));
        }
        // A PATH may also lie inside another PATH, and be chosen there.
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
