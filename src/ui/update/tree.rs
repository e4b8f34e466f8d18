//! Lets the model change its tree, and carries the user's place, list and marks across the change.

use std::time::{Duration, Instant};

use super::{Tasks, coloring::forget_classes, map, removal, watch};
use crate::{
    describe::change,
    text::{capitalized, plural},
    tree::{DirId, Rankings},
    ui::state::{App, Chosen, Focus},
};

/// How long the map stays as it is while the tree grows. The first layouts come sooner.
const LAYOUT_INTERVAL: Duration = Duration::from_millis(300);
const FIRST_LAYOUT: Duration = Duration::from_millis(25);

/// When the screen next follows a tree that is growing.
pub struct Pace {
    started: Instant,
    next: Instant,
    /// When it last did so, until the work that this caused is over.
    caught_up: Option<Instant>,
    is_behind: bool,
}

impl Default for Pace {
    fn default() -> Pace {
        let now = Instant::now();
        Pace {
            started: now,
            next: now + FIRST_LAYOUT,
            caught_up: None,
            is_behind: false,
        }
    }
}

impl Pace {
    #[cfg(test)]
    pub(super) fn hurry(&mut self) {
        self.next = self.started;
        self.caught_up = None;
    }

    pub(super) fn since_start(&self) -> Duration {
        self.started.elapsed()
    }

    pub(super) fn is_behind(&self) -> bool {
        self.is_behind
    }

    /// A directory of a million entries takes long to rank, and keys and the scan must still get
    /// their turn.
    pub(super) fn note_scene(&mut self, start: Instant, has_jobs: bool) {
        if self.caught_up.is_some() {
            self.next = self.next.max(Instant::now() + 5 * start.elapsed());
        }
        if !has_jobs {
            self.caught_up = None;
        }
    }
}

/// How long the event loop may sleep.
pub fn time_until_due(app: &App) -> Duration {
    // A job tells when it has ended, and letters to jump by must stay on their tiles.
    if app.model.is_frozen() {
        Duration::MAX
    } else if app.model.has_listings() || app.model.next_refresh().is_some() {
        Duration::ZERO
    } else if app.upkeep.pace.is_behind && !matches!(app.focus, Focus::Jump(_)) {
        app.upkeep
            .pace
            .next
            .saturating_duration_since(Instant::now())
    } else {
        watch::time_until_due(app).unwrap_or(Duration::MAX)
    }
}

/// Takes in what scans and removals have reported. Tells whether the screen should follow now.
pub fn tree(app: &mut App) -> bool {
    let had_baseline = app.model.baseline().is_some();
    app.upkeep.pace.is_behind |= app.model.take_in_listings();
    if !had_baseline && let Some(notice) = app.model.baseline().and_then(change::other_root) {
        app.notify(notice);
    }
    if let Some(remark) = app.model.remark.take() {
        app.notify(capitalized(&remark));
    }
    let is_edited = edit(app);

    let pace = &mut app.upkeep.pace;
    if !app.model.is_frozen()
        && let Some(caught_up) = pace.caught_up.take()
    {
        // Jobs hold the listings back, so they get no more than a third of the time.
        pace.next = pace
            .next
            .max(Instant::now() + 2 * caught_up.elapsed().min(LAYOUT_INTERVAL * 5));
    }
    let is_time = app.model.current().is_finished() || Instant::now() >= pace.next;
    let is_due =
        pace.is_behind && is_time && !app.model.is_frozen() && !matches!(app.focus, Focus::Jump(_));
    if is_due || is_edited {
        catch_up(app);
    }
    is_due || is_edited || watch::time_until_due(app) == Some(Duration::ZERO)
}

/// Carries out a removal that has ended, and the refreshes that wait. Tells whether there was any.
fn edit(app: &mut App) -> bool {
    let has_ended = app
        .model
        .removal()
        .is_some_and(|removal| removal.outcome.is_some());
    if !has_ended && app.model.next_refresh().is_none() {
        return false;
    }
    // Whatever the jobs would find is about to be out of date.
    app.upkeep.tasks = Tasks::default();
    app.upkeep.is_editing = app.model.is_frozen();
    if app.upkeep.is_editing {
        return false;
    }
    map::keep_steady(app);
    if has_ended {
        removal::finish(app);
    }
    while let Some(dir) = app.model.next_refresh() {
        refresh(app, dir);
    }
    true
}

fn refresh(app: &mut App, dir: DirId) {
    if app
        .focus
        .plan()
        .is_some_and(|plan| matches!(plan.chosen, Chosen::Entries(_)))
    {
        app.reset_focus();
        app.notify("The tree is being scanned again, so nothing was removed");
    }
    let tree = app.model.current();
    // A directory may have vanished under the scan since the screen last followed it.
    app.marks.drop_missing(tree);
    app.marks.release(tree, dir);
    if !app.shows_changes() {
        app.browser.attach(tree);
        release_shown(app, dir);
    }
    if let Err(failure) = app.model.start_refresh(dir) {
        app.notify(failure.to_string());
    }
}

/// To be called before the entries of the shown tree that lie below a directory go away.
pub(super) fn release_shown(app: &mut App, dir: DirId) {
    let tree = app.model.shown();
    app.browser.release(tree, dir);
    if let Some(list) = &mut app.list {
        list.release(tree, dir);
    }
    forget_classes(app);
}

/// To be called after the current tree has changed.
pub(super) fn catch_up(app: &mut App) {
    let now = Instant::now();
    let pace = &mut app.upkeep.pace;
    pace.is_behind = false;
    pace.caught_up = Some(now);
    pace.next = now
        + app
            .settings
            .slow_updates
            .unwrap_or(pace.started.elapsed().min(LAYOUT_INTERVAL));
    app.upkeep.revisions.current_tree += 1;
    if !app.shows_changes() {
        follow_shown(app);
    }
    let tree = app.model.current();
    if tree.is_finished() {
        app.marks.drop_missing(tree);
        let dropped = app.marks.attach(tree) as u64;
        if dropped > 0 {
            app.notify(format!(
                "Dropped {} on what is gone or was replaced",
                plural(dropped, "mark", "marks")
            ));
        }
    }
}

/// To be called after the shown tree has changed, or has been exchanged for another.
pub(super) fn follow_shown(app: &mut App) {
    app.upkeep.revisions.shown_tree += 1;
    app.upkeep.rankings = Rankings::default();
    app.browser.attach(app.model.shown());
}
