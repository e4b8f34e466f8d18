//! Gives hues to the first level that really splits, so that no two neighbours share one.

use std::collections::{BTreeSet, HashMap};

use crate::{
    map::{Form, Map, Subject},
    tree::{DirId, Tree},
};

/// A frame with more of the map than this is neutral if it has frames inside, and its entries get
/// the hues.
const DOMINANT_SHARE: f64 = 0.4;

/// The hue that each path was first shown in, which it keeps while the user zooms in and out.
#[derive(Default)]
pub struct HueMemory(HashMap<Vec<u8>, usize>);

impl HueMemory {
    /// The hue of a directory, or of the nearest above it that has had one.
    fn around(&self, tree: &Tree, dir: DirId) -> Option<usize> {
        let mut dirs = tree.ancestors(dir).filter(|&dir| dir != DirId::TOP);
        dirs.find_map(|dir| self.0.get(&tree.path(tree.dir_entry(dir).node)).copied())
    }
}

/// For each tile, its hue if it has one of its own. The tiles inside it share that, and all others
/// are neutral.
pub fn assign(
    tree: &Tree,
    map: &Map,
    neighbours: &[BTreeSet<usize>],
    hue_count: usize,
    memory: &mut HueMemory,
) -> Vec<Option<usize>> {
    let owners = owners(map);
    let path = |tile: usize| match map.tiles[tile].subject {
        Subject::Entry(node) => Some(tree.path(node)),
        Subject::Group(_) => None,
    };
    let mut wishes = vec![None; map.tiles.len()];
    for &tile in &owners {
        wishes[tile] = path(tile).and_then(|path| memory.0.get(&path).copied());
    }
    // After a zoom the largest entry goes on in the hue of its directory.
    if let Some(&largest) = owners.first() {
        wishes[largest] = wishes[largest].or_else(|| memory.around(tree, map.request.scope.dir));
    }

    let mut hues = vec![None; map.tiles.len()];
    let mut uses = vec![0; hue_count];
    for tile in coloring_order(owners, neighbours, hue_count) {
        let among_neighbours = |hues: &[Option<usize>], hue| {
            neighbours[tile]
                .iter()
                .filter(|&&other| hues[other] == Some(hue))
                .count()
        };
        let best = (0..hue_count).min_by_key(|&hue| {
            (
                among_neighbours(&hues, hue),
                wishes[tile] != Some(hue),
                among_neighbours(&wishes, hue),
                uses[hue],
            )
        });
        let hue = best.unwrap_or(0);
        hues[tile] = Some(hue);
        uses[hue] += 1;
        // What is large early in a scan is chance, and should not decide the colours for good.
        if let Some(path) = path(tile).filter(|_| tree.is_finished()) {
            memory.0.entry(path).or_insert(hue);
        }
    }
    hues
}

/// The tiles that get a hue, largest first.
fn owners(map: &Map) -> Vec<usize> {
    let total: f64 = map
        .children(None)
        .map(|tile| map.tiles[tile].size as f64)
        .sum();
    let only_groups = map.children(None).all(|tile| map.tiles[tile].is_group());
    let mut owners = Vec::new();
    let mut candidates: Vec<usize> = map.children(None).collect();
    while let Some(tile) = candidates.pop() {
        let frame = map.drawn_as(tile);
        let has_frames = map
            .children(Some(frame))
            .any(|child| map.tiles[child].form != Form::Leaf);
        if has_frames && map.tiles[tile].size as f64 > DOMINANT_SHARE * total {
            candidates.extend(map.children(Some(frame)));
        } else if only_groups || !map.tiles[tile].is_group() {
            owners.push(tile);
        }
    }
    owners.sort_by_key(|&tile| (!map.tiles[tile].size, tile));
    owners
}

/// As close to the given order as lets each tile have fewer earlier neighbours than there are hues.
/// On a flat map some tile always has at most five neighbours, so six hues are enough.
fn coloring_order(
    mut tiles: Vec<usize>,
    neighbours: &[BTreeSet<usize>],
    hue_count: usize,
) -> Vec<usize> {
    let mut left: BTreeSet<usize> = tiles.iter().copied().collect();
    let mut order = Vec::with_capacity(tiles.len());
    while !tiles.is_empty() {
        let is_easy = |&tile: &usize| {
            neighbours[tile]
                .iter()
                .filter(|other| left.contains(other))
                .count()
                < hue_count
        };
        let last = tiles.remove(tiles.iter().rposition(is_easy).unwrap_or(tiles.len() - 1));
        left.remove(&last);
        order.push(last);
    }
    order.reverse();
    order
}
