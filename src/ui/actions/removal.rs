//! From the remove key to the dialog, the work in the background, and a tree that matches what is left.

use std::{
    collections::BTreeSet,
    path::Path,
    sync::{Arc, atomic::Ordering::Relaxed},
    thread,
};

use crate::{
    remove::{self, Fate, Method, Outcome, Plan, Tally, Target},
    text::{as_path, cause, escape_path, plural},
    tree::{DirId, Entry, Node},
    ui::{
        events::Event,
        state::{App, Dialog, Page, Removal},
    },
};

impl App {
    pub(super) fn mark(&mut self, nodes: &[Node]) {
        self.browser.stay();
        match nodes.iter().any(|node| node.parent == DirId::TOP) {
            true => self.notify("A PATH of the scan cannot be marked"),
            false => self.marks.toggle(nodes),
        }
    }

    /// A PATH that would go with these entries. One PATH may lie inside another.
    fn path_within(&self, chosen: &BTreeSet<Node>) -> Option<&Path> {
        let is_chosen = |node| {
            self.tree
                .lineage(node)
                .iter()
                .any(|above| chosen.contains(above))
        };
        let goes = |root: &Entry| {
            chosen.contains(&root.node)
                || as_path(root.name)
                    .canonicalize()
                    .is_ok_and(|real| self.entries_towards(&real).any(is_chosen))
        };
        self.tree
            .entries(DirId::TOP)
            .find(goes)
            .map(|root| as_path(root.name))
    }

    pub(super) fn ask_to_remove(&mut self) {
        let chosen = if self.marks.nodes.is_empty() {
            BTreeSet::from_iter(self.chosen())
        } else {
            self.marks.nodes.clone()
        };
        if self.marks.waiting() > 0 {
            self.notify("The marks come back when the scan has finished");
        } else if let Some(path) = self.path_within(&chosen) {
            self.notify(format!(
                "{} is a PATH of the scan, and cannot be removed from here",
                escape_path(path)
            ));
        } else if !chosen.is_empty() {
            self.dialog = Some(Page::Remove(Plan::new(&self.tree, &chosen)).into());
        }
    }

    /// Handles a key of the remove dialog. Only its two letters remove anything.
    pub(super) fn answer(&mut self, key: &str) -> bool {
        let method = match key {
            "y" => Some(Method::Delete),
            "t" => Some(Method::Trash),
            "n" => None,
            _ => return false,
        };
        if let (
            Some(Dialog {
                page: Page::Remove(plan),
                ..
            }),
            Some(method),
        ) = (self.dialog.take(), method)
        {
            let body = self.areas().body;
            match body.height < 3 || body.width < 20 {
                true => self.notify("Too small to show what would go"),
                false => self.start_removal(plan, method),
            }
        }
        true
    }

    fn start_removal(&mut self, mut plan: Plan, method: Method) {
        plan.nodes.retain(|&node| self.tree.exists(node));
        let targets: Vec<_> = plan
            .nodes
            .iter()
            .map(|&node| Target::new(&self.tree, node))
            .collect();
        let (tally, events, trash) = (
            Arc::new(Tally::default()),
            self.events.clone(),
            self.settings.trash.clone(),
        );
        let shared = tally.clone();
        let work = move || {
            events
                .send(Event::Removed(remove::run(
                    &targets,
                    method,
                    trash.as_deref(),
                    &shared,
                )))
                .is_ok()
        };
        match thread::Builder::new().spawn(work) {
            Ok(_) => {
                self.removal = Some(Removal {
                    method,
                    tally,
                    plan,
                })
            }
            Err(error) => self.notify(format!("Nothing was removed: {}", cause(&error))),
        }
    }

    pub fn finish_removal(
        &mut self,
        Outcome {
            fates,
            failures,
            trashes,
        }: Outcome,
    ) {
        let Some(Removal {
            method,
            tally,
            plan,
        }) = self.removal.take()
        else {
            return;
        };
        let with_fate = |fate| -> Vec<Node> {
            plan.nodes
                .iter()
                .zip(&fates)
                .filter(|pair| *pair.1 == fate)
                .map(|pair| *pair.0)
                .collect()
        };
        let (gone, partly) = (with_fate(Fate::Gone), with_fate(Fate::Partly));
        // A new scan may replace the whole tree, so these are found again by name.
        let damaged: Vec<_> = partly
            .into_iter()
            .filter(|&node| self.tree.exists(node))
            .map(|node| self.tree.address(node))
            .collect();
        let absent = [with_fate(Fate::Missing), gone.clone()].concat();
        self.browser.step_off(&self.tree, &absent);
        self.tree.remove(&absent);
        self.compare();
        self.catch_up();
        for address in damaged {
            let dir = self
                .tree
                .resolve(&address)
                .and_then(|node| self.tree.entry(node).dir);
            dir.into_iter().for_each(|dir| self.rescan(dir));
        }
        for trash in trashes.iter().filter_map(|trash| trash.canonicalize().ok()) {
            let around = self
                .entries_towards(&trash)
                .find_map(|node| self.tree.entry(node).dir);
            around.into_iter().for_each(|dir| self.rescan(dir));
        }

        let (entries, freed) = (
            plural(gone.len() as u64, "entry", "entries"),
            tally.freed.load(Relaxed),
        );
        self.freed += freed;
        self.notify(match (method, self.look.units.bytes(freed)) {
            (Method::Trash, _) if gone.is_empty() => "Nothing was moved".to_owned(),
            (Method::Trash, _) => {
                format!("Moved {entries} to the trash, which frees nothing until it is emptied")
            }
            (Method::Delete, freed) if tally.stop.load(Relaxed) => {
                format!("Stopped after freeing {freed}")
            }
            (Method::Delete, freed) => format!("Deleted {entries} and freed {freed}"),
        });
        if !failures.is_empty() {
            self.dialog = Some(Page::Failures(failures).into());
        }
    }
}
