//! Scanning a directory again, so that the tree counts as a fresh scan would.

use std::sync::Arc;

use hashbrown::HashSet;

use super::Model;
use crate::{
    failure::Failure,
    load::Source,
    scan::{Context, Origin},
    tree::{Anchor, DirId, Inode, Intake, Note},
};

/// Where more directories may hold the other name of a new hard link, all is scanned again.
const MOST_FOLLOW_UPS: usize = 8;

/// A directory that waits to be scanned again.
pub(super) struct Refresh {
    /// `None` for all the PATHs.
    dir: Option<Anchor>,
    /// It mends what an earlier refresh showed to be out of date, and looks for no further links.
    is_follow_up: bool,
}

/// A directory that is being scanned again.
pub(super) struct RunningRefresh {
    dir: DirId,
    /// The hard-linked files that it held before, unless there is no need to look for new ones.
    known_links: Option<HashSet<Inode>>,
}

impl Model {
    /// Asks for a directory of the shown tree to be scanned again.
    pub fn refresh(&mut self, dir: DirId) {
        let dir = Anchor::of_dir(self.shown(), dir);
        self.refreshes.push_back(Refresh {
            dir,
            is_follow_up: false,
        });
    }

    pub(super) fn refresh_as_follow_up(&mut self, dir: DirId) {
        let dir = Anchor::of_dir(&self.current, dir);
        self.refreshes.push_back(Refresh {
            dir,
            is_follow_up: true,
        });
    }

    /// The directory of the current tree whose entries [`Model::start_refresh`] would replace. A
    /// removal must end first, since it refers to entries.
    pub fn next_refresh(&self) -> Option<DirId> {
        let refresh = self.refreshes.front().filter(|_| self.removal.is_none())?;
        let tree = &self.current;
        let Some(mut anchor) = refresh.dir.clone() else {
            return Some(tree.root());
        };
        anchor.attach(tree);
        Some(
            anchor
                .node()
                .and_then(|node| tree.entry(node).dir)
                .unwrap_or_else(|| anchor.nearest_dir(tree)),
        )
    }

    /// Takes the first refresh off the queue, empties its directory, which
    /// [`Model::next_refresh`] tells, and starts its scan. Any scan that was running inside it
    /// stops. While a job reads the tree, this does nothing.
    pub fn start_refresh(&mut self, dir: DirId) -> Result<(), Failure> {
        let Some(tree) = Arc::get_mut(&mut self.current) else {
            return Ok(());
        };
        let is_follow_up = self
            .refreshes
            .pop_front()
            .is_some_and(|refresh| refresh.is_follow_up);
        if dir == DirId::TOP {
            tree.clear();
            self.loads.clear();
            return self.load(Source::Scan(Origin::PathsAgain(self.paths.clone())));
        }
        let is_root = dir == tree.root();
        let context = Context::new(tree, dir, &self.options);
        let known_links = (!is_root && !is_follow_up).then(|| tree.linked_inodes(dir));
        let dir = tree.renew(dir);
        self.loads.retain(|_, running| match &running.refresh {
            Some(refresh) => tree.dir_exists(refresh.dir),
            None => !is_root,
        });
        // A running scan still holds the ids of directories that went.
        if self.loads.is_empty() {
            tree.recycle();
        }
        let source = Source::Scan(Origin::Dir(context));
        self.start(
            source,
            Intake::of_renewed(dir),
            Some(RunningRefresh { dir, known_links }),
        )
        .map(drop)
    }

    /// Scans again what a refresh that has ended has shown to be out of date.
    pub(super) fn follow_up(&mut self, RunningRefresh { dir, known_links }: RunningRefresh) {
        let tree = &self.current;
        let mut dirs = Vec::new();
        if tree.note(dir) == Some(Note::Vanished) {
            // It is gone or has become something else, which its parent's listing will tell.
            dirs.extend(tree.parent(dir).filter(|&parent| tree.dir_exists(parent)));
        } else if let Some(known) = known_links.filter(|_| tree.dir_exists(dir)) {
            dirs = tree.dirs_with_unknown_links(dir, &known);
        }
        if dirs.len() > MOST_FOLLOW_UPS {
            dirs = vec![tree.root()];
        }
        for dir in dirs {
            self.refresh_as_follow_up(dir);
        }
        self.count_orphaned_repeat();
    }

    /// What was left out as counted elsewhere must count once that other place is gone.
    pub(super) fn count_orphaned_repeat(&mut self) {
        if self.loads.is_empty()
            && self.refreshes.is_empty()
            && let Some(dir) = self.current.uncounted_repeat()
        {
            self.refresh_as_follow_up(dir);
        }
    }
}
