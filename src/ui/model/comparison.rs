//! What the current tree is set against, and how it differs from that.

use std::{path::Path, sync::Arc, time::Duration};

use super::revision::Revision;
use crate::{
    describe::change,
    load::{self, Dated},
    tree::{Baseline, Changes, Measure, Recent, Tree},
    ui::job::drop_elsewhere,
};

#[derive(Default)]
pub struct Comparison {
    /// The older snapshot, until the root is known that it is to be set against.
    old: Option<Dated>,
    of_snapshot: Option<Baseline>,
    /// While watching, this takes the place of `of_snapshot`.
    watched: Option<Baseline>,
    recent: Recent,
    /// The changes, and the revision of the current tree that they are of.
    changes: Option<(Arc<Changes>, Revision)>,
}

impl Comparison {
    pub fn new(old: Option<Dated>) -> Comparison {
        Comparison {
            old,
            ..Comparison::default()
        }
    }

    pub fn baseline(&self) -> Option<&Baseline> {
        self.watched.as_ref().or(self.of_snapshot.as_ref())
    }

    pub fn snapshot(&self) -> Option<&Tree> {
        let waiting = self.old.as_ref().map(|(tree, _)| tree);
        waiting.or(self.of_snapshot.as_ref().map(|baseline| &*baseline.tree))
    }

    /// The tree at the start of watching.
    pub fn first_watched(&self) -> Option<&Arc<Tree>> {
        self.watched.as_ref().map(|first| &first.tree)
    }

    pub fn changes(&self) -> Option<&Arc<Changes>> {
        self.changes.as_ref().map(|(changes, _)| changes)
    }

    pub fn is_of(&self, revision: Revision, measure: Measure) -> bool {
        let changes = self.changes.as_ref();
        changes.is_some_and(|(changes, own)| *own == revision && changes.measure == measure)
    }

    /// Sets the snapshot against the root, once. Gives a remark if it is of another directory.
    pub fn learn_root(&mut self, root: &Path) -> Option<String> {
        let baseline = load::baseline(self.old.take()?, root);
        change::other_root(self.of_snapshot.insert(baseline))
    }

    pub fn set_changes(&mut self, mut changes: Changes, revision: Revision) {
        if let Some(time) = self.watched.as_ref().and_then(|baseline| baseline.watched) {
            changes.set_time(time, &mut self.recent);
        }
        drop_elsewhere(self.changes.replace((changes.into(), revision)));
    }

    /// `time` has passed from the scan of `first` to that of the current tree.
    pub fn watch(&mut self, first: Arc<Tree>, time: Duration) {
        self.watched = Some(Baseline {
            tree: first,
            since: Some(jiff::Timestamp::now().as_second() - time.as_secs().cast_signed()),
            watched: Some(time),
            other_root: None,
        });
    }

    /// Changes under another filter are nothing to take a rate from.
    pub fn forget_rates(&mut self) {
        self.recent = Recent::default();
    }

    pub fn end_watching(&mut self) {
        self.forget_rates();
        drop_elsewhere((self.watched.take(), self.changes.take()));
    }
}
