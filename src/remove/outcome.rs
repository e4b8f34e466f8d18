//! What a removal did.

use std::{collections::BTreeSet, io, path::PathBuf};

use crate::trash::Item;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryResult {
    /// It went, or it came back if that was asked for.
    Done,
    /// Some of what was in it may be gone.
    Partly,
    Untouched,
    /// It stays, and has the blocks of its copy.
    Shared,
    /// It was no longer there.
    Missing,
}

/// Why an entry stays where it is.
#[derive(Debug)]
pub struct Error {
    pub path: Vec<u8>,
    pub cause: io::Error,
}

#[derive(Debug, Default)]
pub struct Outcome {
    /// The path of each entry that was asked for, and what became of it.
    pub results: Vec<(Vec<u8>, EntryResult)>,
    pub errors: Vec<Error>,
    /// The space that came back.
    pub freed: u64,
    /// The space of deleted files that programs still have open.
    pub still_open: u64,
    /// The space that unknown programs still have open, or have filled again.
    pub used_by_others: u64,
    /// What went to the trash.
    pub trashed: Vec<Item>,
    /// The canonical paths of other directories that have changed, such as a trash.
    pub changed_dirs: BTreeSet<PathBuf>,
}

impl Outcome {
    pub fn paths_with(&self, wanted: EntryResult) -> impl Iterator<Item = &[u8]> {
        let matching = self
            .results
            .iter()
            .filter(move |(_, result)| *result == wanted);
        matching.map(|(path, _)| path.as_slice())
    }

    pub(super) fn add(&mut self, path: &[u8], result: io::Result<EntryResult>) {
        let result = result.unwrap_or_else(|cause| {
            self.errors.push(Error {
                path: path.to_vec(),
                cause,
            });
            EntryResult::Untouched
        });
        self.results.push((path.to_vec(), result));
    }

    pub(super) fn add_missing(&mut self, path: &[u8], cause: io::Error) {
        self.results.push((path.to_vec(), EntryResult::Missing));
        self.errors.push(Error {
            path: path.to_vec(),
            cause,
        });
    }
}
