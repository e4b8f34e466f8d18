//! The tree, its comparison, and the scans and the removal that change it. Nothing else writes to a
//! tree.

mod comparison;
mod edit;
mod loads;
mod paths;
mod removal;
mod replacement;
mod revision;
mod round;

use std::{
    cell::{RefCell, RefMut},
    collections::VecDeque,
    io,
    os::unix::ffi::OsStrExt,
    path::PathBuf,
    sync::Arc,
    time::Duration,
};

use comparison::Comparison;
use edit::{Edit, KnownBefore, ModelState, Prepared, Refreshed, Step};
use hashbrown::HashSet;
use loads::Loads;
use paths::Paths;
pub use removal::{Confirmed, Removal, Removed};
pub use replacement::Replacement;
pub use revision::Revision;
use round::Round;
pub use round::RoundResult;

use super::{
    events::Message,
    job::{Jobs, Task, drop_elsewhere},
};
use crate::{
    cli::{Settings, Sorting},
    failure::Failure,
    load::{Dated, Source, refuse_unlike},
    query::{Query, as_filter},
    remove::{Method, Tally},
    scan::{self, Context, Origin},
    text::as_path,
    tree::{Anchor, Baseline, Changes, DirId, Facet, Measure, Rankings, Tree},
};

/// Each scan has threads of its own, so where a removal has changed more directories, all is
/// scanned again.
const MOST_REFRESHES: usize = 16;

pub struct Model {
    /// What is on the disk, or in the snapshot that was opened.
    current: Arc<Tree>,
    filter: Option<Arc<Query>>,
    revision: Revision,
    /// The tree has taken in listings that the revision does not tell of yet.
    is_ahead: bool,
    /// When the tree was scanned.
    pub taken: Option<i64>,
    pub paths: Paths,
    options: scan::Options,
    loads: Loads,
    edits: VecDeque<Edit>,
    /// Its question is the generation of the tree, and whether the edit is that of a removal.
    preparing: Task<(u64, bool), Prepared>,
    prepared: Option<Prepared>,
    removal: Option<Removal>,
    /// What the model has to tell the user, until it is taken.
    pub remark: Option<String>,

    comparison: Comparison,
    facet: Facet,
    shown_revision: Revision,
    /// For each facet, so that switching between them ranks no huge directory anew.
    rankings: [RefCell<Rankings>; 3],
    #[cfg(test)]
    stop_after: Option<u64>,
}

impl Model {
    pub fn new(settings: &Settings, old: Option<Dated>, jobs: &Jobs) -> Model {
        let filter = as_filter(settings.filter.as_ref());
        Model {
            current: Tree::new(settings.scan.count_links, filter).into(),
            filter: settings.filter.clone(),
            revision: Revision::default(),
            is_ahead: false,
            taken: None,
            paths: Paths {
                typed: settings.paths.clone(),
                located: Vec::new(),
            },
            options: settings.scan.clone(),
            loads: Loads::new(jobs.events().clone()),
            edits: VecDeque::new(),
            preparing: Task::default(),
            prepared: None,
            removal: None,
            remark: None,
            comparison: Comparison::new(old),
            facet: Facet::Current,
            shown_revision: Revision::default(),
            rankings: Default::default(),
            #[cfg(test)]
            stop_after: None,
        }
    }

    pub fn current(&self) -> &Arc<Tree> {
        &self.current
    }

    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// The tree that all on the screen refers to.
    pub fn shown(&self) -> &Arc<Tree> {
        match (self.facet, self.changes()) {
            (Facet::Grew, Some(changes)) => &changes.grew,
            (Facet::Shrank, Some(changes)) => &changes.shrank,
            _ => &self.current,
        }
    }

    pub fn shown_revision(&self) -> Revision {
        self.shown_revision
    }

