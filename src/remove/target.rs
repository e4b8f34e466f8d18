//! An entry to remove, with all that is needed to find it again and to know it.

use std::{
    collections::HashMap,
    io,
    os::{fd::OwnedFd, unix::ffi::OsStrExt},
    path::PathBuf,
    sync::{Arc, Mutex},
};

use walkdir::cursor::Dir;

use super::{
    Compared,
    scanned_path::{Opener, ScannedPath, Step, is_merged},
};
use crate::{
    system::{Metadata, is_mount_root, open_subdir, point_at},
    text::as_path,
    threads::Stop,
    trash::Item,
    tree::{Kind, Node, NodeSet, Tree},
};

/// So many entries at most are held by a descriptor each.
const MOST_HELD: usize = 64;

pub struct Target {
    /// As the user knows it.
    pub path: Vec<u8>,
    /// For a file that is to go because it is a duplicate.
    pub compared: Option<Compared>,
    parent_path: Arc<ScannedPath>,
    entry: Step,
    /// What had its name when the user was asked.
    seen: Option<Seen>,
}

struct Seen {
    metadata: Metadata,
    /// Where there is no time of birth, this keeps the inode's number from going to another entry.
    held: Mutex<Option<OwnedFd>>,
}

impl Target {
    /// The nodes are the chosen entries, or lie in them. They can be removed once
    /// [`Target::look_at`] has seen them.
    pub fn of_nodes(tree: &Tree, nodes: &[Node], chosen: &NodeSet) -> Vec<Target> {
        let mut parent_paths = HashMap::new();
        let target = |&node: &Node| {
            let parent_path = parent_paths
                .entry(node.parent)
                .or_insert_with(|| Arc::new(ScannedPath::new(tree, node.parent, chosen)));
            Target {
                path: tree.path(node),
                compared: None,
                parent_path: Arc::clone(parent_path),
                entry: Step::new(tree, node),
                seen: None,
            }
        };
        nodes.iter().map(target).collect()
    }

    /// The target for an item in a trash. If the item has left the trash since it was listed, the
    /// target is not marked as seen, and so will be refused.
    pub fn of_trashed(item: &Item) -> Target {
        let place = item.place();
        let name = place.file_name().unwrap_or_default().as_bytes().to_vec();
        let parent_path = Arc::new(ScannedPath::unscanned(place.parent().unwrap_or(&place)));
        let metadata = Metadata::of_path(&place).ok().filter(|_| item.is_there());
        Target {
            path: item.path().as_os_str().as_bytes().to_vec(),
            compared: None,
            parent_path,
            entry: Step {
                name,
                kind: metadata.map_or(Kind::File, |metadata| metadata.kind),
                head: None,
            },
            seen: metadata.map(|metadata| Seen {
                metadata,
                held: Mutex::default(),
            }),
        }
    }

    /// Notes what has each target's name now. Nothing else will be removed in its place.
    pub fn look_at(targets: &mut [Target], stop: &Stop) {
        let mut opener = Opener::default();
        let unstopped = targets.iter_mut().take_while(|_| !stop.is_requested());
        for (index, target) in unstopped.enumerate() {
            let Ok(parent) = opener.open(&target.parent_path) else {
                continue;
            };
            let Ok(metadata) = target.entry.find_in(&parent) else {
                continue;
            };
            let mut held = None;
            if metadata.born.is_none() && index < MOST_HELD {
                held = point_at(&parent, target.name()).ok();
            }
            target.seen = Some(Seen {
                metadata,
                held: Mutex::new(held),
            });
        }
    }

    pub fn is_dir(&self) -> bool {
        self.entry.kind == Kind::Dir
    }

    /// Its canonical path. This may ask the file system.
    pub fn real_path(&self) -> PathBuf {
        self.parent_path.real_path().join(as_path(self.name()))
    }

    /// The whole path of something in it, from a path that starts with its name.
    pub(super) fn path_to(&self, inner: &[u8]) -> Vec<u8> {
        [
            &self.path,
            inner.get(self.name().len()..).unwrap_or_default(),
        ]
        .concat()
    }

    pub(super) fn name(&self) -> &[u8] {
        &self.entry.name
    }

    /// Opens the directory that holds the entry, if the way there and the entry itself are what the
    /// user was shown.
    pub(super) fn find(&self, opener: &mut Opener) -> io::Result<Arc<Dir>> {
        let parent = opener.open(&self.parent_path)?;
        let now = self.entry.find_in(&parent)?;
        if let Some(filter) = &self.parent_path.filter
            && !self.is_dir()
            && !filter.matches(self.name(), &now.as_leaf())
        {
            return Err(io::Error::other("it no longer matches the filter"));
        }
        if let Some(compared) = &self.compared {
            compared.check(&now)?;
        }
        // A directory that cannot be opened may still be unlocked, be empty, or go to the trash.
        // So it is checked by its metadata alone, as a file is.
        if let Some(Ok(dir)) = self.is_dir().then(|| open_subdir(&parent, self.name())) {
            self.check(&dir)?;
        } else if self.entry.head.is_some_and(|head| head.inode != now.inode) {
            return Err(self.entry.replaced());
        } else if !self.was_seen_as(&now) {
            return Err(replaced_meanwhile());
        }
        Ok(parent)
    }

    /// Checks a directory that was opened by the entry's name.
    pub(super) fn check(&self, dir: &Dir) -> io::Result<()> {
        if is_mount_root(dir) {
            return Err(super::walk::mount_point());
        }
        self.entry.check(dir)?;
        let now = Metadata::of(dir)?;
        let has_same_number = |seen: &Seen| seen.metadata.inode == now.inode;
        // A merged directory of an overlay may get a new time of birth, but keeps its inode number.
        if self.was_seen_as(&now)
            || self.seen.as_ref().is_some_and(has_same_number) && is_merged(dir)
        {
            return Ok(());
        }
        Err(replaced_meanwhile())
    }

    /// Closes the descriptor that holds the entry, since its space does not come back until then.
    pub(super) fn release_handle(&self) {
        if let Some(Ok(mut held)) = self.seen.as_ref().map(|seen| seen.held.lock()) {
            *held = None;
        }
    }

    /// Whether `now` is the same entry that had the target's name when the user was asked.
    fn was_seen_as(&self, now: &Metadata) -> bool {
        let Some(Seen { metadata, held }) = &self.seen else {
            return false;
        };
        // An inode number may be used again. A time of birth would show that, and a held descriptor
        // prevents it. With neither, the time of modification must be the same too.
        let is_known_by_number =
            metadata.born.is_some() || held.lock().is_ok_and(|held| held.is_some());
        metadata.inode == now.inode
            && metadata.born == now.born
            && (is_known_by_number || metadata.modified == now.modified)
    }
}

fn replaced_meanwhile() -> io::Error {
    io::Error::other("it was replaced while the dialog was open")
}
