//! Reads the trashes, and measures what is in them.

use std::{
    cmp::Reverse,
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
    sync::Arc,
};

use crate::{
    remove::size_without,
    text::{as_path, cause, escape_path},
    threads::Stop,
    trash::{Item, Trashes},
    tree::{DirId, Tree},
    ui::{job::Job, shared::Context},
};

pub struct Contents {
    /// The latest first.
    pub items: Vec<Item>,
    pub searched: Vec<PathBuf>,
    pub problem: Option<String>,
}

/// `known` are the directories that an earlier reading has searched.
pub fn contents(cx: &Context, known: Vec<PathBuf>) -> Job<Contents> {
    let tree = cx.model.current().clone();
    let home = cx.settings.trash.clone();
    cx.jobs.start_in_two_steps(
        tree.recorded().entries,
        move |stop| dirs_to_search(&tree, stop),
        move |dirs, stop| read([known, dirs].concat(), home.as_deref(), stop),
    )
}

/// The space on disk of each item, by its place in the trash. A hard-linked file counts in the first.
pub fn sizes(cx: &Context, items: Arc<Vec<Item>>) -> Job<HashMap<PathBuf, u64>> {
    cx.jobs.start_unawaited(move |stop| {
        let mut seen_links = HashSet::new();
        let measure =
            |place: PathBuf| size_without(&place, &mut seen_links, stop).map(|size| (place, size));
        let places = items.iter().map(Item::place);
        places
            .take_while(|_| !stop.is_requested())
            .filter_map(measure)
            .collect()
    })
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
