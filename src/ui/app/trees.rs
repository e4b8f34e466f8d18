//! Lets the model change its tree, and carries the user's place, list and marks across the change.

use std::time::{Duration, Instant};

use super::{coloring::forget_classes, map, removal, watch};
use crate::{
    text::{capitalized, plural},
    ui::{
        model::Replacement,
        state::{App, Chosen, Focus, Plan},
    },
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
}

impl Default for Pace {
    fn default() -> Pace {
        let now = Instant::now();
        Pace {
            started: now,
            next: now + FIRST_LAYOUT,
            caught_up: None,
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
    } else if app.model.has_listings() {
        Duration::ZERO
    } else if app.model.is_ahead() && !matches!(app.focus, Focus::Jump(_)) {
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
    app.model.take_in_listings();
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
    let is_due = app.model.is_ahead()
        && is_time
        && !app.model.is_frozen()
        && !matches!(app.focus, Focus::Jump(_));
    if is_due {
        app.model.catch_up();
        follow(app);
    }
    is_due || is_edited || watch::time_until_due(app) == Some(Duration::ZERO)
}

/// Puts the edits into effect that are ready. Tells whether there was any.
fn edit(app: &mut App) -> bool {
    let mut is_edited = false;
    while let Some(edit) = app.model.next_edit(app.scene.sorting, &app.jobs) {
        replace(app, edit);
        is_edited = true;
    }
    is_edited
}

pub(super) fn replace(app: &mut App, replacement: Replacement) {
    let renewed = replacement.renewed_dir();
    let changes_shown = replacement.changes_shown_tree(app.model.facet());
    if replacement.changes_current_tree() {
        let is_of_entries = |plan: &Plan| matches!(plan.chosen, Chosen::Entries(_));
        if app.focus.plan().is_some_and(is_of_entries) {
            app.reset_focus();
            app.notify("The tree is being scanned again, so nothing was removed");
        }
        // A directory may have vanished under the scan since the screen last followed it.
        app.marks.drop_missing(app.model.current());
        if let Some(dir) = renewed {
            app.marks.release(app.model.current(), dir);
        }
    }
    if changes_shown {
        release_shown(app, &replacement);
    }
    let removed = app.model.replace(replacement);
    if let Some(list) = app.list.as_mut().filter(|_| changes_shown) {
        list.forget_answer(app.model.shown());
    }
    follow(app);
    if let Some(removed) = removed {
        removal::finish(app, removed);
    }
}

fn release_shown(app: &mut App, replacement: &Replacement) {
    if matches!(replacement, Replacement::Edit(_) | Replacement::Round(..)) {
        map::keep_steady(app);
    }
    forget_classes(app);
    app.browser.attach(app.model.shown());
    removal::step_off(app, &replacement.removed().iter().copied().collect());
    let tree = app.model.shown();
    match (replacement, replacement.renewed_dir()) {
        (Replacement::Filter(..), _) => app.browser.leave_groups(),
        (Replacement::Round(..), Some(dir)) => app.browser.release_in_groups(tree, dir),
        (_, Some(dir)) => app.browser.release(tree, dir),
        (_, None) => {}
    }
    if let Some((list, dir)) = app.list.as_mut().zip(replacement.renewed_dir()) {
        list.release(tree, dir);
    }
}

/// To be called after a tree has changed.
fn follow(app: &mut App) {
    let now = Instant::now();
    let pace = &mut app.upkeep.pace;
    pace.caught_up = Some(now);
    pace.next = now
        + app
            .settings
            .slow_updates
            .unwrap_or(pace.started.elapsed().min(LAYOUT_INTERVAL));
    app.browser.attach(app.model.shown());
    app.marks.drop_missing(app.model.current());
    let tree = app.model.current();
    if tree.is_finished() {
        let dropped = app.marks.attach(tree) as u64;
        if dropped > 0 {
            app.notify(format!(
                "Dropped {} on what is gone or was replaced",
                plural(dropped, "mark", "marks")
            ));
        }
    }
}
