//! Gives hues to the first level that really splits, so that no two neighbours share one.

use std::{
    cmp::Reverse,
    collections::{BTreeSet, HashMap},
};

use crate::{
    map::Map,
    tree::{DirId, Tree},
};

/// A frame with more of the map than this is neutral if it has frames inside, and its entries get
/// the hues.
const DOMINANT_SHARE: f64 = 0.4;
/// A closed directory with less of the map than this has no hue to itself, unless it is in pixels.
const OWN_HUE_SHARE: f64 = 0.05;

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

/// Some tiles that share a hue, which no frame around them has.
struct Family {
    tiles: Vec<usize>,
    size: u64,
    /// The path of the entry, or for several tiles that of their directory.
    path: Vec<u8>,
    neighbours: BTreeSet<usize>,
}

/// For each tile, the hue that it has of its own. A tile with `None` takes the hue of a frame
/// around it, or is neutral if no such frame has one.
pub fn assign(
    tree: &Tree,
    map: &Map,
    neighbours: &[BTreeSet<usize>],
    palette: &[usize],
    memory: &mut HueMemory,
) -> Vec<Option<usize>> {
    let families = families(tree, map, neighbours);
    let remembered = |family: &Family| memory.0.get(&family.path).copied();
    let mut wishes: Vec<Option<usize>> = families.iter().map(remembered).collect();
    // After a zoom the largest entry goes on in the hue of its directory.
    if let Some(largest) = wishes.first_mut() {
        *largest = largest.or_else(|| memory.around(tree, map.request.scope.dir));
    }

    let mut hues: Vec<Option<usize>> = vec![None; families.len()];
    for index in coloring_order(&families, palette.len()) {
        let family = &families[index];
        let among_neighbours = |hues: &[Option<usize>], hue| {
            let alike = family
                .neighbours
                .iter()
                .filter(|&&other| hues[other] == Some(hue));
            alike.count()
        };
        // The best hue is one that no neighbour has, then the one wished for, then one that no
        // neighbour wishes for, then the least used.
        hues[index] = palette.iter().copied().min_by_key(|&hue| {
            (
                among_neighbours(&hues, hue),
                wishes[index] != Some(hue),
                among_neighbours(&wishes, hue),
                hues.iter().filter(|&&used| used == Some(hue)).count(),
            )
        });
    }

    let mut by_tile = vec![None; map.tiles.len()];
    for (family, hue) in families.into_iter().zip(hues) {
        family.tiles.iter().for_each(|&tile| by_tile[tile] = hue);
        // What is large early in a scan is chance, and should not decide the colours for good.
        if let Some(hue) = hue.filter(|_| tree.is_finished()) {
            memory.0.entry(family.path).or_insert(hue);
        }
    }
    by_tile
}

/// A directory of some size has a hue to itself. The files, groups and small directories beside it
/// share one. The largest family comes first.
fn families(tree: &Tree, map: &Map, neighbours: &[BTreeSet<usize>]) -> Vec<Family> {
    let size = |tile: usize| map.tiles[tile].size;
    let total: f64 = map.children(None).map(|tile| size(tile) as f64).sum();
    let family = |tiles: Vec<usize>, path| Family {
        size: tiles
            .iter()
            .map(|&tile| size(tile))
            .fold(0, u64::saturating_add),
        tiles,
        path,
        neighbours: BTreeSet::new(),
    };
    let mut families = Vec::new();
    // The frames that get no hue, so that their entries do. `None` is the map itself.
    let mut neutral = vec![None];
    while let Some(parent) = neutral.pop() {
        let mut others = Vec::new();
        for index in map.children(parent) {
            let tile = &map.tiles[index];
            let share = tile.size as f64 / total;
            let frame = map.drawn_as(index);
            let mut inside = map.children(Some(frame));
            let is_dir = !tile.is_group() && tree.entry(tile.subject.first()).dir.is_some();
            let is_dominant =
                share > DOMINANT_SHARE && inside.any(|child| !map.tiles[child].is_leaf());
            let shows_entries = || !tile.is_leaf() || tile.has_bar();
            if is_dominant {
                neutral.push(Some(frame));
            } else if is_dir && (share >= OWN_HUE_SHARE || shows_entries()) {
                families.push(family(vec![index], tree.path(tile.subject.first())));
            } else {
                others.push(index);
            }
        }
        // The other tiles share a hue, but stay neutral if the first is only a "+N more" group.
        if let Some(&first) = others.first().filter(|&&first| !map.tiles[first].is_rest()) {
            let dir = map.tiles[first].subject.first().parent;
            families.push(family(others, tree.dir_path(dir)));
        }
    }
    families.sort_by_key(|family| (Reverse(family.size), family.tiles[0]));
    find_neighbours(&mut families, neighbours);
    families
}

/// Tells each family which other families touch it. `neighbours` are those of each tile.
fn find_neighbours(families: &mut [Family], neighbours: &[BTreeSet<usize>]) {
    let mut family_of = HashMap::new();
    for (index, family) in families.iter().enumerate() {
        family_of.extend(family.tiles.iter().map(|&tile| (tile, index)));
    }
    for (index, family) in families.iter_mut().enumerate() {
        let touching = family.tiles.iter().flat_map(|&tile| &neighbours[tile]);
        let others = touching.filter_map(|tile| family_of.get(tile).copied());
        family.neighbours = others.filter(|&other| other != index).collect();
    }
}

/// The order in which to colour the families, so that each has fewer coloured neighbours than there
/// are hues. It stays as close to the given order as that allows. On a flat map some tile always
/// has at most five neighbours, so six hues are nearly always enough.
fn coloring_order(families: &[Family], hue_count: usize) -> Vec<usize> {
    let mut remaining: Vec<usize> = (0..families.len()).collect();
    let mut order = Vec::with_capacity(remaining.len());
    // The order is built from its end: a family with few neighbours left can be coloured last.
    while !remaining.is_empty() {
        let is_easy = |&family: &usize| {
            let neighbours = families[family].neighbours.iter();
            neighbours.filter(|other| remaining.contains(other)).count() < hue_count
        };
        let last = remaining
            .iter()
            .rposition(is_easy)
            .unwrap_or(remaining.len() - 1);
        order.push(remaining.remove(last));
    }
    order.reverse();
    order
}
