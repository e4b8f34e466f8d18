//! What clicks and the wheel do.

use std::time::{Duration, Instant};

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::Effect;
use crate::{
    cli::keys::Action,
    map::Subject,
    ui::{
        state::{App, Dialog, Pointer},
        views::header,
    },
};

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
const WHEEL_ROWS: isize = 3;

impl App {
    pub(super) fn handle_mouse(&mut self, event: &MouseEvent) -> Option<Effect> {
        match event.kind {
            MouseEventKind::Down(MouseButton::Left) => {
                self.click(Position::new(event.column, event.row))
            }
            MouseEventKind::Down(MouseButton::Right) => return self.act(Action::Back),
            MouseEventKind::ScrollDown => self.wheel(WHEEL_ROWS),
            MouseEventKind::ScrollUp => self.wheel(-WHEEL_ROWS),
            _ => {}
        }
        None
    }

    fn wheel(&mut self, rows: isize) {
        match (&mut self.dialog, &mut self.panel) {
            (Some(Dialog { scroll, .. }), _) => *scroll = scroll.saturating_add_signed(rows),
            (None, Some(panel)) => panel.cursor.scroll(rows),
            (None, None) => self.browser.cursor.scroll(rows),
        }
    }

    fn click(&mut self, at: Position) {
        let double = self
            .pointer
            .last_click
            .take()
            .is_some_and(|(last, time)| last == at && time.elapsed() < DOUBLE_CLICK);
        self.pointer = Pointer {
            named: None,
            last_click: (!double).then(|| (at, Instant::now())),
        };
        self.notice = None;
        let areas = self.areas();
        match &mut self.panel {
            _ if self.dialog.take().is_some() => return,
            Some(panel) if areas.rows_of_panel().contains(at) => {
                let row = panel.cursor.first_shown + usize::from(at.y - areas.rows_of_panel().y);
                panel.move_to(row);
            }
            Some(_) => return self.act_in_panel(Action::Back),
            None if areas.header.contains(at) => return self.click_path(at.x),
            None if areas.map.contains(at) => {
                return self.click_map(at.x - areas.map.x, at.y - areas.map.y, double);
            }
            None if areas.rows_of_list().contains(at) => {
                let row =
                    self.browser.cursor.first_shown + usize::from(at.y - areas.rows_of_list().y);
                if row >= self.browser.shown.rows.len() {
                    return;
                }
                self.browser.select_row(&self.tree, row);
            }
            None => return,
        }
        if double {
            self.act(Action::Open);
        }
    }

    /// Goes up to the directory that was clicked, or one level if that is the current one.
    fn click_path(&mut self, x: u16) {
        match header::entry_below_click(self, x) {
            Some(Some(node)) => self.browser.reveal(&self.tree, node),
            Some(None) => _ = self.browser.up(&self.tree),
            None => {}
        }
    }

    fn click_map(&mut self, x: u16, y: u16, double: bool) {
        let (tree, browser) = (&self.tree, &mut self.browser);
        let map = &browser.shown.map;
        let Some(index) = map.tile_at(x, y) else {
            return;
        };
        let tile = map.tiles[index].clone();
        let top = map.ancestors(index).last().unwrap_or(index);
        browser.select_tile(tree, top);
        match tile.subject {
            subject if !double => self.pointer.named = Some((subject, tile.size)),
            Subject::Group(group) => browser.enter(tree, group.scope),
            Subject::Entry(node) => match tree.entry(node).dir {
                Some(dir) => browser.enter_dir(tree, dir),
                None if tile.parent.is_some() => browser.reveal(tree, node),
                None => _ = self.act(Action::Open),
            },
        }
    }
}
