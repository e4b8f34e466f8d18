//! The scan's threads, and the order of their work.
//!
//! Workers take directories from one stack, so the scan goes depth first and few parents are open. A supervisor hands
//! on their listings in batches, since waking the receiver for each would cost as much as listing it. It also adds
//! workers while they wait for the disk, which a pool of fixed size such as rayon's cannot do.

use std::{
    collections::{BTreeMap, VecDeque},
    io, mem,
    num::NonZero,
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

use super::{
    Scan,
    list::{Job, Lister},
    platform,
};
use crate::{
    stop::Stop,
    system::cpu_time,
    tree::{Batch, Progress, Ticket},
};

const TICK: Duration = Duration::from_millis(10);
/// A job that takes longer than this is taken for a mount that does not answer, and nothing waits for it.
const PATIENCE: Duration = Duration::from_secs(2);
/// More threads than this gain nothing on one disk, and contend in the kernel.
const MOST_THREADS: usize = 32;

pub struct Pool {
    pub(super) scan: Scan,
    state: Mutex<State>,
    has_jobs: Condvar,
    is_quiet: Condvar,
}

#[derive(Default)]
struct State {
    jobs: Vec<Job>,
    /// Directories that wait until all else is done, by device and path.
    put_off: BTreeMap<u64, BTreeMap<Vec<u8>, Job>>,
    /// Each PATH is finished before the next, so that the earlier one counts what they share.
    roots: VecDeque<Job>,
    /// Each worker's directory, and the time of the supervisor's last tick when it was taken.
    workers: Vec<Option<(Ticket, Duration)>>,
    sleepers: usize,
    clock: Duration,
    last_ticket: Ticket,
    batch: Batch,
    closed: bool,
}

impl State {
    fn busy(&self) -> usize {
        self.workers.iter().flatten().count()
    }

    fn stalled(&self) -> impl Iterator<Item = Ticket> {
        self.workers
            .iter()
            .flatten()
            .filter(|(_, since)| self.clock - *since > PATIENCE)
            .map(|&(ticket, _)| ticket)
    }

    /// Starts the next round of work. Two devices share no directory, so one of each can go at once.
    fn release(&mut self, scan: &Scan) {
        self.put_off.retain(|_, waiting| {
            self.jobs.extend(waiting.pop_first().map(|(_, job)| job));
            !waiting.is_empty()
        });
        if self.jobs.is_empty()
            && let Some(root) = self.roots.pop_front()
        {
            // A scan of one directory again starts with the visits of the rest of its tree.
            if root.ticket > 1 {
                scan.start_path();
            }
            self.jobs.push(root);
        }
    }
}

impl Pool {
    /// The roots have the tickets from 1 up. Nothing is scanned until [`Pool::supervise`] runs.
    pub(super) fn start(scan: Scan, roots: Vec<Job>) -> io::Result<Arc<Pool>> {
        let state = State {
            last_ticket: roots.len() as Ticket,
            roots: roots.into(),
            ..State::default()
        };
        let pool = Arc::new(Pool {
            scan,
            state: state.into(),
            has_jobs: Condvar::new(),
            is_quiet: Condvar::new(),
        });
        pool.add_worker(&mut lock(&pool.state))?;
        Ok(pool)
    }

    /// Lets `list` add a listing, and takes the jobs for its subdirectories, in the order in which it holds them.
    pub fn deliver(&self, mut subdirs: Vec<Job>, list: impl FnOnce(&mut Batch)) {
        let mut state = lock(&self.state);
        list(&mut state.batch);
        for job in &mut subdirs {
            state.last_ticket += 1;
            job.ticket = state.last_ticket;
        }
        // This worker is about to take one of them itself.
        let helpers = state.sleepers.min(subdirs.len().saturating_sub(1));
        state.jobs.extend(subdirs.into_iter().rev());
        drop(state);
        (0..helpers).for_each(|_| self.has_jobs.notify_one());
    }

    pub fn push(&self, job: Job) {
        lock(&self.state).jobs.push(job);
        self.has_jobs.notify_one();
    }

    pub fn put_off(&self, dev: u64, path: Vec<u8>, job: Job) {
        lock(&self.state)
            .put_off
            .entry(dev)
            .or_default()
            .insert(path, job);
    }

    pub fn supervise(self: Arc<Self>, stop: &Stop, mut report: impl FnMut(Progress) -> bool) {
        let mut staffing = Staffing::new(self.scan.options.threads);
        let (started, mut waited_for) = (Instant::now(), None);
        let mut state = lock(&self.state);
        loop {
            state.clock = started.elapsed();
            let (busy, stalled) = (state.busy(), state.stalled().count());
            if state.jobs.is_empty() && busy == stalled {
                state.release(&self.scan);
                state.jobs.iter().for_each(|_| self.has_jobs.notify_one());
            }
            let done = state.jobs.is_empty() && busy == 0;
            let wanted =
                staffing.wanted(state.clock, busy, state.jobs.len()) + stalled.min(MOST_THREADS);
            // If the system refuses a thread, those that run do the work.
            while !done && state.workers.len() < wanted && self.add_worker(&mut state).is_ok() {}

            let progress = Progress {
                batch: mem::take(&mut state.batch),
                waiting_for: state.stalled().min(),
                done,
            };
            drop(state);
            let waits_anew =
                mem::replace(&mut waited_for, progress.waiting_for) != progress.waiting_for;
            let unheard =
                (done || waits_anew || !progress.batch.listings.is_empty()) && !report(progress);
            state = lock(&self.state);
            if done || unheard || stop.is_requested() {
                break;
            }
            if !state.jobs.is_empty() || state.busy() > 0 {
                state = self
                    .is_quiet
                    .wait_timeout(state, TICK)
                    .unwrap_or_else(PoisonError::into_inner)
                    .0;
            }
        }
        state.closed = true;
        self.has_jobs.notify_all();
    }

    fn add_worker(self: &Arc<Self>, state: &mut State) -> io::Result<()> {
        let (pool, index) = (self.clone(), state.workers.len());
        thread::Builder::new().spawn(move || pool.work(index))?;
        state.workers.push(None);
        Ok(())
    }

    fn work(&self, index: usize) {
        let mut lister = Lister::default();
        let mut state = lock(&self.state);
        while !state.closed {
            if let Some(job) = state.jobs.pop() {
                state.workers[index] = Some((job.ticket, state.clock));
                drop(state);
                lister.run(self, job);
                state = lock(&self.state);
                state.workers[index] = None;
            } else {
                if state.busy() == 0 {
                    self.is_quiet.notify_one();
                }
                state.sleepers += 1;
                state = self
                    .has_jobs
                    .wait(state)
                    .unwrap_or_else(PoisonError::into_inner);
                state.sleepers -= 1;
            }
        }
    }
}

/// Decides how many workers there should be: one for each core while the cache is warm, and more when it is cold.
struct Staffing {
    cores: usize,
    wanted: usize,
    most: usize,
    /// The wall clock and the process's CPU time at the last decision.
    last: (Duration, Duration),
}

impl Staffing {
    fn new(threads: Option<usize>) -> Staffing {
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        // A worker holds up to three descriptors, and all of them together get half the limit.
        let most = threads
            .unwrap_or(MOST_THREADS)
            .min(platform::descriptor_limit() / 6)
            .max(1);
        Staffing {
            cores,
            wanted: threads.unwrap_or(cores).min(most),
            most,
            last: (Duration::ZERO, cpu_time()),
        }
    }

    fn wanted(&mut self, clock: Duration, busy: usize, queued: usize) -> usize {
        let elapsed = clock - self.last.0;
        // Patient enough not to mistake a busy machine for a slow disk: idle threads would starve the interface.
        if elapsed >= 3 * TICK {
            let now = cpu_time();
            let cores_used = (now - self.last.1).div_duration_f64(elapsed);
            if queued > 0
                && busy >= self.wanted
                && cores_used < 0.55 * self.cores.min(self.wanted) as f64
            {
                self.wanted = (self.wanted * 3).min(self.most);
            }
            self.last = (clock, now);
        }
        self.wanted
    }
}

/// A panic ends the process, so a poisoned lock needs no handling of its own.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
