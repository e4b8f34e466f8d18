//! The files that may have a duplicate, taken out of the tree so that the comparison can do without
//! it.

use std::ops::Range;

use hashbrown::HashMap;

use crate::{
    scan,
    threads::Stop,
    tree::{DirId, Entry, Inode, Kind, Tree, push_name},
};

#[derive(Default)]
pub struct Candidates {
    /// The files of one directory stand together.
    pub(super) files: Vec<Candidate>,
    /// The paths of their directories. That of the top is empty.
    dirs: Vec<Vec<u8>>,
    /// Their names, end to end.
    names: Vec<u8>,
    pub(super) follows_symlinks: bool,
    pub(super) threads: Option<usize>,
}

/// One name of a file.
pub(super) struct Candidate {
    pub length: u64,
    dir: usize,
    name: Range<usize>,
}

/// The files of one length.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SameLength {
    /// The tree knows the inode only of a file that may have several names.
    One(Option<Inode>),
    Several,
}

impl Candidates {
    /// The regular files below `dir` that share their length with another. This does no I/O.
    pub fn below(tree: &Tree, dir: DirId, stop: &Stop) -> Candidates {
        let lengths = lengths_below(tree, dir, stop);
        let mut candidates = Candidates::default();
        let mut last_parent = None;
        tree.walk_until(dir, stop, |entry| {
            if let Some(length) = length_of(tree, entry)
                && lengths.get(&length) == Some(&SameLength::Several)
            {
                let parent = entry.node.parent;
                if last_parent != Some(parent) {
                    candidates.dirs.push(tree.dir_path(parent));
                    last_parent = Some(parent);
                }
                candidates.push(entry.name, length);
            }
            true
        });
        candidates
    }

    /// Takes over `--dereference` and `--threads`. Without this, only a PATH itself may be a
    /// symlink.
    pub fn scanned_with(self, options: &scan::Options) -> Candidates {
        Candidates {
            follows_symlinks: options.dereference,
            threads: options.threads,
            ..self
        }
    }

    /// Adds a file to the last directory.
    fn push(&mut self, name: &[u8], length: u64) {
        let start = self.names.len();
        self.names.extend_from_slice(name);
        self.files.push(Candidate {
            length,
            dir: self.dirs.len() - 1,
            name: start..self.names.len(),
        });
    }

    pub(super) fn dir(&self, file: &Candidate) -> &[u8] {
        &self.dirs[file.dir]
    }

    pub(super) fn name(&self, file: &Candidate) -> &[u8] {
        &self.names[file.name.clone()]
    }

    pub(super) fn path(&self, file: &Candidate) -> Vec<u8> {
        let mut path = self.dir(file).to_vec();
        push_name(&mut path, self.name(file));
        path
    }
}

/// For each length of a file below `dir`, whether one file has it or several do.
fn lengths_below(tree: &Tree, dir: DirId, stop: &Stop) -> HashMap<u64, SameLength> {
    let mut lengths = HashMap::new();
    tree.walk_until(dir, stop, |entry| {
        if let Some(length) = length_of(tree, entry) {
            let inode = entry.link.map(|link| link.inode);
            let meet_again = |seen: &mut SameLength| {
                let is_link_to_same_file = inode.is_some() && *seen == SameLength::One(inode);
                if !is_link_to_same_file {
                    *seen = SameLength::Several;
                }
            };
            lengths
                .entry(length)
                .and_modify(meet_again)
                .or_insert(SameLength::One(inode));
        }
        true
    });
    lengths
}

/// `None` unless the entry is a regular file with content that the scan took in.
fn length_of(tree: &Tree, entry: &Entry) -> Option<u64> {
    if entry.kind != Kind::File || entry.note.is_some() {
        return None;
    }
    // The entry's size would be 0 for a hard link that is counted under another name.
    let length = tree.stat(entry.node).length;
    (length > 0).then_some(length)
}
