//! Lays the map out for the user's place, and finds the selection on it.

use std::cell::OnceCell;

use crate::{
    cli::View,
    map::{Map, Request, Steady, Subject, paint::Highlight},
    style::ColorBy,
    tree::{Measure, Node, Scope},
    ui::state::{App, Areas, Focus, Jump, Topic},
};

const RECENT_MAPS: usize = 8;

pub fn lay_out(app: &mut App) {
    leave_outgrown_group(app);
    let scope = app.browser.scope(app.model.shown());
    let areas = areas(app, &scope, app.display.view);
    let request = Request {
        scope,
        measure: app.measure(),
        layout: app.display.layout,
        depth: app.display.depth,
        width: areas.map.width,
        height: areas.map.height,
    };
    let revision = Some(app.model.shown_revision());
    if std::mem::replace(&mut app.upkeep.laid_out, revision) != revision {
        app.upkeep.recent_maps.clear();
    }
    let has_legend = !areas.legend.is_empty();
    if has_legend == app.scene.areas.legend.is_empty() && !app.upkeep.recent_maps.is_empty() {
        keep_steady(app);
    }
    if request != app.scene.map.request || app.upkeep.recent_maps.is_empty() {
        lay_out_anew(app, request);
        if matches!(app.focus, Focus::Jump(_)) {
            app.focus = Focus::Jump(Jump::new(&app.scene.map, !areas.missing.is_empty()));
        }
    }
    // The flat list takes the place of a map that has no tiles.
    let is_empty = app.scene.map.tiles.is_empty();
    app.scene.areas = if is_empty {
        self::areas(app, app.scene.scope(), View::List)
    } else {
        areas
    };
}

/// Lets the next map of this view keep its tiles where they are now. The scene must still be that
/// of the shown tree.
pub(super) fn keep_steady(app: &mut App) {
    let is_current = app.upkeep.laid_out == Some(app.model.shown_revision());
    let tree = app.model.shown();
    if is_current && tree.is_finished() && !app.model.is_ahead() && app.upkeep.steady.is_none() {
        app.upkeep.steady = Some(Steady::new(tree, &app.scene.map));
    }
}

fn areas(app: &App, scope: &Scope, view: View) -> Areas {
    let entries = || {
        app.tree()
            .entries(scope.dir)
            .take(app.screen.height.into())
            .count() as u16
    };
    let comparison_rows = app.compares().then(entries);
    let mut areas = Areas::new(
        app.screen,
        view,
        comparison_rows,
        app.display.color_by != ColorBy::Folder,
    );
    areas.list_has_reasons = app.is_listing(Topic::Rebuildable);
    if let Some(share) = missing_share(app, scope) {
        areas.make_room_for_missing(share);
    }
    areas
}

/// The share of the used space that was not found, if it is large and the map shows all that was.
fn missing_share(app: &App, scope: &Scope) -> Option<f64> {
    let gap = app
        .scene
        .gap
        .as_ref()
        .filter(|gap| gap.is_large() && app.knows_gap())?;
    let shows_all = *scope == Scope::whole(app.tree().root()) && app.measure() == Measure::Disk;
    (shows_all && !app.shows_changes()).then(|| gap.size() as f64 / gap.usage.used as f64)
}

fn lay_out_anew(app: &mut App, request: Request) {
    let tree = app.model.shown();
    let rankings = &mut app.model.rankings();
    let scene = &mut app.scene;
    if request.scope != *scene.scope() {
        rankings.keep_huge_dirs();
    }
    let ranking = rankings.by_size(tree, &request.scope, request.measure);
    scene.entries = ranking.len();
    scene.largest = ranking.nth(tree, 0);
    scene.size = if request.scope.is_whole() {
        tree.dir_entry(request.scope.dir).size(request.measure)
    } else {
        ranking.size_of(tree, 0..usize::MAX)
    };
    let recent = &mut app.upkeep.recent_maps;
    scene.map = match recent.iter().position(|map| map.request == request) {
        Some(known) => recent.remove(known),
        None => {
            let steady = app.upkeep.steady.as_ref();
            let kept = steady.and_then(|steady| steady.carry_over(tree, &request, rankings));
            kept.unwrap_or_else(|| Map::new(tree, request, rankings))
                .into()
        }
    };
    recent.insert(0, scene.map.clone());
    recent.truncate(RECENT_MAPS);
    // While a directory is scanned again, its tiles wait for it to come back.
    if tree.is_finished() {
        app.upkeep.steady = None;
    }
    scene.arrows = OnceCell::new();
    app.upkeep.revisions.map += 1;
}

/// A group that has been opened is left when it has no entries any more, or when the selection has
/// outgrown it.
fn leave_outgrown_group(app: &mut App) {
    let tree = app.model.shown();
    let scope = app.browser.scope(tree);
    if scope.is_whole() {
        return;
    }
    let mut rankings = app.model.rankings();
    let ranking = rankings.by_size(tree, &scope, app.scene.sorting.measure);
    let selection = app.browser.selection(tree, &scope);
    let top = selection.and_then(|node| tree.way_from(scope.dir, node).next());
    if ranking.len() == 0 || top.is_some_and(|top| ranking.rank_of(tree, top).is_none()) {
        app.browser.leave_groups();
    }
}

pub fn select(app: &mut App) {
    let tree = app.model.shown();
    let scene = &mut app.scene;
    let map = &scene.map;
    let chosen = app.browser.selection(tree, &map.request.scope);
    let wants_group = chosen.is_none() || app.browser.selects_group;
    let subject = |node: Node| {
        if scene.areas.is_flat() {
            // The selection stays where it is for the map's return, and what holds it stands in.
            let top = tree.way_from(map.request.scope.dir, node).next();
            return Subject::Entry(top.unwrap_or(node));
        }
        match map.tile_of(tree, node).map(|tile| &map.tiles[tile].subject) {
            Some(Subject::Group(group)) if wants_group && group.scope.dir == node.parent => {
                Subject::Group(group.clone())
            }
            _ => Subject::Entry(node),
        }
    };
    scene.selected = chosen.or(scene.largest).map(subject);
    scene.is_missing_selected =
        app.browser.selects_missing && !scene.areas.missing.is_empty() && app.list.is_none();

    let highlight = |subject: Subject| {
        let map = &app.scene.map;
        let tile = map.tile_of(app.tree(), subject.first())?;
        Some(if map.tiles[tile].subject == subject {
            Highlight::Tile(tile)
        } else {
            Highlight::Within(tile, subject.first())
        })
    };
    app.scene.highlight = app.highlighted().and_then(highlight);
}
