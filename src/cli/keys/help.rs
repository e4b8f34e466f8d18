//! What each key does, in words. The help screen and the manual are both made from this table.

use super::{ARROWS, Action, Keymap};
use crate::text::Charset;

/// Actions that share a row, and what they do.
type KeyRow = (&'static [Action], &'static str);

const SECTIONS: [(&str, &[KeyRow]); 5] = [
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
        let mut sections = Vec::new();
        for (heading, table) in SECTIONS {
            let mut rows = Vec::new();
            for &(actions, text) in table {
                // A config may have given all the keys of an action to others.
                let keys = self.labels(actions, charset);
                if !keys.is_empty() && actions.iter().copied().all(&is_offered) {
                    rows.push((keys, text));
                }
            }
            sections.push(KeySection { heading, rows });
        }
        sections
    }
}
