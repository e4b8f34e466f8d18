//! When the screen next follows a tree that is growing.

use std::time::{Duration, Instant};

/// How long the map stays as it is. The first layouts come sooner.
const LAYOUT_INTERVAL: Duration = Duration::from_millis(300);
const FIRST_LAYOUT: Duration = Duration::from_millis(25);
/// A map in pixels stays so many times as long.
const PAUSE_FOR_PICTURE: u32 = 3;
/// The pause after an update is so many times as long as that took. A directory of a million
/// entries takes long to rank, and keys and the scan must still get their turn.
const PAUSE_FOR_UPDATE: u32 = 5;
/// Jobs hold the listings back, so the pause after them is twice as long as they took.
const PAUSE_FOR_JOBS: u32 = 2;
const LONGEST_PAUSE_FOR_JOBS: Duration = Duration::from_secs(3);

pub struct Pace {
    started: Instant,
    /// If the user wants few updates, the time between two.
    slow_interval: Option<Duration>,
    next: Instant,
    /// When the screen last followed the tree, until the work that this caused is over.
    followed: Option<Instant>,
}

impl Pace {
    pub fn new(slow_interval: Option<Duration>) -> Pace {
        let now = Instant::now();
        Pace {
            started: now,
            slow_interval,
            next: now + FIRST_LAYOUT,
            followed: None,
        }
    }

    pub fn remaining_time(&self) -> Duration {
        self.next.saturating_duration_since(Instant::now())
    }

    /// Starts the pause after the screen has followed the tree. The work that this causes may
    /// lengthen the pause.
    pub fn note_following(&mut self, in_pixels: bool) {
        let factor = if in_pixels { PAUSE_FOR_PICTURE } else { 1 };
        let usual = factor * self.started.elapsed().min(LAYOUT_INTERVAL);
        self.followed = Some(Instant::now());
        self.next = Instant::now() + self.slow_interval.unwrap_or(usual);
    }

    /// Lengthens the pause after an update that followed the tree. If it left jobs running,
    /// `note_end_of_jobs` lengthens the pause again.
    pub fn note_update(&mut self, took: Duration, has_jobs: bool) {
        if self.followed.is_some() {
            self.pause_at_least(PAUSE_FOR_UPDATE * took);
        }
        if !has_jobs {
            self.followed = None;
        }
    }

    pub fn note_end_of_jobs(&mut self) {
        if let Some(followed) = self.followed.take() {
            self.pause_at_least((PAUSE_FOR_JOBS * followed.elapsed()).min(LONGEST_PAUSE_FOR_JOBS));
        }
    }

    /// Lets the next update follow a growing tree at once.
    #[cfg(test)]
    pub fn hurry(&mut self) {
        self.next = self.started;
        self.followed = None;
    }

    fn pause_at_least(&mut self, time: Duration) {
        self.next = self.next.max(Instant::now() + time);
    }
}
