//! Reads the trashes while their list is open, and then measures what is in them.

use std::{
    cmp::Reverse,
    collections::HashMap,
    path::{Path, PathBuf},
};

use super::all_entries;
use crate::{
    remove::size_on_disk,
    stop::Stop,
    text::{as_path, cause, escape_path},
    trash::{Item, Trashes},
    tree::{DirId, Tree},
    ui::{job::Task, state::App},
};

#[derive(Default)]
pub struct TrashTasks {
    /// Asked again when a scan has ended, which may have met further file systems.
    items: Task<bool, Contents>,
    sizes: Task<(), HashMap<PathBuf, u64>>,
}

struct Contents {
    items: Vec<Item>,
    searched: Vec<PathBuf>,
    problem: Option<String>,
}

pub fn ask(app: &mut App) {
    if app.trash.is_none() {
        app.upkeep.tasks.trash = TrashTasks::default();
        return;
    }
    ask_for_items(app);
    ask_for_sizes(app);
}

fn ask_for_items(app: &mut App) {
    let tasks = &mut app.upkeep.tasks.trash;
    let Some(list) = &mut app.trash else {
        return;
    };
    let tree = app.model.current();
    let start = || {
        let tree = tree.clone();
        let known = list.searched.clone();
        let home = app.settings.trash.clone();
        let entries = all_entries(&app.model);
        app.jobs.start_in_two_steps(
            entries,
            move |stop| dirs_to_search(&tree, stop),
            move |dirs, stop| read([known, dirs].concat(), home.as_deref(), stop),
        )
    };
    let Some(contents) = tasks.items.ask(tree.is_finished(), start) else {
        return;
    };
    list.set_items(contents.items);
    list.searched = contents.searched;
    if list.total.is_none() {
        tasks.sizes.reset();
    }
    if let Some(problem) = contents.problem {
        app.notify(problem);
    }
}

fn ask_for_sizes(app: &mut App) {
    let Some(list) = app.trash.as_mut().filter(|list| list.total.is_none()) else {
        return;
    };
    let Some(items) = list.shared_items() else {
        return;
    };
    let start = || {
        app.jobs.start_unawaited(move |stop| {
            let measure = |place: PathBuf| size_on_disk(&place, stop).map(|size| (place, size));
            let places = items.iter().map(Item::place);
            places
                .take_while(|_| !stop.is_requested())
                .filter_map(measure)
                .collect()
        })
    };
    if let Some(sizes) = app.upkeep.tasks.trash.sizes.ask((), start) {
        list.total = Some(sizes.values().copied().fold(0, u64::saturating_add));
        list.sizes = sizes;
    }
}

/// The PATHs, and each directory that seems to hold the trash of a file system further in.
fn dirs_to_search(tree: &Tree, stop: &Stop) -> Vec<PathBuf> {
    let mut dirs = Vec::new();
    tree.walk_unfiltered(DirId::TOP, stop, |entry| {
        if entry.node.parent == DirId::TOP {
            dirs.push(as_path(entry.name).to_owned());
        } else if entry.name.starts_with(b".Trash") {
            dirs.push(as_path(&tree.dir_path(entry.node.parent)).to_owned());
        }
        true
    });
    dirs
}

fn read(dirs: Vec<PathBuf>, home: Option<&Path>, stop: &Stop) -> Contents {
    let mut searched: Vec<_> = dirs
        .iter()
        .filter_map(|dir| dir.canonicalize().ok())
        .collect();
    searched.sort();
    searched.dedup();
    let mut items = Vec::new();
    let mut problem = None;
    for trash in Trashes::new(home).existing(&searched) {
        match trash.items(stop) {
            Ok(found) => items.extend(found),
            Err(error) => {
                let path = escape_path(&trash.dir);
                problem = Some(format!("Cannot read {path}: {}", cause(&error)));
            }
        }
    }
    items.sort_by_cached_key(|item| (Reverse(item.date), item.path(), item.place()));
    Contents {
        items,
        searched,
        problem,
    }
}
