//! The keys that mean the same in the browser and in a list.

use super::{Effect, display, filter, list, outside, removal, trash};
use crate::{
    cli::keys::Action,
    map::Subject,
    style::ColorBy,
    tree::{DirId, Facet},
    ui::{
        state::{App, ListOrder, Page, Quitting, Topic, Work},
        update::is_filter_pending,
    },
};

pub fn run(app: &mut App, action: Action) -> Option<Effect> {
    if let Some(refusal) = refusal(app, action) {
        app.notify(refusal);
        return None;
    }
    match action {
        Action::Remove | Action::Mark | Action::MarkAll if app.shows_changes() => {
            display::leave_changes_for_key(app)
        }
        Action::Remove => removal::ask(app),
        Action::Mark => removal::mark(app),
        Action::MarkAll => removal::mark_all(app),
        Action::PutBack => trash::undo(app),
        Action::Trash => trash::open(app),
        Action::Refresh => refresh(app),
        Action::OpenOutside => outside::open(app),
        Action::Shell => return outside::shell(app),
        Action::CopyPath => return outside::copy_path(app),
        Action::Find => list::toggle(app, Topic::Find),
        Action::Filter => filter::start(app),
        Action::Missing => app.open_dialog(Page::Missing),
        Action::Details if app.scene.is_missing_selected => app.open_dialog(Page::Missing),
        Action::Watch => display::toggle_watching(app),
        Action::Largest => list::toggle(app, Topic::Largest),
        Action::Rebuildable => list::toggle(app, Topic::Rebuildable),
        Action::Duplicates => list::toggle(app, Topic::Duplicates),
        Action::Marks => list::toggle(app, Topic::Marks),
        Action::Errors => list::toggle(app, Topic::Errors),
        Action::Jump => super::jump::start(app),
        Action::View => display::next_view(app),
        Action::Layout => display::next_layout(app),
        Action::FewerLevels => display::fewer_levels(app),
        Action::MoreLevels => display::more_levels(app),
        Action::Measure => display::next_measure(app),
        Action::ColorBy => display::next_coloring(app),
        Action::Changes => display::next_facet(app),
        Action::Order => display::next_order(app),
        Action::OrderByName => display::order_by(app, ListOrder::Name),
        Action::OrderByItems => display::order_by(app, ListOrder::Items),
        Action::Details => {
            super::browser::stay(app);
            app.open_dialog(Page::Details);
        }
        Action::Help => app.open_dialog(Page::Help),
        Action::Quit => quit(app),
        _ => {}
    }
    None
}

pub fn refusal(app: &App, action: Action) -> Option<&'static str> {
    let may_change_files = action.removes() || action.runs_program();
    let allows = app.settings.allows;
    let needs_turn = matches!(action, Action::Remove | Action::PutBack | Action::Refresh);
    let needs_entry = match action {
        Action::Mark | Action::MarkAll | Action::OpenOutside | Action::CopyPath => true,
        Action::Remove => app.marks.nodes().is_empty(),
        _ => false,
    };
    let is_snapshot = app.settings.import.is_some();
    let orders = matches!(
        action,
        Action::Order | Action::OrderByName | Action::OrderByItems
    );
    if is_snapshot && action == Action::Duplicates {
        Some("This is a snapshot: it has no contents to compare")
    } else if is_snapshot && action == Action::Trash {
        Some("This is a snapshot: it has no trash to list")
    } else if is_snapshot && action == Action::Missing {
        Some("This is a snapshot: it has no file system to ask")
    } else if is_snapshot && (may_change_files || action.scans()) {
        Some("This is a snapshot: nothing can be removed, opened, run or scanned again")
    } else if allows.is_read_only() && may_change_files {
        Some("Read-only: nothing can be removed, opened or run")
    } else if !allows.permit(action) {
        Some("A --disable flag has turned that off")
    } else if app.model.removal().is_some() && needs_turn {
        Some("Still removing")
    } else if action == Action::Remove && is_filter_pending(app) {
        Some("Still filtering")
    } else if app.scene.is_missing_selected && app.trash.is_none() && needs_entry {
        Some("This is no file. Its details say what would free it")
    } else if app.list.is_some() && orders {
        Some("This list has one order only")
    } else {
        None
    }
}

/// Stops a removal, or the work that the user is waiting for. False if there is neither.
pub fn stop_work(app: &mut App) -> bool {
    if let Some(removal) = app.model.removal() {
        removal.tally.stop.request();
        return true;
    }
    let Some(work) = app.scene.work else {
        return false;
    };
    match work {
        Work::Counting => app.reset_focus(),
        Work::Listing => app.close_list(),
        Work::Coloring => app.display.color_by = ColorBy::Folder,
        Work::Sorting => app.display.sorting = app.scene.sorting,
        Work::Filtering => {
            let filter = app.model.filter();
            app.display.filter = filter.map_or_else(String::new, |query| query.text.clone());
        }
        Work::Comparing => {
            app.upkeep.stop_comparing();
            app.display.sorting = app.scene.sorting;
            app.display.facet = app.model.facet();
        }
    }
    app.notify("Stopped");
    true
}

fn quit(app: &mut App) {
    let must_ask = app.model.removal().is_some() || app.settings.confirms_quit;
    if must_ask && app.quitting == Quitting::No {
        app.open_dialog(Page::Quit);
    } else {
        app.quitting = Quitting::Now;
    }
}

/// The directory that is highlighted, or else the one that holds what is.
pub fn highlighted_dir(app: &App) -> DirId {
    match app.highlighted() {
        Some(Subject::Entry(node)) => app.tree().entry(node).dir.unwrap_or(node.parent),
        Some(Subject::Group(group)) => group.scope.dir,
        None => app.scene.scope().dir,
    }
}

/// The current directory cannot be selected, so from its own entries it is that which is scanned
/// again.
fn refresh(app: &mut App) {
    app.duplicates.last = None;
    let current = app.scene.scope().dir;
    let is_nested = app.list.is_none()
        && app
            .highlighted()
            .is_some_and(|subject| subject.first().parent != current);
    app.model.refresh(if is_nested {
        highlighted_dir(app)
    } else {
        current
    });
    if app.shows_changes() {
        app.notify("Switched to current sizes, to scan again");
    }
    app.display.facet = Facet::Current;
}
