//! Finds the files among many that are to go, which something else cannot do without.
//!
//! A filter such as `*.log` or `type:archive` also matches the journal of a database and the packs
//! of a repository, and nobody reads a list of a thousand files to its end.

use hashbrown::HashMap;

use super::{
    Doubt, Host,
    judge::Judge,
    loose::{is_log, is_loose_kind, is_scrap_kind},
};
use crate::{
    stop::Stop,
    tree::{DirId, Node, Tree},
};

/// Some files with the same doubt.
pub struct Doubted {
    pub doubt: Doubt,
    /// The first of them.
    pub example: Node,
    pub count: u64,
}

/// Those of a directory's files that may be a database's, by the first word of their names.
fn namesakes(tree: &Tree, dir: DirId) -> HashMap<&[u8], &[u8]> {
    let files = tree
        .unfiltered_entries(dir)
        .filter(|entry| entry.dir.is_none());
    let is_known = |name| is_log(name) || is_loose_kind(name) || is_scrap_kind(name);
    let others = files.map(|file| file.name).filter(|name| !is_known(name));
    others.map(|name| (first_word(name), name)).collect()
}

fn first_word(name: &[u8]) -> &[u8] {
    let mut words = name.split(|byte| !byte.is_ascii_alphabetic());
    words.next().unwrap_or_default()
}

/// The gravest doubts come first.
pub fn judge_parts(
    tree: &Tree,
    files: impl Iterator<Item = Node>,
    is_by_filter: bool,
    host: &Host,
    stop: &Stop,
) -> Vec<Doubted> {
    let mut all: Vec<Doubted> = Vec::new();
    let mut by_dir = HashMap::new();
    let mut check = |judge: &mut Judge, file: Node| {
        judge.check_part(file)?;
        if !is_by_filter {
            return Ok(());
        }
        let namesakes = by_dir
            .entry(file.parent)
            .or_insert_with(|| namesakes(tree, file.parent));
        let namesake = namesakes.get(first_word(tree.name(file)));
        judge.check_picked(file, namesake.copied())
    };
    Judge::with(tree, host, stop, |judge| {
        for file in files.take_while(|_| !stop.is_requested()) {
            let Err(doubt) = check(judge, file) else {
                continue;
            };
            match all.iter_mut().find(|known| known.doubt == doubt) {
                Some(known) => known.count += 1,
                None => all.push(Doubted {
                    doubt,
                    example: file,
                    count: 1,
                }),
            }
        }
    });
    let gravest = [Doubt::InHistory, Doubt::InDatabase, Doubt::VirtualDisk];
    all.sort_by_key(|files| !gravest.contains(&files.doubt));
    all
}
