//! Choosing what the map and the outline show.

use super::browser;
use crate::{
    cli::{View, keys::Action},
    layout::Algorithm,
    map::Depth,
    style::ColorBy,
    text::plural,
    tree::{Facet, Measure},
    ui::state::{App, ListOrder, Sorting},
};

pub fn next_coloring(app: &mut App) {
    let (color_by, name) = match app.display.color_by {
        ColorBy::Folder => (ColorBy::Type, "file type"),
        ColorBy::Type => (ColorBy::Age, "age"),
        ColorBy::Age => (ColorBy::Owner, "owner"),
        ColorBy::Owner => (ColorBy::Folder, "folder"),
    };
    app.display.color_by = color_by;
    // The flat list has neither colours nor a legend.
    if app.display.view == View::List {
        app.display.view = View::Both;
    }
    match color_by
        .classes()
        .and_then(|by| by.lacking_in(app.model.current()))
    {
        Some(fact) => app.notify(format!("Colour by {name}, but {fact}")),
        None => app.notify(format!("Colour by {name}")),
    }
}

pub fn toggle_watching(app: &mut App) {
    app.display.is_watching = !app.display.is_watching;
    if !app.display.is_watching {
        app.notify("Stopped watching");
    }
}

pub fn next_view(app: &mut App) {
    let areas = &app.scene.areas;
    let shows_both = app.list.is_none() && !areas.map.is_empty() && !areas.entries.is_empty();
    app.display.view = match app.display.view {
        View::Both if shows_both => View::Map,
        View::Both | View::Map => View::List,
        View::List => View::Both,
    };
}

pub fn next_layout(app: &mut App) {
    let mut from_here = Algorithm::ALL
        .into_iter()
        .skip_while(|&layout| layout != app.display.layout);
    app.display.layout = from_here.nth(1).unwrap_or(Algorithm::ALL[0]);
    app.notify(format!("Layout: {}", app.display.layout.name()));
}

pub fn fewer_levels(app: &mut App) {
    let frames = app.scene.map.nesting().saturating_sub(1);
    app.display.depth = Depth::Frames(frames);
    app.notify(format!(
        "Showing {}",
        plural(frames as u64 + 1, "level", "levels")
    ));
}

pub fn more_levels(app: &mut App) {
    let shown = app.scene.map.nesting();
    let is_by_frames = !matches!(app.display.depth, Depth::Levels(_));
    if is_by_frames && app.scene.map.request.most_frames(false) > shown {
        app.display.depth = Depth::Frames(usize::MAX);
        app.notify("Showing as many levels as fit");
    } else {
        app.display.depth = Depth::Frames(shown + 1);
        app.notify(format!("Showing up to {} levels", shown + 2));
    }
}

pub fn next_measure(app: &mut App) {
    let (measure, notice) = match app.display.sorting.measure {
        Measure::Disk => (Measure::Apparent, "Measuring apparent size"),
        Measure::Apparent if app.display.facet == Facet::Current => {
            (Measure::Items, "Counting items")
        }
        Measure::Apparent | Measure::Items => (Measure::Disk, "Measuring space on disk"),
    };
    app.display.sorting.measure = measure;
    app.notify(notice);
}

pub fn next_order(app: &mut App) {
    let by = match app.display.sorting.by {
        ListOrder::Size => ListOrder::Name,
        ListOrder::Name => ListOrder::Items,
        ListOrder::Items => ListOrder::Age,
        ListOrder::Age => ListOrder::Size,
    };
    order_by(app, by);
}

/// Asking for the order that is in effect reverses it.
pub fn order_by(app: &mut App, by: ListOrder) {
    let old = app.display.sorting;
    let is_reversed = old.by == by && !old.is_reversed;
    app.display.sorting = Sorting {
        by,
        is_reversed,
        ..old
    };
    let name = match by {
        ListOrder::Size => "size",
        ListOrder::Name => "name",
        ListOrder::Items => "items",
        ListOrder::Age => "age, oldest first",
    };
    app.notify(format!(
        "List ordered by {name}{}",
        if is_reversed { ", reversed" } else { "" }
    ));
}

pub fn next_facet(app: &mut App) {
    if !app.compares() {
        let key = app.key_of(&[Action::Watch]);
        return app.notify(format!(
            "To see changes, start with --compare OLD, or watch with {key}"
        ));
    }
    if !app.model.current().is_finished() || app.model.removal().is_some() {
        return app.notify("Changes can be shown when this is done");
    }
    app.display.facet = match app.display.facet {
        Facet::Grew => Facet::Shrank,
        Facet::Shrank => Facet::Current,
        Facet::Current => Facet::Grew,
    };
    app.upkeep.resume_comparing();
}

/// For a key that needs whole entries: a directory's changes are not all that would go with it.
pub fn leave_changes_for_key(app: &mut App) {
    let first = Vec::from_iter(app.highlighted().map(|subject| subject.first()));
    let changes = app
        .model
        .changes()
        .map(|changes| changes.of(app.model.current(), app.tree(), &first));
    if changes
        .into_iter()
        .flatten()
        .any(|change| change.new.is_none())
    {
        return app.notify("That is gone already");
    }
    browser::stay(app);
    if let Some(node) = app.list.as_ref().and_then(|list| list.current()) {
        app.browser.reveal(app.model.shown(), node);
    }
    app.close_list();
    app.display.facet = Facet::Current;
    app.notify("Switched to current sizes, where that key works");
}
