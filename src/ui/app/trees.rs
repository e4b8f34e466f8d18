//! Lets the model change its trees, and carries the user's place, cursor and marks across.

use std::{os::unix::ffi::OsStrExt, path::Path, time::Duration};

use super::state::{App, Quitting};
use crate::{
    remove::Method,
    text::{capitalized, plural},
    tree::{Anchor, DirId, Facet},
    ui::{
        features::removal::outcome::{self, Failures},
        model::{Removed, Replacement},
        shared::Dialog,
    },
};

/// How long the event loop may sleep.
pub fn time_until_due(app: &App) -> Duration {
    let model = &app.cx.model;
    if model.is_frozen() {
        // The job that holds the tree wakes the loop when it lets go.
        Duration::MAX
    } else if model.has_listings() || model.has_edit_to_start() {
        Duration::ZERO
    } else if model.is_ahead() && !app.is_jumping() {
        app.pace.remaining_time()
    } else {
        time_until_round(app).unwrap_or(Duration::MAX)
    }
}

/// Takes in what scans and removals have sent. Tells whether the screen should follow now.
pub fn follow_model(app: &mut App) -> bool {
    app.cx.model.take_in_listings();
    let mut has_changed = false;
    while let Some(edit) = app.cx.model.next_edit(app.cx.scene.sorting, &app.cx.jobs) {
        replace(app, edit);
        has_changed = true;
    }
    if let Some(remark) = app.cx.model.remark.take() {
        app.notify(capitalized(&remark));
    }

    let model = &app.cx.model;
    if !model.is_frozen() {
        app.pace.note_end_of_jobs();
    }
    let is_time = model.current().is_finished() || app.pace.remaining_time().is_zero();
    // The letters of a jump must stay on their tiles, so the screen does not follow during one.
    if model.is_ahead() && is_time && !model.is_frozen() && !app.is_jumping() {
        app.cx.model.catch_up();
        attach(app);
        has_changed = true;
    }
    has_changed || time_until_round(app) == Some(Duration::ZERO)
}

/// Every tree that gives way to another does so here.
pub fn replace(app: &mut App, replacement: Replacement) {
    if replacement.changes_current_tree() {
        let (marks, tree) = (&mut app.cx.marks, app.cx.model.current());
        // `release` reads each marked entry, so marks on entries that have vanished must go first.
        marks.drop_missing(tree);
        if let Some(dir) = replacement.renewed_dir() {
            marks.release(tree, dir);
        }
    }
    if replacement.changes_shown_tree(app.cx.model.facet()) {
        release_shown(app, &replacement);
    }
    if let Replacement::Above(parent) = &replacement {
        move_below(app, parent);
    }
    let removed = app.cx.model.replace(replacement);
    attach(app);
    if let Some(removed) = removed {
        finish_removal(app, removed);
    }
}

/// Makes the place and the panel let go of the nodes that will not outlast the replacement.
fn release_shown(app: &mut App, replacement: &Replacement) {
    let cx = &mut app.cx;
    if matches!(replacement, Replacement::Edit(_) | Replacement::Round(..)) {
        app.map.keep_steady(cx);
    }
    cx.place.attach(cx.model.shown());
    // If the selected entry is being removed, the selection moves to a sibling.
    if let Some(sibling) = outcome::sibling_that_stays(cx, replacement.removed()) {
        let tree = cx.model.shown();
        cx.place.select(tree, &cx.place.scope(tree), Some(&sibling));
    }
    let tree = cx.model.shown();
    match (replacement, replacement.renewed_dir()) {
        (Replacement::Filter(..), _) => cx.place.leave_groups(),
        (Replacement::Round(..), Some(dir)) => cx.place.release_in_groups(tree, dir),
        (_, Some(dir)) => cx.place.release(tree, dir),
        (_, None) => {}
    }
    if let Some(dir) = replacement.renewed_dir() {
        app.panel.release(tree, dir);
    }
}

/// Carries the place and the marks over to a scan of `parent`, in which the old PATH is selected.
fn move_below(app: &mut App, parent: &Path) {
    let cx = &mut app.cx;
    let (paths, tree) = (&cx.model.paths, cx.model.current());
    let real = paths.first_real().unwrap_or(parent);
    let mut old_root = tree
        .unfiltered_entries(DirId::TOP)
        .next()
        .map(|root| Anchor::At(root.node));
    if let Some(anchor) = &mut old_root {
        anchor.release(tree, DirId::TOP);
        anchor.move_below(
            parent.as_os_str().as_bytes(),
            real.file_name().unwrap_or_default().as_bytes(),
        );
    }
    cx.place.start_at(old_root);
    cx.marks.move_below(&paths.typed[0], real);
    cx.display.facet = Facet::Current;
}

/// Finds the place and the marks again in a tree that has changed.
fn attach(app: &mut App) {
    // The screen is about to show this tree, so the pause until it next follows a scan starts now.
    app.pace.note_following(app.map.map().request.in_pixels);
    let cx = &mut app.cx;
    cx.place.attach(cx.model.shown());
    cx.scene.scope = cx.place.scope(cx.model.shown());
    let tree = cx.model.current();
    // Marks on what was removed or has vanished go silently: a removal has a notice of its own.
    cx.marks.drop_missing(tree);
    // Only the end of a new scan shows which marks it did not find again.
    let not_found = if tree.is_finished() {
        cx.marks.attach(tree)
    } else {
        0
    };
    if not_found > 0 {
        let marks = plural(not_found as u64, "mark", "marks");
        app.notify(format!("Dropped {marks} on what is gone or was replaced"));
    }
}

fn finish_removal(app: &mut App, removed: Removed) {
    app.cx.removals += 1;
    // A file that was put back may be a duplicate, and has a new time of change.
    app.cx.outside_changes += u64::from(removed.method == Method::PutBack);
    app.cx.sharings += u64::from(removed.method == Method::Share);
    app.freed += removed.outcome.freed;
    app.undo.note(&removed);
    app.notify(outcome::notice(&app.cx, &removed));
    if app.quitting != Quitting::No {
        app.last_words = outcome::last_words(&app.cx, &removed);
    }
    if !removed.outcome.errors.is_empty() {
        app.modal = Some(Dialog::boxed(Failures(
            removed.method,
            removed.outcome.errors,
        )));
    }
}

fn time_until_round(app: &App) -> Option<Duration> {
    app.watch.time_until_due(&app.cx, app.pauses_watching())
}
