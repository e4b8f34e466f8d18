//! Works out what the next frame shows. Each feature remembers what its parts were made from, and
//! makes them again when that differs, so nothing is marked as stale by hand.

use std::time::Instant;

use super::{
    requests::{carry_out, close_tab},
    state::App,
};
use crate::{
    cli::View,
    map::Subject,
    style::ColorBy,
    ui::{
        features::{comparison::follow_facet, missing, outline},
        panel::Tab,
        shared::{Areas, Context, Highlighted, PanelShape, Request, Work},
    },
};

/// Each step needs what the ones before it have settled.
pub fn update(app: &mut App) {
    let start = Instant::now();
    choose_tree(app);
    fill_panel(app);
    lay_out(app);
    select(app);
    decorate(app);
    app.pace
        .note_update(start.elapsed(), app.cx.model.is_frozen());
}

/// Runs a step of a feature, and carries out its requests.
fn ask(app: &mut App, feature: impl FnOnce(&mut App) -> Vec<Request>) {
    let requests = feature(app);
    carry_out(app, requests);
}

/// Settles which tree is shown, and in which measure and order. Then the features that need only
/// the tree bring themselves up to date.
fn choose_tree(app: &mut App) {
    ask(app, |app| app.above.update(&app.cx));
    ask(app, |app| app.filter.update(&app.cx));
    let is_paused = app.pauses_watching();
    ask(app, |app| app.watch.update(&app.cx, is_paused));

    let is_busy = app.modal.is_some() || app.is_jumping() || app.needs_current_tree();
    ask(app, |app| app.comparison.update(&app.cx, is_busy));
    ask(app, |app| follow_facet(&app.cx));
    if app.cx.shows_changes() && app.needs_current_tree() {
        close_tab(app);
    }
    ask(app, |app| app.sorter.update(&app.cx));

    ask(app, |app| app.refresh.update(&app.cx));
    ask(app, |app| app.undo.update(&app.cx));
    app.gauge.update(&app.cx);
    app.cx.scene.space = app.gauge.space().cloned();
    ask(app, |app| {
        app.advice.update(&app.cx, app.gauge.has_final_answer())
    });
}

/// Updates the open tab, which needs the current directory and its own width.
fn fill_panel(app: &mut App) {
    follow_place(&mut app.cx);
    app.cx.scene.areas = areas(app, app.cx.display.view);
    ask(app, |app| app.panel.update(&app.cx));
    // The tab's requests may have moved the user to another place.
    follow_place(&mut app.cx);
}

/// Brings the scene's scope, and what is known of it, up to date with the user's place.
fn follow_place(cx: &mut Context) {
    let (tree, measure) = (cx.model.shown(), cx.measure());
    let rankings = &mut cx.model.rankings();
    cx.place.leave_outgrown_group(tree, rankings, measure);
    let scope = cx.place.scope(tree);
    if scope != cx.scene.scope {
        // Rankings pile up as the user moves, so those that are quick to make again are dropped.
        rankings.keep_huge_dirs();
    }
    let ranking = rankings.by_size(tree, &scope, measure);
    cx.scene.entries = ranking.len();
    cx.scene.largest = ranking.nth(tree, 0);
    cx.scene.size = if scope.is_whole() {
        tree.dir_entry(scope.dir).size(measure)
    } else {
        ranking.size_of(tree, 0..usize::MAX)
    };
    let is_up_to_date = cx.shows_changes() || cx.model.has_changes_in(measure);
    let changes = cx
        .model
        .changes()
        .filter(|changes| is_up_to_date && changes.measure == measure);
    cx.scene.change = changes.map(|changes| changes.of_dir(cx.model.current(), tree, scope.dir));
    cx.scene.scope = scope;
}

fn lay_out(app: &mut App) {
    app.cx.scene.areas = areas(app, app.cx.display.view);
    app.map.lay_out(&app.cx);
    // The panel takes the place of a map that has nothing to show.
    if app.map.map().tiles.is_empty() || outline::statement(&app.cx).is_some() {
        app.cx.scene.areas = areas(app, View::List);
    }
    app.cx.scene.has_plain_list = app.cx.scene.areas.is_flat() || app.is_outline_opened;
    app.panel.fit(&app.cx);
}

fn areas(app: &App, view: View) -> Areas {
    let cx = &app.cx;
    let wants_outline = view != View::Map || app.is_outline_opened;
    let shape = if app.is_listing() {
        PanelShape::List
    } else if cx.compares() && wants_outline {
        PanelShape::Comparison
    } else if app.is_outline_opened {
        PanelShape::OpenedOutline
    } else {
        PanelShape::Outline
    };
    let has_legend = cx.display.color_by != ColorBy::Folder;
    let mut areas = Areas::new(app.screen, view, shape, has_legend);
    if let Some(share) = missing::tile::share(cx) {
        areas.make_room_for_missing(share);
    }
    areas
}

/// What the keys act on: the cursor's entry if a list is open, and else the selection.
fn select(app: &mut App) {
    let selected = app.map.selected(&app.cx);
    let is_listing = app.is_listing();
    let cx = &mut app.cx;
    let subject = if is_listing {
        app.panel.entry().map(Subject::Entry)
    } else {
        selected.clone()
    };
    let is_on_missing = cx.place.selects_missing && !cx.scene.areas.missing.is_empty();
    cx.scene.highlighted = match subject {
        _ if is_on_missing && !is_listing => Highlighted::MissingSpace,
        Some(subject) => Highlighted::Subject(subject),
        None => Highlighted::Nothing,
    };
    cx.scene.selected = selected;
}

/// All that follows from the selection. The modal comes last, since its answer may start a removal.
fn decorate(app: &mut App) {
    ask(app, |app| {
        app.map
            .decorate(&app.cx, app.panel.tab().and_then(Tab::matches))
    });
    if !app.is_listing() {
        app.outline.update(&app.cx, app.map.map());
    }
    ask(app, |app| {
        app.modal
            .as_mut()
            .map_or_else(Vec::new, |modal| modal.update(&app.cx))
    });
    let is_counting = app.work() == Some(Work::Counting);
    app.marked.update(&app.cx, is_counting);
    app.unfiltered.update(&app.cx);
}