    /// The rankings of the shown tree. They fill in as they are read, so only one reader may have
    /// them at a time.
    pub fn rankings(&self) -> RefMut<'_, Rankings> {
        self.rankings[self.facet as usize].borrow_mut()
    }

    pub fn facet(&self) -> Facet {
        self.facet
    }

    pub fn filter(&self) -> Option<&Arc<Query>> {
        self.filter.as_ref()
    }

    pub fn baseline(&self) -> Option<&Baseline> {
        self.comparison.baseline()
    }

    pub fn changes(&self) -> Option<&Arc<Changes>> {
        self.comparison.changes()
    }

    /// Whether the changes are of the tree as it is, and in this measure.
    pub fn has_changes_in(&self, measure: Measure) -> bool {
        self.comparison.is_of(self.revision, measure.in_bytes())
    }

    pub fn is_watching(&self) -> bool {
        self.comparison.first_watched().is_some()
    }

    pub fn removal(&self) -> Option<&Removal> {
        self.removal.as_ref()
    }

    /// A directory that has not answered for a while.
    pub fn waiting_for(&self) -> Option<DirId> {
        let mut dirs = self.loads.waiting_for();
        dirs.find(|&dir| self.current.dir_exists(dir))
    }

    pub fn has_listings(&self) -> bool {
        self.loads.has_listings()
    }

    /// Whether a scan runs, or is about to start.
    pub fn is_scanning(&self) -> bool {
        let is_refresh = |edit: &Edit| matches!(edit, Edit::Refresh { .. });
        !self.current.is_finished() || self.edits.iter().any(is_refresh)
    }

    pub fn has_edits(&self) -> bool {
        !self.edits.is_empty()
    }

    pub fn has_edit_to_start(&self) -> bool {
        !self.edits.is_empty() && self.removal.is_none() && !self.preparing.is_running()
    }

    pub fn is_ahead(&self) -> bool {
        self.is_ahead
    }

    /// Whether a job is reading the tree, so that listings have to wait.
    pub fn is_frozen(&self) -> bool {
        Arc::strong_count(&self.current) > 1
    }

    /// Whether the scan has ended, and the revision tells of all that it found.
    pub fn is_finished(&self) -> bool {
        self.current.is_finished() && !self.is_ahead
    }

    /// Whether nothing is about to change the tree.
    pub fn is_settled(&self) -> bool {
        self.is_finished()
            && !self.has_listings()
            && self.edits.is_empty()
            && self.removal.is_none()
    }

    /// With `is_fresh`, the current tree stands for this round's scan.
    pub fn next_round(&self, is_fresh: bool) -> Round {
        Round {
            paths: self.paths.typed.clone(),
            options: self.options.clone(),
            filter: self.filter.clone(),
            first: self.comparison.first_watched().cloned(),
            fresh: is_fresh.then(|| self.current.clone()),
        }
    }

    /// Starts to fill the tree, which must be empty.
    pub fn load(&mut self, source: Source) -> Result<(), Failure> {
        self.taken = self.loads.start(source, &self.options, None)?;
        Ok(())
    }

    /// Asks for a directory of the shown tree to be scanned again.
    pub fn refresh(&mut self, dir: DirId) {
        self.edits.push_back(Edit::Refresh {
            dir: Anchor::of_dir(self.shown(), dir),
            is_follow_up: false,
        });
    }

    pub fn counts_physically(&self) -> bool {
        self.options.physical
    }

    /// Turns `--physical` on or off, and scans all again.
    pub fn switch_physical(&mut self) {
        self.options.physical = !self.options.physical;
        self.refresh(self.shown().root());
    }

    pub fn start_removal(&mut self, confirmed: Confirmed, jobs: &Jobs) -> io::Result<()> {
        let tally = Tally {
            #[cfg(test)]
            stop_after: self.stop_after.take(),
            ..Tally::default()
        };
        self.removal = Some(Removal::start(confirmed, tally, jobs.events().clone())?);
        self.prepared = None;
        Ok(())
    }

    /// Notes a message of a scan or a removal. The tree does not change yet.
    pub fn receive(&mut self, message: Message) -> Result<(), Failure> {
        match (message, &mut self.removal) {
            (Message::Located(located), _) => self.paths.located = located,
            (Message::Loaded(number, progress), _) => {
                let progress = progress?;
                // Only the end of a load proves that its sizes are not those of `--physical`.
                let is_counting_known = progress.is_physical || progress.done;
                if let Some(old) = self.comparison.snapshot().filter(|_| is_counting_known) {
                    let is_physical = progress.is_physical || self.current.recorded().is_physical;
                    refuse_unlike(old.recorded().is_physical, is_physical, &self.options)?;
                }
                self.loads.receive(number, progress);
            }
            (Message::Removed(outcome), Some(removal)) => removal.end(outcome),
            (Message::Removed(_), None) => {}
        }
        Ok(())
    }

    /// Adds listings to the tree, unless a job is reading it. Entries keep their nodes.
    pub fn take_in_listings(&mut self) {
        let Some(tree) = Arc::get_mut(&mut self.current) else {
            return;
        };
        let news = self.loads.take_in(tree);
        self.is_ahead |= news.has_grown;
        self.remark = news.remark.or(self.remark.take());
        for refreshed in news.ended {
            self.edits.push_front(Edit::FollowUp(Some(refreshed)));
        }
        self.queue_apportioning_if_due();
        if news.has_grown {
            // The first listing names the root, which an older snapshot waits to be compared with.
            let root_name = as_path(self.current.dir_name(self.current.root()));
            let root = self.paths.first_real().unwrap_or(root_name);
            self.remark = self.comparison.learn_root(root).or(self.remark.take());
        }
    }

    fn queue_apportioning_if_due(&mut self) {
        let is_due = self.current.is_finished() && self.current.needs_apportioning();
        let is_apportioning = |edit: &Edit| matches!(edit, Edit::Apportion);
        if is_due && !self.edits.iter().any(is_apportioning) {
            self.edits.push_back(Edit::Apportion);
        }
    }

    /// Lets the revisions tell of the listings that were taken in, so that the screen follows.
    pub fn catch_up(&mut self) {
        self.is_ahead = false;
        self.revision.note_growth();
        if self.facet == Facet::Current {
            self.shown_revision.note_growth();
        }
        self.keep_unchanged_rankings();
    }

    /// Works on the edits that wait, and gives the next one once it can take effect.
    pub fn next_edit(&mut self, sorting: Sorting, jobs: &Jobs) -> Option<Replacement> {
        loop {
            if self.prepared.is_none() {
                self.prepared = self.prepare_edit(sorting, jobs);
            }
            let prepared = self.prepared.as_ref()?;
            if let Step::Queue(dirs) = &prepared.step {
                self.queue_follow_ups(dirs.clone());
                self.edits.pop_front();
                self.prepared = None;
                continue;
            }
            // An edit in place waits for the other jobs to let go of the tree. The two shares that
            // then remain are `self.current` and `prepared.original`.
            let is_ready = prepared.copy.is_some() || Arc::strong_count(&self.current) == 2;
            return self.prepared.take_if(|_| is_ready).map(Replacement::Edit);
        }
    }

    /// Puts a replacement into effect. If it is the edit of a removal, gives that ended removal.
    pub fn replace(&mut self, replacement: Replacement) -> Option<Removed> {
        if replacement.changes_current_tree() {
            self.prepared = None;
            self.is_ahead = false;
            self.revision.note_replacement();
        }
        if replacement.changes_shown_tree(self.facet) {
            self.shown_revision.note_replacement();
        }
        match replacement {
            Replacement::Edit(prepared) => return self.edit(prepared),
            Replacement::Filter(query, tree) => {
                self.filter = query;
                self.comparison.forget_rates();
                self.set_current(tree);
            }
            Replacement::Round(result, watched) => self.take_round(result, watched),
            Replacement::EndOfWatching => self.end_watching(),
            Replacement::Above(parent) => self.go_above(parent),
            Replacement::Comparison(changes) => self.set_changes(changes),
            Replacement::Facet(facet) => {
                self.facet = facet;
                self.rankings().keep_huge_dirs();
            }
        }
        None
    }

    /// Lets a job prepare the next edit, and gives the result once the job is done.
    fn prepare_edit(&mut self, sorting: Sorting, jobs: &Jobs) -> Option<Prepared> {
        // A removal refers to entries, so the other edits wait until it has ended.
        let edit = match &self.removal {
            Some(removal) => removal.gone().cloned().map(Edit::Remove),
            None => self.edits.front().cloned(),
        };
        let Some(edit) = edit else {
            self.preparing.reset();
            return None;
        };
        let question = (self.revision.generation(), self.removal.is_some());
        let start = || {
            let state = ModelState {
                tree: self.current.clone(),
                options: self.options.clone(),
                orders: sorting.orders(),
                is_scanning: !self.loads.is_empty(),
                is_last_edit: self.edits.len() == 1,
            };
            let entries = self.current.recorded().entries;
            jobs.start(entries, |stop| edit.prepare(state, stop))
        };
        let prepared = self.preparing.ask(question, start)?;
        // The next edit may have the same question, and must still get a job of its own.
        self.preparing.reset();
        Some(prepared)
    }

    /// Puts an edit into effect, and ends the removal or starts the scan that the edit is for.
    fn edit(&mut self, prepared: Prepared) -> Option<Removed> {
        let Prepared { copy, step, .. } = prepared;
        // An edit in place needs the only share of the tree.
        drop(prepared.original);
        // A renewed directory gets a new id, so it is found again by its node.
        let renewed = match step {
            Step::Renew { dir, .. } if dir != self.current.root() => {
                Some(self.current.dir_entry(dir).node)
            }
            _ => None,
        };
        if let Some((tree, rankings)) = copy {
            self.set_current(tree);
            self.set_rankings(Facet::Current, rankings);
        } else if let Some(tree) = Arc::get_mut(&mut self.current) {
            step.make(tree);
            self.keep_unchanged_rankings();
        }
        // A removal's edit never stood in the queue, so there is nothing to pop.
        if matches!(step, Step::Remove(_)) {
            return self.finish_removal();
        }
        self.edits.pop_front();
        let dir = renewed.and_then(|node| self.current.entry(node).dir);
        if let Step::Renew { context, known, .. } = step {
            self.scan(dir.unwrap_or(self.current.root()), context, known);
        } else if matches!(step, Step::RenewPaths) {
            self.loads.stop_all();
            let source = Source::Scan(Origin::PathsAgain(self.paths.typed.clone()));
            if let Err(failure) = self.load(source) {
                self.remark = Some(failure.to_string());
            }
        }
        None
    }

    /// Starts the scan of a directory that is yet to be listed. Any that ran inside it stops.
    fn scan(&mut self, dir: DirId, context: Context, known: Option<Arc<KnownBefore>>) {
        if dir == self.current.root() {
            self.loads.stop_all();
        } else {
            self.loads.stop_orphans(&self.current);
        }
        let source = Source::Scan(Origin::Dir(context));
        let refreshed = Some(Refreshed { dir, known });
        if let Err(failure) = self.loads.start(source, &self.options, refreshed) {
            self.remark = Some(failure.to_string());
        }
    }

    /// Ends the removal, and queues a scan of each directory that went in part or was changed.
    fn finish_removal(&mut self) -> Option<Removed> {
        let removed = self.removal.take()?.finish();
        self.queue_follow_ups(self.dirs_to_scan_after(&removed));
        self.edits.push_back(Edit::FollowUp(None));
        Some(removed)
    }

    fn dirs_to_scan_after(&self, removed: &Removed) -> Vec<DirId> {
        let tree = &self.current;
        let damaged = removed.damaged.iter().filter(|&&node| tree.exists(node));
        let mut dirs: HashSet<DirId> = damaged.filter_map(|&node| tree.entry(node).dir).collect();
        // Sharing changes no size, unless shared blocks count once.
        let changes_sizes = removed.method != Method::Share || self.options.physical;
        if changes_sizes {
            for changed in removed.outcome.changed_dirs.iter() {
                let mut entries = self.paths.entries_towards(tree, changed);
                dirs.extend(entries.find_map(|node| tree.entry(node).dir));
            }
        }
        // A directory's scan covers all that is in it.
        let is_covered = |dir| tree.ancestors(dir).skip(1).any(|up| dirs.contains(&up));
        let mut dirs: Vec<DirId> = dirs
            .iter()
            .copied()
            .filter(|&dir| !is_covered(dir))
            .collect();
        dirs.sort_unstable();
        if dirs.len() > MOST_REFRESHES {
            dirs = vec![tree.root()];
        }
        dirs
    }

    fn queue_follow_ups(&mut self, dirs: Vec<DirId>) {
        for dir in dirs {
            self.edits.push_back(Edit::Refresh {
                dir: Anchor::of_dir(&self.current, dir),
                is_follow_up: true,
            });
        }
    }

    /// Makes `parent` the only PATH, and starts to scan it into an empty tree.
    fn go_above(&mut self, parent: PathBuf) {
        self.end_watching();
        if let Some((typed, real)) = self.paths.located.first() {
            self.options.exclude.rename_path(typed, real);
        }
        let context = Context::above(&parent, &self.current, &self.options);
        self.set_current(
            self.current
                .with_only_unlisted(parent.as_os_str().as_bytes()),
        );
        self.paths.located = vec![(parent.clone(), parent.clone())];
        self.paths.typed = vec![parent];
        self.scan(self.current.root(), context, None);
    }

    fn end_watching(&mut self) {
        self.facet = Facet::Current;
        self.comparison.end_watching();
    }

    fn take_round(&mut self, result: RoundResult, watched: Duration) {
        self.comparison.watch(result.first, watched);
        self.loads.stop_all();
        self.set_current(result.tree);
        self.set_changes(result.changes);
    }

    fn set_current(&mut self, tree: Tree) {
        drop_elsewhere(std::mem::replace(&mut self.current, tree.into()));
        self.set_rankings(Facet::Current, Rankings::default());
    }

    fn set_rankings(&mut self, facet: Facet, rankings: Rankings) {
        drop_elsewhere(self.rankings[facet as usize].replace(rankings));
    }

    fn keep_unchanged_rankings(&mut self) {
        let rankings = self.rankings[Facet::Current as usize].get_mut();
        rankings.keep_unchanged(&self.current);
    }

    fn set_changes(&mut self, changes: Changes) {
        self.comparison.set_changes(changes, self.revision);
        self.set_rankings(Facet::Grew, Rankings::default());
        self.set_rankings(Facet::Shrank, Rankings::default());
    }
}

#[cfg(test)]
impl Model {
    pub fn expect_listings(&mut self) {
        self.loads.expect_listings();
    }

    pub fn is_busy(&self) -> bool {
        !self.loads.is_empty() || self.removal.is_some()
    }

    pub fn stop_next_removal_after(&mut self, items: u64) {
        self.stop_after = Some(items);
    }
}
