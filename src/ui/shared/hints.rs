//! The bottom line: the keys that matter most just now, and long work that is going on.

mod tables;

use std::time::{SystemTime, UNIX_EPOCH};

use tables::{FixedHint, Hint};

use crate::{
    text::width,
    ui::state::{App, Focus, Page, Plan, Work},
    widgets::{FAINT, PLAIN, Pen, STRONG},
};

pub fn draw(app: &App, mut pen: Pen) {
    if let Some(work) = app.scene.work {
        pen.write_right(&format!(" {} {} ", spinner(), describe(work)), STRONG);
    }
    let is_working = app.scene.work.is_some() || app.model.removal().is_some();
    let pen = &mut pen;
    match &app.focus {
        Focus::Dialog(dialog) => match &dialog.page {
            Page::Remove(plan) => write_answers(app, plan, pen),
            Page::Quit => write_fixed(pen, tables::TO_QUIT),
            _ => write_fitting(app, pen, tables::IN_DIALOG),
        },
        Focus::Jump(_) => write_fixed(pen, tables::TO_JUMP),
        Focus::Query => write_fixed(pen, tables::TO_FIND),
        Focus::Filter(filter) => match &filter.problem {
            Some(problem) => _ = pen.write(" ", PLAIN).write(problem, STRONG),
            None => write_fixed(pen, tables::TO_FILTER),
        },
        Focus::Browser | Focus::List | Focus::Trash if is_working => {
            write_fitting(app, pen, tables::WHILE_WORKING)
        }
        Focus::Trash => write_fitting(app, pen, tables::IN_TRASH),
        Focus::List => write_fitting(app, pen, tables::IN_LIST),
        Focus::Browser if app.scene.is_missing_selected => {
            write_fitting(app, pen, tables::ON_MISSING)
        }
        Focus::Browser => write_fitting(app, pen, tables::IN_BROWSER),
    }
}

/// Writes the hints that apply, without the least important ones if the line is too short.
fn write_fitting(app: &App, pen: &mut Pen, table: &[Hint]) {
    let mut shown: Vec<(String, &Hint)> = Vec::new();
    for hint in table.iter().filter(|hint| (hint.applies)(app)) {
        let keys = app.key_of(hint.actions);
        if !keys.is_empty() {
            shown.push((keys, hint));
        }
    }
    // The space after the last hint need not fit.
    while width_of(&shown) > pen.room() + 1 {
        let least_important = (0..shown.len()).max_by_key(|&index| shown[index].1.rank);
        shown.remove(least_important.unwrap_or(0));
    }
    for (keys, hint) in shown {
        write(pen, &keys, hint.text);
    }
}

/// With the three spaces that [`write`] adds to each.
fn width_of(hints: &[(String, &Hint)]) -> usize {
    hints
        .iter()
        .map(|(keys, hint)| width(keys) + hint.text.len() + 3)
        .sum()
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

/// The keys that remove are offered only once a warning has had the time to be seen.
fn write_answers(app: &App, plan: &Plan, pen: &mut Pen) {
    write(pen, "Enter Esc n", "cancel");
    if plan.has_unseen_warning() {
        return;
    }
    if plan.offers_trash() {
        write(pen, "t", "move to trash");
    }
    pen.write(" y delete for good ", app.settings.look.danger());
}

fn write_fixed(pen: &mut Pen, hints: &[FixedHint]) {
    for (keys, text) in hints {
        write(pen, keys, text);
    }
}

fn write(pen: &mut Pen, keys: &str, text: &str) {
    pen.write(" ", PLAIN)
        .write(keys, STRONG)
        .write(&format!(" {text} "), FAINT);
}
