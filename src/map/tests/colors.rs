//! What the hues say.

use ratatui::style::Color;

use super::*;
use crate::style::Role;

fn hue_of(tree: &Tree, map: &Map, coloring: &Coloring, path: &str) -> Option<usize> {
    coloring.tiles[map.tile_of(tree, fixture::node(tree, path)).unwrap()]
        .tint
        .hue()
}

#[test]
fn a_dominant_frame_is_neutral_and_hues_stay_while_zooming() {
    let tree =
        fixture::tree("lib/a/x=30 lib/a/y=20 lib/b/x=15 lib/b/y=10 lib/c=8 share/x=45 share/y=3");
    let look = look(Colors::True, Charset::Unicode);
    let mut memory = HueMemory::default();
    let mut hues_in = |dir, paths: &[&str]| {
        let map = lay_out(
            &tree,
            Request {
                scope: Scope::whole(dir),
                ..request(&tree, 160, 45)
            },
        );
        let coloring = Coloring::by_folder(&tree, &map, &look, &mut memory);
        paths
            .iter()
            .map(|path| hue_of(&tree, &map, &coloring, path))
            .collect::<Vec<_>>()
    };
    let dir = |path| tree.entry(fixture::node(&tree, path)).dir.unwrap();
    let all = ["lib/a", "lib/b", "lib/c", "lib", "share"];
    let at_first = hues_in(tree.root(), &all);
    assert_eq!(at_first, [Some(0), Some(2), Some(3), None, Some(1)]);
    assert_eq!(hues_in(dir("lib"), &all[..3]), at_first[..3]);
    assert_eq!(hues_in(dir("share"), &["share/x"]), [at_first[4]]);
    assert_eq!(hues_in(tree.root(), &all), at_first);
}

#[test]
fn a_closed_directory_has_the_legends_colour_for_most_of_its_bytes() {
    let tree = fixture::tree("mixed/film.mkv=60 mixed/a.zip=25 mixed/b.zip=15 c.zip=50");
    let map = lay_out(
        &tree,
        Request {
            depth: Depth::Levels(1),
            ..request(&tree, 80, 21)
        },
    );
    let look = look(Colors::True, Charset::Unicode);
    let coloring = Coloring::new(&tree, &map, &look, ColorBy::Type);
    let legend: Vec<_> = coloring
        .legend
        .iter()
        .map(|class| (class.name.as_str(), class.total))
        .collect();
    assert_eq!(legend, [("archives", 90), ("video", 60)]);
    let tiles: Vec<_> = coloring
        .tiles
        .iter()
        .map(|color| (color.tint, color.role))
        .collect();
    assert_eq!(
        tiles,
        [1, 0].map(|class| (coloring.legend[class].tint, Role::Class(0)))
    );
}

#[test]
fn each_colour_covers_as_much_of_the_map_as_the_legend_says() {
    let tree =
        fixture::tree("a/x.mkv=40 a/y.zip=30 a/z.rs=30 b/x.mkv=36 b/y.zip=34 b/z.rs=10 c.png=20");
    let map = lay_out(
        &tree,
        Request {
            depth: Depth::Levels(1),
            ..request(&tree, 80, 21)
        },
    );
    let look = look(Colors::True, Charset::Unicode);
    let coloring = Coloring::new(&tree, &map, &look, ColorBy::Type);
    let mut buffer = Buffer::empty(Rect::new(0, 0, 80, 21));
    let painting = Painting {
        tree: &tree,
        map: &map,
        coloring: &coloring,
        look,
        highlight: None,
        marks: &[],
    };
    painting.paint(&mut buffer, Position::ORIGIN);
    assert_eq!(coloring.legend.len(), 4);
    for class in &coloring.legend {
        let fills = [0, 1].map(|shade| look.swatch(class.tint, Role::Class(shade)).fill);
        let cells = buffer
            .content
            .iter()
            .filter(|cell| fills.contains(&cell.bg))
            .count();
        let error = cells as f64 / (80.0 * 21.0) - class.total as f64 / 200.0;
        assert!(error.abs() < 0.04, "{}: {error}", class.name);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_legend_adds_up_to_all_that_is_mapped(
        text in random_text(),
        layout in prop::sample::select(&Algorithm::ALL[..]),
        width in 1..100u16,
        height in 1..30u16,
        first_rank in 0..3usize,
    ) {
        let tree = fixture::tree(&text);
        let scope = Scope {
            dir: tree.root(),
            ranks: first_rank..usize::MAX,
        };
        let mut rankings = Rankings::default();
        let ranking = rankings.by_size(&tree, &scope, Measure::Disk);
        let size = ranking.size_of(&tree, 0..usize::MAX);
        let request = Request {
            scope,
            layout,
            ..request(&tree, width, height)
        };
        let map = lay_out(&tree, request);
        let look = look(Colors::True, Charset::Unicode);
        let legend = Coloring::new(&tree, &map, &look, ColorBy::Type).legend;
        prop_assert_eq!(legend.iter().map(|class| class.total).sum::<u64>(), size);
    }

    #[test]
    fn neighbouring_frames_never_share_a_hue(
        text in random_text(),
        colors in prop::sample::select(&[Colors::True, Colors::Ansi256, Colors::Ansi16][..]),
    ) {
        let tree = fixture::tree(&text);
        let map = map(&tree, 122, 45);
        let coloring = Coloring::new(
            &tree,
            &map,
            &look(colors, Charset::Unicode),
            ColorBy::Folder,
        );
        let hue = |tile: usize| coloring.tiles[tile].tint.hue();
        let owners: Vec<_> = (0..map.tiles.len())
            .filter(|&tile| {
                hue(tile).is_some()
                    && !map.tiles[tile].is_leaf()
                    && map.tiles[tile]
                        .parent
                        .is_none_or(|parent| hue(parent).is_none())
            })
            .collect();
        let owner_at = |x: u16, y: u16| {
            let centre = [x, y].map(|value| f64::from(value) + 0.5);
            owners
                .iter()
                .copied()
                .find(|&tile| contains(&map.tiles[tile].outline, centre))
        };
        for Position { x, y } in Rect::new(0, 0, 122, 45).positions() {
            let here = owner_at(x, y);
            for beside in [owner_at(x + 1, y), owner_at(x, y + 1)] {
                if let Some((here, beside)) =
                    here.zip(beside).filter(|(here, beside)| here != beside)
                {
                    prop_assert_ne!(hue(here), hue(beside));
                }
            }
        }
    }

    #[test]
    fn the_console_gets_only_what_it_can_show(
        text in random_text(),
        selected in any::<prop::sample::Index>(),
    ) {
        let tree = fixture::tree(&text);
        let map = map(&tree, 80, 22);
        prop_assume!(!map.tiles.is_empty());
        let highlight = Some(Highlight::Tile(selected.index(map.tiles.len())));
        for cell in paint(
            &tree,
            &map,
            look(Colors::Ansi16, Charset::Console),
            highlight,
        )
        .content
        {
            prop_assert!(
                matches!(cell.bg, Color::Reset | Color::Indexed(0..8)),
                "{cell:?}"
            );
            // These are in code page 437.
            prop_assert!(
                cell.symbol().is_ascii() || "═║╔╗╚╝─│┌┐└┘·░▀▄▌▐█".contains(cell.symbol()),
                "{cell:?}"
            );
        }
    }
}
