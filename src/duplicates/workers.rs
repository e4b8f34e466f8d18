//! Shares a list of work among threads.

use std::{
    num::NonZero,
    panic::resume_unwind,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread,
};

use crate::{stop::Stop, system::descriptor_limit};

/// A few threads keep a disk busy even on one core. Many would make a spinning disk seek all the
/// time.
const FEWEST: usize = 4;
const MOST: usize = 8;
/// A thread holds two descriptors, and most of the limit is left to the rest of the program.
const DESCRIPTORS_PER_THREAD: usize = 8;

pub struct Workers<'a> {
    threads: usize,
    stop: &'a Stop,
}

impl<'a> Workers<'a> {
    pub fn new(threads: Option<usize>, stop: &'a Stop) -> Workers<'a> {
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        let wanted = threads.unwrap_or(cores.clamp(FEWEST, MOST));
        Workers {
            threads: wanted.min(descriptor_limit() / DESCRIPTORS_PER_THREAD),
            stop,
        }
    }

    /// The results of `work`, in no particular order. A thread has a state of its own, and takes
    /// `run` items at a time.
    pub fn filter_map<'t, Item: Sync, State, Output: Send>(
        &self,
        items: &'t [Item],
        run: usize,
        new_state: impl Fn() -> State + Sync,
        work: impl Fn(&mut State, &'t Item) -> Option<Output> + Sync,
    ) -> Vec<Output> {
        let next_run = AtomicUsize::new(0);
        let work_to_the_end = || {
            let mut state = new_state();
            let mut outputs = Vec::new();
            while let Some(items) = items.chunks(run).nth(next_run.fetch_add(1, Relaxed)) {
                for item in items {
                    if self.stop.is_requested() {
                        return outputs;
                    }
                    outputs.extend(work(&mut state, item));
                }
            }
            outputs
        };
        thread::scope(|scope| {
            // This thread works too, so one that cannot be started only costs time.
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, work_to_the_end);
            let others: Vec<_> = (1..self.threads).flat_map(spawn).collect();
            let mut outputs = work_to_the_end();
            for other in others {
                outputs.extend(other.join().unwrap_or_else(|panic| resume_unwind(panic)));
            }
            outputs
        })
    }
}
