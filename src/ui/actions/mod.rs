//! What each key does to the state. This file decides who may act, and the others act.

mod browser;
mod comparing;
mod display;
mod mouse;
mod outside;
mod panel;
mod removal;
mod scans;

use std::{mem::discriminant, path::PathBuf, process::Command, sync::atomic::Ordering::Relaxed};

use crossterm::event::{Event as Input, KeyEvent, KeyEventKind};

use super::state::{App, Cursor, Dialog, Page, Topic};
use crate::cli::keys::{self, Action};

/// What an action needs the terminal or the process for.
pub enum Effect {
    Redraw,
    Suspend,
    Run(Box<Command>),
    Copy(PathBuf),
    Quit,
}

impl App {
    pub fn handle(&mut self, input: &Input) -> Option<Effect> {
        match input {
            Input::Key(key) if key.kind != KeyEventKind::Release => return self.handle_key(key),
            Input::Mouse(mouse) => return self.handle_mouse(mouse),
            // The terminal may have cut the screen on its way to the same size.
            Input::Resize(..) => return Some(Effect::Redraw),
            Input::Paste(text) => self.paste(text),
            _ => {}
        }
        None
    }

    fn handle_key(&mut self, key: &KeyEvent) -> Option<Effect> {
        let is_taken = match self.dialog {
            Some(Dialog {
                page: Page::Remove(_),
                ..
            }) => self.answer(&keys::name(key)?),
            Some(_) => false,
            None => self.type_key(key),
        };
        if is_taken {
            None
        } else {
            self.act(self.settings.keymap.action(key)?)
        }
    }

    pub fn act(&mut self, action: Action) -> Option<Effect> {
        (self.notice, self.pointer.named) = (None, None);
        if self.panel.as_ref().is_some_and(|panel| panel.is_stale) {
            self.fill_panel();
        }
        if matches!(
            action,
            Action::Mark | Action::Remove | Action::OpenOutside | Action::Shell | Action::CopyPath
        ) {
            self.dialog
                .take_if(|dialog| matches!(dialog.page, Page::Details));
        }
        match action {
            Action::Quit => return Some(Effect::Quit),
            Action::Suspend => return Some(Effect::Suspend),
            Action::Redraw => return Some(Effect::Redraw),
            Action::Help | Action::Details
                if matches!(
                    self.dialog,
                    Some(Dialog {
                        page: Page::Remove(_),
                        ..
                    })
                ) => {}
            Action::Help => self.toggle(Page::Help),
            Action::Details => self.toggle(Page::Details),
            _ if self.dialog.is_some() => self.act_in_dialog(action),
            Action::Remove | Action::OpenOutside | Action::Shell | Action::Refresh
                if self.settings.import.is_some() =>
            {
                self.notify(
                    "This is a snapshot: nothing can be removed, opened, run or scanned again",
                );
            }
            Action::Remove | Action::OpenOutside | Action::Shell if self.settings.read_only => {
                self.notify("Read-only: nothing can be removed, opened or run");
            }
            Action::Remove | Action::Mark | Action::MarkAll if self.shows_changes() => {
                self.leave_changes_with_choice()
            }
            Action::Marks
            | Action::Refresh
            | Action::Shell
            | Action::Rebuildable
            | Action::Errors
                if self.shows_changes() =>
            {
                self.leave_changes();
                return self.act(action);
            }
            Action::Changes => self.next_facet(),
            Action::Back if let Some(removal) = &self.removal => {
                removal.tally.stop.store(true, Relaxed)
            }
            Action::Remove | Action::Refresh if self.removal.is_some() => {
                self.notify("Still removing")
            }
            Action::Remove => {
                self.browser.stay();
                self.ask_to_remove();
            }
            Action::Mark => self.mark(&self.chosen()),
            Action::MarkAll => self.mark(&self.listed()),
            Action::Marks => self.toggle_panel(Topic::Marks),
            Action::Refresh => self.rescan(self.browser.scope.dir),
            Action::OpenOutside => self.open_outside(),
            Action::Shell => return self.shell(),
            Action::CopyPath => return self.copy_path(),
            Action::Find => self.toggle_panel(Topic::Find),
            Action::Largest => self.toggle_panel(Topic::Largest),
            Action::Rebuildable => self.toggle_panel(Topic::Rebuildable),
            Action::Errors => self.toggle_panel(Topic::Errors),
            Action::View => self.next_view(),
            Action::FewerLevels | Action::MoreLevels => {
                self.change_depth(action == Action::MoreLevels)
            }
            Action::Layout => self.next_layout(),
            Action::Measure => self.next_measure(),
            Action::ColorBy => self.next_coloring(),
            Action::Order if self.panel.is_some() => self.notify("This list has one order only"),
            Action::Order => self.next_order(),
            _ if self.panel.is_some() => self.act_in_panel(action),
            _ => self.act_in_browser(action),
        }
        None
    }

    fn act_in_dialog(&mut self, action: Action) {
        let page = self.areas().body.height.saturating_sub(2).into();
        match &mut self.dialog {
            _ if matches!(action, Action::Back | Action::Open) => self.dialog = None,
            // The view knows how long the page is, and limits this.
            Some(Dialog { scroll, .. }) => {
                *scroll = Cursor::at(*scroll)
                    .target(action, usize::MAX / 2, page)
                    .unwrap_or(*scroll)
            }
            None => {}
        }
    }

    fn toggle(&mut self, page: Page) {
        let is_open = self
            .dialog
            .as_ref()
            .is_some_and(|open| discriminant(&open.page) == discriminant(&page));
        self.dialog = (!is_open).then(|| page.into());
    }
}
