//! The scan's threads, and the order of their work.
//!
//! Workers take directories from one stack, so the scan goes depth first and few parents are open.
//! A supervisor hands on their listings in batches, since waking the receiver for each would cost
//! as much as listing it. It also adds workers while they wait for the disk, which a pool of fixed
//! size such as rayon's cannot do.

use std::{
    collections::{BTreeMap, VecDeque},
    io,
    sync::{Arc, Condvar, Mutex, PoisonError},
    thread,
    time::{Duration, Instant},
};

use super::{
    job::DirJob,
    thread_count::{MOST_THREADS, ThreadCount},
};
use crate::{
    system::{cpu_time, macos},
    threads::{Stop, lock},
    tree::{Batch, Progress, Ticket},
};

const TICK: Duration = Duration::from_millis(10);
/// A job that takes longer than this is taken for a mount that does not answer, and nothing waits
/// for it.
const STALL_TIMEOUT: Duration = Duration::from_secs(2);

/// What a new thread runs, with its index.
type ThreadBody = dyn Fn(&Pool, usize) + Send + Sync;

pub struct Pool {
    state: Mutex<State>,
    has_jobs: Condvar,
    is_quiet: Condvar,
    body: Box<ThreadBody>,
}

#[derive(Default)]
struct State {
    jobs: Vec<DirJob>,
    /// Directories that wait until all else is done, by device and path. The data volume of
    /// macOS comes last, so that `/Users` counts under that name.
    put_off: BTreeMap<u64, BTreeMap<(bool, Vec<u8>), DirJob>>,
    /// Each PATH is finished before the next, so that the earlier one counts what they share.
    roots: VecDeque<DirJob>,
    /// Each worker's directory, and the clock when it was taken.
    workers: Vec<Option<(Ticket, Duration)>>,
    sleepers: usize,
    /// The time from the start to the supervisor's last tick.
    clock: Duration,
    last_ticket: Ticket,
    batch: Batch,
    is_closed: bool,
}

impl State {
    fn busy(&self) -> usize {
        self.workers.iter().flatten().count()
    }

    fn is_idle(&self) -> bool {
        self.jobs.is_empty() && self.busy() == 0
    }

    fn stalled(&self) -> impl Iterator<Item = Ticket> {
        let taken = self.workers.iter().flatten();
        taken
            .filter(|(_, since)| self.clock - *since > STALL_TIMEOUT)
            .map(|&(ticket, _)| ticket)
    }

    /// Queues the next directories that were put off, or the next PATH if there are none.
    fn start_round(&mut self, before_later_path: impl FnOnce()) {
        // Two devices share no directory, so one directory of each device can go at once.
        self.put_off.retain(|_, waiting| {
            self.jobs.extend(waiting.pop_first().map(|(_, job)| job));
            !waiting.is_empty()
        });
        if self.jobs.is_empty()
            && let Some(root) = self.roots.pop_front()
        {
            let is_later_path = root.ticket > 1;
            if is_later_path {
                before_later_path();
            }
            self.jobs.push(root);
        }
    }
}

impl Pool {
    /// The roots have the tickets from 1 up. Nothing is scanned until [`Pool::supervise`] runs.
    pub fn start(
        roots: Vec<DirJob>,
        body: impl Fn(&Pool, usize) + Send + Sync + 'static,
    ) -> io::Result<Arc<Pool>> {
        let state = State {
            last_ticket: roots.len() as Ticket,
            roots: roots.into(),
            ..State::default()
        };
        let pool = Arc::new(Pool {
            state: state.into(),
            has_jobs: Condvar::new(),
            is_quiet: Condvar::new(),
            body: Box::new(body),
        });
        pool.add_worker(&mut lock(&pool.state))?;
        Ok(pool)
    }

