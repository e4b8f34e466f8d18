//! Starts a round of watching whenever one is due, and carries the user's place across to its tree.

use std::time::{Duration, Instant};

use super::{filter, tree::replace};
use crate::{
    failure::Failure,
    system::cpu_time,
    tree::{Facet, Measure},
    ui::{
        job::Task,
        model::{Replacement, Revision, Scanned},
        state::{App, Focus},
    },
};

/// Rounds start no more often than this.
const SHORTEST_INTERVAL: Duration = Duration::from_secs(1);
/// The rest after a round is so many times the CPU time that it took, which makes a tenth of one
/// core.
const REST_FOR_WORK: u32 = 9;

pub struct Watch {
    /// When the first scan started, once that is known.
    began: Option<Instant>,
    /// Watching was asked for during a scan, which then serves as the first.
    has_fresh_tree: bool,
    /// When the latest round started.
    round_started: Instant,
    /// The process's CPU time when the rest before it began.
    cpu_before: Duration,
    due: Instant,
    /// A round is thrown away if the tree or the measure changes meanwhile. The number is the
    /// tree's revision.
    task: Task<(Revision, Measure), Result<Scanned, Failure>>,
}

impl Watch {
    fn new(is_scanning: bool) -> Watch {
        let now = Instant::now();
        Watch {
            began: is_scanning.then_some(now),
            has_fresh_tree: is_scanning,
            round_started: now,
            cpu_before: cpu_time(),
            due: now,
            task: Task::default(),
        }
    }

    /// A scan that mostly waited for the disk is followed by a rest as long as it took.
    fn rest(&mut self) {
        let work = cpu_time().saturating_sub(self.cpu_before);
        let rest = (REST_FOR_WORK * work).max(self.round_started.elapsed());
        self.due = (Instant::now() + rest).max(self.round_started + SHORTEST_INTERVAL);
        self.cpu_before = cpu_time();
        self.has_fresh_tree = false;
        self.task.reset();
    }

    #[cfg(test)]
    pub fn hurry(&mut self) {
        self.due = Instant::now();
    }
}

pub fn follow(app: &mut App) {
    if !app.display.is_watching {
        return stop(app);
    }
    let may_run = may_run(app);
    // No map has been laid out before the first frame.
    let is_scanning = !app.model.current().is_finished() || app.upkeep.laid_out.is_none();
    let watch = app
        .upkeep
        .watch
        .get_or_insert_with(|| Watch::new(is_scanning));
    if !may_run {
        return watch.task.reset();
    }
    if !watch.task.is_running() && Instant::now() < watch.due {
        return;
    }
    let measure = app.display.sorting.measure.in_bytes();
    let start = || {
        watch.round_started = Instant::now();
        let round = app.model.next_round(watch.has_fresh_tree);
        app.jobs
            .start_unawaited(move |stop| round.run(measure, stop))
    };
    match watch.task.ask((app.model.revision(), measure), start) {
        Some(Ok(scanned)) => {
            let began = *watch.began.get_or_insert(watch.round_started);
            let watched = watch.round_started - began;
            watch.rest();
            take(app, scanned, watched);
        }
        Some(Err(failure)) => {
            app.display.is_watching = false;
            app.notify(format!("Stopped watching: {failure}"));
            stop(app);
        }
        None => {}
    }
}

/// How long until the next round should start. `None` if none is waiting for its time.
pub fn time_until_due(app: &App) -> Option<Duration> {
    let watch = app.upkeep.watch.as_ref()?;
    let is_resting = may_run(app) && !watch.task.is_running();
    is_resting.then(|| watch.due.saturating_duration_since(Instant::now()))
}

/// The tree is not replaced under a question about its entries, or under letters that stand for its
/// tiles.
fn may_run(app: &App) -> bool {
    let is_asking = app.focus.plan().is_some() || matches!(app.focus, Focus::Jump(_));
    app.model.is_settled() && !app.model.is_ahead() && !filter::is_pending(app) && !is_asking
}

fn take(app: &mut App, scanned: Scanned, watched: Duration) {
    if !app.model.is_watching() {
        app.display.facet = Facet::Grew;
    }
    replace(app, Replacement::Round(scanned, watched));
}

fn stop(app: &mut App) {
    app.upkeep.watch = None;
    if app.model.is_watching() {
        replace(app, Replacement::EndOfWatching);
        app.display.facet = Facet::Current;
        app.upkeep.tasks.compare.reset();
    }
}
