//! One selection at any depth: by arrows, letters and clicks, and in the outline.

use std::collections::BTreeSet;

use proptest::prelude::*;
use ratatui::{
    layout::{Position, Rect},
    style::Color,
};

use super::{User, browsing::HOME};
use crate::{
    map::{Arrows, Direction, Subject, paint::Highlight},
    seeded::seeded,
    threads::Stop,
    tree::fixture::{listings, random_text},
    ui::features::outline::Row,
};

const MOVES: &[&str] = &[
    "h", "j", "j", "k", "l", "l", "Tab", "End", "Enter", "Esc", "[", "]", "a",
];

impl User {
    /// As if by a click, after which no arrow has anything to retrace.
    fn select(&mut self, tile: usize) -> &mut User {
        let cx = &mut self.app.cx;
        let subject = &self.app.map.map().tiles[tile].subject;
        cx.place
            .select(cx.model.shown(), &cx.scene.scope, Some(subject));
        self.app.map.forget_trail();
        self.update();
        self
    }

    fn highlight(&self) -> Option<Highlight> {
        self.app.map.painting(&self.app.cx).highlight
    }

    fn highlighted_tile(&self) -> usize {
        match self.highlight() {
            Some(Highlight::Tile(tile)) => tile,
            other => panic!("{other:?} is highlighted"),
        }
    }

    /// Clicks on the first cell of a text, and lets enough time pass for the next click to be a
    /// single one.
    fn click_on(&mut self, text: &str) -> &mut User {
        let screen = self.screen();
        let mut lines = screen.lines().zip(0..);
        let (before, row) = lines
            .find_map(|(line, row)| Some((line.split_once(text)?.0, row)))
            .expect(&screen);
        self.click(before.chars().count() as u16, row)
            .app
            .last_click = None;
        self
    }

