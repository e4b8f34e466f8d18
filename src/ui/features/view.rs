//! The keys that choose how the tree is shown.

use crate::{
    cli::{GraphicsChoice, ListOrder, View, keys::Action},
    layout::Algorithm,
    map::{Depth, Map},
    style::ColorBy,
    text::plural,
    tree::{Facet, Measure},
    ui::shared::{Context, Display, Request},
};

/// Changes the display as the action asks, and says so. Other actions lead to no request.
pub fn act(cx: &Context, action: Action, map: &Map, is_listing: bool) -> Vec<Request> {
    let mut display = cx.display;
    let notice = match action {
        Action::View => {
            display.view = next_view(cx, is_listing);
            return vec![Request::Display(display)];
        }
        Action::Watch => {
            display.is_watching = !display.is_watching;
            if display.is_watching {
                return vec![Request::Display(display)];
            }
            "Stopped watching".to_owned()
        }
        Action::Graphics => switch_graphics(cx, &mut display).to_owned(),
        Action::ColorBy => next_coloring(cx, &mut display),
        Action::Layout => next_layout(&mut display),
        Action::FewerLevels => fewer_levels(map, &mut display),
        Action::MoreLevels => more_levels(map, &mut display),
        Action::Measure => next_measure(&mut display).to_owned(),
        Action::Order => order_by(next_order(display.sorting.by), &mut display),
        Action::OrderByName => order_by(ListOrder::Name, &mut display),
        Action::OrderByItems => order_by(ListOrder::Items, &mut display),
        _ => return Vec::new(),
    };
    vec![Request::Display(display), Request::Notify(notice)]
}

/// From both to the map, to the list, and back. The map's turn is skipped unless the map and the
/// outline really are both on the screen.
fn next_view(cx: &Context, is_listing: bool) -> View {
    let areas = &cx.scene.areas;
    let shows_both = !is_listing && !areas.map.is_empty() && !areas.panel.is_empty();
    match cx.display.view {
        View::Both if shows_both => View::Map,
        View::Both | View::Map => View::List,
        View::List => View::Both,
    }
}

fn switch_graphics(cx: &Context, display: &mut Display) -> &'static str {
    if cx.settings.graphics == GraphicsChoice::Off {
        return "--graphics off keeps the map in cells";
    } else if !cx.settings.look.has_shades() {
        return "The map in pixels needs 256 colours";
    } else if cx.graphics.is_none() {
        return "This terminal is not known to show pictures; see --graphics";
    }
    display.wants_pixels = !display.wants_pixels;
    if display.wants_pixels {
        "The map in pixels"
    } else {
        "The map in cells"
    }
}

fn next_coloring(cx: &Context, display: &mut Display) -> String {
    let (color_by, name) = match display.color_by {
        ColorBy::Folder => (ColorBy::Type, "file type"),
        ColorBy::Type => (ColorBy::Age, "age"),
        ColorBy::Age => (ColorBy::Owner, "owner"),
        ColorBy::Owner => (ColorBy::Folder, "folder"),
    };
    display.color_by = color_by;
    // The flat list has neither colours nor a legend.
    if display.view == View::List {
        display.view = View::Both;
    }
    match color_by
        .classes()
        .and_then(|by| by.lacking_in(cx.model.current()))
    {
        Some(fact) => format!("Colour by {name}, but {fact}"),
        None => format!("Colour by {name}"),
    }
}

fn next_layout(display: &mut Display) -> String {
    let mut from_here = Algorithm::ALL
        .into_iter()
        .skip_while(|&layout| layout != display.layout);
    display.layout = from_here.nth(1).unwrap_or(Algorithm::ALL[0]);
    format!("Layout: {}", display.layout.name())
}

/// The entries in the innermost frame are a level too, so there is one more level than frames.
fn fewer_levels(map: &Map, display: &mut Display) -> String {
    let frames = map.nesting().saturating_sub(1);
    display.depth = Depth::Frames(frames);
    format!("Showing {}", plural(frames as u64 + 1, "level", "levels"))
}

fn more_levels(map: &Map, display: &mut Display) -> String {
    let shown_frames = map.nesting();
    let is_by_frames = !matches!(display.depth, Depth::Levels(_));
    let limit_for_small_dirs = map.request.most_frames(false);
    // If the map stays below even the lowest limit, raising the limit by one would not help.
    if is_by_frames && limit_for_small_dirs > shown_frames {
        display.depth = Depth::Frames(usize::MAX);
        return "Showing as many levels as fit".to_owned();
    }
    let frames = shown_frames + 1;
    display.depth = Depth::Frames(frames);
    format!("Showing up to {} levels", frames + 1)
}

fn next_measure(display: &mut Display) -> &'static str {
    let (measure, notice) = match display.sorting.measure {
        Measure::Disk => (Measure::Apparent, "Measuring apparent size"),
        // Changes are measured only in bytes.
        Measure::Apparent if display.facet == Facet::Current => (Measure::Items, "Counting items"),
        Measure::Apparent | Measure::Items => (Measure::Disk, "Measuring space on disk"),
    };
    display.sorting.measure = measure;
    notice
}

fn next_order(by: ListOrder) -> ListOrder {
    match by {
        ListOrder::Size => ListOrder::Name,
        ListOrder::Name => ListOrder::Items,
        ListOrder::Items => ListOrder::Age,
        ListOrder::Age => ListOrder::Size,
    }
}

/// Asking for the order that is in effect reverses it.
fn order_by(by: ListOrder, display: &mut Display) -> String {
    let sorting = &mut display.sorting;
    sorting.is_reversed = sorting.by == by && !sorting.is_reversed;
    sorting.by = by;
    let name = match by {
        ListOrder::Size => "size",
        ListOrder::Name => "name",
        ListOrder::Items => "items",
        ListOrder::Age => "age, oldest first",
    };
    let reversed = if sorting.is_reversed {
        ", reversed"
    } else {
        ""
    };
    format!("List ordered by {name}{reversed}")
}
