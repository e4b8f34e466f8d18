//! The tree, its comparison, and the scans and the removal that change it. Nothing else writes to a
//! tree.

mod refresh;
mod removal;
mod watching;

use std::{
    collections::{BTreeMap, VecDeque},
    ffi::OsStr,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
    sync::{Arc, mpsc::Sender},
    time::{Duration, Instant},
};

use refresh::{Refresh, RunningRefresh};
pub use removal::Removal;
pub use watching::Scanned;

use super::events::Event;
use crate::{
    cli::Settings,
    failure::Failure,
    load::{self, Dated, Load, Source},
    query::{Query, as_filter},
    remove::Outcome,
    scan::{self, Origin},
    text::as_path,
    tree::{Baseline, Changes, DirId, Facet, Intake, Node, Progress, Tree},
};

/// Listings are taken in for no longer than this at a time, so that a key never waits behind them.
const SLICE: Duration = Duration::from_millis(2);

/// What the model's threads have to tell it.
pub enum Message {
    /// Each PATH as it was typed, and where it really is.
    Located(Vec<(PathBuf, PathBuf)>),
    Loaded(u32, Result<Progress, Failure>),
    Removed(Outcome),
}

struct Running {
    load: Load,
    /// `None` for a load of the whole tree.
    refresh: Option<RunningRefresh>,
}

pub struct Model {
    /// What is on the disk, or in the snapshot that was opened.
    current: Arc<Tree>,
    /// The filter of that tree.
    filter: Option<Arc<Query>>,
    /// When that was scanned.
    pub taken: Option<i64>,
    /// The older snapshot of a comparison, until the root is known that it is to be set against.
    old: Option<Dated>,
    baseline: Option<Baseline>,
    /// While watching, this takes the place of the other.
    watched: Option<Baseline>,
    changes: Option<Changes>,
    facet: Facet,
    /// By the number that their reports carry.
    loads: BTreeMap<u32, Running>,
    loads_started: u32,
    listings: VecDeque<(u32, Progress)>,
    refreshes: VecDeque<Refresh>,
    removal: Option<Removal>,
    /// What a scan has to tell the user, until it is taken.
    pub remark: Option<String>,
    real_paths: Vec<(PathBuf, PathBuf)>,
    paths: Vec<PathBuf>,
    options: scan::Options,
    events: Sender<Event>,
    #[cfg(test)]
    stop_after: Option<u64>,
}

impl Model {
    pub fn new(settings: &Settings, old: Option<Dated>, events: Sender<Event>) -> Model {
        Model {
            current: Tree::new(
                settings.scan.count_links,
                as_filter(settings.filter.as_ref()),
            )
            .into(),
            filter: settings.filter.clone(),
            taken: None,
            old,
            baseline: None,
            watched: None,
            changes: None,
            facet: Facet::Current,
            loads: BTreeMap::new(),
            loads_started: 0,
            listings: VecDeque::new(),
            refreshes: VecDeque::new(),
            removal: None,
            remark: None,
            real_paths: Vec::new(),
            paths: settings.paths.clone(),
            options: settings.scan.clone(),
            events,
            #[cfg(test)]
            stop_after: None,
        }
    }

    pub fn current(&self) -> &Arc<Tree> {
        &self.current
    }

    /// The tree that all on the screen refers to.
    pub fn shown(&self) -> &Arc<Tree> {
        match (self.facet, &self.changes) {
            (Facet::Grew, Some(changes)) => &changes.grew,
            (Facet::Shrank, Some(changes)) => &changes.shrank,
            _ => &self.current,
        }
    }

    pub fn facet(&self) -> Facet {
        self.facet
    }

    pub fn show(&mut self, facet: Facet) {
        self.facet = facet;
    }

    pub fn baseline(&self) -> Option<&Baseline> {
        self.watched.as_ref().or(self.baseline.as_ref())
    }

    pub fn changes(&self) -> Option<&Changes> {
        self.changes.as_ref()
    }

    pub fn set_changes(&mut self, mut changes: Changes) {
        changes.watched = self.baseline().and_then(|baseline| baseline.watched);
        self.changes = Some(changes);
    }

    pub fn filter(&self) -> Option<&Arc<Query>> {
        self.filter.as_ref()
    }

    /// Takes a copy of the current tree that has this filter, and gives back the tree that it
    /// replaces.
    pub fn set_filter(&mut self, filter: Option<Arc<Query>>, filtered: Tree) -> Arc<Tree> {
        self.filter = filter;
        std::mem::replace(&mut self.current, filtered.into())
    }

