//! Decides how many workers there should be: one for each core while the cache is warm, and more
//! when it is cold.

use std::time::Duration;

use crate::system::{cores, cpu_time, descriptor_limit};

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

    /// How many workers there should be now. `clock` is the time since the scan began, and
    /// `cpu_time` that of the whole process. `busy` counts workers, and `queued` counts jobs.
    pub fn wanted(
        &mut self,
        clock: Duration,
        cpu_time: Duration,
        busy: usize,
        queued: usize,
    ) -> usize {
        let elapsed = clock - self.last_clock;
        if elapsed < INTERVAL {
            return self.wanted;
        }

        let cores_used = (cpu_time - self.last_cpu_time).div_duration_f64(elapsed);
        let are_waiting_for_disk = cores_used < BUSY_SHARE * self.cores.min(self.wanted) as f64;
        let has_work_for_more = queued > 0 && busy >= self.wanted;
        if has_work_for_more && are_waiting_for_disk {
            self.wanted = (self.wanted * GROWTH).min(self.most);
        }
        self.last_clock = clock;
        self.last_cpu_time = cpu_time;
        self.wanted
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The number of workers after each of four intervals, in which so many cores were in use.
    fn growth(chosen: Option<usize>, cores_used: f64, idle: usize, queued: usize) -> Vec<usize> {
        let mut count = ThreadCount {
            cores: 2,
            wanted: chosen.unwrap_or(2),
            last_cpu_time: Duration::ZERO,
            ..ThreadCount::new(chosen)
        };
        let decide = |step: u32| {
            let clock = step * INTERVAL;
            count.wanted(
                clock,
                clock.mul_f64(cores_used),
                count.wanted - idle,
                queued,
            )
        };
        (1..=4).map(decide).collect()
    }

    #[test]
    fn workers_that_wait_for_the_disk_grow_in_number_up_to_a_limit() {
        assert_eq!(growth(None, 0.2, 0, 100), [6, 18, 32, 32]);
    }

    #[test]
    fn they_stay_as_they_are_if_more_would_not_help_or_the_user_has_chosen() {
        assert_eq!(growth(None, 1.9, 0, 100), [2; 4], "the cores are in use");
        assert_eq!(growth(None, 0.2, 0, 0), [2; 4], "no work waits");
        assert_eq!(growth(None, 0.2, 1, 100), [2; 4], "a worker is idle");
        assert_eq!(growth(Some(3), 0.2, 0, 100), [3; 4]);
    }

    #[test]
    fn a_short_pause_is_not_taken_for_a_slow_disk() {
        let mut count = ThreadCount::new(None);
        let before = count.wanted;
        assert_eq!(
            count.wanted(INTERVAL / 2, count.last_cpu_time, before, 100),
            before
        );
    }
}