    /// Lets `list` add a listing, and queues the jobs for its subdirectories. The jobs get their
    /// tickets here, so they must be in the order of the listing.
    pub fn deliver(&self, mut subdirs: Vec<DirJob>, list: impl FnOnce(&mut Batch)) {
        let mut state = lock(&self.state);
        list(&mut state.batch);
        for job in &mut subdirs {
            state.last_ticket += 1;
            job.ticket = state.last_ticket;
        }
        // This worker is about to take one of the jobs itself, so one sleeper fewer is woken.
        let helpers = state.sleepers.min(subdirs.len().saturating_sub(1));
        // The jobs go on the stack backwards, so that the first comes off first.
        state.jobs.extend(subdirs.into_iter().rev());
        drop(state);
        for _ in 0..helpers {
            self.has_jobs.notify_one();
        }
    }

    pub fn push(&self, job: DirJob) {
        lock(&self.state).jobs.push(job);
        self.has_jobs.notify_one();
    }

    pub fn put_off(&self, dev: u64, path: Vec<u8>, job: DirJob) {
        let turn = (macos::is_data_volume(&path), path);
        let mut state = lock(&self.state);
        state.put_off.entry(dev).or_default().insert(turn, job);
    }

    /// Runs jobs as the worker with this index, until the pool is closed.
    pub fn work(&self, index: usize, mut run: impl FnMut(DirJob)) {
        let mut state = lock(&self.state);
        while !state.is_closed {
            if let Some(job) = state.jobs.pop() {
                state.workers[index] = Some((job.ticket, state.clock));
                drop(state);
                run(job);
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

    /// Keeps the workers going and sends their listings, until all is done, a stop, or `send`
    /// returns false.
    pub fn supervise(
        self: Arc<Self>,
        threads: Option<usize>,
        stop: &Stop,
        before_later_path: impl Fn(),
        mut send: impl FnMut(Progress) -> bool,
    ) {
        let started = Instant::now();
        let mut thread_count = ThreadCount::new(threads);
        let mut waited_for = None;
        loop {
            let progress = self.tick(started.elapsed(), &mut thread_count, &before_later_path);
            let is_done = progress.done;
            let has_news = is_done
                || progress.waiting_for != waited_for
                || !progress.batch.listings.is_empty();
            waited_for = progress.waiting_for;
            let has_lost_receiver = has_news && !send(progress);
            if is_done || has_lost_receiver || stop.is_requested() {
                break;
            }
            let state = lock(&self.state);
            if !state.is_idle() {
                drop(self.is_quiet.wait_timeout(state, TICK));
            }
        }
        lock(&self.state).is_closed = true;
        self.has_jobs.notify_all();
    }

    /// One step of the supervisor: starts a round or adds workers if that is due, and takes the
    /// listings that have come in.
    fn tick(
        self: &Arc<Self>,
        clock: Duration,
        thread_count: &mut ThreadCount,
        before_later_path: impl Fn(),
    ) -> Progress {
        let mut state = lock(&self.state);
        state.clock = clock;
        let stalled = state.stalled().count();
        let is_round_over = state.jobs.is_empty() && state.busy() == stalled;
        if is_round_over {
            state.start_round(before_later_path);
            for _ in &state.jobs {
                self.has_jobs.notify_one();
            }
        }
        let done = state.is_idle();
        let stand_ins_for_stalled = stalled.min(MOST_THREADS);
        let wanted = thread_count.wanted(clock, cpu_time(), state.busy(), state.jobs.len())
            + stand_ins_for_stalled;
        // If the system refuses a thread, those that run do the work.
        while !done && state.workers.len() < wanted && self.add_worker(&mut state).is_ok() {}
        Progress {
            batch: state.batch.take(),
            waiting_for: state.stalled().min(),
            done,
            ..Progress::default()
        }
    }

    fn add_worker(self: &Arc<Self>, state: &mut State) -> io::Result<()> {
        let pool = self.clone();
        let index = state.workers.len();
        thread::Builder::new().spawn(move || (pool.body)(&pool, index))?;
        state.workers.push(None);
        Ok(())
    }
}
