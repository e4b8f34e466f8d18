//! What clicks and the wheel do.

use std::time::{Duration, Instant};

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{Effect, act, browser, list};
use crate::{
    cli::keys::Action,
    map::Subject,
    ui::{
        draw::{
            self,
            header::{self, PathClick},
        },
        state::{App, Focus},
    },
};

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
const WHEEL_ROWS: isize = 3;

pub fn handle(app: &mut App, event: &MouseEvent) -> Option<Effect> {
    match event.kind {
        MouseEventKind::Down(MouseButton::Left) => {
            return click(app, Position::new(event.column, event.row));
        }
        MouseEventKind::Down(MouseButton::Right) => return act(app, Action::Back),
        MouseEventKind::ScrollDown => wheel(app, WHEEL_ROWS),
        MouseEventKind::ScrollUp => wheel(app, -WHEEL_ROWS),
        _ => {}
    }
    None
}

/// The outline follows the selection, so there the wheel moves that.
fn wheel(app: &mut App, rows: isize) {
    if let (Focus::Trash, Some(trash)) = (&app.focus, &mut app.trash) {
        return trash.cursor.scroll(rows);
    }
    match (&mut app.focus, &mut app.list) {
        (Focus::Dialog(dialog), _) => dialog.scroll = dialog.scroll.saturating_add_signed(rows),
        (Focus::Jump(_) | Focus::Filter(_), _) => {}
        (_, Some(list)) => list.cursor.scroll(rows),
        (_, None) if app.scene.areas.is_flat() => app.browser.cursor.scroll(rows),
        (_, None) => {
            browser::move_among_siblings(app, if rows > 0 { Action::Down } else { Action::Up })
        }
    }
}

fn click(app: &mut App, at: Position) -> Option<Effect> {
    app.notice = None;
    // The first click may have moved the rows of the outline, so the second opens what that one
    // selected.
    if app
        .last_click
        .take()
        .is_some_and(|(last, time)| last == at && time.elapsed() < DOUBLE_CLICK)
    {
        return act(app, Action::Open);
    }
    let was_dialog = matches!(app.focus, Focus::Dialog(_));
    if matches!(
        app.focus,
        Focus::Dialog(_) | Focus::Jump(_) | Focus::Filter(_)
    ) {
        app.reset_focus();
    }
    if !was_dialog && select_at(app, at) {
        app.last_click = Some((at, Instant::now()));
    }
    None
}

/// Tells whether something was selected.
fn select_at(app: &mut App, at: Position) -> bool {
    let areas = app.scene.areas;
    if let Some(trash) = &mut app.trash {
        let line = at.y.checked_sub(areas.trash_rows().y);
        let row = line.map(|line| app.scene.window.start + usize::from(line));
        if let Some(row) = row.filter(|row| app.scene.window.contains(row)) {
            trash.move_to(row);
        }
        return false;
    }
    if let Some(entries) = app.list.as_ref().map(|list| list.answer.rows()) {
        if areas.list(entries).contains(at) {
            return select_in_list(app, at, entries);
        }
        app.close_list();
    }
    if areas.missing.contains(at) {
        app.browser.selects_missing = true;
        return true;
    }
    let subject = if areas.header.contains(at) {
        click_path(app, at.x);
        None
    } else if areas.map.contains(at) {
        draw::painting(app).subject_at(at.x - areas.map.x, at.y - areas.map.y)
    } else if areas.entry_rows().contains(at) {
        let row = app.scene.rows.get(usize::from(at.y - areas.entry_rows().y));
        row.map(|row| Subject::Entry(row.node))
    } else {
        None
    };
    subject
        .inspect(|subject| browser::select(app, subject))
        .is_some()
}

fn select_in_list(app: &mut App, at: Position, entries: usize) -> bool {
    let areas = app.scene.areas;
    let Some(line) = at.y.checked_sub(areas.list_rows(entries).y) else {
        return false;
    };
    let row = app.scene.window.start + usize::from(line / areas.lines_per_list_entry());
    let is_entry = app.scene.window.contains(&row);
    if is_entry {
        list::leave_query(app);
        if let Some(list) = &mut app.list {
            list.move_to(row);
        }
    }
    is_entry
}

/// Goes up to the directory that was clicked, or one level if that is the current one.
fn click_path(app: &mut App, x: u16) {
    match header::click_at(app, x) {
        PathClick::Above(node) => app.browser.reveal(app.model.shown(), node),
        PathClick::Current => browser::go_up(app),
        PathClick::Elsewhere => {}
    }
}
