//! How to read the map, and the keys.

use super::{Content, paragraph};
use crate::{
    cli::keys::{ARROWS, Action},
    ui::state::App,
};

const READING: [&str; 3] = [
    "A tile's area is its size. A tile with a heading is an open directory, and holds what lies inside its outline.",
    "A tile in the corner of an L is that L's sibling, not its child.",
    "\"+40 more\" stands for entries too small for a tile each. Keys act on what is highlighted.",
];

type Section = (&'static str, &'static [(&'static [Action], &'static str)]);

const SECTIONS: [Section; 5] = [
    (
        "Keys to move",
        &[
            (ARROWS, "Select the next tile or heading that way"),
            (
                &[Action::Jump],
                "Jump to any tile by the letters that it then shows",
            ),
            (&[Action::Open], "Zoom to the selection; details of a file"),
            (
                &[Action::Back],
                "Close what is open, stop long work, or go up",
            ),
            (&[Action::Next], "Next sibling in the list, however small"),
            (&[Action::Previous], "Previous sibling"),
            (&[Action::PageDown], "A page of siblings down"),
            (&[Action::PageUp], "A page of siblings up"),
            (&[Action::First], "First sibling"),
            (&[Action::Last], "Last sibling"),
        ],
    ),
    (
        "Keys to ask what takes the space",
        &[
            (&[Action::Find], "Find what matches a query"),
            (&[Action::Filter], "Count only the files that match a query"),
            (
                &[Action::Missing],
                "Say why df reports more than the scan found",
            ),
            (
                &[Action::ColorBy],
                "Colour by file type, age or owner, with totals",
            ),
            (&[Action::Watch], "Watch what grows; again stops"),
            (
                &[Action::Largest],
                "List the largest files below this directory",
            ),
            (
                &[Action::Rebuildable],
                "List build output, caches and trashes below it",
            ),
            (
                &[Action::Duplicates],
                "List files below it with the same content",
            ),
        ],
    ),
    (
        "Keys to free space",
        &[
            (&[Action::Mark], "Mark or unmark"),
            (&[Action::MarkAll], "Mark all siblings, or all of a list"),
            (&[Action::Marks], "List what is marked"),
            (
                &[Action::Remove],
                "Trash or delete what is marked, or else the selection",
            ),
            (
                &[Action::PutBack],
                "Undo the last move to the trash; in its list, put back",
            ),
            (&[Action::Trash], "List the trash"),
            (&[Action::Details], "Details of the selection"),
            (&[Action::Errors], "List what could not be read"),
            (
                &[Action::Refresh],
                "Scan again: this directory, or a selection further in",
            ),
            (&[Action::OpenOutside], "Open the selection on the desktop"),
            (&[Action::Shell], "Start a shell in the selection"),
            (&[Action::CopyPath], "Copy the selection's path"),
        ],
    ),
    (
        "Keys to change the view",
        &[
            (&[Action::View], "Map and outline, map alone, or list alone"),
            (&[Action::Layout], "Next layout of the map"),
            (&[Action::FewerLevels], "Fewer levels"),
            (&[Action::MoreLevels], "More levels"),
            (
                &[Action::Measure],
                "Measure space on disk, apparent size, or items",
            ),
            (
                &[Action::Order],
                "Order the list by size, name, items, or age",
            ),
            (&[Action::OrderByName], "Order it by name; again reverses"),
            (&[Action::OrderByItems], "Order it by items; again reverses"),
            (
                &[Action::Changes],
                "When comparing or watching: what grew, what shrank, current sizes",
            ),
        ],
    ),
    (
        "Other keys",
        &[
            (&[Action::Help], "This help"),
            (&[Action::Redraw], "Draw the screen again"),
            (&[Action::Suspend], "Suspend"),
            (&[Action::Quit], "Close a dialog, or quit"),
        ],
    ),
];

const REFERENCE: &[(&str, &str)] = &[
    ("", ""),
    ("A query has terms, all of which must hold", ""),
    ("log  *.log", "A part of a name, or a glob for a whole one"),
    ("lib/*.so", "The same below a directory"),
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
    let mut rows = Vec::from(READING.map(paragraph));
    for (heading, keys) in SECTIONS {
        rows.push(paragraph(""));
        rows.push((heading.to_owned(), String::new()));
        for &(actions, text) in keys {
            let keys = app
                .settings
                .keymap
                .labels(actions, app.settings.look.charset);
            // A config may have given an action's keys to another.
            if !keys.is_empty() {
                rows.push((keys, text.to_owned()));
            }
        }
    }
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
