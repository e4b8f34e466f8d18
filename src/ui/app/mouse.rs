//! What clicks and the wheel do.

use std::time::{Duration, Instant};

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Size};

use super::{
    commands::go_up,
    frame::sums,
    keys::act,
    requests::{carry_out, close_tab, open_tab},
    state::App,
};
use crate::{
    cli::keys::Action,
    ui::{
        features::header::{self, PathClick},
        shared::Request,
    },
};

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
const WHEEL_ROWS: isize = 3;

pub fn handle(app: &mut App, event: &MouseEvent) {
    match event.kind {
        MouseEventKind::Down(MouseButton::Left) => {
            let (x, y) = (event.column, event.row);
            match app.mouse_scale {
                Some(Size { width, height }) => {
                    let cell = Position::new(x / width, y / height);
                    let pixel_in_cell = Position::new(x % width, y % height);
                    click(app, cell, Some(pixel_in_cell));
                }
                None => click(app, Position::new(x, y), None),
            }
        }
        MouseEventKind::Down(MouseButton::Right) => act(app, Action::Back),
        MouseEventKind::ScrollDown => wheel(app, WHEEL_ROWS),
        MouseEventKind::ScrollUp => wheel(app, -WHEEL_ROWS),
        _ => {}
    }
}

fn wheel(app: &mut App, rows: isize) {
    if let Some(modal) = &mut app.modal {
        modal.scroll(rows);
    } else if app.is_listing() {
        app.panel.scroll(rows);
    } else if !app.is_jumping() {
        let requests = app.outline.scroll(&app.cx, rows);
        carry_out(app, requests);
    }
}

/// `at` is the cell that was clicked, and `within` the pixel in it, if the terminal tells that.
fn click(app: &mut App, at: Position, within: Option<Position>) {
    app.notice = None;
    // The first click may have moved the tiles, so the second opens what that one selected.
    let last = app.last_click.take();
    if last.is_some_and(|(cell, time)| cell == at && time.elapsed() < DOUBLE_CLICK) {
        return act(app, Action::Open);
    }
    app.map.end_jump();
    let has_closed_modal = app.modal.take().is_some();
    if !has_closed_modal && select_at(app, at, within) {
        app.last_click = Some((at, Instant::now()));
    }
}

/// Passes a click to the part of the screen under it. Tells whether that selected something, which
/// a second click could open.
fn select_at(app: &mut App, at: Position, within: Option<Position>) -> bool {
    let cx = &app.cx;
    let areas = cx.scene.areas;
    if let Some(id) = app.panel.tab_at(cx, at) {
        open_tab(app, id);
        return false;
    }
    if areas.header.contains(at) {
        let requests = match header::click_at(cx, &sums(app), at.x) {
            PathClick::Above(node) => vec![Request::Reveal(node)],
            PathClick::Current => go_up(&mut app.cx),
            PathClick::Elsewhere => Vec::new(),
        };
        carry_out(app, requests);
        return false;
    }
    let request = if areas.missing.contains(at) {
        Some(Request::SelectMissing(true))
    } else if areas.map.contains(at) {
        app.map.subject_at(cx, at, within).map(Request::Select)
    } else if app.is_listing() {
        return app.panel.click(cx, at);
    } else {
        app.outline.subject_at(cx, at).map(Request::Select)
    };
    let Some(request) = request else {
        return false;
    };
    if !areas.panel.contains(at) {
        close_tab(app);
    }
    carry_out(app, vec![request]);
    true
}
