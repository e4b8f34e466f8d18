//! The bottom line: the keys that matter most just now.

use crate::{
    cli::keys::{
        ARROWS,
        Action::{self, *},
    },
    screen::{FAINT, PLAIN, Pen, STRONG},
    text::width,
    ui::state::{App, Dialog, Page},
};

type Hint = (&'static [Action], &'static str);

const WITH_ARROWS: usize = 96;

/// These come last, and go last.
const ALWAYS: [Hint; 2] = [(&[Help], "help"), (&[Quit], "quit")];

/// These keys are not in the table, since they mean something else everywhere else.
const DIALOG: [(&str, &str); 3] = [
    ("Enter Esc n", "cancel"),
    ("t", "move to trash"),
    ("y", "delete for good"),
];
const TYPING: [(&str, &str); 4] = [
    ("Enter", "go to the first"),
    ("Tab", "choose or mark"),
    ("Up", "last query"),
    ("Esc", "close"),
];

pub fn draw(app: &App, mut pen: Pen) {
    let hints: &[Hint] = match (&app.dialog, &app.panel) {
        (
            Some(Dialog {
                page: Page::Remove(_),
                ..
            }),
            _,
        ) => return write(&mut pen, DIALOG),
        (Some(_), _) => &[(&[Back], "close"), (&[Down, Up], "scroll")],
        (None, Some(panel)) if panel.is_typing => return write(&mut pen, TYPING),
        _ if app.removal.is_some() => &[(&[Back], "stop")],
        (None, Some(_)) => &[
            (&[Down, Up], "move"),
            (&[Open], "go"),
            (&[Mark], "mark"),
            (&[MarkAll], "all"),
            (&[Remove], "remove"),
            (&[Back], "close"),
            (&[View], "view"),
        ],
        (None, None) => &[
            (
                if app.areas().map.is_empty() {
                    &[Down, Up]
                } else {
                    ARROWS
                },
                "move",
            ),
            (&[Open], "open"),
            (&[Back], "up"),
            (&[Changes], "grew, shrank, now"),
            (&[Find], "find"),
            (&[Largest], "largest"),
            (&[Mark], "mark"),
            (&[Remove], "remove"),
            (&[View], "view"),
            (&[Rebuildable], "rebuildable"),
            (&[Next], "next"),
            (&[ColorBy], "colour"),
            (&[Details], "details"),
        ],
    };
    let is_wide = pen.room() >= WITH_ARROWS;
    let hints = hints.iter().filter(|(actions, _)| match *actions {
        [Changes] => app.comparison.is_some(),
        // The arrows are the first keys that anyone tries.
        ARROWS => is_wide,
        [Mark | MarkAll | Remove] => !app.shows_changes() && !app.settings.read_only,
        _ => true,
    });
    let worded = |&(actions, text): &Hint| (app.key_of(actions), text);
    let cells = |(keys, text): &(String, &str)| width(keys) + text.len() + 3;
    let always = ALWAYS.each_ref().map(worded);
    let mut room = (pen.room() + 1).saturating_sub(always.iter().map(cells).sum());
    let fits = |hint: &(String, &str)| {
        room.checked_sub(cells(hint))
            .map(|left| room = left)
            .is_some()
    };
    write(&mut pen, hints.map(worded).take_while(fits).chain(always));
}

fn write(pen: &mut Pen, hints: impl IntoIterator<Item = (impl AsRef<str>, &'static str)>) {
    for (keys, text) in hints {
        pen.write(" ", PLAIN)
            .write(keys.as_ref(), STRONG)
            .write(&format!(" {text} "), FAINT);
    }
}
