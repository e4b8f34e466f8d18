//! Starts a round of watching whenever one is due.

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

use crate::{
    cli::keys::Action,
    failure::Failure,
    system::cpu_time,
    tree::{Facet, Measure},
    ui::{
        job::Task,
        model::{Replacement, Revision, RoundResult},
        shared::{Context, Display, Request},
    },
};

/// Rounds start no more often than this.
const SHORTEST_INTERVAL: Duration = Duration::from_secs(1);
/// The rest after a round is so many times the CPU time that it took, which makes a tenth of one
/// core.
const REST_FOR_WORK: u32 = 9;

#[derive(Default)]
pub struct Watch {
    rounds: Option<Rounds>,
    has_updated: bool,
}

struct Rounds {
    paths: Vec<PathBuf>,
    /// When the first scan started, once that is known.
    began: Option<Instant>,
    /// Watching was asked for during a scan, which then serves as the first.
    has_fresh_tree: bool,
    /// When the latest round started.
    started: Instant,
    /// The process's CPU time when the rest before it began.
    cpu_before: Duration,
    #[cfg(test)]
    time_skipped: Duration,
    due: Instant,
    /// A round is thrown away if the tree or the measure changes meanwhile.
    task: Task<(Revision, Measure), Result<RoundResult, Failure>>,
}

impl Watch {
    /// Starts and ends the watching, and runs its rounds. `is_paused` keeps the tree from being
    /// replaced, as while a dialog asks about its entries, or jump letters stand for its tiles.
    pub fn update(&mut self, cx: &Context, is_paused: bool) -> Vec<Request> {
        let is_first_frame = !std::mem::replace(&mut self.has_updated, true);
        if !cx.display.is_watching {
            self.rounds = None;
            return end(cx);
        }
        // Going above PATH changes the paths, and then the watching starts anew.
        self.rounds
            .take_if(|rounds| rounds.paths != cx.model.paths.typed);
        let is_scanning = is_first_frame || !cx.model.current().is_finished();
        let rounds = self
            .rounds
            .get_or_insert_with(|| Rounds::new(cx, is_scanning));
        if is_paused || !cx.model.is_settled() {
            rounds.task.reset();
            return Vec::new();
        }
        rounds.update(cx)
    }

    /// `None` if no round is waiting for its time.
    pub fn time_until_due(&self, cx: &Context, is_paused: bool) -> Option<Duration> {
        let rounds = self.rounds.as_ref()?;
        let is_resting = !is_paused && cx.model.is_settled() && !rounds.task.is_running();
        is_resting.then(|| rounds.due.saturating_duration_since(Instant::now()))
    }

    #[cfg(test)]
    pub fn let_time_pass(&mut self, time: Duration) {
        if let Some(rounds) = &mut self.rounds {
            rounds.time_skipped += time;
        }
    }

    /// Lets the next round start at once.
    #[cfg(test)]
    pub fn end_rest(&mut self) {
        if let Some(rounds) = &mut self.rounds {
            rounds.due = Instant::now();
        }
    }
}

impl Rounds {
    fn new(cx: &Context, is_scanning: bool) -> Rounds {
        let now = Instant::now();
        Rounds {
            paths: cx.model.paths.typed.clone(),
            began: is_scanning.then_some(now),
            has_fresh_tree: is_scanning,
            started: now,
            cpu_before: cpu_time(),
            #[cfg(test)]
            time_skipped: Duration::ZERO,
            due: now,
            task: Task::default(),
        }
    }

    fn update(&mut self, cx: &Context) -> Vec<Request> {
        if !self.task.is_running() && Instant::now() < self.due {
            return Vec::new();
        }
        let measure = cx.display.sorting.measure.in_bytes();
        let start = || {
            self.started = Instant::now();
            let round = cx.model.next_round(self.has_fresh_tree);
            cx.jobs
                .start_unawaited(move |stop| round.run(measure, stop))
        };
        match self.task.ask((cx.model.revision(), measure), start) {
            None => Vec::new(),
            Some(Ok(result)) => self.finish_round(cx, result),
            Some(Err(failure)) => {
                let display = Display {
                    is_watching: false,
                    ..cx.display
                };
                let notice = format!("Stopped watching: {failure}");
                vec![Request::Display(display), Request::Notify(notice)]
            }
        }
    }

    fn finish_round(&mut self, cx: &Context, result: RoundResult) -> Vec<Request> {
        let watched = self.started - *self.began.get_or_insert(self.started);
        #[cfg(test)]
        let watched = watched + self.time_skipped;
        self.rest();
        let mut requests = vec![Request::replace(Replacement::Round(result, watched))];
        let is_first_round = !cx.model.is_watching();
        if is_first_round {
            requests.push(Request::Display(cx.display.with_facet(Facet::Grew)));
            requests.push(Request::OfferTab(Action::Largest));
        }
        requests
    }

    /// Sets the time at which the next round is due.
    fn rest(&mut self) {
        let work = cpu_time().saturating_sub(self.cpu_before);
        // A scan that mostly waited for the disk is followed by a rest as long as the scan took.
        let rest = (REST_FOR_WORK * work).max(self.started.elapsed());
        self.due = (Instant::now() + rest).max(self.started + SHORTEST_INTERVAL);
        self.cpu_before = cpu_time();
        self.has_fresh_tree = false;
        self.task.reset();
    }
}

fn end(cx: &Context) -> Vec<Request> {
    if !cx.model.is_watching() {
        return Vec::new();
    }
    vec![
        Request::WithdrawTab(Action::Largest),
        Request::replace(Replacement::EndOfWatching),
        Request::Display(cx.display.with_facet(Facet::Current)),
    ]
}
