//! Keys through the whole interface, without a terminal.

mod browsing;
mod journeys;
mod screens;
mod selecting;
mod suggestions;

use std::{
    any::Any,
    collections::VecDeque,
    sync::mpsc::{self, Receiver},
};

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::{
    buffer::Buffer,
    layout::{Rect, Size},
};

use super::{
    app::{self, App},
    events::{Event, Message},
    features::removal::Question,
    shared::Dialog,
};
use crate::{
    cli::Settings,
    tree::{Batch, Node, Progress, Tree},
    widgets::ansi,
};

struct User {
    app: App,
    events: Receiver<Event>,
    /// Messages that have been received, but not yet passed on.
    backlog: VecDeque<Message>,
}

impl User {
    fn new(flags: &str, old: Option<Tree>) -> User {
        let (sender, events) = mpsc::channel();
        let mut app = App::new(
            &Settings::for_test(flags),
            old.map(|old| (old, None)),
            sender,
        );
        app.screen = Size::new(80, 24);
        User {
            app,
            events,
            backlog: VecDeque::new(),
        }
    }

    /// With listings that come from the test instead of a scan.
    fn with(flags: &str, batch: Batch) -> User {
        let mut user = User::new(flags, None);
        user.app.cx.model.expect_listings();
        user.receive(batch);
        user
    }

    fn receive(&mut self, batch: Batch) {
        let progress = Progress {
            batch,
            ..Progress::default()
        };
        self.app
            .cx
            .model
            .receive(Message::Loaded(0, Ok(progress)))
            .unwrap();
        self.update();
    }

    /// Brings the scene up to date at once, and waits for the jobs that this starts.
    fn update(&mut self) {
        loop {
            self.app.pace.hurry();
            app::follow_model(&mut self.app);
            app::update(&mut self.app);
            if self.app.cx.model.is_frozen() || self.app.cx.jobs.are_running() {
                self.wait_for_event();
            } else if !self.app.cx.model.has_listings() {
                return;
            }
        }
    }

    fn wait_for_event(&mut self) {
        if let Event::Model(message) = self.events.recv().unwrap() {
            self.backlog.push_back(message);
        }
    }

    fn resize(&mut self, width: u16, height: u16) -> &mut User {
        self.app.screen = Size::new(width, height);
        self.update();
        self
    }

    fn press(&mut self, keys: &str) -> &mut User {
        for key in keys.split_whitespace() {
            if key == "Ctrl-U" {
                self.input(Input::Key(KeyEvent::new(
                    KeyCode::Char('u'),
                    KeyModifiers::CONTROL,
                )));
                continue;
            }
            let code = match key {
                "Enter" => KeyCode::Enter,
                "Esc" => KeyCode::Esc,
                "Tab" => KeyCode::Tab,
                "BackTab" => KeyCode::BackTab,
                "Space" => KeyCode::Char(' '),
                "Up" => KeyCode::Up,
                "Backspace" => KeyCode::Backspace,
                "End" => KeyCode::End,
                "PgDn" => KeyCode::PageDown,
                _ => KeyCode::Char(key.parse().unwrap()),
            };
            self.input(Input::Key(KeyEvent::from(code)));
        }
        self
    }

    fn click(&mut self, column: u16, row: u16) -> &mut User {
        self.mouse(MouseEventKind::Down(MouseButton::Left), column, row)
    }

    /// Turns the wheel by so many notches, downwards if they are positive.
    fn wheel(&mut self, notches: i32) -> &mut User {
        let kind = if notches > 0 {
            MouseEventKind::ScrollDown
        } else {
            MouseEventKind::ScrollUp
        };
        for _ in 0..notches.abs() {
            self.mouse(kind, 10, 10);
        }
        self
    }

    fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut User {
        self.input(Input::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
        self
    }

    fn input(&mut self, input: Input) {
        let modal = self.app.modal.as_deref_mut();
        if let Some(dialog) =
            modal.and_then(|modal| (modal as &mut dyn Any).downcast_mut::<Dialog<Question>>())
        {
            dialog.page.see_warnings();
        }
        app::handle(&mut self.app, &input);
        self.update();
        self.frame();
    }

    fn frame(&self) -> Buffer {
        let mut buffer = Buffer::empty(Rect::from(self.app.screen));
        app::draw(&self.app, &mut buffer);
        buffer
    }

    fn screen(&self) -> String {
        ansi::lines(&self.frame(), false)
    }

    /// The first word of the selection's line.
    fn selected(&mut self) -> String {
        self.app.notice = None;
        let screen = self.screen();
        screen
            .lines()
            .nth_back(1)
            .unwrap()
            .split_whitespace()
            .next()
            .unwrap_or_default()
            .to_owned()
    }

    fn place(&self) -> String {
        self.path(self.app.cx.tree().dir_entry(self.app.cx.dir()).node)
    }

    fn path(&self, node: Node) -> String {
        String::from_utf8(self.app.cx.tree().path(node)).unwrap()
    }

    /// The paths that the remove dialog lists, if it is open.
    fn offered(&self) -> Option<Vec<String>> {
        let modal: &dyn Any = self.app.modal.as_deref()?;
        let nodes = modal.downcast_ref::<Dialog<Question>>()?.page.offered()?;
        Some(nodes.iter().map(|&node| self.path(node)).collect())
    }
}
