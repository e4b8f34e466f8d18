mod colors;
mod pixels;
mod reading;
mod steady;

use proptest::prelude::*;
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
};

use super::{
    paint::{Highlight, Painting},
    *,
};
use crate::{
    layout::{
        Algorithm,
        tests::{Shape, area, contains, shape},
    },
    seeded::seeded,
    style::{ColorBy, Colors, Look, Theme},
    text::{Charset, Units, width},
    tree::{
        Facet, Measure, Scope,
        fixture::{self, random_text},
    },
};

fn request(tree: &Tree, width: u16, height: u16) -> Request {
    Request {
        scope: Scope::whole(tree.root()),
        measure: Measure::Disk,
        layout: Algorithm::Orthoconvex,
        depth: Depth::default(),
        width,
        height,
        in_pixels: false,
    }
}

fn lay_out(tree: &Tree, request: Request) -> Map {
    Map::new(tree, request, &mut Rankings::default())
}

fn map(tree: &Tree, width: u16, height: u16) -> Map {
    lay_out(tree, request(tree, width, height))
}

fn look(colors: Colors, charset: Charset) -> Look {
    Look {
        colors,
        charset,
        units: Units::Binary,
        facet: Facet::Current,
        is_of_snapshot: false,
        is_for_report: true,
        theme: Theme::Dark,
    }
}

fn paint(tree: &Tree, map: &Map, look: Look, highlight: Option<Highlight>) -> Buffer {
    let mut buffer = Buffer::empty(Rect::new(0, 0, map.request.width, map.request.height));
    let coloring = &Coloring::new(tree, map, &look, ColorBy::Folder);

    Painting {
        tree,
        map,
        coloring,
        look,
        highlight,
        marks: &[],
    }
    .paint(&mut buffer, Position::ORIGIN);
    buffer
}

fn text_of(buffer: &Buffer) -> String {
    let rows = buffer.content.chunks(buffer.area.width.into());
    rows.map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>() + "\n")
        .collect()
}

fn plain_text(tree: &Tree, map: &Map) -> String {
    text_of(&paint(
        tree,
        map,
        look(Colors::None, Charset::Unicode),
        None,
    ))
}

fn entries_in(tile: &Tile) -> usize {
    match &tile.subject {
        Subject::Group(group) => group.count,
        Subject::Entry(_) => 1,
    }
}

#[test]
fn a_dominant_child_shows_its_inside_and_the_rest_stays_compact() {
    let tree = fixture::tree("big/a=6000000 big/b=3990000 x=6000 y=4000");
    let map = map(&tree, 80, 21);
    assert_eq!(
        map.tiles
            .iter()
            .map(|tile| tile.nesting)
            .collect::<Vec<_>>(),
        [0, 1, 1, 0]
    );
    let rest = &map.tiles[3];
    assert_eq!(entries_in(rest), 2);
    assert!((2..=4).contains(&rest.cells.runs().count()));
    assert!(rest.cells.runs().all(|run| (4..=12).contains(&run.length)));
}

#[test]
fn a_chain_is_folded_while_it_leaves_out_next_to_nothing() {
    let folded = fixture::tree("a/b/c/x=600 a/b/c/y=400 a/tiny=1 z=500");
    assert!(plain_text(&folded, &map(&folded, 80, 21)).contains("a/b/c/ 1000B"));
    let split = fixture::tree("a/b/c/x=600 a/b/c/y=400 a/other=90 z=500");
    let text = plain_text(&split, &map(&split, 80, 21));
    assert!(
        text.contains(" b/c/ 1000B") && text.contains("other"),
        "{text}"
    );
}

#[test]
fn large_directories_nest_as_deep_as_they_go_unless_there_is_a_limit() {
    let tree =
        fixture::tree("a/x=20 a/b/x=20 a/b/c/x=20 a/b/c/d/x=20 a/b/c/d/e/x=20 a/b/c/d/e/y=20");
    let nesting = |depth| {
        lay_out(
            &tree,
            Request {
                depth,
                ..request(&tree, 160, 45)
            },
        )
        .nesting()
    };
    assert_eq!(
        [
            Depth::default(),
            Depth::Frames(4),
            Depth::Levels(2),
            Depth::Levels(9)
        ]
        .map(nesting),
        [5, 4, 1, 5]
    );
}

#[test]
fn a_hundred_thousand_equal_files_are_a_few_groups_deep() {
    let tree = fixture::tree(
        &(0..100_000)
            .map(|file| format!("f{file:05}=4096 "))
            .collect::<String>(),
    );
    let mut map = map(&tree, 80, 21);
    let mut steps = 0;
    while let Some(Tile {
        subject: Subject::Group(last),
        ..
    }) = map.tiles.last()
    {
        map = lay_out(
            &tree,
            Request {
                scope: last.scope.clone(),
                ..map.request.clone()
            },
        );
        steps += 1;
        assert!(steps <= 5);
    }
    assert_eq!(
        tree.name(map.tiles.last().unwrap().subject.first()),
        b"f99999"
    );
}

