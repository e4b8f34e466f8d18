//! The page of keys.

use super::page::Content;
use crate::ui::{
    app::App,
    keys::{ARROWS, Action, Action::*},
};

const KEYS: &[(&[Action], &str)] = &[
    (ARROWS, "Move to the next tile that way"),
    (&[Next, Previous], "Next and previous entry, however small"),
    (&[PageUp, PageDown, First, Last], "Move further in the list"),
    (&[Open], "Open a directory or a \"+N more\" tile"),
    (&[Back], "Close, or go up"),
    (&[View], "View: map and list, map, list"),
    (&[Layout], "Layout: orthoconvex, single-level, convex, squarified"),
    (&[FewerLevels, MoreLevels], "Fewer or more levels"),
    (&[Measure], "Measure: on disk, apparent size, items"),
    (&[Order], "List order: size, name, items, age"),
    (&[Details], "Details of the selection"),
    (&[Errors], "What could not be read"),
    (&[Suspend], "Suspend"),
    (&[Quit], "Quit"),
];

const NOTES: [(&str, &str); 2] = [
    ("Mouse", "Click selects, double click goes there, right click or a click on the path goes up"),
    ("12 MiB+  12 MiB !", "Still being scanned; partly unreadable"),
];

pub fn content(app: &App) -> Content {
    let keys = KEYS.iter().map(|&(actions, text)| (app.keymap.labels(actions, app.look.charset), text.to_owned()));
    let notes = [("", "")].into_iter().chain(NOTES).map(|(term, text)| (term.to_owned(), text.to_owned()));
    Content { title: "Keys".into(), rows: keys.chain(notes).collect() }
}
