//! A removal in the background, and a tree that matches what it leaves.

use std::{
    collections::HashSet,
    io,
    path::{Path, PathBuf},
    sync::Arc,
    thread,
};

use super::{Message, Model};
use crate::{
    remove::{self, EntryResult, Method, Outcome, Tally},
    trash::{Item, Trashes},
    tree::{DirId, Node, NodeSet},
    ui::{events::Event, state::Targets},
};

/// Each scan has threads of its own, so where more directories have changed, all is scanned again.
const MOST_REFRESHES: usize = 16;

/// Deleting, trashing or putting back.
pub struct Removal {
    pub method: Method,
    /// There are none for work on the items of a trash.
    pub nodes: Arc<Vec<Node>>,
    /// How many items they hold, if that had been counted.
    pub items: Option<u64>,
    pub tally: Arc<Tally>,
    /// Once it has ended.
    pub outcome: Option<Outcome>,
}

impl Removal {
    /// The entries that ended in one of these ways.
    pub fn with_result(&self, wanted: &[EntryResult]) -> Vec<Node> {
        let results = self.outcome.iter().flat_map(|outcome| &outcome.results);
        let pairs = self.nodes.iter().zip(results);
        pairs
            .filter(|(_, (_, result))| wanted.contains(result))
            .map(|(&node, _)| node)
            .collect()
    }
}

impl Model {
    pub fn removal(&self) -> Option<&Removal> {
        self.removal.as_ref()
    }

    /// A PATH that would go with these entries. One PATH may lie inside another.
    pub fn path_within(&self, chosen: &NodeSet) -> Option<&Path> {
        let tree = &self.current;
        if let Some(root) = tree
            .entries(DirId::TOP)
            .find(|root| chosen.contains(root.node))
        {
            return Some(crate::text::as_path(root.name));
        }
        let is_chosen = |node| chosen.covers(tree, node);
        let mut paths = self.real_paths.iter();
        paths
            .find(|(_, real)| self.entries_towards(real).any(is_chosen))
            .map(|(typed, _)| typed.as_path())
    }

    /// A PATH that lies at or below a canonical path.
    pub fn path_below(&self, place: &Path) -> Option<&Path> {
        let mut paths = self.real_paths.iter();
        let (typed, _) = paths.find(|(_, real)| real.starts_with(place))?;
        Some(typed)
    }

    /// The targets are the nodes, if there are any, in the same order.
    pub fn start_removal(
        &mut self,
        method: Method,
        nodes: Arc<Vec<Node>>,
        targets: Arc<Targets>,
        items: Option<u64>,
        home_trash: Option<PathBuf>,
    ) -> io::Result<()> {
        self.start_work(method, nodes, items, move |tally| {
            let trashes = Trashes::new(home_trash.as_deref());
            if method == Method::Delete {
                remove::delete(&targets.list, &trashes, tally)
            } else {
                remove::trash(&targets.list, &trashes, tally)
            }
        })
    }

    pub fn start_putting_back(&mut self, items: Vec<Item>) -> io::Result<()> {
        self.start_work(Method::PutBack, Arc::default(), None, move |tally| {
            remove::put_back(&items, tally)
        })
    }

    fn start_work(
        &mut self,
        method: Method,
        nodes: Arc<Vec<Node>>,
        items: Option<u64>,
        work: impl FnOnce(&Tally) -> Outcome + Send + 'static,
    ) -> io::Result<()> {
        let tally = Arc::new(Tally {
            #[cfg(test)]
            stop_after: self.stop_after.take(),
            ..Tally::default()
        });
        let shared_tally = tally.clone();
        let events = self.events.clone();
        thread::Builder::new().spawn(move || {
            _ = events.send(Event::Model(Message::Removed(work(&shared_tally))));
        })?;
        self.removal = Some(Removal {
            method,
            nodes,
            items,
            tally,
            outcome: None,
        });
        Ok(())
    }

    pub(super) fn note_outcome(&mut self, outcome: Outcome) {
        if let Some(removal) = &mut self.removal {
            removal.outcome = Some(outcome);
        }
    }

    /// Takes what went out of the tree, and scans again what went in part or took something in.
    pub fn finish_removal(&mut self) -> Option<(Removal, Outcome)> {
        let tree = Arc::get_mut(&mut self.current)?;
        let mut removal = self.removal.take_if(|removal| removal.outcome.is_some())?;
        tree.remove(&removal.with_result(&[EntryResult::Done, EntryResult::Missing]));

        let tree = &self.current;
        let damaged = removal
            .with_result(&[EntryResult::Partly])
            .into_iter()
            .filter(|&node| tree.exists(node));
        let mut dirs: Vec<DirId> = damaged.filter_map(|node| tree.entry(node).dir).collect();
        let outcome = removal.outcome.take()?;
        for changed in &outcome.changed_dirs {
            dirs.extend(
                self.entries_towards(changed)
                    .find_map(|node| tree.entry(node).dir),
            );
        }
        // A directory's scan covers all that is in it.
        let all: HashSet<DirId> = dirs.iter().copied().collect();
        dirs.retain(|&dir| {
            !tree
                .ancestors(dir)
                .skip(1)
                .any(|above| all.contains(&above))
        });
        dirs.sort_unstable();
        dirs.dedup();
        if dirs.len() > MOST_REFRESHES {
            dirs = vec![tree.root()];
        }
        for dir in dirs {
            self.refresh_as_follow_up(dir);
        }
        self.count_orphaned_repeat();
        Some((removal, outcome))
    }
}
