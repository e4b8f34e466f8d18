//! The bottom line: the keys that matter most just now.

use crate::{
    screen::{FAINT, PLAIN, Pen, STRONG},
    text::width,
    ui::{
        app::App,
        keys::{ARROWS, Action, Action::*},
        panel::Panel,
    },
};

type Hint = (&'static [Action], &'static str);

/// These come last, and go last.
const ALWAYS: [Hint; 2] = [(&[Help], "help"), (&[Quit], "quit")];

pub fn draw(app: &App, mut pen: Pen) {
    let hints: &[Hint] = match app.panel {
        Some(Panel::Page(..)) => &[(&[Back], "close"), (&[Down, Up], "scroll")],
        Some(Panel::Errors(_)) => &[(&[Down, Up], "move"), (&[Open], "go there"), (&[Back], "close")],
        None if app.areas().map.is_empty() => &[
            (&[Down, Up], "move"),
            (&[Open], "open"),
            (&[Back], "up"),
            (&[View], "view"),
            (&[Order], "order"),
            (&[Measure], "measure"),
            (&[Details], "details"),
        ],
        None => &[
            (ARROWS, "move"),
            (&[Open], "open"),
            (&[Back], "up"),
            (&[Next], "next"),
            (&[View], "view"),
            (&[FewerLevels, MoreLevels], "levels"),
            (&[Measure], "measure"),
            (&[Details], "details"),
        ],
    };
    let worded = |&(actions, text): &Hint| (app.keymap.label(actions, 0, app.look.charset), text);
    let cells = |(keys, text): &(String, &str)| width(keys) + text.len() + 3;
    let always = ALWAYS.each_ref().map(worded);
    let mut room = (pen.room() + 1).saturating_sub(always.iter().map(cells).sum());
    let fits = |hint: &(String, &str)| room.checked_sub(cells(hint)).map(|left| room = left).is_some();
    for (keys, text) in hints.iter().map(worded).take_while(fits).chain(always) {
        pen.write(" ", PLAIN).write(&keys, STRONG).write(&format!(" {text} "), FAINT);
    }
}
