//! The bottom line: the keys that matter most just now, and long work that is going on.

use std::time::{SystemTime, UNIX_EPOCH};

use crate::{
    cli::keys::{ARROWS, Action},
    text::width,
    ui::state::{App, Dialog, FilterLine, Focus, Page, Topic, Work},
    widgets::{FAINT, PLAIN, Pen, STRONG},
};

/// Keys, what they do, and how soon the hint gives way on a narrow screen.
type Hint = (&'static [Action], &'static str, u8);

const IN_BROWSER: &[Hint] = &[
    (ARROWS, "move", 5),
    (&[Action::Jump], "jump", 2),
    (&[Action::Open], "zoom", 1),
    (&[Action::Back], "up", 1),
    (&[Action::Changes], "grew, shrank, now", 1),
    (&[Action::Details], "info", 5),
    (&[Action::Watch], "stop watching", 1),
    (&[Action::Find], "find", 5),
    (&[Action::Filter], "filter", 2),
    (&[Action::Largest], "largest", 4),
    (&[Action::Mark], "mark", 2),
    (&[Action::Remove], "remove", 1),
    (&[Action::PutBack], "undo", 1),
    (&[Action::View], "view", 7),
    (&[Action::Rebuildable], "caches", 3),
    (&[Action::Duplicates], "duplicates", 9),
    (&[Action::Trash], "trash", 9),
    (&[Action::Watch], "watch", 10),
    (&[Action::Next], "next", 11),
    (&[Action::ColorBy], "colour", 10),
    (&[Action::Help], "help", 0),
    (&[Action::Quit], "quit", 0),
];
const IN_LIST: &[Hint] = &[
    (&[Action::Down, Action::Up], "move", 2),
    (&[Action::Open], "go", 1),
    (&[Action::Mark], "mark", 1),
    (&[Action::MarkAll], "all", 1),
    (&[Action::Remove], "remove", 1),
    (&[Action::PutBack], "undo", 1),
    (&[Action::Back], "close", 0),
    (&[Action::View], "view", 3),
    (&[Action::Help], "help", 0),
    (&[Action::Quit], "quit", 0),
];
const IN_TRASH: &[Hint] = &[
    (&[Action::Down, Action::Up], "move", 3),
    (&[Action::PutBack], "put back", 1),
    (&[Action::Remove], "delete for good", 1),
    (&[Action::Mark], "mark", 2),
    (&[Action::MarkAll], "all", 2),
    (&[Action::Back], "close", 0),
    (&[Action::Help], "help", 4),
    (&[Action::Quit], "quit", 4),
];
const IN_DIALOG: &[Hint] = &[
    (&[Action::Back], "close", 0),
    (&[Action::Down, Action::Up], "scroll", 1),
];
const WHILE_WORKING: &[Hint] = &[
    (&[Action::Back], "stop", 0),
    (&[Action::Help], "help", 1),
    (&[Action::Quit], "quit", 1),
];

/// These keys are not in the keymap, since they mean something else everywhere else.
const TO_REMOVE: &[(&str, &str)] = &[
    ("Enter Esc n", "cancel"),
    ("t", "move to trash"),
    ("y", "delete for good"),
];
const TO_DELETE: &[(&str, &str)] = &[TO_REMOVE[0], TO_REMOVE[2]];
const TO_QUIT: &[(&str, &str)] = &[("Enter Esc n", "go on"), ("y", "stop and quit")];
const TO_JUMP: &[(&str, &str)] = &[
    ("Type", "the letters on a tile to select it"),
    ("Esc", "cancel"),
];
const TO_FILTER: &[(&str, &str)] = &[
    ("Enter", "apply"),
    ("Ctrl-U Enter", "remove the filter"),
    ("Esc", "cancel"),
];
const ON_MISSING: &[Hint] = &[
    (&[Action::Open], "causes", 0),
    (ARROWS, "move", 1),
    (&[Action::Help], "help", 0),
    (&[Action::Quit], "quit", 0),
];
const TO_FIND: &[(&str, &str)] = &[
    ("Enter", "go to the first"),
    ("Tab", "choose or mark"),
    ("Up", "last query"),
    ("Esc", "close"),
];

