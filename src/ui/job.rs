//! Work that grows with the tree runs on a thread of its own, so that keys always answer.
//!
//! A job that reads the tree holds a share of it, and the model changes nothing until it has the
//! tree to itself again.

use std::{
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    thread,
    time::Duration,
};

use super::events::Event;
use crate::{
    stop::{Stop, StopOnDrop},
    text::cause,
};

/// Work on fewer entries takes a millisecond or two. It is waited for, so that its result is there
/// for the next key.
const QUICK_ENTRIES: u64 = 20_000;
/// That wait ends early only on a machine that is very busy, or when the work asks a disk that
/// hangs.
const QUICK_WAIT: Duration = Duration::from_millis(200);
/// Any other work gets this long to be in the frame that follows its key.
const SHORT_WAIT: Duration = Duration::from_micros(1500);

/// It is stopped when it is dropped.
pub struct Job<T> {
    result: Receiver<T>,
    wait: Duration,
    _running: StopOnDrop,
}

impl<T: Send + 'static> Job<T> {
    /// Starts work that looks at about so many entries.
    pub fn start(
        events: &Sender<Event>,
        entries: u64,
        work: impl FnOnce(&Stop) -> T + Send + 'static,
    ) -> Job<T> {
        let (sender, result) = mpsc::channel();
        let running = StopOnDrop::default();
        let stop = running.watcher();
        let ended = events.clone();
        let run = move || {
            _ = sender.send(work(&stop));
            _ = ended.send(Event::JobReported);
        };
        spawn(events, run);
        let wait = if entries < QUICK_ENTRIES {
            QUICK_WAIT
        } else {
            SHORT_WAIT
        };
        Job {
            result,
            wait,
            _running: running,
        }
    }

    /// Starts work in two steps. `read_tree` owns a share of the tree, and must return none.
    /// `ask_system` may take long, and the tree can change meanwhile.
    pub fn start_with_tree<Facts>(
        events: &Sender<Event>,
        entries: u64,
        read_tree: impl FnOnce(&Stop) -> Facts + Send + 'static,
        ask_system: impl FnOnce(Facts, &Stop) -> T + Send + 'static,
    ) -> Job<T> {
        let sender = events.clone();
        Job::start(events, entries, move |stop| {
            let facts = read_tree(stop);
            _ = sender.send(Event::JobReported);
            ask_system(facts, stop)
        })
    }

    /// Starts work that no frame waits for.
    pub fn start_unawaited(
        events: &Sender<Event>,
        work: impl FnOnce(&Stop) -> T + Send + 'static,
    ) -> Job<T> {
        Job {
            wait: Duration::ZERO,
            ..Job::start(events, 0, work)
        }
    }
}

/// Does work that waits for the system on a thread of its own, and shows the notice that it
/// returns.
pub fn notify_later(
    events: &Sender<Event>,
    work: impl FnOnce() -> Option<String> + Send + 'static,
) {
    let sender = events.clone();
    spawn(events, move || {
        if let Some(notice) = work() {
            _ = sender.send(Event::Notice(notice));
        }
    });
}

fn spawn(events: &Sender<Event>, run: impl FnOnce() + Send + 'static) {
    if let Err(error) = thread::Builder::new().spawn(run) {
        _ = events.send(Event::Notice(format!(
            "Cannot start a thread: {}",
            cause(&error)
        )));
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
            self.job = None;
            self.job = Some(start());
            self.asked = Some(question);
        }
        let job = self.job.as_mut()?;
        let answer = job.result.recv_timeout(std::mem::take(&mut job.wait));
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
