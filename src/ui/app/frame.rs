//! Draws a frame, and changes nothing.

use std::time::{SystemTime, UNIX_EPOCH};

use ratatui::buffer::Buffer;

use super::state::App;
use crate::{
    cli::keys::{ARROWS, Action},
    ui::{
        features::{
            header::{self, Sums},
            map::jump,
            missing,
            removal::outcome::progress,
        },
        shared::{Highlighted, Hint, Status, hints},
    },
    widgets::{FAINT, PLAIN, Pen, STRONG},
};

pub fn draw(app: &App, buffer: &mut Buffer) {
    let cx = &app.cx;
    let areas = &cx.scene.areas;
    header::draw(cx, &sums(app), Pen::new(buffer, areas.header));
    app.map.draw(cx, buffer);
    let letters = app.map.letters().unwrap_or_default();
    missing::tile::draw(cx, letters.on_missing, buffer);
    app.panel.draw(cx, buffer);
    if !app.is_listing() {
        app.outline
            .draw(cx, |node| app.map.color_of(cx, node), buffer);
    }
    draw_status(app, &mut Pen::new(buffer, areas.status));
    hints::draw(cx, &hints(app), Pen::new(buffer, areas.hints));
    if let Some(modal) = &app.modal {
        modal.draw(cx, buffer);
    }
}

pub fn sums(app: &App) -> Sums {
    Sums {
        marked: app.marked.size(&app.cx),
        freed_by_marks: app.marked.freed(&app.cx),
        freed: app.freed,
        unfiltered: app.unfiltered.of_current_dir(&app.cx),
    }
}

fn draw_status(app: &App, pen: &mut Pen) {
    let cx = &app.cx;
    let is_stoppable = app.work().is_some() || cx.model.removal().is_some();
    if is_stoppable && app.modal.is_none() {
        pen.write_right(&format!("{} stops ", cx.key_of(Action::Back)), FAINT);
    }
    if let Some(work) = app.work() {
        pen.write_right(&format!(" {} {} ", spinner(), work.name()), STRONG);
    }
    if let Some(status) = status(app) {
        status.draw(cx, pen.write(" ", PLAIN));
    }
}

fn status(app: &App) -> Option<Status> {
    let cx = &app.cx;
    let progress_of_removal = || cx.model.removal().map(progress);
    if let Some(notice) = app.notice.clone().or_else(progress_of_removal) {
        Some(Status::message(notice))
    } else if app.asks_about_entries() {
        None
    } else if app.is_listing() {
        app.panel.status(cx)
    } else if cx.scene.highlighted == Highlighted::MissingSpace {
        missing::tile::status(cx)
    } else {
        app.map.status(cx)
    }
}

fn hints(app: &App) -> Vec<Hint> {
    if let Some(modal) = &app.modal {
        return modal.hints();
    } else if app.is_jumping() {
        return jump::HINTS.to_vec();
    } else if let Some(tab) = app.panel.tab() {
        return tab.hints();
    }
    // Each number is a rank: the higher it is, the sooner a narrow screen leaves the hint out.
    let (moving, tabs) = if app.cx.scene.has_plain_list {
        (hints::UP_AND_DOWN, hints::TABS)
    } else {
        (ARROWS, Hint::new(&[Action::NextTab], "lists").with_rank(2))
    };
    let mut all = vec![
        Hint::new(moving, "move"),
        Hint::new(&[Action::Open], "zoom"),
        hints::BACK,
        hints::MARK,
        hints::REMOVE,
        tabs,
        Hint::new(&[Action::Next], "sibling").with_rank(4),
        Hint::new(&[Action::Parent], "up").with_rank(7),
        Hint::new(&[Action::Find], "find").with_rank(4),
        Hint::new(&[Action::Filter], "filter").with_rank(6),
        Hint::new(&[Action::PutBack], "undo").with_rank(5),
        Hint::new(&[Action::View], "view").with_rank(5),
        Hint::new(&[Action::Jump], "jump").with_rank(7),
        Hint::new(&[Action::Save], "save").with_rank(7),
        Hint::new(&[Action::Details], "info").with_rank(8),
        Hint::new(&[Action::ColorBy], "colour").with_rank(9),
    ];
    if app.cx.compares() {
        all.push(Hint::new(&[Action::Changes], "changes").with_rank(1));
    }
    all.extend([hints::HELP, hints::QUIT]);
    all
}

fn spinner() -> char {
    let since_1970 = SystemTime::now().duration_since(UNIX_EPOCH);
    let tenths = since_1970.unwrap_or_default().as_millis() / 100;
    ['|', '/', '-', '\\'][(tenths % 4) as usize]
}
