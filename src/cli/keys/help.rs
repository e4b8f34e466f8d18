//! What each key does, in words. The help screen and the manual are both made from this table.

use super::{ARROWS, Action, Keymap};
use crate::text::Charset;

/// Actions that share a row, and what they do.
type KeyRow = (&'static [Action], &'static str);

const SECTIONS: [(&str, &[KeyRow]); 5] = [
    ("Move", MOVING),
    ("Ask what takes the space", ASKING),
    ("Free space", FREEING),
    ("Change the view", VIEWING),
    ("Other keys", OTHERS),
];

const MAIN: &[KeyRow] = &[
    (ARROWS, "Select a tile"),
    (
        &[Action::Next],
        "Select the next entry of the same directory",
    ),
    (&[Action::Open], "Zoom in"),
    (&[Action::Back], "Go back"),
    (
        &[Action::Parent],
        "Go up, also above the directory you started in",
    ),
    (&[Action::Mark], "Mark, to remove several things at once"),
    (
        &[Action::Remove],
        by_side("Trash or delete. It asks first", "Delete. It asks first"),
    ),
    (
        &[Action::NextTab],
        by_side(
            "Lists: largest files, caches, duplicates, trash",
            "Lists: largest files, caches, duplicates",
        ),
    ),
    (&[Action::Find], "Find by name, size or age"),
    (&[Action::Save], "Save a picture or a snapshot"),
];

const MOVING: &[KeyRow] = &[
    (ARROWS, "Select the next tile or heading that way"),
    (&[Action::Open], "Zoom to the selection; details of a file"),
    (
        &[Action::Back],
        "Close, stop work, or return to the last view",
    ),
    (
        &[Action::Parent],
        "Go up one directory, also above the start",
    ),
    (
        &[Action::Jump],
        "Jump to any tile by the letters that it shows",
    ),
    (
        &[Action::Next, Action::Previous],
        "Next or previous sibling, however small",
    ),
    (&[Action::View], "Switch between the map and a plain list"),
];

const ASKING: &[KeyRow] = &[
    (
        &[Action::PreviousTab, Action::NextTab],
        "Previous or next tab of the panel",
    ),
    (&[Action::Find], "Find what matches a query"),
    (&[Action::Filter], "Count only the files that match a query"),
    (&[Action::Largest], "List the largest files below here"),
    (
        &[Action::Rebuildable],
        "List build output, caches and trashes",
    ),
    (&[Action::Duplicates], "List files with the same content"),
    (
        &[Action::ColorBy],
        "Colour by file type, age or owner, with totals",
    ),
    (
        &[Action::Missing],
        "Say why df reports more than the scan found",
    ),
    (&[Action::Watch], "Watch what grows; again stops"),
];

const FREEING: &[KeyRow] = &[
    (
        &[Action::Remove],
        by_side(
            "Trash or delete what is marked, else the selection",
            "Delete what is marked, else the selection",
        ),
    ),
    (&[Action::Mark], "Mark or unmark"),
    (&[Action::MarkAll], "Mark all siblings, or all of a list"),
    (&[Action::Marks], "List what is marked"),
    (
        &[Action::PutBack],
        "Undo the last move to the trash; in its list, put back",
    ),
    (&[Action::Trash], "List the trash"),
];

const VIEWING: &[KeyRow] = &[
    (
        &[Action::Physical],
        "Count shared blocks once, on btrfs and XFS",
    ),
    (&[Action::Graphics], "Draw the map in pixels or in cells"),
    (&[Action::Layout], "Next layout of the map"),
    (
        &[Action::FewerLevels, Action::MoreLevels],
        "Fewer or more levels",
    ),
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
        "In a comparison: what grew, what shrank, or all",
    ),
];

const OTHERS: &[KeyRow] = &[
    (
        &[Action::PageDown, Action::PageUp],
        "A page of siblings down or up",
    ),
    (&[Action::First, Action::Last], "First or last sibling"),
    (&[Action::Details], "Details of the selection"),
    (&[Action::Errors], "List what could not be read"),
    (
        &[Action::Refresh],
        "Scan this directory again, or a selection further in",
    ),
    (&[Action::OpenOutside], "Open the selection on the desktop"),
    (&[Action::Shell], "Start a shell in the selection"),
    (&[Action::CopyPath], "Copy the selection's path"),
    (
        &[Action::Save],
        "Save the view as SVG, or the scan as a snapshot",
    ),
    (&[Action::Help], "Show the keys"),
    (&[Action::Redraw], "Draw the screen again"),
    (&[Action::Suspend], "Suspend"),
    (&[Action::Quit], "Close a dialog, or quit"),
];

/// Only Linux has the trash.
const fn by_side(linux: &'static str, posix: &'static str) -> &'static str {
    if crate::system::IS_LINUX {
        linux
    } else {
        posix
    }
}

pub struct KeySection {
    pub heading: &'static str,
    /// The keys of each action, and what it does.
    pub rows: Vec<(String, &'static str)>,
}

impl Keymap {
    /// Describes the actions that have a key, and that `is_offered` accepts.
    pub fn describe(
        &self,
        charset: Charset,
        is_offered: impl Fn(Action) -> bool,
    ) -> Vec<KeySection> {
        let section = |(heading, table)| self.section(heading, table, charset, &is_offered);
        SECTIONS.map(section).into()
    }

    /// Describes the ten keys that a new user needs.
    pub fn describe_main(
        &self,
        charset: Charset,
        is_offered: impl Fn(Action) -> bool,
    ) -> KeySection {
        self.section("The keys that matter most", MAIN, charset, &is_offered)
    }

    fn section(
        &self,
        heading: &'static str,
        table: &[KeyRow],
        charset: Charset,
        is_offered: &impl Fn(Action) -> bool,
    ) -> KeySection {
        let mut rows = Vec::new();
        for &(actions, text) in table {
            // A config may have given all the keys of an action to others.
            let keys = self.labels(actions, charset);
            if !keys.is_empty() && actions.iter().copied().all(is_offered) {
                rows.push((keys, text));
            }
        }
        KeySection { heading, rows }
    }
}
