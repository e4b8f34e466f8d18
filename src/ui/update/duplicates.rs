//! Searches for duplicates while their list is open, and ties their removal to what was found.

use std::{collections::HashMap, sync::Arc};

use crate::{
    duplicates::{Candidates, FileCopy, Found, LocatedSet},
    remove::Compared,
    stop::Stop,
    tree::{Node, NodeSet, Tree},
    ui::{
        job::Job,
        state::{App, Topic},
    },
};

pub fn search(app: &mut App) {
    if app.marks.nodes().is_empty() && app.marks.released() == 0 {
        app.duplicates.marked_in.clear();
    }
    if !app.is_listing(Topic::Duplicates) {
        return app.upkeep.search.reset();
    }
    let task = &mut app.upkeep.search;
    let tree = app.model.current();
    let is_running = task.is_running();
    if !is_running && (!tree.is_finished() || app.upkeep.is_editing) {
        return;
    }
    let dir = app.browser.scope(tree).dir;
    // While a directory is scanned again the user's place may be one above it, which must not
    // restart the search.
    let running = task.question().filter(|_| is_running).cloned();
    let path = running.unwrap_or_else(|| tree.dir_path(dir));
    let duplicates = &mut app.duplicates;
    duplicates.last.take_if(|(searched, _)| *searched != path);
    if duplicates.last.is_some() {
        return task.reset();
    }
    let start = || {
        duplicates.progress = Arc::default();
        let progress = duplicates.progress.clone();
        let tree = tree.clone();
        let options = app.settings.scan.clone();
        Job::start_with_tree(
            &app.events,
            u64::MAX,
            move |stop| Candidates::below(&tree, dir, stop),
            move |candidates, stop| candidates.scanned_with(&options).compare(&progress, stop),
        )
    };
    if let Some(found) = task.ask(path.clone(), start) {
        app.duplicates.last = Some((path, found.into()));
        task.reset();
    }
}

/// The results that a removal has to agree with, the latest last.
pub fn binding_results(app: &App) -> Vec<Arc<Found>> {
    let mut results = app.duplicates.marked_in.clone();
    if app.is_listing(Topic::Duplicates) {
        results.extend(app.duplicates.found().cloned());
    }
    results
}

/// What must still hold when duplicates are removed.
#[derive(Default)]
pub struct Conditions {
    pub by_node: HashMap<Node, Compared>,
    /// How many sets would be left without any copy.
    pub last_copies: u64,
}

impl Conditions {
    pub fn new(results: &[Arc<Found>], tree: &Tree, chosen: &NodeSet, stop: &Stop) -> Conditions {
        let mut conditions = Conditions::default();
        for found in results {
            let mut last_copies = 0;
            for set in found.locate(tree, stop) {
                let has_copy_left = conditions.add(&set, |node| chosen.covers(tree, node));
                last_copies += u64::from(!has_copy_left);
            }
            conditions.last_copies = conditions.last_copies.max(last_copies);
        }
        conditions
    }

    /// Tells whether a copy stays.
    fn add(&mut self, located: &LocatedSet, goes: impl Fn(Node) -> bool) -> bool {
        let copies = || located.set.copies.iter().zip(&located.nodes);
        let staying_name = |(copy, nodes): (&FileCopy, &Vec<Node>)| {
            // Through a bind mount or a symlink, two paths can be one link.
            let going = nodes.iter().filter(|&&node| goes(node)).count() as u64;
            let has_link_left = going + copy.deleted_links < copy.status.links;
            let staying = nodes.iter().position(|&node| !goes(node))?;
            has_link_left.then(|| (copy.paths[staying].clone(), copy.status))
        };
        let kept: Arc<Vec<_>> = Arc::new(copies().filter_map(staying_name).collect());
        for (copy, nodes) in copies() {
            for &node in nodes.iter().filter(|&&node| goes(node)) {
                let compared = Compared {
                    status: copy.status,
                    kept: kept.clone(),
                };
                self.by_node.insert(node, compared);
            }
        }
        !kept.is_empty()
    }
}
