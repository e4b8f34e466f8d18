//! Work on several threads at once. The calling thread works too, so a thread that the system
//! refuses only costs time.

use std::{
    panic::resume_unwind,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread,
};

use super::Stop;

pub struct Workers<'a> {
    pub threads: usize,
    pub stop: &'a Stop,
}

impl Workers<'_> {
    /// The results of `work`, in no particular order. A thread has a state of its own, and takes
    /// `run_length` items at a time.
    pub fn filter_map<'t, Item: Sync, State, Output: Send>(
        &self,
        items: &'t [Item],
        run_length: usize,
        new_state: impl Fn() -> State + Sync,
        work: impl Fn(&mut State, &'t Item) -> Option<Output> + Sync,
    ) -> Vec<Output> {
        let next_run = AtomicUsize::new(0);
        let work_to_the_end = || {
            let mut state = new_state();
            let mut outputs = Vec::new();
            while let Some(run) = items.chunks(run_length).nth(next_run.fetch_add(1, Relaxed)) {
                for item in run {
                    if self.stop.is_requested() {
                        return outputs;
                    }
                    outputs.extend(work(&mut state, item));
                }
            }
            outputs
        };
        thread::scope(|scope| {
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, work_to_the_end);
            let others: Vec<_> = (1..self.threads).flat_map(spawn).collect();
            let mut outputs = work_to_the_end();
            for other in others {
                outputs.extend(result_of(other));
            }
            outputs
        })
    }
}

/// Maps the items on two threads, and keeps their order.
pub fn map_on_both<Item: Sync, Output: Send>(
    items: &[Item],
    work: impl Fn(&Item) -> Output + Sync,
) -> Vec<Output> {
    let workers = Workers {
        threads: 2,
        stop: &Stop::default(),
    };
    let numbered = Vec::from_iter(items.iter().enumerate());
    let map = |(): &mut (), &(index, item): &(usize, &Item)| Some((index, work(item)));
    let (run_length, no_state) = (1, || ());
    let mut outputs = workers.filter_map(&numbered, run_length, no_state, map);
    outputs.sort_unstable_by_key(|&(index, _)| index);
    outputs.into_iter().map(|(_, output)| output).collect()
}

/// Does two pieces of work at once.
pub fn both<First, Second: Send>(
    first: impl FnOnce() -> First,
    second: impl Fn() -> Second + Sync,
) -> (First, Second) {
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, &second);
        let first = first();
        let second = match helper {
            Ok(helper) => result_of(helper),
            Err(_) => second(),
        };
        (first, second)
    })
}

/// Waits for a thread, and passes its panic on.
fn result_of<Output>(helper: thread::ScopedJoinHandle<Output>) -> Output {
    helper.join().unwrap_or_else(|panic| resume_unwind(panic))
}
