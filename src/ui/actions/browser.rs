//! Moving about in the map, the outline and the flat list.

use super::{Effect, commands};
use crate::{
    cli::keys::Action,
    map::{Arrows, Direction, Subject, paint::Highlight},
    tree::Scope,
    ui::state::{App, Cursor, Page, Siblings},
};

pub fn act(app: &mut App, action: Action) -> Option<Effect> {
    let is_flat = app.scene.areas.is_flat();
    if app.scene.is_missing_selected && act_on_missing(app, action) {
        return None;
    }
    match action {
        Action::Left if is_flat => go_up(app),
        Action::Right if is_flat => _ = zoom(app),
        Action::Up | Action::Down if is_flat => move_among_siblings(app, action),
        Action::Left => step(app, Direction::Left),
        Action::Right => step(app, Direction::Right),
        Action::Up => step(app, Direction::Up),
        Action::Down => step(app, Direction::Down),
        Action::Next
        | Action::Previous
        | Action::PageDown
        | Action::PageUp
        | Action::First
        | Action::Last => {
            move_among_siblings(app, action);
        }
        Action::Open => {
            if !zoom(app) {
                stay(app);
                app.open_dialog(Page::Details);
            }
        }
        Action::Back => {
            if !commands::stop_work(app) {
                go_up(app);
            }
        }
        _ => return commands::run(app, action),
    }
    None
}

/// Takes the keys that mean something else on the tile for missing space.
fn act_on_missing(app: &mut App, action: Action) -> bool {
    let back = match app.scene.areas.side_of_missing() {
        Some(Direction::Right) => Action::Left,
        _ => Action::Up,
    };
    match action {
        Action::Open => app.open_dialog(Page::Missing),
        Action::Left | Action::Right | Action::Up | Action::Down => {
            app.browser.selects_missing = action != back
        }
        Action::Next | Action::Previous => app.browser.selects_missing = false,
        _ => return false,
    }
    true
}

pub fn select(app: &mut App, subject: &Subject) {
    app.browser
        .select(app.model.shown(), app.scene.scope(), Some(subject));
}

/// From now on the selection stays on what is highlighted, whatever a scan finds.
pub fn stay(app: &mut App) {
    if app.scene.is_missing_selected {
        return;
    }
    app.browser.select(
        app.model.shown(),
        app.scene.scope(),
        app.scene.selected.as_ref(),
    );
}

fn step(app: &mut App, direction: Direction) {
    stay(app);
    let map = app.scene.map.clone();
    let Some(Highlight::Tile(tile) | Highlight::Within(tile, _)) = app.scene.highlight else {
        return;
    };
    // Among convex polygons a nested directory has no heading, and its first leaf stands in.
    let from = map.targets().find(|&target| target >= tile);
    let arrows = app.scene.arrows.get_or_init(|| Arrows::new(&map));
    if let Some(next) = from.and_then(|from| arrows.from(from, direction)) {
        select(app, &map.tiles[next].subject);
    } else if app.scene.areas.side_of_missing() == Some(direction) {
        app.browser.selects_missing = true;
    }
}

pub fn move_among_siblings(app: &mut App, action: Action) {
    let Some(selected) = &app.scene.selected else {
        return;
    };
    let scope = app.scene.scope().around(selected.first());
    let mut siblings = Siblings::new(
        app.model.shown(),
        app.model.rankings(),
        &scope,
        app.scene.sorting,
    );
    let row = siblings.row_of(selected.first()).unwrap_or(0);
    let page = app.scene.areas.body.height.into();
    let target = match (selected, action) {
        // From a group, the next entry is its own first.
        (Subject::Group(_), Action::Next) => Some(row),
        _ => Cursor::at(row).target(action, siblings.len(), page),
    };
    let last = siblings.len().saturating_sub(1);
    let node = target.and_then(|row| siblings.nth(row.min(last)));
    drop(siblings);
    if let Some(node) = node {
        select(app, &Subject::Entry(node));
    }
}

/// Zooms to the selection. False if that is a file.
fn zoom(app: &mut App) -> bool {
    let tree = app.model.shown();
    match &app.scene.selected {
        Some(Subject::Group(group)) => {
            app.browser
                .enter_group(tree, app.scene.scope(), &group.scope)
        }
        Some(Subject::Entry(node)) => match tree.entry(*node).dir {
            Some(dir) => app.browser.enter_dir(tree, dir),
            None => return false,
        },
        None => {}
    }
    true
}

pub fn go_up(app: &mut App) {
    if app.model.filter().is_some() && *app.scene.scope() == Scope::whole(app.tree().root()) {
        let key = app.key_of(&[Action::Filter]);
        app.notify(format!(
            "This is the top. {key}, Ctrl-U and Enter remove the filter"
        ));
    }
    app.browser
        .go_up(app.model.shown(), app.scene.scope(), app.scene.largest);
}
