//! Decides how many workers there should be: one for each core while the cache is warm, and more
//! when it is cold.

use std::{num::NonZero, thread, time::Duration};

use crate::system::{cpu_time, descriptor_limit};

/// More threads than this gain nothing on one disk, and contend in the kernel.
pub const MOST_THREADS: usize = 32;
/// Long enough not to mistake a busy machine for a slow disk: idle threads would starve the
/// interface.
const INTERVAL: Duration = Duration::from_millis(30);
/// Workers that use less than this share of their cores are taken to be waiting for the disk.
const BUSY_SHARE: f64 = 0.55;
const GROWTH: usize = 3;

pub struct ThreadCount {
    cores: usize,
    wanted: usize,
    most: usize,
    /// The scan's clock and the process's CPU time at the last decision.
    last_clock: Duration,
    last_cpu_time: Duration,
}

pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

impl ThreadCount {
    /// `chosen` is the user's number, which is then kept to.
    pub fn new(chosen: Option<usize>) -> ThreadCount {
        let cores = cores();
        // A worker holds up to three descriptors, and all of them together get half the limit.
        let affordable = (descriptor_limit() / 6).max(1);
        let most = chosen.unwrap_or(MOST_THREADS).min(affordable);
        ThreadCount {
            cores,
            wanted: chosen.unwrap_or(cores).min(most),
            most,
            last_clock: Duration::ZERO,
            last_cpu_time: cpu_time(),
        }
    }

    pub fn wanted(&mut self, clock: Duration, busy: usize, queued: usize) -> usize {
        let elapsed = clock - self.last_clock;
        if elapsed < INTERVAL {
            return self.wanted;
        }
        let cpu_time = cpu_time();
        let cores_used = (cpu_time - self.last_cpu_time).div_duration_f64(elapsed);
        let are_waiting = cores_used < BUSY_SHARE * self.cores.min(self.wanted) as f64;
        if queued > 0 && busy >= self.wanted && are_waiting {
            self.wanted = (self.wanted * GROWTH).min(self.most);
        }
        self.last_clock = clock;
        self.last_cpu_time = cpu_time;
        self.wanted
    }
}
