//! Which tiles stay where they are when the tree or the canvas changes.

use super::*;

/// The map of `before`, carried over to `after` on a canvas of this height.
fn carried(before: &str, after: &str, height: u16) -> Option<(Tree, Map)> {
    let [old, new] = [before, after].map(fixture::tree);
    let steady = Steady::new(&old, &map(&old, 80, 21));
    let map = steady.carry_over(&new, &request(&new, 80, height), &mut Rankings::default())?;
    Some((new, map))
}

/// The names of the tiles in the four corners.
fn corners(tree: &Tree, map: &Map) -> [String; 4] {
    let bottom = map.request.height - 1;
    [(0, 0), (79, 0), (0, bottom), (79, bottom)].map(|(x, y)| {
        let tile = &map.tiles[map.tile_at(x, y).unwrap()];
        String::from_utf8_lossy(tree.name(tile.subject.first())).into_owned()
    })
}

#[test]
fn tiles_stay_when_one_overtakes_another_or_a_legend_takes_rows() {
    let before = "a=101 b=100 c=50 d=30";
    let old = fixture::tree(before);
    let at_first = corners(&old, &map(&old, 80, 21));
    for (after, height) in [("a=102 b=110 c=50 d=30", 21), (before, 19)] {
        let (tree, map) = carried(before, after, height).unwrap();
        assert_eq!(corners(&tree, &map), at_first);
    }
}

#[test]
fn the_neighbours_of_a_removed_tile_take_its_place() {
    let before = "a=100 b=90 c=60 d=50 e=14";
    let old = fixture::tree(before);
    let at_first = corners(&old, &map(&old, 80, 21));
    let (tree, map) = carried(before, "a=100 b=90 c=60 d=50", 21).unwrap();
    let cells: usize = map.tiles.iter().map(|tile| tile.cells.count()).sum();
    assert_eq!(cells, 80 * 21);
    for (now, then) in corners(&tree, &map).iter().zip(&at_first) {
        assert!(now == then || then == "e", "{now} for {then}");
    }
}

#[test]
fn a_large_new_entry_needs_a_new_layout() {
    assert!(carried("a=100 b=90", "a=100 b=90 new=300", 21).is_none());
}
