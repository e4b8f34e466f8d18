use proptest::prelude::*;
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
};

use super::{
    paint::{Marked, Painting, Tints},
    *,
};
use crate::{
    layout::tests::{Shape, area, contains, shape},
    look::{Colors, Look},
    seeded::seeded,
    text::{Charset, Units, width},
    tree::{
        Facet,
        fixture::{self, random_text},
    },
};

fn map(tree: &Tree, width: u16, height: u16) -> Map {
    map_in(Algorithm::Orthoconvex, tree, width, height)
}

fn map_in(layout: Algorithm, tree: &Tree, width: u16, height: u16) -> Map {
    let scope = Scope::whole(tree.root());
    Map::new(
        tree,
        Request {
            scope,
            measure: Measure::Disk,
            layout,
            depth: usize::MAX,
            width,
            height,
        },
    )
}

fn paint(tree: &Tree, map: &Map, colors: Colors, charset: Charset) -> Buffer {
    let mut buffer = Buffer::empty(Rect::new(0, 0, map.request.width, map.request.height));
    let (look, tints) = (
        Look {
            colors,
            charset,
            units: Units::Binary,
            facet: Facet::Current,
            theme: Default::default(),
        },
        &Tints::new(map, colors),
    );
    Painting {
        tree,
        map,
        tints,
        look,
        selected: Some(0),
        member: None,
        marked: Marked::new(tree, &Default::default()),
    }
    .paint(&mut buffer, Position::ORIGIN);
    buffer
}

fn entries_in(tile: &Tile) -> usize {
    if let Subject::Group(group) = &tile.subject {
        group.count
    } else {
        1
    }
}

#[test]
fn a_dominant_child_shows_its_inside_and_the_rest_stays_compact() {
    let tree = fixture::tree("big/a=6000000 big/b=3990000 x=6000 y=4000");
    let map = map(&tree, 80, 21);
    assert_eq!(
        map.tiles.iter().map(|tile| tile.level).collect::<Vec<_>>(),
        [1, 2, 2, 1]
    );
    let [columns, rows] = map.tiles[3].bounds();
    assert!(
        entries_in(&map.tiles[3]) == 2
            && (4..=12).contains(&columns.len())
            && (2..=4).contains(&rows.len())
    );
}

#[test]
fn a_hundred_thousand_equal_files_are_a_few_groups_deep() {
    let tree = fixture::tree(
        &(0..100_000)
            .map(|file| format!("f{file:05}=4096 "))
            .collect::<String>(),
    );
    let (mut map, mut steps) = (map(&tree, 80, 21), 0);
    while let Some(Tile {
        subject: Subject::Group(last),
        ..
    }) = map.tiles.last()
    {
        map = Map::new(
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
fn arrows_take_the_longest_shared_edge() {
    let tree = fixture::tree("a=50 b=32 c=18");
    let map = map(&tree, 80, 21);
    let from_first =
        [Direction::Right, Direction::Left, Direction::Down].map(|way| map.neighbour(0, way));
    assert_eq!(from_first, [Some(1), None, None]);
    assert_eq!(
        map.neighbour(2, Direction::Left)
            .or(map.neighbour(2, Direction::Up))
            .map(|tile| tile < 2),
        Some(true)
    );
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
    for (colors, canvas_width) in [Colors::True, Colors::None]
        .into_iter()
        .flat_map(|colors| (60..90).map(move |width| (colors, width)))
    {
        let map = map(&tree, canvas_width, 21);
        let (buffer, mut seen) = (paint(&tree, &map, colors, Charset::Unicode), 0);
        for Position { x, y } in buffer
            .area
            .positions()
            .filter(|&at| names.contains(&buffer[at].symbol()))
        {
            let symbol = buffer[(x, y)].symbol();
            let name_at = |x| {
                map.tile_at(x, y)
                    .map(|tile| tree.name(map.tiles[tile].subject.first()))
            };
            assert!(
                (x..x + width(symbol) as u16)
                    .all(|x| name_at(x).is_some_and(|name| name.starts_with(symbol.as_bytes())))
            );
            seen += 1;
        }
        assert!(seen > 20);
    }
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn tiles_partition_any_canvas_and_lose_no_entry(
        text in random_text(),
        layout in prop::sample::select(&Algorithm::ALL[..]),
        (width, height) in prop_oneof![(1..8u16, 1..5u16), (1..130u16, 1..45u16)],
    ) {
        let tree = fixture::tree(&text);
        let map = map_in(layout, &tree, width, height);
        prop_assume!(tree.dir_entry(tree.root()).totals.disk > 0);
        let covered: f64 = map.tops().map(|top| area(&map.tiles[top].outline)).sum();
        prop_assert!((covered - f64::from(width * height)).abs() < 1e-6);
        for (index, tile) in map.tiles.iter().enumerate().filter(|_| layout != Algorithm::Convex) {
            prop_assert!(shape(&tile.outline) != Shape::Orthoconvex || !map.is_leaf(index));
            let cells = map.cells.iter().filter(|&leaf| (index..tile.end).contains(leaf)).count();
            prop_assert!(cells > 0 && cells as f64 == area(&tile.outline));
        }
        for (x, y) in (0..width).flat_map(|x| (0..height).map(move |y| (x, y))) {
            let outline = &map.tiles[map.tile_at(x, y).unwrap()].outline;
            prop_assert!(contains(outline, [x, y].map(|value| f64::from(value) + 0.5 - 5e-7)));
        }
        for top in map.tops() {
            let held = tree.entries(tree.root()).filter(|entry| map.top_of(&tree, entry.node) == Some(top)).count();
            prop_assert_eq!(held, entries_in(&map.tiles[top]));
        }
        prop_assert!(tree.entries(tree.root()).all(|entry| map.top_of(&tree, entry.node).is_some()));
        for colors in [Colors::True, Colors::None] {
            paint(&tree, &map, colors, Charset::Unicode);
            prop_assert!(paint(&tree, &map, colors, Charset::Ascii).content.iter().all(|cell| cell.symbol().is_ascii()));
        }
    }

    #[test]
    fn two_percent_gets_a_tile(text in random_text()) {
        let tree = fixture::tree(&text);
        let (map, total) = (map(&tree, 80, 21), tree.dir_entry(tree.root()).totals.disk);
        for entry in tree.entries(tree.root()).filter(|entry| total > 0 && 50 * entry.totals.disk >= total) {
            prop_assert!(map.tiles.iter().any(|tile| tile.subject == Subject::Entry(entry.node)));
        }
    }
}
