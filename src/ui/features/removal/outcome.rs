//! Takes in a removal that has ended, and says what it did.

use std::sync::atomic::Ordering::Relaxed;

use crate::{
    cli::keys::Action,
    describe::facts,
    map::Subject,
    remove::{EntryResult, Method, Outcome},
    text::{count, cut_start, escape, plural},
    tree::NodeSet,
    ui::{
        model::Removed,
        state::{App, Page, Quitting, Siblings},
    },
};

/// On quitting, so many paths are named of each result.
const MOST_NAMED: usize = 10;
/// A path in a notice leaves room for what is said of it.
const LONGEST_PATH: usize = 60;

pub fn finish(app: &mut App, removal: Removed) {
    let outcome = &removal.outcome;
    app.upkeep.tasks.trash = Default::default();
    if let Some(trash) = &mut app.trash {
        trash.forget_items();
    }

    // What came back may be a duplicate, and has a new time of change.
    if removal.method == Method::PutBack {
        app.duplicates.last = None;
    }

    app.freed += outcome.freed;
    let summary = summary(app, &removal, outcome);
    if app.quitting != Quitting::No {
        app.last_words = vec![summary.clone()];
        app.last_words
            .extend(what_became_of_each(removal.method, outcome));
    }
    app.notify(summary + &way_back(app, outcome));
    let outcome = removal.outcome;
    if !outcome.trashed.is_empty() {
        app.trashed.push(outcome.trashed);
    }
    if !outcome.errors.is_empty() {
        app.open_dialog(Page::Failures(removal.method, outcome.errors));
    } else if matches!(app.focus.page(), Some(Page::Quit)) {
        app.reset_focus();
    }
}

/// Moves the selection to the nearest sibling that stays, if it is about to go.
pub(super) fn step_off(app: &mut App, going: &NodeSet) {
    let tree = app.model.shown();
    let scope = app.browser.scope(tree);
    let Some(node) = app
        .browser
        .selection(tree, &scope)
        .filter(|&node| going.contains(node))
    else {
        return;
    };
    let among = scope.around(node);
    let mut siblings = Siblings::new(tree, app.model.rankings(), &among, app.scene.sorting);
    let row = siblings.row_of(node).unwrap_or(0);
    let after = siblings.get(row..row + going.len() + 1);
    let before = siblings.get(row.saturating_sub(going.len())..row);
    let mut near = after.into_iter().chain(before.into_iter().rev());
    if let Some(stays) = near.find(|&node| !going.contains(node) && tree.exists(node)) {
        app.browser
            .select(tree, &scope, Some(&Subject::Entry(stays)));
    }
}

fn summary(app: &App, removal: &Removed, outcome: &Outcome) -> String {
    let done = outcome.paths_with(EntryResult::Done).count();
    let entries = plural(done as u64, "entry", "entries");
    match (removal.method, done) {
        (Method::Delete, _) => summary_of_deleting(app, removal, outcome),
        (Method::Trash, 0) => "Nothing was moved".to_owned(),
        (Method::Trash, _) => format!("Moved {entries} to the trash, which frees nothing yet"),
        (Method::PutBack, 0) => "Nothing was put back".to_owned(),
        (Method::PutBack, 1) => {
            let charset = app.settings.look.charset;
            let path = outcome
                .paths_with(EntryResult::Done)
                .next()
                .unwrap_or_default();
            let path = charset.escape(&facts::place(path));
            format!("Put back {}", cut_start(&path, LONGEST_PATH, charset))
        }
        (Method::PutBack, _) => format!("Put back {entries}"),
    }
}

fn summary_of_deleting(app: &App, removal: &Removed, outcome: &Outcome) -> String {
    let units = app.settings.look.units;
    let freed = units.bytes(outcome.freed);
    let done = outcome.paths_with(EntryResult::Done).count();
    let entries = plural(done as u64, "entry", "entries");
    let items = plural(removal.tally.items.load(Relaxed), "item", "items");
    let mut summary = if done < outcome.results.len() && removal.tally.stop.is_requested() {
        format!("Stopped after deleting {items} and freeing {freed}")
    } else if outcome.paths_with(EntryResult::Partly).next().is_some() {
        format!("Deleted {items}, but not all, and freed {freed}")
    } else {
        format!("Deleted {entries} and freed {freed}")
    };
    if outcome.still_open > 0 {
        summary += &format!(
            "; {} is still open in a program",
            units.bytes(outcome.still_open)
        );
    }
    summary
}

fn way_back(app: &App, outcome: &Outcome) -> String {
    let key = app.key_of(&[Action::PutBack]);
    if outcome.trashed.is_empty() || key.is_empty() {
        return String::new();
    }
    format!(". {key} undoes it")
}

/// For a user who has quit meanwhile.
fn what_became_of_each(method: Method, outcome: &Outcome) -> Vec<String> {
    let done = if method == Method::PutBack {
        "back"
    } else {
        "gone"
    };
    let mut lines = Vec::new();
    for (result, word) in [
        (EntryResult::Done, done),
        (EntryResult::Partly, "left in part"),
        (EntryResult::Untouched, "left"),
    ] {
        let mut paths = outcome.paths_with(result);
        for path in paths.by_ref().take(MOST_NAMED) {
            lines.push(format!("{word}: {}", escape(path)));
        }
        let more = paths.count() as u64;
        if more > 0 {
            lines.push(format!("{word}: {} more", count(more)));
        }
    }
    lines
}
