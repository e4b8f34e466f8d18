//! An entry to remove, with all that is needed to find it again and to know it.

use std::io;

use rustix::fs::{Mode, OFlags, openat};
use walkdir::cursor::Dir;

use crate::{
    scan::Metadata,
    system::is_mount_root,
    text::{as_path, escape},
    tree::{Head, Kind, Node, Tree},
};

struct Step {
    name: Vec<u8>,
    kind: Kind,
    /// For a directory that has been listed.
    head: Option<Head>,
}

pub struct Target {
    pub path: Vec<u8>,
    /// The directories from the PATH down.
    way: Vec<Step>,
    entry: Step,
}

impl Target {
    pub fn new(tree: &Tree, node: Node) -> Target {
        let step = |node| {
            let entry = tree.entry(node);
            Step {
                name: entry.name.to_vec(),
                kind: entry.kind,
                head: tree.identity(node),
            }
        };
        let way = tree
            .lineage(node)
            .into_iter()
            .filter(|&above| above != node)
            .map(step)
            .collect();
        Target {
            path: tree.path(node),
            way,
            entry: step(node),
        }
    }

    pub(super) fn name(&self) -> &[u8] {
        &self.entry.name
    }

    pub(super) fn is_dir(&self) -> bool {
        self.entry.kind == Kind::Dir
    }

    /// Opens the directory that holds the entry, if every step there and the entry itself are what was scanned.
    pub(super) fn open_parent(&self) -> io::Result<Dir> {
        let (root, way) = self
            .way
            .split_first()
            .ok_or_else(|| io::Error::other("it is a PATH of the scan"))?;
        // Only the PATH may be a symlink.
        let mut dir = root.check(Dir::open(as_path(&root.name))?)?;
        for step in way {
            step.check_kind(&dir)?;
            dir = step.check(open_subdir(&dir, &step.name)?)?;
        }
        self.entry.check_kind(&dir)?;
        if self.is_dir() {
            // One that cannot be opened may still be empty, or go to the trash.
            match open_subdir(&dir, self.name()) {
                Ok(inner) if is_mount_root(&inner) => {
                    return Err(io::Error::other("it is a mount point"));
                }
                Ok(inner) => _ = self.entry.check(inner)?,
                Err(_)
                    if self.entry.head.is_none_or(|head| {
                        Metadata::at(&dir, self.name(), false)
                            .is_ok_and(|now| now.inode == head.inode)
                    }) => {}
                Err(_) => return Err(self.entry.replaced()),
            }
        }
        Ok(dir)
    }

    /// Checks a directory that was opened by the entry's name.
    pub(super) fn check(&self, dir: Dir) -> io::Result<Dir> {
        self.entry.check(dir)
    }
}

impl Step {
    fn check_kind(&self, parent: &Dir) -> io::Result<()> {
        if Metadata::at(parent, &*self.name, false)?.kind == self.kind {
            Ok(())
        } else {
            Err(self.replaced())
        }
    }

    fn check(&self, dir: Dir) -> io::Result<Dir> {
        let now = Metadata::head_of(&dir)?;
        if self.head.is_none_or(|head| head.is_still(&now)) {
            Ok(dir)
        } else {
            Err(self.replaced())
        }
    }

    fn replaced(&self) -> io::Error {
        io::Error::other(format!(
            "{} was replaced after the scan",
            escape(&self.name)
        ))
    }
}

pub(super) fn open_subdir(parent: &Dir, name: &[u8]) -> io::Result<Dir> {
    Ok(openat(
        parent,
        name,
        OFlags::DIRECTORY | OFlags::NOFOLLOW | OFlags::CLOEXEC,
        Mode::empty(),
    )?
    .into())
}
