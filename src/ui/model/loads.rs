//! The scans and the snapshot that are being read, and their listings on the way into the tree.

use std::{
    collections::{BTreeMap, HashSet, VecDeque},
    path::PathBuf,
    sync::mpsc::Sender,
    time::{Duration, Instant},
};

use super::edit::Refreshed;
use crate::{
    failure::Failure,
    load::{Load, Source},
    scan::{self, Origin},
    tree::{DirId, Intake, Progress, Tree},
    ui::events::{Event, Message},
};

/// Listings are taken in for no longer than this at a time, so that a key never waits behind them.
const SLICE: Duration = Duration::from_millis(2);

pub struct Loads {
    /// By the number that their messages carry.
    running: BTreeMap<u32, Running>,
    started: u32,
    listings: VecDeque<(u32, Progress)>,
    /// A refresh does not say again what an earlier scan has said.
    remarks: HashSet<String>,
    events: Sender<Event>,
}

struct Running {
    load: Load,
    /// `None` for a load of the whole tree.
    refreshed: Option<Refreshed>,
}

/// What taking in some listings has led to.
#[derive(Default)]
pub struct Taken {
    pub has_grown: bool,
    /// What a scan has to tell the user.
    pub remark: Option<String>,
    pub ended: Vec<Refreshed>,
}

impl Loads {
    pub fn new(events: Sender<Event>) -> Loads {
        Loads {
            running: BTreeMap::new(),
            started: 0,
            listings: VecDeque::new(),
            remarks: HashSet::new(),
            events,
        }
    }

    /// Starts a load, which sends its listings as events. Gives the time of the scan, if known.
    pub fn start(
        &mut self,
        source: Source,
        options: &scan::Options,
        refreshed: Option<Refreshed>,
    ) -> Result<Option<i64>, Failure> {
        let number = self.started;
        let events = self.events.clone();
        let mut paths_to_locate = match &source {
            Source::Scan(Origin::Paths(paths) | Origin::PathsAgain(paths)) => Some(paths.clone()),
            _ => None,
        };
        let send = move |progress| {
            // Locating asks the file system, so the scan's thread does it, at its first message.
            if let Some(paths) = paths_to_locate.take() {
                let locate = |typed: PathBuf| typed.canonicalize().ok().map(|real| (typed, real));
                let located = paths.into_iter().filter_map(locate).collect();
                _ = events.send(Event::Model(Message::Located(located)));
            }
            let message = Message::Loaded(number, progress);
            events.send(Event::Model(message)).is_ok()
        };
        let intake = match &refreshed {
            Some(refreshed) => Intake::of_renewed(refreshed.dir),
            None => Intake::default(),
        };
        let load = Load::start(source, intake, options, send)?;
        let taken = load.taken;
        self.running.insert(number, Running { load, refreshed });
        self.started += 1;
        Ok(taken)
    }

    pub fn is_empty(&self) -> bool {
        self.running.is_empty()
    }

    pub fn stop_all(&mut self) {
        self.running.clear();
    }

    /// Stops the scans of directories that the tree no longer has.
    pub fn stop_orphans(&mut self, tree: &Tree) {
        self.running.retain(|_, running| {
            let refreshed = running.refreshed.as_ref();
            refreshed.is_none_or(|refreshed| tree.dir_exists(refreshed.dir))
        });
    }

    /// The directories that have not answered for a while.
    pub fn waiting_for(&self) -> impl Iterator<Item = DirId> {
        let loads = self.running.values();
        loads.filter_map(|running| running.load.waiting_for)
    }

    pub fn receive(&mut self, number: u32, progress: Progress) {
        self.listings.push_back((number, progress));
    }

    pub fn has_listings(&self) -> bool {
        !self.listings.is_empty()
    }

    /// Puts waiting listings into the tree for one slice of time. Those of a stopped load are lost.
    pub fn take_in(&mut self, tree: &mut Tree) -> Taken {
        let start = Instant::now();
        let mut taken = Taken::default();
        while start.elapsed() < SLICE
            && let Some((number, progress)) = self.listings.pop_front()
        {
            let Some(running) = self.running.get_mut(&number) else {
                continue;
            };
            running.load.take_in(tree, &progress);
            taken.has_grown = true;
            if let Some(remark) = running.load.remark.take()
                && self.remarks.insert(remark.clone())
            {
                taken.remark = Some(remark);
            }
            if progress.done
                && let Some(ended) = self.running.remove(&number)
            {
                taken.ended.extend(ended.refreshed);
            }
        }
        taken
    }

    /// Makes ready for listings that a test sends as load 0.
    #[cfg(test)]
    pub fn expect_listings(&mut self) {
        let running = Running {
            load: Load::without_source(),
            refreshed: None,
        };
        self.running.insert(0, running);
    }
}
