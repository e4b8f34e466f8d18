//! Work that grows with the tree runs on a thread of its own, so that keys always answer.
//!
//! A job that reads the tree holds a share of it, so that tree stays as it is. Each answer is tied
//! to its question, and a job stops when the question changes.

use std::{
    sync::{
        Arc,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread,
    time::Duration,
};

use super::events::Event;
use crate::{
    text::cause,
    threads::{Stop, StopOnDrop},
};

/// Work on fewer entries takes a millisecond or two. It is waited for, so that its result is there
/// for the next key.
const QUICK_ENTRIES: u64 = 20_000;
/// The wait for quick work ends early only on a machine that is very busy, or when the work asks a
/// disk that hangs.
const QUICK_WAIT: Duration = Duration::from_millis(200);
/// Any other work gets this long to be in the frame that follows its key.
const SHORT_WAIT: Duration = Duration::from_micros(1500);

/// Stands for the entries of work that no frame should wait long for.
pub const SLOW: u64 = u64::MAX;

/// It is stopped when it is dropped.
pub struct Job<T> {
    result: Receiver<T>,
    wait: Duration,
    _running: StopOnDrop,
    _counted: Arc<()>,
}

impl<T> Job<T> {
    /// No frame waits for it.
    pub fn unawaited(self) -> Job<T> {
        Job {
            wait: Duration::ZERO,
            ..self
        }
    }
}

/// Starts jobs, which wake the interface when they have news.
pub struct Jobs {
    events: Sender<Event>,
    /// Each job holds a share until its answer has been taken.
    counter: Arc<()>,
}

impl Jobs {
    pub fn new(events: Sender<Event>) -> Jobs {
        Jobs {
            events,
            counter: Arc::default(),
        }
    }

    pub fn events(&self) -> &Sender<Event> {
        &self.events
    }

    /// Starts work that looks at about so many entries.
    pub fn start<T: Send + 'static>(
        &self,
        entries: u64,
        work: impl FnOnce(&Stop) -> T + Send + 'static,
    ) -> Job<T> {
        let (sender, result) = mpsc::channel();
        let running = StopOnDrop::default();
        let stop = running.watcher();
        let events = self.events.clone();
        self.spawn(move || {
            _ = sender.send(work(&stop));
            _ = events.send(Event::Job);
        });
        let wait = if entries < QUICK_ENTRIES {
            QUICK_WAIT
        } else {
            SHORT_WAIT
        };
        Job {
            result,
            wait,
            _running: running,
            _counted: self.counter.clone(),
        }
    }

    /// Starts work in two steps. `read_tree` owns a share of the tree, and must return none.
    /// `ask_system` may take long, and the tree can grow meanwhile.
    pub fn start_in_two_steps<Facts, T: Send + 'static>(
        &self,
        entries: u64,
        read_tree: impl FnOnce(&Stop) -> Facts + Send + 'static,
        ask_system: impl FnOnce(Facts, &Stop) -> T + Send + 'static,
    ) -> Job<T> {
        let events = self.events.clone();
        self.start(entries, move |stop| {
            let facts = read_tree(stop);
            _ = events.send(Event::Job);
            ask_system(facts, stop)
        })
    }

    /// Starts work that no frame waits for.
    pub fn start_unawaited<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Stop) -> T + Send + 'static,
    ) -> Job<T> {
        self.start(SLOW, work).unawaited()
    }

    /// Does work that waits for the system, and shows the notice that it returns.
    pub fn notify_later(&self, work: impl FnOnce() -> Option<String> + Send + 'static) {
        let events = self.events.clone();
        self.spawn(move || {
            if let Some(notice) = work() {
                _ = events.send(Event::Notice(notice));
            }
        });
    }

    #[cfg(test)]
    pub fn are_running(&self) -> bool {
        Arc::strong_count(&self.counter) > 1
    }

    fn spawn(&self, run: impl FnOnce() + Send + 'static) {
        // A new thread often starts on the core of the interface, and would hold its frame up.
        let run_later = || {
            thread::yield_now();
            run();
        };
        if let Err(error) = thread::Builder::new().spawn(run_later) {
            let notice = format!("Cannot start a thread: {}", cause(&error));
            _ = self.events.send(Event::Notice(notice));
        }
    }
}

/// Handing back the memory of a large tree takes most of a frame, so a thread does it.
pub fn drop_elsewhere(value: impl Send + 'static) {
    _ = thread::Builder::new().spawn(move || drop(value));
}

/// One kind of job, which is started anew whenever the question that it answers changes.
pub struct Task<Question, Answer> {
    asked: Option<Question>,
    job: Option<Job<Answer>>,
}

impl<Question, Answer> Default for Task<Question, Answer> {
    fn default() -> Self {
        Task {
            asked: None,
            job: None,
        }
    }
}

impl<Question: PartialEq, Answer> Task<Question, Answer> {
    /// Returns the answer once, when it has come.
    pub fn ask(
        &mut self,
        question: Question,
        start: impl FnOnce() -> Job<Answer>,
    ) -> Option<Answer> {
        if self.asked.as_ref() != Some(&question) {
            // The old job is told to stop before the new one starts.
            self.job = None;
            self.job = Some(start());
            self.asked = Some(question);
        }
        let job = self.job.as_mut()?;
        // A job is waited for only once. Later calls merely look whether it is done.
        let wait = std::mem::take(&mut job.wait);
        let answer = job.result.recv_timeout(wait);
        if !matches!(answer, Err(RecvTimeoutError::Timeout)) {
            self.job = None;
        }
        answer.ok()
    }

    pub fn question(&self) -> Option<&Question> {
        self.asked.as_ref()
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Stops the job. Its question is not asked again.
    pub fn give_up(&mut self) {
        self.job = None;
    }

    /// Stops the job and forgets the question, so that it is asked again.
    pub fn reset(&mut self) {
        *self = Task::default();
    }
}

/// A part of a question that is the same only if it is the very same value.
pub struct Same<T>(pub Arc<T>);

impl<T> Clone for Same<T> {
    fn clone(&self) -> Self {
        Same(self.0.clone())
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
