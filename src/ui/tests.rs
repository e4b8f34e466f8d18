//! Journeys of keys through the whole interface, without a terminal.

use std::{
    collections::VecDeque,
    sync::mpsc::{self, Receiver},
};

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use proptest::prelude::*;
use ratatui::{
    buffer::Buffer,
    layout::{Rect, Size},
};

use super::{events::Event, state::App, views};
use crate::{
    cli::Settings,
    screen::ansi,
    seeded::seeded,
    tree::{
        Batch, Note, Progress,
        fixture::{listings, random_text},
    },
};

const HOME: &str = "videos/talk.mkv=5000 videos/trip.mp4=3000 code/app/target/debug/app=4000 code/app/target/debug/lib=900 \
                    notes.txt=1000 a=3 b=2 c=1";

pub struct User {
    pub app: App,
    pub events: Receiver<Event>,
    /// Events that have been received, but not yet passed on.
    pub backlog: VecDeque<Event>,
    size: Size,
}

impl User {
    pub fn new(flags: &str) -> User {
        let (sender, events) = mpsc::channel();
        User {
            app: App::new(&Settings::for_test(flags), sender),
            events,
            backlog: VecDeque::new(),
            size: Size::new(80, 24),
        }
    }

    pub fn with(flags: &str, batch: Batch) -> User {
        let mut user = User::new(flags);
        user.app.scans.add(Default::default());
        user.receive(batch);
        user
    }

    fn receive(&mut self, batch: Batch) {
        self.app.take_in(
            0,
            Progress {
                batch,
                waiting_for: None,
                done: false,
            },
        );
        self.app.catch_up();
        self.screen();
    }

    pub fn press(&mut self, keys: &str) -> &mut User {
        for key in keys.split_whitespace() {
            let code = match key {
                "Enter" => KeyCode::Enter,
                "Esc" => KeyCode::Esc,
                "Tab" => KeyCode::Tab,
                "BackTab" => KeyCode::BackTab,
                "Space" => KeyCode::Char(' '),
                "Up" => KeyCode::Up,
                "End" => KeyCode::End,
                "PgDn" => KeyCode::PageDown,
                _ => KeyCode::Char(key.parse().unwrap()),
            };
            self.app.handle(&Input::Key(KeyEvent::from(code)));
            self.screen();
        }
        self
    }

