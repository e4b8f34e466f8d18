//! The page of keys.

use super::dialog::Content;
use crate::{
    cli::keys::{
        ARROWS,
        Action::{self, *},
    },
    ui::state::App,
};

const KEYS: &[(&[Action], &str)] = &[
    (ARROWS, "Move to the next tile that way"),
    (&[Next, Previous], "Next and previous entry, however small"),
    (&[Open], "Open a directory or a \"+N more\" tile"),
    (&[Back], "Close, or go up"),
    (&[Find], "Find by name"),
    (&[Largest], "Largest files below here"),
    (
        &[Rebuildable],
        "Rebuildable directories: caches and build output",
    ),
    (
        &[Mark, MarkAll, Marks],
        "Mark or unmark; all in the list; list what is marked",
    ),
    (&[Remove], "Remove what is marked, or else the selection"),
    (&[Refresh], "Scan this directory again"),
    (
        &[OpenOutside, Shell, CopyPath],
        "Open on the desktop; shell here; copy the path",
    ),
    (&[Details, Errors], "Details; what could not be read"),
    (&[View, Layout], "View (map, list); layout of the map"),
    (&[FewerLevels, MoreLevels], "Fewer or more levels"),
    (&[Measure], "Measure: on disk, apparent size, items"),
    (&[Order], "List order: size, name, items, age"),
    (&[ColorBy], "Colour by folder, file type, age"),
    (
        &[Changes],
        "With --compare: what grew, what shrank, current sizes",
    ),
    (&[PageUp, PageDown, First, Last], "Move further in a list"),
    (&[Quit], "Quit"),
    (&[Suspend], "Suspend"),
];

const NOTES: [(&str, &str); 2] = [
    (
        "Mouse",
        "Click selects, double click goes there, right click or a click on the path goes up",
    ),
    (
        "12 MiB+  12 MiB !",
        "Still being scanned; partly unreadable",
    ),
];

pub fn content(app: &App) -> Content {
    let keys = KEYS.iter().map(|&(actions, text)| {
        (
            app.settings.keymap.labels(actions, app.look.charset),
            text.to_owned(),
        )
    });
    let notes = [("", "")]
        .into_iter()
        .chain(NOTES)
        .map(|(term, text)| (term.to_owned(), text.to_owned()));
    Content {
        title: "Keys".into(),
        rows: keys.chain(notes).collect(),
    }
}
