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
    /// Of other files, which a program has open.
    pub still_open: u64,
}

impl Released {
    pub fn add(&mut self, other: Released) {
        self.of_dirs += other.of_dirs;
        self.of_files += other.of_files;
        self.still_open += other.still_open;
    }
}

/// For one file system. It is started before anything goes.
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

    /// What other programs delete meanwhile is never counted. What they write lowers the figure,
    /// unless it is certain without `df`: where no blocks are shared, and no program that was out
    /// of sight can have a file open.
    pub fn freed(&self, saw_all_programs: bool) -> u64 {
        let most = self.released.of_dirs + self.released.of_files;
        let Some(before) = self.free_before else {
            return most;
        };
        let gained = || free_space(&self.dir).map_or(0, |now| now.saturating_sub(before));
        if self.kind == FileSystem::Plain {
            let least = if saw_all_programs {
                most
            } else {
                self.released.of_dirs
            };
            return gained().clamp(least, most);
        }
        let mut last = gained();
        if last < most {
            sync(&self.dir);
        }
        for _ in 0..MOST_INTERVALS {
            if last >= most {
                break;
            }
            thread::sleep(INTERVAL);
            let now = gained();
            if std::mem::replace(&mut last, now) >= now {
                break;
            }
        }
        last.min(most)
    }
}