#[test]
fn arrows_lead_to_what_is_drawn_next_and_down_from_a_heading_into_its_frame() {
    let tree = fixture::tree("dir/a=30 dir/b=25 c=45");
    let arrows = Arrows::new(&map(&tree, 80, 21));
    assert_eq!(
        Direction::ALL.map(|way| arrows.from(0, way)),
        [Some(3), Some(1), None, None]
    );
    assert_eq!(arrows.from(1, Direction::Up), Some(0));
}

#[test]
fn wide_names_stay_inside_their_tiles() {
    let names = ["日", "本", "語", "👩‍👩‍👧", "e\u{301}"];
    let text: String = names
        .iter()
        .zip(2..)
        .map(|(name, size)| format!("dir/{}={size} ", name.repeat(40)))
        .collect();
    let tree = fixture::tree(&text);
    for canvas_width in 60..90 {
        let map = map(&tree, canvas_width, 21);
        let name_at = |x, y| tree.name(map.tiles[map.tile_at(x, y).unwrap()].subject.first());
        for colors in [Colors::True, Colors::None] {
            let buffer = paint(&tree, &map, look(colors, Charset::Unicode), None);
            let written: Vec<_> = buffer
                .area
                .positions()
                .filter(|&at| names.contains(&buffer[at].symbol()))
                .collect();
            assert!(written.len() > 20);
            for Position { x, y } in written {
                let symbol = buffer[(x, y)].symbol();
                assert!(
                    (x..x + width(symbol) as u16)
                        .all(|x| name_at(x, y).starts_with(symbol.as_bytes()))
                );
            }
        }
    }
}

#[test]
fn a_selected_frame_is_outlined_on_all_four_sides_at_the_edge_of_the_canvas_too() {
    let tree = fixture::tree("dir/a=60 dir/b=40");
    let map = map(&tree, 40, 12);
    let look = look(Colors::True, Charset::Unicode);
    let [plain, selected] =
        [None, Some(Highlight::Tile(0))].map(|highlight| paint(&tree, &map, look, highlight));
    let color = selected[(2, 0)].bg;
    assert_ne!(color, plain[(2, 0)].bg);
    for side in [(30, 0), (0, 6), (39, 6), (10, 11)] {
        assert_eq!(selected[side].fg, color);
        assert_eq!(selected[side].bg, plain[side].bg);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn tiles_partition_any_canvas_and_lose_no_entry(
        text in random_text(),
        layout in prop::sample::select(&Algorithm::ALL[..]),
        (width, height) in prop_oneof![(1..8u16, 1..5u16), (1..130u16, 1..45u16)],
        selected in any::<prop::sample::Index>(),
    ) {
        let tree = fixture::tree(&text);
        prop_assume!(tree.dir_entry(tree.root()).size(Measure::Disk) > 0);
        let map = lay_out(
            &tree,
            Request {
                layout,
                ..request(&tree, width, height)
            },
        );
        let covered: f64 = map
            .children(None)
            .map(|top| area(&map.tiles[top].outline))
            .sum();
        prop_assert!((covered - f64::from(width * height)).abs() < 1e-6);
        for (index, tile) in map.tiles.iter().enumerate() {
            if tile.is_leaf() {
                prop_assert!(tile.cells.count() > 0);
                prop_assert!(
                    layout == Algorithm::Convex || shape(&tile.outline) != Shape::Orthoconvex
                );
            } else {
                let inside: f64 = map
                    .children(Some(index))
                    .map(|child| area(&map.tiles[child].outline))
                    .sum();
                prop_assert!((inside - area(&tile.outline)).abs() < 1e-6);
            }
        }
        for Position { x, y } in Rect::new(0, 0, width, height).positions() {
            let outline = &map.tiles[map.tile_at(x, y).unwrap()].outline;
            prop_assert!(contains(
                outline,
                [x, y].map(|value| f64::from(value) + 0.5 - 5e-7)
            ));
        }
        for top in map.children(None) {
            let held = tree
                .entries(tree.root())
                .filter(|entry| map.tile_of(&tree, entry.node) == Some(top));
            prop_assert_eq!(held.count(), entries_in(&map.tiles[top]));
        }
        prop_assert!(
            tree.entries(tree.root())
                .all(|entry| map.tile_of(&tree, entry.node).is_some())
        );

        let tile = selected.index(map.tiles.len());
        for highlight in [
            Highlight::Tile(tile),
            Highlight::Within(tile, map.tiles[tile].subject.first()),
        ] {
            for colors in [Colors::True, Colors::None] {
                paint(&tree, &map, look(colors, Charset::Unicode), Some(highlight));
                let ascii = paint(&tree, &map, look(colors, Charset::Ascii), Some(highlight));
                prop_assert!(text_of(&ascii).is_ascii());
            }
        }
    }

    #[test]
    fn two_percent_gets_a_tile(text in random_text()) {
        let tree = fixture::tree(&text);
        let map = map(&tree, 80, 21);
        let total = tree.dir_entry(tree.root()).size(Measure::Disk);
        for entry in tree
            .entries(tree.root())
            .filter(|entry| total > 0 && 50 * entry.size(Measure::Disk) >= total)
        {
            prop_assert!(
                map.tiles
                    .iter()
                    .any(|tile| tile.subject == Subject::Entry(entry.node))
            );
        }
    }
}
