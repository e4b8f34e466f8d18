//! The fine tiles.

use ratatui::layout::Size;

use super::*;
use crate::{
    graphics::{Graphics, Protocol},
    map::paint::{Inlay, Meaning},
    threads::Stop,
};

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn fine_tiles_partition_their_directory_by_size(
        text in random_text(),
        layout in prop::sample::select(&Algorithm::ALL[..]),
        (width, height) in prop_oneof![(1..8u16, 1..5u16), (20..90u16, 8..30u16)],
        cell in (5..12u16, 10..36u16),
    ) {
        let tree = fixture::tree(&text);
        let request = Request { layout, in_pixels: true, ..request(&tree, width, height) };
        let map = lay_out(&tree, request);
        let mosaic = Mosaic::new(&tree, &map, Size::from(cell), &Stop::default());
        for leaf in map.leaves() {
            let inside = mosaic.inside(leaf);
            let face = &mosaic.shapes[leaf].inside;
            let open = inside.clone().filter(|&tile| mosaic.tiles[tile].form == FineForm::Open);
            for parent in open.map(Some).chain([None]) {
                let around = parent.map_or(face, |parent| &mosaic.tiles[parent].region);
                let tiles = mosaic.tiles[inside.clone()].iter();
                let tiles = Vec::from_iter(tiles.filter(|tile| tile.parent == parent));
                let total: u64 = tiles.iter().map(|tile| tile.size).sum();
                let mut pixels = 0;
                for tile in &tiles {
                    let region = &tile.region;
                    prop_assert_eq!(region.without(around).count(), 0);
                    let due = around.count() as f64 * tile.size as f64 / total.max(1) as f64;
                    // Each edge is off by half a pixel at most.
                    let slack = around.columns().len() + around.rows().len();
                    prop_assert!(total == 0 || (region.count() as f64 - due).abs() <= slack as f64);
                    pixels += region.count();
                }
                prop_assert!(tiles.is_empty() || pixels == around.count());
            }
        }
    }

    #[test]
    fn any_entry_can_be_selected_on_any_canvas(
        text in random_text(),
        layout in prop::sample::select(&Algorithm::ALL[..]),
        (width, height) in prop_oneof![(1..8u16, 1..5u16), (20..60u16, 8..20u16)],
        selected in any::<prop::sample::Index>(),
    ) {
        let tree = fixture::tree(&text);
        let request = Request { layout, in_pixels: true, ..request(&tree, width, height) };
        let map = lay_out(&tree, request);
        prop_assume!(!map.tiles.is_empty());
        let look = look(Colors::True, Charset::Unicode);
        let coloring = &Coloring::new(&tree, &map, &look, ColorBy::Folder);
        let mut painting =
            Painting { tree: &tree, map: &map, coloring, look, highlight: None, marks: &[] };
        let (cell, stop) = (Size::new(8, 16), Stop::default());
        let graphics = Graphics { protocol: Protocol::Sixel, cell, largest: Size::new(99, 99) };
        let mosaic = Mosaic::new(&tree, &map, cell, &stop).into();
        let marks = Default::default();
        let inlay = Inlay::new(&painting, mosaic, &Meaning::Folders, &marks, graphics, &stop);

        let leaf = *selected.get(&Vec::from_iter(map.leaves()));
        let fine = &inlay.mosaic.tiles[inlay.mosaic.inside(leaf)];
        painting.highlight = Some(match fine {
            [] => Highlight::Tile(leaf),
            _ => Highlight::Within(leaf, selected.get(fine).node),
        });
        let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
        inlay.paint(&painting, &mut buffer, Position::ORIGIN);
        let canvas = Rect::new(0, 0, width * cell.width, height * cell.height);
        let strokes = inlay.strokes(&painting);
        prop_assert!(strokes.iter().all(|stroke| canvas.union(stroke.area) == canvas));
        prop_assert!(!strokes.is_empty() || inlay.mosaic.shapes[leaf].region.count() == 0);
    }
}