    /// The names in the outline, each after a `|` for every level.
    fn outline(&self) -> String {
        let row = |row: &Row| {
            let name = String::from_utf8_lossy(self.app.cx.tree().name(row.node)).into_owned();
            "|".repeat(row.depth)
                + &if row.hidden > 0 {
                    format!("+{}", row.hidden)
                } else {
                    name
                }
        };
        self.app
            .outline
            .rows()
            .iter()
            .map(row)
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The letters on the screen that jump, by the tile that they are drawn on.
    fn letters(&self) -> Vec<(usize, String)> {
        let frame = self.frame();
        let mut letters: Vec<(usize, String)> = Vec::new();
        for at in self
            .app
            .cx
            .scene
            .areas
            .map
            .positions()
            .filter(|&at| frame[at].bg == Color::Indexed(226))
        {
            let tile = self.app.map.map().tile_at(at.x, at.y - 1).unwrap();
            match letters.iter_mut().find(|(known, _)| *known == tile) {
                Some((_, text)) => text.push_str(frame[at].symbol()),
                None => letters.push((tile, frame[at].symbol().to_owned())),
            }
        }
        letters
    }
}

#[test]
fn a_click_selects_a_nested_tile_and_the_keys_act_on_it() {
    let mut user = User::with("", listings(HOME));
    assert_eq!(user.click_on("trip.mp4").selected(), "videos/trip.mp4");
    assert_eq!(user.press("d").offered().unwrap(), ["root/videos/trip.mp4"]);
    assert!(user.press("Esc Space").screen().contains("● trip.mp4"));
    assert_eq!(user.press("Tab").selected(), "videos/talk.mkv");
    assert!(user.press("Enter").screen().contains("Details"));
}

#[test]
fn a_click_on_a_name_listed_in_a_tile_selects_that_entry() {
    let logs: Vec<_> = (0..400)
        .map(|index| format!("logs/f{index:03}={}", 1000 - index))
        .collect();
    let mut user = User::with("", listings(&(logs.join(" ") + " film=3000000")));
    assert_eq!(user.click_on("f001").selected(), "logs/f001");
    assert!(matches!(user.highlight(), Some(Highlight::Within(..))));
    assert_eq!(user.press("d").offered().unwrap(), ["root/logs/f001"]);
}

#[test]
fn a_double_click_zooms_and_a_click_on_the_path_goes_up() {
    let mut user = User::with("", listings(HOME));
    assert_eq!(user.click(3, 1).click(3, 1).place(), "root/videos");
    assert_eq!(user.click(2, 0).place(), "root");
}

#[test]
fn each_link_of_a_heading_can_be_selected_and_arrows_land_on_the_last() {
    let mut user = User::with("", listings(HOME));
    user.resize(160, 48);
    assert_eq!(
        user.click_on("target/debug/").selected(),
        "code/app/target/"
    );
    assert_eq!(user.press("d").offered().unwrap(), ["root/code/app/target"]);
    assert_eq!(user.press("Esc j").selected(), "code/app/target/debug/app");
    user.app.map.forget_trail();
    assert_eq!(
        user.press("k d").offered().unwrap(),
        ["root/code/app/target/debug"]
    );
    assert_eq!(
        user.press("Esc Enter").place(),
        "root/code/app/target/debug"
    );
}

#[test]
fn the_flat_list_shows_what_holds_the_selection_and_gives_it_back() {
    let mut user = User::with("", listings(HOME));
    assert_eq!(user.click_on("trip.mp4").press("v").selected(), "videos/");
    assert_eq!(user.press("v").selected(), "videos/trip.mp4");
    assert_eq!(user.press("v d").offered().unwrap(), ["root/videos"]);
}

#[test]
fn the_outline_unfolds_what_the_map_has_opened_wherever_the_selection_is() {
    let mut user = User::with("", listings(HOME));
    let rows =
        "videos |talk.mkv |trip.mp4 code |app ||target |||debug ||||app ||||lib notes.txt a b c";
    assert_eq!(user.resize(160, 48).outline(), rows);
    assert_eq!(user.click_on("lib").outline(), rows);
    assert_eq!(
        user.resize(160, 16).outline(),
        "videos |talk.mkv |trip.mp4 code |app ||target |||debug notes.txt a +2"
    );
}

#[test]
fn a_long_level_of_the_outline_keeps_the_selection_in_view() {
    let files: Vec<_> = (0..100)
        .map(|index| format!("dir/f{index:02}={}", 1000 - index))
        .collect();
    let mut user = User::with("", listings(&(files.join(" ") + " other=9000")));
    assert_eq!(
        user.resize(120, 14).press("Enter End").outline(),
        "+93 f93 f94 f95 f96 f97 f98 f99"
    );
    assert_eq!(
        user.press("Tab PgDn").outline(),
        "+7 f07 f08 f09 f10 f11 f12 +87"
    );
}

#[test]
fn no_letter_acts_as_a_command_while_jumping() {
    let mut user = User::with("", listings(HOME));
    user.press("f d y q A");
    assert!(user.app.map.letters().is_some());
    assert!(!user.app.has_quit() && user.app.cx.marks.nodes().is_empty());
    assert_eq!(user.press("Esc").selected(), "videos/");
}

#[test]
fn letters_take_the_place_of_a_size_rather_than_cover_part_of_it() {
    let dirs: Vec<_> = (10..22)
        .map(|index| format!("directory-{index}/a=7000000 directory-{index}/b=7000000"))
        .collect();
    let mut user = User::with("", listings(&dirs.join(" ")));
    for width in 70..110 {
        let screen = user.resize(width, 40).press("f").screen();
        let count = |text| screen.matches(text).count();
        assert_eq!(count("/ 1"), count("/ 13 MiB") + count("/ 13M"), "{screen}");
        user.press("Esc");
    }
}

fn screens() -> impl Strategy<Value = (&'static str, (u16, u16))> {
    let layouts =
        prop::sample::select(&["orthoconvex", "single-level", "convex", "squarified"][..]);
    (
        layouts,
        prop_oneof![Just((80, 24)), Just((160, 48)), (30..170u16, 10..55u16)],
    )
}

fn user_with(text: &str, layout: &str, (width, height): (u16, u16)) -> User {
    let mut user = User::with(&format!("--layout {layout}"), listings(text));
    user.resize(width, height);
    user
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_arrows_reach_every_leaf_and_heading_from_anywhere(
        text in random_text(),
        (layout, size) in screens(),
        start in any::<prop::sample::Index>(),
    ) {
        let mut user = user_with(&text, layout, size);
        let map = user.app.map.map().clone();
        let targets: Vec<usize> = map.targets().collect();
        prop_assume!(!targets.is_empty());
        let mut reached = BTreeSet::new();
        let mut stack = vec![*start.get(&targets)];
        while let Some(tile) = stack.pop() {
            if !reached.insert(tile) {
                continue;
            }
            for key in ["h", "j", "k", "l"] {
                stack.push(user.select(tile).press(key).highlighted_tile());
            }
        }
        prop_assert_eq!(Vec::from_iter(reached), &targets[..], "\n{}", user.screen());
        let onward = Arrows::new(&map).reached_without_turning_back(targets[0]);
        prop_assert!(targets.iter().all(|&tile| onward[tile]), "\n{}", user.screen());
    }

    #[test]
    fn an_arrow_and_its_opposite_return_to_the_start_and_move_no_row_of_the_outline(
        text in random_text(),
        (layout, size) in screens(),
        keys in prop::collection::vec(prop::sample::select(&["h", "j", "k", "l", "Tab"][..]), 30),
    ) {
        let mut user = user_with(&text, layout, size);
        prop_assume!(!user.app.cx.scene.areas.is_flat());
        for key in keys {
            let start = user.app.cx.scene.selected.clone();
            let rows = user.app.outline.rows().to_vec();
            let end = user.press(key).app.cx.scene.selected.clone();
            let Some(arrow) = "hjkl".find(key).filter(|_| start != end) else {
                continue;
            };
            let depths = |rows: &[Row]| Vec::from_iter(rows.iter().map(|row| row.depth));
            prop_assert_eq!(depths(user.app.outline.rows()), depths(&rows));
            let opposite = &"lkjh"[arrow..=arrow];
            prop_assert_eq!(&user.press(opposite).app.cx.scene.selected, &start);
            prop_assert_eq!(&user.press(key).app.cx.scene.selected, &end);
        }
    }

    #[test]
    fn an_arrow_moves_whenever_a_tile_lies_that_way(text in random_text(), (layout, size) in screens()) {
        let mut user = user_with(&text, layout, size);
        let map = user.app.map.map().clone();
        let area = user.app.cx.scene.areas.map;
        // The cells of each leaf and heading, as the map gives them to a click.
        let cells_of = |tile: usize| {
            let is_own = |at: &Position| {
                let heading = map.tiles[tile].heading;
                map.tile_at(at.x, at.y) == Some(tile) && heading.is_none_or(|heading| heading.y == at.y)
            };
            Vec::from_iter(Rect::from(area.as_size()).positions().filter(is_own))
        };
        let all: Vec<_> = map.targets().map(|tile| (tile, cells_of(tile))).collect();
        for (key, (dx, dy)) in [("h", (-1, 0)), ("l", (1, 0)), ("k", (0, -1)), ("j", (0, 1))] {
            let along = |at: &Position| dx * i32::from(at.x) + dy * i32::from(at.y);
            let across = |at: &Position| if dx == 0 { at.x } else { at.y };
            for (tile, own) in all.iter().filter(|(_, cells)| !cells.is_empty()) {
                let edge = own.iter().map(along).max();
                let lines: BTreeSet<u16> = own.iter().map(across).collect();
                let lies_that_way = |(_, cells): &(usize, Vec<Position>)| {
                    cells.iter().map(along).min() > edge
                        || cells.iter().any(|at| Some(along(at)) > edge && lines.contains(&across(at)))
                };
                if all.iter().any(lies_that_way) {
                    user.select(*tile).press(key);
                    prop_assert_ne!(user.highlighted_tile(), *tile, "{}\n{}", key, user.screen());
                }
            }
        }
    }

    #[test]
    fn down_from_a_heading_enters_its_frame(text in random_text(), (layout, size) in screens()) {
        prop_assume!(layout != "convex");
        let map = user_with(&text, layout, size).app.map.map().clone();
        let arrows = Arrows::new(&map);
        for frame in map.frames() {
            let below = arrows.from(frame, Direction::Down).unwrap();
            prop_assert!(map.ancestors(below).skip(1).any(|around| around == frame));
        }
    }

    #[test]
    fn every_tile_shows_letters_that_select_it_and_one_click_does_too(
        text in random_text(),
        (layout, size) in screens(),
    ) {
        let mut user = user_with(&text, layout, size);
        let map = user.app.map.map().clone();
        prop_assume!(!map.tiles.is_empty());
        let on_screen = user.press("f").letters();
        let letters: Vec<(usize, String)> = (user.app.map.letters().unwrap().on_tiles)
            .into_iter()
            .map(|(tile, letters)| (tile, letters.to_owned()))
            .collect();
        prop_assert_eq!(letters.len(), map.targets().count());
        // A squarified sliver can be narrower than its letters.
        prop_assert!(
            layout == "squarified" || letters.iter().all(|own| on_screen.contains(own)),
            "\n{}",
            user.screen()
        );
        user.press("Esc");
        for (tile, letters) in letters {
            prop_assert!(letters.len() <= 2);
            user.press("f");
            for letter in letters.chars() {
                user.press(&letter.to_string());
            }
            prop_assert_eq!(user.highlighted_tile(), tile);
        }
        for tile in map.targets() {
            let Position { x, y } = user
                .app.cx.scene
                .areas
                .map
                .positions()
                .filter(|at| map.tile_at(at.x, at.y - 1) == Some(tile))
                .last()
                .unwrap();
            user.app.last_click = None;
            prop_assert_eq!(user.click(x, y).highlighted_tile(), tile);
        }
    }

    /// What is highlighted is read off the painted cells.
    #[test]
    fn what_d_offers_is_what_is_highlighted(
        text in random_text(),
        (layout, size) in screens(),
        keys in prop::collection::vec(prop::sample::select(MOVES), 12),
    ) {
        let mut user = user_with(&text, layout, size);
        for key in keys {
            user.press(key).app.modal = None;
            user.update();
            let map = user.app.map.map().clone();
            let Some(highlight) = user.highlight() else {
                continue;
            };
            let frame = user.frame();
            let is_white = |at: &Position| match frame[*at].bg {
                Color::Rgb(red, green, blue) => red.min(green).min(blue) > 235,
                _ => false,
            };
            let painting = user.app.map.painting(&user.app.cx);
            let white_cells = user.app.cx.scene.areas.map.positions().filter(is_white);
            // The highlight of a link starts with the links before it.
            let painted = white_cells
                .filter_map(|at| painting.tile_at(at.x, at.y - 1))
                .max();
            let expected = match highlight {
                Highlight::Tile(tile) => {
                    // Among convex polygons a directory is outlined by cells of its neighbours too.
                    prop_assert!(
                        layout == "convex" || painted == Some(tile),
                        "\n{}",
                        user.screen()
                    );
                    map.tiles[tile].subject.clone()
                }
                Highlight::Within(_, node) => Subject::Entry(node),
            };
            let expected: BTreeSet<_> = expected
                .entries(user.app.cx.tree(), user.app.cx.measure(), &Stop::default())
                .map(|entry| user.path(entry.node))
                .collect();
            prop_assert_eq!(
                BTreeSet::from_iter(user.press("d").offered().unwrap()),
                expected
            );
            user.press("Esc");
        }
    }
}
