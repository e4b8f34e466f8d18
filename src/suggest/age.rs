//! When a project, or the contents of a cache, last changed.

use std::collections::{HashMap, HashSet};

use jiff::Timestamp;

use super::Rebuildable;
use crate::{
    threads::Stop,
    tree::{DirId, Node, Tree},
};

/// The start of 1990. For reproducible archives, Nix dates files to 1970, zip to 1980 and npm to
/// 1985.
const EARLIEST: i64 = 631_152_000;
/// Cargo dates every file in a crate to this moment of 2006.
const CARGO_TIME: i64 = 1_153_704_088;
/// Clocks may differ by this much. Bazel dates its files years ahead.
const CLOCK_SKEW: i64 = 24 * 3600;

/// Sets `changed` in each row: the time of the newest file in its project, leaving out all output.
/// A row with no project gets the time of its own newest file.
pub fn fill_in(tree: &Tree, found: &mut [Rebuildable], stop: &Stop) {
    let latest = Timestamp::now().as_second() + CLOCK_SKEW;
    let is_real = |time: &i64| (EARLIEST..=latest).contains(time) && *time != CARGO_TIME;
    let outputs: HashSet<Node> = found.iter().map(|row| row.node).collect();

    // The tree's times include the output, so each directory above some output gets a new time.
    // Subdirectories come before their parents, which use their times.
    let mut without_outputs: HashMap<DirId, Option<i64>> = HashMap::new();
    for dir in holders(tree, found).into_iter().rev() {
        if stop.is_requested() {
            return;
        }
        // Git writes its own files when it only fetches or looks.
        let newest = tree
            .entries(dir)
            .filter(|entry| !outputs.contains(&entry.node) && entry.name != b".git")
            .filter_map(|entry| {
                let new_time = entry.dir.and_then(|dir| without_outputs.get(&dir));
                new_time.copied().unwrap_or(entry.newest())
            })
            .filter(is_real)
            .max();
        without_outputs.insert(dir, newest);
    }

    for row in found {
        row.changed = if row.has_project {
            without_outputs.get(&row.node.parent).copied().flatten()
        } else {
            tree.entry(row.node).newest().filter(is_real)
        };
    }
}

/// The directories above what was found, each once, and each before those below it.
fn holders(tree: &Tree, found: &[Rebuildable]) -> Vec<DirId> {
    let mut seen = HashSet::new();
    let mut holders = Vec::new();
    for row in found {
        let start = holders.len();
        holders.extend(
            tree.ancestors(row.node.parent)
                .take_while(|&dir| seen.insert(dir)),
        );
        holders[start..].reverse();
    }
    holders
}
