//! How to read the map and the main keys, which fill the first page at 80×24. All keys follow, and
//! how to write a query.

use crate::{
    cli::keys::{Action, KeySection},
    query::TERMS,
    ui::shared::{Content, Context, Page, paragraph},
};

const READING: &str = "A tile's area is its size. A tile with a heading is a directory, and holds what \
    lies inside its outline. A tile in the corner of an L is that L's sibling. \"+40 more\" stands \
    for entries too small for a tile each. Keys act on the bright tile.";

const MOUSE_AND_SIGNS: &[(&str, &str)] = &[
    ("", ""),
    ("Mouse", ""),
    ("Click", "Select a tile, a name in the map, or a row"),
    ("Double click", "Zoom to it"),
    (
        "Right click",
        "Go back. A click on the path in the top line goes up",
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

/// A row is a term and its text. A term with no text is a heading.
fn content(cx: &Context) -> Content {
    let (keymap, charset) = (&cx.settings.keymap, cx.settings.look.charset);
    let is_offered = |action| cx.settings.allows.permit(action);
    let mut rows = vec![
        ("Reading the map".to_owned(), String::new()),
        paragraph(READING),
        paragraph(""),
    ];
    let main = keymap.describe_main(charset, is_offered);
    rows.extend(section_rows(main));
    rows.extend([paragraph("All the keys follow below."), paragraph("")]);
    rows.extend(
        keymap
            .describe(charset, is_offered)
            .into_iter()
            .flat_map(section_rows),
    );
    rows.push((
        "A query has terms, all of which must hold".to_owned(),
        String::new(),
    ));
    for &(term, text) in TERMS.iter().chain(MOUSE_AND_SIGNS) {
        rows.push((term.to_owned(), text.to_owned()));
    }
    Content::new("Help", rows)
}

fn section_rows(section: KeySection) -> Vec<(String, String)> {
    let mut rows = vec![(section.heading.to_owned(), String::new())];
    rows.extend(
        section
            .rows
            .into_iter()
            .map(|(keys, text)| (keys, text.to_owned())),
    );
    rows.push(paragraph(""));
    rows
}
