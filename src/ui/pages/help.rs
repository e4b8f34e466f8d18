//! The keys, how to read the map, and how to write a query.

use super::{Content, paragraph};
use crate::ui::state::App;

const READING: [&str; 3] = [
    "A tile's area is its size. A tile with a heading is an open directory, and holds what lies \
     inside its outline.",
    "A tile in the corner of an L is that L's sibling, not its child.",
    "\"+40 more\" stands for entries too small for a tile each. Keys act on what is highlighted.",
];

const REFERENCE: &[(&str, &str)] = &[
    ("", ""),
    ("A query has terms, all of which must hold", ""),
    ("log  *.log", "A part of a name, or a glob for a whole one"),
    ("*.{jpg,png}", "One name or another"),
    (
        "lib/*.so",
        "The same below a directory; lib/ filters all its files",
    ),
    ("size>10M", "Also size<4K; K, M, G and T"),
    ("age>1y", "Also age<3d; min, h, d, w, mo and y"),
    ("owner:root", "A user's name or number"),
    ("type:video", "A class of the colouring by file type"),
    ("!term", "The opposite"),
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

pub fn content(app: &App) -> Content {
    let mut rows = Vec::new();
    let settings = &app.settings;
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
    rows.extend(
        REFERENCE
            .iter()
            .map(|&(term, text)| (term.to_owned(), text.to_owned())),
    );
    Content {
        title: "Help".into(),
        rows,
    }
}