    fn click(&mut self, column: u16, row: u16) -> &mut User {
        let kind = MouseEventKind::Down(MouseButton::Left);
        self.app.handle(&Input::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
        self
    }

    pub fn screen(&mut self) -> String {
        ansi::lines(&self.frame(), false)
    }

    pub fn frame(&mut self) -> Buffer {
        let mut buffer = Buffer::empty(Rect::from(self.size));
        self.app.resize(self.size);
        views::draw(&mut self.app, &mut buffer);
        buffer
    }

    /// The first word of the selection's line.
    fn selected(&mut self) -> String {
        self.app.notice = None;
        self.screen()
            .lines()
            .nth_back(1)
            .unwrap()
            .split_whitespace()
            .next()
            .unwrap_or_default()
            .to_owned()
    }

    fn place(&self) -> String {
        let tree = &self.app.tree;
        String::from_utf8(tree.path(tree.dir_entry(self.app.browser.scope.dir).node)).unwrap()
    }
}

#[test]
fn opening_passes_through_single_directories_and_going_up_undoes_it() {
    let mut user = User::with("", listings(HOME));
    assert_eq!(
        user.press("Tab Enter").place(),
        "root/code/app/target/debug"
    );
    assert_eq!(user.selected(), "app");
    assert_eq!(
        (user.press("Esc").place(), user.selected()),
        ("root".into(), "code/".into())
    );
    assert_eq!(user.press("Esc u").place(), "root");
}

#[test]
fn the_smallest_entries_are_reached_by_tab_and_through_their_group() {
    let mut user = User::with("", listings(HOME));
    assert_eq!(user.press("End").selected(), "c");
    assert_eq!(user.press("Tab l j j l").selected(), "+3");
    assert_eq!(user.press("Enter").selected(), "a");
    assert_eq!(user.press("Esc").selected(), "+3");
}

#[test]
fn the_selection_follows_the_largest_until_the_user_moves() {
    for (keys, expected) in [("", "late/"), ("Tab BackTab", "early")] {
        let mut first = listings("early=10 late/x=90");
        let mut rest = first.clone();
        rest.listings = first.listings.split_off(2);
        let mut user = User::with("", first);
        assert!(user.screen().contains("10 B+ on disk") && user.selected() == "early");
        user.press(keys).receive(rest);
        assert_eq!(user.selected(), expected);
    }
}

#[test]
fn order_measure_and_view_keep_the_selection() {
    let mut user = User::with("", listings(HOME));
    assert_eq!(user.press("Tab Tab s a a v [").selected(), "notes.txt");
    assert_eq!(user.press("j").selected(), "videos/");
    assert_eq!(user.press("l").place(), "root/videos");
}

#[test]
fn the_list_stands_in_when_nothing_has_a_size() {
    let mut user = User::with("--view map", listings("one=0 two=0"));
    assert_eq!(user.press("j").selected(), "two");
    assert!(user.screen().contains("one"));
}

#[test]
fn errors_are_listed_and_lead_to_their_entry() {
    let mut batch = listings("a/locked/ a/x=5 b=9");
    batch.listings[3].note = Some(Note::Unreadable(13));
    let mut user = User::with("", batch);
    assert!(
        user.press("e")
            .screen()
            .lines()
            .any(|line| line.contains("a/locked/") && line.ends_with("Permission denied"))
    );
    assert_eq!(user.press("Enter").selected(), "locked/");
}

#[test]
fn a_click_names_the_deepest_tile_and_a_second_goes_there() {
    let mut user = User::with("", listings(HOME));
    assert_eq!(user.click(2, 5).selected(), "videos/talk.mkv");
    assert!(user.screen().contains("keys act on videos/"));
    assert_eq!(user.click(2, 5).place(), "root/videos");
    assert_eq!(user.click(2, 0).place(), "root");
}

#[test]
fn marks_show_on_what_holds_them_and_have_a_list() {
    let mut user = User::with("", listings(HOME));
    assert!(user.press("Enter Space Esc").screen().contains("○ videos/"));
    assert_eq!(user.press("End Space Tab").screen().matches('○').count(), 2);
    assert_eq!(user.press("M j").selected(), "c");
    assert!(user.press("A").app.marks.nodes.is_empty());
}

#[test]
fn a_mark_shows_on_its_own_group_only() {
    let files: Vec<_> = (0..4000).map(|index| format!("f{index:04}=1")).collect();
    let mut user = User::with("", listings(&files.join(" ")));
    assert_eq!(user.press("Tab Space End").screen().matches('○').count(), 1);
    assert_eq!(
        user.press("Space Tab PgDn").screen().matches('○').count(),
        2
    );
}

#[test]
fn a_group_names_its_selected_member() {
    assert!(
        User::with("", listings(HOME))
            .press("End")
            .screen()
            .contains("▸c")
    );
}

#[test]
fn find_gives_shares_of_the_root_and_recalls_its_query() {
    let mut user = User::with("", listings(HOME));
    assert!(
        user.press("Enter / n o t Tab j")
            .screen()
            .contains("notes.txt  1000 B · 7%")
    );
    assert!(user.press("Esc / Up").screen().contains("Find: not"));
}

#[test]
fn a_small_dialog_shows_what_would_go_or_removes_nothing() {
    let mut user = User::with("", listings(HOME));
    user.size = Size::new(40, 6);
    assert!(
        user.press("d")
            .screen()
            .lines()
            .nth(2)
            .unwrap()
            .contains("7.8 KiB")
    );
    user.size = Size::new(40, 4);
    assert!(user.press("j y").screen().contains("Too small") && user.app.removal.is_none());
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_size_with_any_view_keeps_the_selection(
        text in random_text(),
        flags in prop::sample::select(vec!["", "--color never", "--ascii"]),
        steps in prop::collection::vec((
            prop::sample::select("h j k l Tab End PgDn Enter Enter Esc v L L [ ] a s i ? c T R / d A M".split(' ').collect::<Vec<_>>()),
            prop_oneof![8 => (1..12u16, 1..8u16), 8 => (1..140u16, 1..50u16), 1 => Just((500, 200))],
        ), 20),
    ) {
        let mut user = User::with(flags, listings(&text));
        for (key, (width, height)) in steps {
            let before = user.press(key).app.browser.cursor.row;
            user.size = Size::new(width, height);
            prop_assert_eq!(user.screen().lines().count(), usize::from(height));
            prop_assert_eq!(user.app.browser.cursor.row, before);
            user.click(width / 2, height / 2);
        }
    }
}
