//! Measures how much space a deletion really gave back.

use std::{sync::Arc, thread, time::Duration};

use walkdir::cursor::Dir;

use crate::system::{FileSystem, free_space, sync};

/// XFS frees a file's blocks in the background, so `df` is asked again at this interval while it
/// still rises.
const INTERVAL: Duration = Duration::from_millis(50);
const MOST_INTERVALS: usize = 40;

/// The space of what was deleted, but for files that have another link.
#[derive(Clone, Copy, Default)]
pub struct Released {
    pub of_dirs: u64,
    pub of_files: u64,
    /// The files that a program has open. They are not in `of_files`.
    pub still_open: u64,
}

impl Released {
    pub fn add(&mut self, other: Released) {
        self.of_dirs += other.of_dirs;
        self.of_files += other.of_files;
        self.still_open += other.still_open;
    }
}

/// Watches one file system. It is started before anything goes.
pub struct Meter {
    dir: Arc<Dir>,
    kind: FileSystem,
    free_before: Option<u64>,
    pub released: Released,
}

impl Meter {
    pub fn start(dir: Arc<Dir>) -> Meter {
        let kind = FileSystem::of(&dir).unwrap_or(FileSystem::Other);
        if kind == FileSystem::Btrfs {
            sync(&dir);
        }
        Meter {
            kind,
            free_before: free_space(&dir),
            dir,
            released: Released::default(),
        }
    }

    /// How much space has come back. `df` tells that, but other programs write and delete too, so
    /// its figure is held between what is certain and what is possible.
    pub fn freed(&self, saw_all_programs: bool) -> u64 {
        let possible = self.possible();
        if self.free_before.is_none() {
            return possible;
        }
        if self.kind != FileSystem::Plain {
            // Any block may be shared with another file, so nothing is certain.
            return self.wait_for_gain(possible).min(possible);
        }
        // A program that could not be looked at may still have any of the files open.
        let certain = if saw_all_programs {
            possible
        } else {
            self.released.of_dirs
        };
        self.gain().clamp(certain, possible)
    }

    /// What is missing from `freed` although the file system shares no blocks. Other programs still
    /// have that open, or have filled it again.
    pub fn used_by_others(&self, freed: u64) -> u64 {
        match self.kind {
            FileSystem::Plain => self.possible() - freed,
            _ => 0,
        }
    }

    fn possible(&self) -> u64 {
        self.released.of_dirs + self.released.of_files
    }

    /// How much more `df` has free than at the start.
    fn gain(&self) -> u64 {
        let both = free_space(&self.dir).zip(self.free_before);
        both.map_or(0, |(now, before)| now.saturating_sub(before))
    }

    /// The gain once it has reached `expected`, or has stopped rising.
    fn wait_for_gain(&self, expected: u64) -> u64 {
        let mut gain = self.gain();
        if gain < expected {
            sync(&self.dir);
        }
        for _ in 0..MOST_INTERVALS {
            if gain >= expected {
                break;
            }
            thread::sleep(INTERVAL);
            let earlier = gain;
            gain = self.gain();
            if gain <= earlier {
                break;
            }
        }
        gain
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_df_does_not_show_is_put_down_to_other_programs() {
        let mut meter = Meter::start(Arc::new(Dir::open(std::env::temp_dir()).unwrap()));
        meter.kind = FileSystem::Plain;
        // No gain can show, as if others had written more than was deleted.
        meter.free_before = Some(u64::MAX);
        meter.released.of_dirs = 10;
        meter.released.of_files = 90;
        assert_eq!([meter.freed(true), meter.freed(false)], [100, 10]);
        assert_eq!(meter.used_by_others(10), 90);
        meter.kind = FileSystem::Btrfs;
        assert_eq!(meter.used_by_others(10), 0);
    }
}
