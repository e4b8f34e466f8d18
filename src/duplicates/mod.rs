//! Finds files with the same content: by length, then by a sample, then by a hash of all of it.

mod candidates;
mod compare;
mod content;
mod located;
mod open;
mod progress;
mod set;
mod storage;
#[cfg(test)]
mod tests;

use std::io;

pub use candidates::Candidates;
pub use located::LocatedSet;
pub use progress::ReadProgress;
pub use set::{FileCopy, Set};

#[derive(Debug, Default)]
pub struct DuplicateSets {
    /// The sets that waste most come first. Ties go by the first path.
    pub sets: Vec<Set>,
    /// The files that could not be compared, by path.
    pub unreadable: Vec<(Vec<u8>, io::Error)>,
}
