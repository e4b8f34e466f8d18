//! Finds the files among many that are to go, which something else cannot do without.
//!
//! A filter such as `*.log` or `type:archive` also matches the journal of a database and the packs
//! of a repository, and nobody reads a list of a thousand files to its end.

use super::{Doubt, Host, companions::Companions, judge::Judge};
use crate::{
    threads::Stop,
    tree::{Node, Tree},
};

/// Some files with the same doubt.
pub struct Doubted {
    pub doubt: Doubt,
    /// The first of them.
    pub example: Node,
    pub count: u64,
}

/// Groups the doubtful files by their doubt, the gravest doubts first. Files that a filter has
/// picked get a stricter check.
pub fn judge_parts(
    tree: &Tree,
    files: impl Iterator<Item = Node>,
    is_by_filter: bool,
    host: &Host,
    stop: &Stop,
) -> Vec<Doubted> {
    let mut all: Vec<Doubted> = Vec::new();
    let mut companions = Companions::by_first_word(tree);
    let mut check = |judge: &mut Judge, file: Node| {
        judge.check_part(file)?;
        if !is_by_filter {
            return Ok(());
        }
        judge.check_picked(file, companions.of(file))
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