    /// A directory that has not answered for a while.
    pub fn waiting_for(&self) -> Option<DirId> {
        let mut dirs = self
            .loads
            .values()
            .filter_map(|running| running.load.waiting_for);
        dirs.find(|&dir| self.current.dir_exists(dir))
    }

    /// Under each PATH that holds a canonical path, the last entry on the way there.
    pub fn entries_towards(&self, path: &Path) -> impl Iterator<Item = Node> {
        self.real_paths.iter().filter_map(move |(typed, real)| {
            let root = self
                .current
                .child(DirId::TOP, typed.as_os_str().as_bytes())?;
            let names = path.strip_prefix(real).ok()?.iter().map(OsStr::as_bytes);
            Some(self.current.descend(root, names).0.node)
        })
    }

    /// Starts to fill the tree, which must be empty.
    pub fn load(&mut self, source: Source) -> Result<(), Failure> {
        self.taken = self.start(source, Intake::default(), None)?;
        Ok(())
    }

    fn start(
        &mut self,
        source: Source,
        intake: Intake,
        refresh: Option<RunningRefresh>,
    ) -> Result<Option<i64>, Failure> {
        let number = self.loads_started;
        let events = self.events.clone();
        let mut paths = match &source {
            Source::Scan(Origin::Paths(paths) | Origin::PathsAgain(paths)) => Some(paths.clone()),
            _ => None,
        };
        let report = move |progress| {
            // This asks the file system, so it is done on the scan's thread.
            if let Some(paths) = paths.take() {
                let locate = |typed: PathBuf| typed.canonicalize().ok().map(|real| (typed, real));
                _ = events.send(Event::Model(Message::Located(
                    paths.into_iter().filter_map(locate).collect(),
                )));
            }
            events
                .send(Event::Model(Message::Loaded(number, progress)))
                .is_ok()
        };
        let load = Load::start(source, intake, &self.options, report)?;
        let taken = load.taken;
        self.loads.insert(number, Running { load, refresh });
        self.loads_started += 1;
        Ok(taken)
    }

    /// Notes a report. The tree changes only in the methods that say so.
    pub fn receive(&mut self, report: Message) -> Result<(), Failure> {
        match report {
            Message::Located(real_paths) => self.real_paths = real_paths,
            Message::Loaded(number, progress) => self.listings.push_back((number, progress?)),
            Message::Removed(outcome) => self.note_outcome(outcome),
        }
        Ok(())
    }

    pub fn has_listings(&self) -> bool {
        !self.listings.is_empty()
    }

    /// Whether a job is reading the tree, which must then stay as it is.
    pub fn is_frozen(&self) -> bool {
        Arc::strong_count(&self.current) > 1
    }

    /// Adds listings to the tree, and tells whether there were any. Entries that were there stay
    /// where they are.
    pub fn take_in_listings(&mut self) -> bool {
        let start = Instant::now();
        let mut has_grown = false;
        while start.elapsed() < SLICE
            && let Some(tree) = Arc::get_mut(&mut self.current)
            && let Some((number, progress)) = self.listings.pop_front()
        {
            let Some(running) = self.loads.get_mut(&number) else {
                continue;
            };
            running.load.take_in(tree, &progress);
            has_grown = true;
            self.remark = running.load.remark.take().or(self.remark.take());
            if progress.done
                && let Some(refresh) = self
                    .loads
                    .remove(&number)
                    .and_then(|running| running.refresh)
            {
                self.follow_up(refresh);
            }
        }
        if let Some(old) = self.old.take_if(|_| has_grown) {
            let recorded = as_path(self.current.dir_entry(self.current.root()).name);
            let root = self.real_paths.first().map_or(recorded, |(_, real)| real);
            self.baseline = Some(load::baseline(old, root));
        }
        has_grown
    }
}

#[cfg(test)]
impl Model {
    /// Makes ready for listings that a test sends as load 0.
    pub fn expect_listings(&mut self) {
        self.loads.insert(
            0,
            Running {
                load: Load::without_source(),
                refresh: None,
            },
        );
    }

    pub fn is_busy(&self) -> bool {
        !self.loads.is_empty() || self.removal.is_some()
    }

    pub fn stop_next_removal_after(&mut self, items: u64) {
        self.stop_after = Some(items);
    }
}