pub fn draw(app: &App, mut pen: Pen) {
    let is_working = app.scene.work.is_some() || app.model.removal().is_some();
    if let Some(work) = app.scene.work {
        pen.write_right(&format!(" {} {} ", spinner(), describe(work)), STRONG);
    }
    let hints = match &app.focus {
        Focus::Dialog(Dialog {
            page: Page::Remove(plan),
            ..
        }) => {
            let answers = if plan.offers_trash() {
                TO_REMOVE
            } else {
                TO_DELETE
            };
            return write_fixed(&mut pen, answers);
        }
        Focus::Dialog(Dialog {
            page: Page::Quit, ..
        }) => return write_fixed(&mut pen, TO_QUIT),
        Focus::Jump(_) => return write_fixed(&mut pen, TO_JUMP),
        Focus::Query => return write_fixed(&mut pen, TO_FIND),
        Focus::Filter(FilterLine {
            problem: Some(problem),
            ..
        }) => {
            pen.write(" ", PLAIN).write(problem, STRONG);
            return;
        }
        Focus::Filter(_) => return write_fixed(&mut pen, TO_FILTER),
        Focus::Dialog(_) => IN_DIALOG,
        Focus::Browser | Focus::List | Focus::Trash if is_working => WHILE_WORKING,
        Focus::Trash => IN_TRASH,
        Focus::List => IN_LIST,
        Focus::Browser if app.scene.is_missing_selected => ON_MISSING,
        Focus::Browser => IN_BROWSER,
    };
    let has_marks = !app.marks.nodes().is_empty() && app.trash.is_none();
    let worded = |&(actions, text, rank): &Hint| match actions {
        [Action::Remove] if has_marks => (app.key_of(actions), "remove marked", rank),
        [Action::MarkAll] if app.is_listing(Topic::Duplicates) => {
            (app.key_of(actions), "all but one", rank)
        }
        _ => (app.key_of(actions), text, rank),
    };
    let applicable = hints
        .iter()
        .filter(|(actions, text, _)| applies(app, actions, text));
    let mut hints: Vec<_> = applicable
        .map(worded)
        .filter(|(keys, ..)| !keys.is_empty())
        .collect();
    let cells = |hints: &[(String, &str, u8)]| {
        hints
            .iter()
            .map(|(keys, text, _)| width(keys) + text.len() + 3)
            .sum::<usize>()
    };
    while cells(&hints) > pen.room() + 1 {
        let least = (0..hints.len())
            .max_by_key(|&hint| hints[hint].2)
            .unwrap_or(0);
        hints.remove(least);
    }
    for (keys, text, _) in hints {
        write(&mut pen, &keys, text);
    }
}

fn applies(app: &App, actions: &[Action], text: &str) -> bool {
    match actions {
        [Action::Changes] => app.compares(),
        [Action::Watch] => {
            app.settings.import.is_none() && app.display.is_watching == (text != "watch")
        }
        [Action::Open] if app.scene.is_missing_selected => true,
        [Action::PutBack] if text == "undo" => !app.trashed.is_empty(),
        [Action::Duplicates | Action::Trash] => app.settings.import.is_none(),
        [Action::PutBack | Action::Mark | Action::MarkAll | Action::Remove]
            if app.trash.is_some() =>
        {
            app.settings.allows.removing
        }
        [Action::Open | Action::Jump | Action::Mark | Action::MarkAll]
            if app.highlighted().is_none() =>
        {
            false
        }
        [Action::Remove] if app.highlighted().is_none() && app.marks.nodes().is_empty() => false,
        [Action::Jump] => !app.scene.areas.is_flat(),
        [Action::Back] if text == "up" => {
            app.scene.scope().dir != app.tree().root() || !app.scene.scope().is_whole()
        }
        [Action::Mark | Action::MarkAll | Action::Remove] => {
            !app.shows_changes() && app.settings.allows.removing
        }
        _ => true,
    }
}

fn describe(work: Work) -> &'static str {
    match work {
        Work::Counting => "counting",
        Work::Listing => "searching",
        Work::Coloring => "colouring",
        Work::Sorting => "sorting",
        Work::Filtering => "filtering",
        Work::Comparing => "comparing",
    }
}

fn spinner() -> char {
    let tenths = SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default()
        .as_millis()
        / 100;
    ['|', '/', '-', '\\'][(tenths % 4) as usize]
}

fn write_fixed(pen: &mut Pen, hints: &[(&str, &str)]) {
    for (keys, text) in hints {
        write(pen, keys, text);
    }
}

fn write(pen: &mut Pen, keys: &str, text: &str) {
    pen.write(" ", PLAIN)
        .write(keys, STRONG)
        .write(&format!(" {text} "), FAINT);
}
