//! The hints of each focus, and when each applies.

use crate::{
    cli::{
        View,
        keys::{ARROWS, Action},
    },
    map::Subject,
    tree::DirId,
    ui::state::{App, List, Topic},
};

pub struct Hint {
    pub actions: &'static [Action],
    pub text: &'static str,
    /// On a narrow screen the hints with the highest rank go first.
    pub rank: u8,
    pub applies: fn(&App) -> bool,
}

const fn hint(actions: &'static [Action], text: &'static str, rank: u8) -> Hint {
    Hint {
        actions,
        text,
        rank,
        applies: |_| true,
    }
}

impl Hint {
    const fn when(self, applies: fn(&App) -> bool) -> Hint {
        Hint { applies, ..self }
    }
}

const UP_AND_DOWN: &[Action] = &[Action::Down, Action::Up];
const HELP: Hint = hint(&[Action::Help], "help", 0);
const QUIT: Hint = hint(&[Action::Quit], "quit", 0);
const CLOSE: Hint = hint(&[Action::Back], "close", 0);
const UNDO: Hint = hint(&[Action::PutBack], "undo", 1).when(|app| !app.trashed.is_empty());
const REMOVE: Hint =
    hint(&[Action::Remove], "remove", 1).when(|app| can_mark(app) && !has_marks(app));
const REMOVE_MARKED: Hint =
    hint(&[Action::Remove], "remove marked", 1).when(|app| can_remove(app) && has_marks(app));

pub const IN_BROWSER: &[Hint] = &[
    hint(ARROWS, "move", 7),
    hint(&[Action::Jump], "jump", 6).when(can_jump),
    hint(&[Action::Open], "zoom", 1).when(|app| has_highlight(app) && !is_on_file(app)),
    hint(&[Action::Open], "info", 1).when(is_on_file),
    hint(&[Action::Back], "up", 1).when(can_go_up),
    hint(&[Action::Changes], "grew, shrank, now", 1).when(App::compares),
    hint(&[Action::Details], "info", 8).when(|app| !is_on_file(app)),
    hint(&[Action::Watch], "stop watching", 1).when(|app| app.display.is_watching),
    hint(&[Action::View], "list", 3).when(|app| app.scene.areas.entries.is_empty()),
    hint(&[Action::View], "map", 3).when(|app| app.display.view == View::List),
    hint(&[Action::View], "view", 9).when(has_map_and_outline),
    hint(&[Action::Find], "find", 2),
    hint(&[Action::Filter], "filter", 2),
    hint(&[Action::Largest], "largest", 5),
    hint(&[Action::Rebuildable], "caches", 4),
    hint(&[Action::Duplicates], "duplicates", 9).when(is_on_disk),
    hint(&[Action::Mark], "mark", 5).when(can_mark),
    REMOVE,
    REMOVE_MARKED,
    UNDO,
    hint(&[Action::Trash], "trash", 10).when(is_on_disk),
    hint(&[Action::Watch], "watch", 10).when(|app| is_on_disk(app) && !app.display.is_watching),
    hint(&[Action::Next], "next", 11),
    hint(&[Action::ColorBy], "colour", 10),
    HELP,
    QUIT,
];

pub const ON_MISSING: &[Hint] = &[
    hint(&[Action::Open], "causes", 0),
    hint(ARROWS, "move", 1),
    HELP,
    QUIT,
];

pub const IN_LIST: &[Hint] = &[
    hint(UP_AND_DOWN, "move", 2),
    hint(&[Action::Open], "go", 1).when(has_highlight),
    hint(&[Action::Open], "unfold", 1).when(is_on_folded_row),
    hint(&[Action::Mark], "mark", 1).when(can_mark),
    hint(&[Action::MarkAll], "all", 1).when(|app| can_mark(app) && !lists_suggestions(app)),
    hint(&[Action::MarkAll], "all safe", 1).when(|app| can_mark(app) && lists_suggestions(app)),
    REMOVE,
    REMOVE_MARKED,
    UNDO,
    CLOSE,
    hint(&[Action::View], "view", 3),
    HELP,
    QUIT,
];

pub const IN_TRASH: &[Hint] = &[
    hint(UP_AND_DOWN, "move", 3),
    hint(&[Action::PutBack], "put back", 1).when(allows_removing),
    hint(&[Action::Remove], "delete for good", 1).when(allows_removing),
    hint(&[Action::Mark], "mark", 2).when(allows_removing),
    hint(&[Action::MarkAll], "all", 2).when(allows_removing),
    CLOSE,
    hint(&[Action::Help], "help", 4),
    hint(&[Action::Quit], "quit", 4),
];

pub const IN_DIALOG: &[Hint] = &[
    CLOSE,
    hint(UP_AND_DOWN, "scroll", 1).when(has_more_text),
    hint(&[Action::PageDown], "next page", 2).when(has_more_text),
];

pub const WHILE_WORKING: &[Hint] = &[hint(&[Action::Back], "stop", 0), HELP, QUIT];

/// A key that is not in the keymap, since it means something else everywhere else, and what it
/// does.
pub type FixedHint = (&'static str, &'static str);

pub const TO_QUIT: &[FixedHint] = &[("Enter Esc n", "go on"), ("y", "stop and quit")];
pub const TO_JUMP: &[FixedHint] = &[
    ("Type", "the letters on a tile to select it"),
    ("Esc", "cancel"),
];
pub const TO_FILTER: &[FixedHint] = &[
    ("Enter", "apply"),
    ("Ctrl-U Enter", "remove the filter"),
    ("Esc", "cancel"),
];
pub const TO_FIND: &[FixedHint] = &[
    ("Enter", "go to the first"),
    ("Tab", "choose or mark"),
    ("Up", "last query"),
    ("Esc", "close"),
];

fn has_highlight(app: &App) -> bool {
    app.highlighted().is_some()
}

fn is_on_file(app: &App) -> bool {
    let entry = app.highlighted_entry().map(|node| app.tree().entry(node));
    entry.is_some_and(|entry| entry.dir.is_none())
}

fn has_marks(app: &App) -> bool {
    !app.marks.nodes().is_empty()
}

fn has_map_and_outline(app: &App) -> bool {
    let areas = &app.scene.areas;
    !areas.map.is_empty() && !areas.entries.is_empty()
}

fn can_jump(app: &App) -> bool {
    has_highlight(app) && !app.scene.areas.is_flat()
}

fn can_go_up(app: &App) -> bool {
    let scope = app.scene.scope();
    scope.dir != app.tree().root() || !scope.is_whole()
}

fn allows_removing(app: &App) -> bool {
    app.settings.allows.removing
}

fn can_remove(app: &App) -> bool {
    allows_removing(app) && !app.shows_changes()
}

fn can_mark(app: &App) -> bool {
    let is_below_a_path = |subject: Subject| subject.first().parent != DirId::TOP;
    can_remove(app) && app.highlighted().is_some_and(is_below_a_path)
}

fn is_on_folded_row(app: &App) -> bool {
    app.list.as_ref().is_some_and(List::is_on_folded_row)
}

fn lists_suggestions(app: &App) -> bool {
    app.is_listing(Topic::Rebuildable) || app.is_listing(Topic::Duplicates)
}

fn is_on_disk(app: &App) -> bool {
    app.settings.import.is_none()
}

fn has_more_text(app: &App) -> bool {
    app.scene.text.hidden_lines() > 0
}
