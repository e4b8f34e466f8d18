//! Keeps a map's tiles where they are while their sizes drift, so that a map that is watched stays
//! calm.

use std::{collections::HashMap, sync::Arc};

use super::{Map, Request, Subject, Tile};
use crate::tree::Tree;

/// The tiles move once more than this share of the map's area would be in the wrong one.
const MOST_MISPLACED: f64 = 0.07;

/// A tile's path, and for a group the rank at which it starts.
type TileKey = (Vec<u8>, Option<usize>);

/// A map whose tree is about to be replaced.
pub struct Steady {
    map: Arc<Map>,
    keys: Vec<TileKey>,
}

impl Steady {
    pub fn new(tree: &Tree, map: Arc<Map>) -> Steady {
        let keys = map.tiles.iter().map(|tile| key_of(tree, tile)).collect();
        Steady { map, keys }
    }

    /// The entries and sizes of the new map in the places of the old, if that is still true enough.
    /// Else the new map.
    pub fn carry_over(&self, tree: &Tree, new: Map) -> Map {
        match self.refilled(tree, &new) {
            Some(tiles) if misplaced(&tiles) <= MOST_MISPLACED => {
                Map::with_tiles(tiles, new.request)
            }
            _ => new,
        }
    }

    /// `None` unless both maps show the same things in the same way.
    fn refilled(&self, tree: &Tree, new: &Map) -> Option<Vec<Tile>> {
        let old_request = Request {
            scope: new.request.scope.clone(),
            ..self.map.request.clone()
        };
        if old_request != new.request || self.keys.len() != new.tiles.len() {
            return None;
        }
        let by_key: HashMap<TileKey, &Tile> = new
            .tiles
            .iter()
            .map(|tile| (key_of(tree, tile), tile))
            .collect();
        let refill = |(key, old): (&TileKey, &Tile)| {
            let new = by_key.get(key).filter(|new| new.form == old.form)?;
            Some(Tile {
                subject: new.subject.clone(),
                size: new.size,
                members: new.members.clone(),
                ..old.clone()
            })
        };
        self.keys.iter().zip(&self.map.tiles).map(refill).collect()
    }
}

fn key_of(tree: &Tree, tile: &Tile) -> TileKey {
    match &tile.subject {
        Subject::Entry(node) => (tree.path(*node), None),
        Subject::Group(group) => (
            tree.dir_path(group.scope.dir),
            Some(group.scope.ranks.start),
        ),
    }
}

/// Half the sum, over the leaves, of the difference between their share of the cells and of the
/// size.
fn misplaced(tiles: &[Tile]) -> f64 {
    let leaves = || tiles.iter().filter(|tile| tile.is_leaf());
    let cells: f64 = leaves().map(|leaf| leaf.cells.count() as f64).sum();
    let size: f64 = leaves().map(|leaf| leaf.size as f64).sum();
    let error = |leaf: &Tile| (leaf.cells.count() as f64 / cells - leaf.size as f64 / size).abs();
    leaves().map(error).sum::<f64>() / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        layout::Algorithm,
        map::Depth,
        tree::{Measure, Rankings, Scope, fixture},
    };

    /// The tile in the top left corner, and its size, after the map of `before` has been carried
    /// over to `after`.
    fn corner(before: &str, after: &str) -> (Vec<u8>, u64) {
        let map_of = |tree: &Tree| {
            let request = Request {
                scope: Scope::whole(tree.root()),
                measure: Measure::Disk,
                layout: Algorithm::default(),
                depth: Depth::default(),
                width: 80,
                height: 21,
            };
            Map::new(tree, request, &mut Rankings::default())
        };
        let old = fixture::tree(before);
        let new = fixture::tree(after);
        let map = Steady::new(&old, map_of(&old).into()).carry_over(&new, map_of(&new));
        let tile = &map.tiles[map.tile_at(0, 0).unwrap()];
        (new.name(tile.subject.first()).to_vec(), tile.size)
    }

    #[test]
    fn tiles_stay_when_one_just_overtakes_another_and_move_when_they_must() {
        assert_eq!(
            corner("a=101 b=100 c=50", "a=102 b=104 c=50"),
            (b"a".to_vec(), 102)
        );
        assert_eq!(
            corner("a=101 b=100 c=50", "a=102 b=300 c=50"),
            (b"b".to_vec(), 300)
        );
    }
}
