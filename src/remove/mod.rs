//! Moving entries to the trash, and deleting them.
//!
//! Everything goes by directory descriptors, follows no symlink, and starts by checking that the way to an entry is
//! still the one that was scanned.

mod delete;
mod plan;
mod target;
mod trash;

use std::{
    io,
    path::{Path, PathBuf},
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

pub use plan::{Estimate, entries_to_remove};
pub use target::Target;
use walkdir::cursor::Dir;

use crate::{stop::Stop, text::cause};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Trash,
    Delete,
}

/// Shared between the thread that removes and the one that watches.
#[derive(Debug, Default)]
pub struct Tally {
    pub entries: AtomicU64,
    pub freed: AtomicU64,
    pub stop: Stop,
    /// Stands in for a user who presses Esc after exactly so many entries.
    #[cfg(test)]
    pub stop_after: Option<u64>,
}

impl Tally {
    fn is_stopped(&self) -> bool {
        #[cfg(test)]
        if self
            .stop_after
            .is_some_and(|entries| self.entries.load(Relaxed) >= entries)
        {
            self.stop.request();
        }
        self.stop.is_requested()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Gone,
    /// Some of what was in it may be gone.
    Partly,
    Untouched,
    /// It was no longer there.
    Missing,
}

#[derive(Debug, Default)]
pub struct Outcome {
    /// For each target.
    pub fates: Vec<Fate>,
    /// Paths, and why each is still there.
    pub failures: Vec<(Vec<u8>, String)>,
    /// The trash directories that took something.
    pub trashes: Vec<PathBuf>,
}

pub fn run(
    targets: &[Target],
    method: Method,
    home_trash: Option<&Path>,
    tally: &Tally,
) -> Outcome {
    let mut outcome = Outcome::default();
    for target in targets {
        if tally.is_stopped() {
            outcome.fates.push(Fate::Untouched);
            continue;
        }
        let remove = |parent: Dir| match method {
            Method::Delete => Ok(delete::delete(parent, target, tally, &mut outcome.failures)),
            Method::Trash => {
                let trash = trash::trash(&parent, target, home_trash)?;
                outcome
                    .trashes
                    .extend((!outcome.trashes.contains(&trash)).then_some(trash));
                tally.entries.fetch_add(1, Relaxed);
                Ok(Fate::Gone)
            }
        };
        let fate = match target.open_parent() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Err((Fate::Missing, error)),
            parent => parent
                .and_then(remove)
                .map_err(|error| (Fate::Untouched, error)),
        };
        outcome.fates.push(fate.unwrap_or_else(|(fate, error)| {
            outcome.failures.push((target.path.clone(), cause(&error)));
            fate
        }));
    }
    outcome
}
