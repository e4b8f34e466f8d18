//! The directories that lead to an entry, and whether they are still the ones that were scanned.

use std::{
    io,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use walkdir::cursor::Dir;

use super::walk::{is_mount_point, mount_point};
use crate::{
    system::{FileSystem, Metadata, open_subdir},
    text::{as_path, escape},
    tree::{DirFilter, DirId, Head, Kind, Node, NodeSet, Tree},
};

/// An entry as it was scanned.
pub struct Step {
    pub name: Vec<u8>,
    pub kind: Kind,
    /// For a directory that has been listed.
    pub head: Option<Head>,
}

/// The directories from the PATH down.
pub struct ScannedPath {
    /// If the tree has a filter, a file at the end must still match it when it goes.
    pub filter: Option<DirFilter>,
    steps: Vec<Step>,
    /// How many of the steps lie above the entry that the user chose. None of the others may enter
    /// a mount, just as deleting that entry whole would not.
    steps_above_chosen: usize,
    real_path: OnceLock<PathBuf>,
}

/// Opens the directory at the end of a path, and keeps it for the next target that lies in it.
#[derive(Default)]
pub struct Opener {
    last: Option<(Arc<ScannedPath>, Arc<Dir>)>,
}

impl Step {
    pub fn new(tree: &Tree, node: Node) -> Step {
        let entry = tree.entry(node);
        Step {
            name: entry.name.to_vec(),
            kind: entry.kind,
            head: tree.identity(node),
        }
    }

    /// Looks at what has the step's name now, which must be of the same kind.
    pub fn find_in(&self, parent: &Dir) -> io::Result<Metadata> {
        let now = Metadata::at(parent, &self.name)?;
        if now.kind != self.kind {
            return Err(self.replaced());
        }
        Ok(now)
    }

    /// Checks a directory that was opened by the step's name.
    pub fn check(&self, dir: &Dir) -> io::Result<()> {
        let Some(head) = self.head else {
            return Ok(());
        };
        let now = Metadata::of(dir)?.as_head();
        if head.is_still(&now) || head.inode == now.inode && is_merged(dir) {
            return Ok(());
        }
        Err(self.replaced())
    }

    pub fn replaced(&self) -> io::Error {
        io::Error::other(format!(
            "{} was replaced after the scan",
            escape(&self.name)
        ))
    }
}

/// Whether it is a directory of an overlay that shows both a lower directory and a copy of that in
/// the upper layer.
///
/// The first change inside makes the copy, which has a new time of birth. The inode number stays
/// that of the lower directory, which can be neither deleted nor made anew, so here the number
/// alone tells it from a replacement. An overlay marks such a directory by a link count of 1. So
/// does btrfs with all its own, but it reuses no number.
pub fn is_merged(dir: &Dir) -> bool {
    Metadata::of(dir).is_ok_and(|metadata| metadata.links == 1)
        && FileSystem::of(dir).is_ok_and(|kind| kind == FileSystem::Overlay)
}

impl ScannedPath {
    pub fn new(tree: &Tree, dir: DirId, chosen: &NodeSet) -> ScannedPath {
        let mut lineage = Vec::new();
        if dir != DirId::TOP {
            lineage = tree.lineage(tree.dir_entry(dir).node);
        }
        let above_chosen = lineage.iter().take_while(|&&node| !chosen.contains(node));
        ScannedPath {
            filter: tree.filter_in(dir),
            steps_above_chosen: above_chosen.count(),
            steps: lineage.iter().map(|&node| Step::new(tree, node)).collect(),
            real_path: OnceLock::new(),
        }
    }

    /// To a directory that has not been scanned.
    pub fn unscanned(dir: &Path) -> ScannedPath {
        let step = Step {
            name: dir.as_os_str().as_bytes().to_vec(),
            kind: Kind::Dir,
            head: None,
        };
        ScannedPath {
            filter: None,
            steps: vec![step],
            steps_above_chosen: 1,
            real_path: OnceLock::new(),
        }
    }

    /// The canonical path of its end. No step after the first is a symlink, so it may be of any
    /// length. If the PATH cannot be resolved, the result starts with the PATH as it was typed.
    pub fn real_path(&self) -> &Path {
        self.real_path.get_or_init(|| {
            let mut names = self.steps.iter().map(|step| as_path(&step.name));
            let root = names.next().unwrap_or(Path::new(""));
            let mut path = root.canonicalize().unwrap_or_else(|_| root.to_owned());
            path.extend(names);
            path
        })
    }

    /// Opens the directory at the end, and checks that each step is still what was scanned.
    fn open(&self) -> io::Result<Dir> {
        let Some((root, steps)) = self.steps.split_first() else {
            return Err(io::Error::other("it is a PATH of the scan"));
        };
        // Only the PATH may be a symlink.
        let mut dir = Dir::open(as_path(&root.name))?;
        root.check(&dir)?;
        for (step, depth) in steps.iter().zip(1..) {
            step.find_in(&dir)?;
            let inner = open_subdir(&dir, &step.name)?;
            let is_in_chosen = depth >= self.steps_above_chosen;
            if is_in_chosen && is_mount_point(&inner, Metadata::of(&dir)?.inode)? {
                return Err(mount_point());
            }
            dir = inner;
            step.check(&dir)?;
        }
        Ok(dir)
    }
}

impl Opener {
    pub fn open(&mut self, path: &Arc<ScannedPath>) -> io::Result<Arc<Dir>> {
        if let Some((last, dir)) = &self.last
            && Arc::ptr_eq(last, path)
        {
            return Ok(dir.clone());
        }
        let dir = Arc::new(path.open()?);
        self.last = Some((path.clone(), dir.clone()));
        Ok(dir)
    }
}
