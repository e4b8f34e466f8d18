//! The keys, how to read the map, and how to write a query.

use crate::{
    cli::keys::Action,
    query::TERMS,
    ui::shared::{Content, Context, Page, paragraph},
};

const READING: [&str; 3] = [
    "A tile's area is its size. A tile with a heading is an open directory, and holds what lies \
     inside its outline.",
    "A tile in the corner of an L is that L's sibling, not its child.",
    "\"+40 more\" stands for entries too small for a tile each. Keys act on what is highlighted.",
];

const MOUSE_AND_SIGNS: &[(&str, &str)] = &[
    ("", ""),
    ("Mouse", ""),
    ("Click", "Select a tile, a name in the map, or a row"),
    ("Double click", "Zoom to it"),
    (
        "Right click",
        "Go up. So does a click on the path in the top line",
    ),
    ("", ""),
    ("Signs", ""),
    ("12 MiB+", "Still being scanned"),
    ("12 MiB !", "Partly unreadable"),
];

pub struct Help;

impl Page for Help {
    fn content(&self, cx: &Context) -> Content {
        content(cx)
    }

    fn opener(&self) -> Option<Action> {
        Some(Action::Help)
    }
}

fn content(cx: &Context) -> Content {
    let mut rows = Vec::new();
    let settings = &cx.settings;
    let is_offered = |action| settings.allows.permit(action);
    for section in settings.keymap.describe(settings.look.charset, is_offered) {
        rows.push((section.heading.to_owned(), String::new()));
        for (keys, text) in section.rows {
            rows.push((keys, text.to_owned()));
        }
        rows.push(paragraph(""));
    }
    rows.push(("Reading the map".to_owned(), String::new()));
    rows.extend(READING.map(paragraph));
    rows.push(paragraph(""));
    rows.push((
        "A query has terms, all of which must hold".to_owned(),
        String::new(),
    ));
    for &(term, text) in TERMS.iter().chain(MOUSE_AND_SIGNS) {
        rows.push((term.to_owned(), text.to_owned()));
    }
    Content::new("Help", rows)
}
