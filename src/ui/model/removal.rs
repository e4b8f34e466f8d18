//! A removal in the background, and a tree that matches what it leaves.

use std::{
    io,
    path::{Path, PathBuf},
    sync::Arc,
    thread,
};

use super::{Model, Report};
use crate::{
    remove::{self, Fate, Method, Outcome, Tally, Target},
    tree::{DirId, Node, NodeSet},
    ui::events::Event,
};

pub struct Removal {
    pub method: Method,
    pub nodes: Arc<Vec<Node>>,
    /// How many items they hold, if that had been counted.
    pub items: Option<u64>,
    pub tally: Arc<Tally>,
    /// Once it has ended.
    pub outcome: Option<Outcome>,
}

impl Removal {
    /// The entries that ended in one of these ways.
    pub fn with_fate(&self, wanted: &[Fate]) -> Vec<Node> {
        let fates = self.outcome.iter().flat_map(|outcome| &outcome.fates);
        let pairs = self.nodes.iter().zip(fates);
        pairs
            .filter(|(_, fate)| wanted.contains(fate))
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
        let is_chosen = |node| {
            tree.lineage(node)
                .into_iter()
                .any(|above| chosen.contains(above))
        };
        let mut paths = self.real_paths.iter();
        paths
            .find(|(_, real)| self.entries_towards(real).any(is_chosen))
            .map(|(typed, _)| typed.as_path())
    }

    pub fn start_removal(
        &mut self,
        nodes: Arc<Vec<Node>>,
        items: Option<u64>,
        method: Method,
        trash: Option<PathBuf>,
    ) -> io::Result<()> {
        let tally = Tally {
            #[cfg(test)]
            stop_after: self.stop_after.take(),
            ..Tally::default()
        };
        let removal = Removal {
            method,
            nodes: nodes.clone(),
            items,
            tally: tally.into(),
            outcome: None,
        };
        let tally = removal.tally.clone();
        let tree = self.current.clone();
        let events = self.events.clone();
        thread::Builder::new().spawn(move || {
            let targets: Vec<Target> = nodes.iter().map(|&node| Target::new(&tree, node)).collect();
            drop(tree);
            _ = events.send(Event::JobEnded);
            let mut outcome = remove::run(&targets, method, trash.as_deref(), &tally);
            outcome.trashes = outcome
                .trashes
                .iter()
                .filter_map(|trash| trash.canonicalize().ok())
                .collect();
            _ = events.send(Event::Model(Report::Removed(outcome)));
        })?;
        self.removal = Some(removal);
        Ok(())
    }

    pub(super) fn note_outcome(&mut self, outcome: Outcome) {
        if let Some(removal) = &mut self.removal {
            removal.outcome = Some(outcome);
        }
    }

    /// Takes what went out of the tree, and scans again what went in part or took something in.
    pub fn finish_removal(&mut self) -> Option<Removal> {
        let tree = Arc::get_mut(&mut self.current)?;
        let removal = self.removal.take_if(|removal| removal.outcome.is_some())?;
        tree.remove(&removal.with_fate(&[Fate::Gone, Fate::Missing]));

        let tree = &self.current;
        let damaged = removal
            .with_fate(&[Fate::Partly])
            .into_iter()
            .filter(|&node| tree.exists(node));
        let mut dirs: Vec<DirId> = damaged.filter_map(|node| tree.entry(node).dir).collect();
        for trash in removal.outcome.iter().flat_map(|outcome| &outcome.trashes) {
            dirs.extend(
                self.entries_towards(trash)
                    .find_map(|node| tree.entry(node).dir),
            );
        }
        for dir in dirs {
            self.refresh_as_follow_up(dir);
        }
        self.count_orphaned_repeat();
        Some(removal)
    }
}
