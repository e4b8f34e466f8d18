//! Scanning again and again. Each round makes a whole new tree in the background, which then
//! replaces the current one.

use std::{path::PathBuf, sync::Arc, time::Duration};

use super::Model;
use crate::{
    failure::Failure,
    load::{self, Source},
    query::{Query, as_filter},
    scan::{self, Origin},
    stop::Stop,
    tree::{Baseline, Changes, Facet, Measure, Tree},
};

/// The threads of a round's scan, unless the user has chosen. glibc keeps a heap for each thread,
/// and with many of them every round would leave its freed memory in another.
const THREADS: usize = 2;

/// All that one round needs, so that it can run on another thread.
pub struct Round {
    paths: Vec<PathBuf>,
    options: scan::Options,
    filter: Option<Arc<Query>>,
    /// The tree at the start of watching. The first round makes it.
    first: Option<Arc<Tree>>,
    /// A tree that is new enough to spare this round its scan.
    fresh: Option<Arc<Tree>>,
}

pub struct Scanned {
    tree: Tree,
    first: Arc<Tree>,
    changes: Changes,
}

impl Round {
    pub fn run(self, measure: Measure, stop: &Stop) -> Result<Scanned, Failure> {
        let filter = as_filter(self.filter.as_ref());
        let tree = match self.fresh {
            Some(fresh) => fresh.filtered(filter, stop),
            None => {
                let source = Source::Scan(Origin::PathsAgain(self.paths));
                load::whole_tree(source, &self.options, filter, stop, |_, _| {})?.0
            }
        };
        let first = self
            .first
            .unwrap_or_else(|| tree.filtered(None, stop).into());
        let changes = Changes::new(first.clone(), &tree, measure, stop);
        Ok(Scanned {
            tree,
            first,
            changes,
        })
    }
}

impl Model {
    pub fn is_watching(&self) -> bool {
        self.watched.is_some()
    }

    /// Whether nothing is about to change the tree.
    pub fn is_settled(&self) -> bool {
        self.current.is_finished()
            && self.listings.is_empty()
            && self.refreshes.is_empty()
            && self.removal.is_none()
    }

    /// With `is_fresh`, the current tree stands for this round's scan.
    pub fn next_round(&self, is_fresh: bool) -> Round {
        Round {
            paths: self.paths.clone(),
            options: scan::Options {
                threads: self.options.threads.or(Some(THREADS)),
                ..self.options.clone()
            },
            filter: self.filter.clone(),
            first: self.watched.as_ref().map(|first| first.tree.clone()),
            fresh: is_fresh.then(|| self.current.clone()),
        }
    }

    /// Puts a round's tree in place of the current one. `watched` is the time from the first scan
    /// to this one.
    ///
    /// Returns what it replaces, which takes a while to drop.
    pub fn take_round(&mut self, scanned: Scanned, watched: Duration) -> impl Send + use<> {
        self.watched = Some(Baseline {
            tree: scanned.first,
            since: Some(jiff::Timestamp::now().as_second() - watched.as_secs().cast_signed()),
            watched: Some(watched),
            other_root: None,
        });
        self.loads.clear();
        let old_changes = self.changes.take();
        self.set_changes(scanned.changes);
        (
            std::mem::replace(&mut self.current, scanned.tree.into()),
            old_changes,
        )
    }

    /// Returns what is no longer needed, which takes a while to drop.
    pub fn stop_watching(&mut self) -> impl Send + use<> {
        self.facet = Facet::Current;
        (self.watched.take(), self.changes.take())
    }
}
