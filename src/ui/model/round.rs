//! One round of watching. It makes a whole new tree in the background, which then replaces the
//! current one.

use std::{path::PathBuf, sync::Arc};

use crate::{
    failure::Failure,
    load::{self, Source},
    query::{Query, as_filter},
    scan::{self, Origin},
    threads::Stop,
    tree::{Changes, Measure, Tree},
};

/// The threads of a round's scan, unless the user has chosen. glibc keeps a heap for each thread,
/// and with many of them every round would leave its freed memory in another.
const THREADS: usize = 2;

/// All that a round needs, so that it can run on another thread.
pub struct Round {
    pub(super) paths: Vec<PathBuf>,
    pub(super) options: scan::Options,
    pub(super) filter: Option<Arc<Query>>,
    /// The tree at the start of watching. The first round makes it.
    pub(super) first: Option<Arc<Tree>>,
    /// A tree that is new enough to spare this round its scan.
    pub(super) fresh: Option<Arc<Tree>>,
}

pub struct RoundResult {
    pub(super) tree: Tree,
    pub(super) first: Arc<Tree>,
    pub(super) changes: Changes,
}

impl Round {
    /// Makes the new tree, and compares it with the tree at the start of watching.
    pub fn run(mut self, measure: Measure, stop: &Stop) -> Result<RoundResult, Failure> {
        self.options.threads.get_or_insert(THREADS);
        let filter = as_filter(self.filter.as_ref());
        let tree = match self.fresh {
            Some(fresh) => fresh.filtered(filter, stop),
            None => {
                let source = Source::Scan(Origin::PathsAgain(self.paths));
                let (tree, _) = load::whole_tree(source, &self.options, filter, stop, |_, _| {})?;
                tree
            }
        };
        let first = self
            .first
            .unwrap_or_else(|| tree.filtered(None, stop).into());
        let changes = Changes::new(first.clone(), &tree, measure, stop);
        Ok(RoundResult {
            tree,
            first,
            changes,
        })
    }
}
