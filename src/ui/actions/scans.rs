//! The scans that fill the tree: the first, and those of a refresh.

use std::{
    ffi::OsStr,
    io,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
};

use crate::{
    scan, snapshot,
    text::as_path,
    tree::{DirId, Inode, Intake, Node, Note, Progress},
    ui::{events::Event, state::App},
};

impl App {
    /// Scans all the PATHs into a new tree.
    pub fn scan_all(&mut self) -> Result<(), scan::Error> {
        self.start(&self.settings.paths, &self.settings.scan, &[])?;
        self.put_aside(DirId::TOP);
        self.tree.clear();
        self.scans.waiting_for = None;
        self.scans.running.clear();
        self.scans.add(Intake::default());
        self.catch_up();
        Ok(())
    }

    pub fn import(&mut self, file: &Path) -> Result<(), snapshot::Error> {
        let (events, scan) = (self.events.clone(), self.scans.started);
        let event = move |progress: Result<_, _>| {
            progress.map_or_else(Event::Failed, |progress| Event::Scan(scan, progress))
        };
        self.taken = snapshot::start(file, move |progress| events.send(event(progress)).is_ok())?;
        self.scans.add(Intake::default());
        Ok(())
    }

    /// Adds listings to the tree. The screen follows at the next [`App::catch_up`].
    pub fn take_in(&mut self, scan: u32, progress: Progress) {
        let Some(intake) = self.scans.running.get_mut(&scan) else {
            return;
        };
        intake.add(&mut self.tree, &progress.batch);
        self.scans.waiting_for = progress.waiting_for.map(|ticket| intake.dir(ticket));
        if progress.done {
            self.scans.running.remove(&scan);
        }
        if self.browser.scope.dir == DirId::TOP {
            self.browser.scope.dir = self.tree.root();
        }
        if !progress.batch.listings.is_empty() {
            self.compare();
        }
        self.is_behind = true;
    }

    /// Scans a directory again, and says so if that fails.
    pub fn rescan(&mut self, dir: DirId) {
        if let Err(error) = if dir == self.tree.root() {
            self.scan_all()
        } else {
            self.rescan_below_root(dir)
        } {
            self.notify(error.to_string());
        }
    }

    fn rescan_below_root(&mut self, dir: DirId) -> Result<(), scan::Error> {
        let entry = self.tree.dir_entry(dir);
        let (node, path) = (entry.node, as_path(&self.tree.path(entry.node)).to_owned());
        if entry.note.is_some_and(Note::leaves_out) {
            return Ok(());
        }
        let is_followed = self.settings.scan.dereference || node.parent == DirId::TOP;
        match if is_followed {
            path.metadata()
        } else {
            path.symlink_metadata()
        } {
            Ok(metadata) if metadata.is_dir() => {}
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                return Err(scan::Error::Path(path, error));
            }
            // It is gone or has become something else, which its parent's listing will tell.
            _ => {
                self.rescan(node.parent);
                return Ok(());
            }
        }
        self.start(&[path], &self.settings.scan, &self.tree.claimed_inodes(dir))?;
        self.put_aside(dir);
        let new = self.tree.renew(dir);
        if self.browser.scope.dir == dir {
            self.browser.scope.dir = new;
        }
        self.catch_up();
        if self.scans.running.is_empty() {
            self.tree.recycle();
        }
        self.scans.add(Intake::of_renewed(new));
        Ok(())
    }

    /// Under each PATH that holds a canonical path, the last entry on the way there.
    pub(super) fn entries_towards(&self, path: &Path) -> impl Iterator<Item = Node> {
        self.tree.entries(DirId::TOP).filter_map(move |root| {
            let below = path
                .strip_prefix(as_path(root.name).canonicalize().ok()?)
                .ok()?;
            Some(
                self.tree
                    .descend(root, below.iter().map(OsStr::as_bytes))
                    .0
                    .node,
            )
        })
    }

    /// The scan that this starts must be the next that is added.
    fn start(
        &self,
        paths: &[PathBuf],
        options: &scan::Options,
        claimed: &[Inode],
    ) -> Result<(), scan::Error> {
        let (events, scan) = (self.events.clone(), self.scans.started);
        scan::start(paths, options, claimed, move |progress| {
            events.send(Event::Scan(scan, progress)).is_ok()
        })
    }
}
