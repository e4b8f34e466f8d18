//! Hues that stand for folders.

use super::{Coloring, HueMemory, TileColor, hues};
use crate::{
    map::{Form, Map, Tile},
    style::{Look, Role, Tint, VARIANTS},
    tree::Tree,
};

impl Coloring {
    /// Within a hue, each frame has a variant of its own and each leaf a shade, so that neighbours
    /// differ.
    pub fn by_folder(tree: &Tree, map: &Map, look: &Look, memory: &mut HueMemory) -> Coloring {
        let neighbours = map.neighbours();
        let hues = hues::assign(tree, map, &neighbours, &look.folder_hues(), memory);
        let mut tiles: Vec<TileColor> = Vec::with_capacity(map.tiles.len());
        for (index, tile) in map.tiles.iter().enumerate() {
            let color = match (tile.parent, hues[index]) {
                // A chain of folded directories is drawn as one frame, so it has one colour.
                (Some(parent), _) if map.tiles[parent].form == Form::Folded => tiles[parent],
                (_, Some(hue)) => with_own_hue(tile, hue),
                (None, None) => TileColor::grey(tile),
                (Some(frame), None) => {
                    let earlier = neighbours[index].range(..index);
                    let beside: Vec<TileColor> = earlier.map(|&other| tiles[other]).collect();
                    inside_frame(tile, tiles[frame], &beside)
                }
            };
            tiles.push(color);
        }
        let mut coloring = Coloring {
            tiles,
            ..Coloring::default()
        };
        coloring.shade(map, &neighbours);
        coloring
    }
}

fn with_own_hue(tile: &Tile, hue: usize) -> TileColor {
    let role = if tile.is_rest() {
        Role::Group
    } else if tile.is_leaf() {
        Role::Solid(0)
    } else {
        Role::Bar(0)
    };
    TileColor {
        tint: Tint::of(hue),
        role,
    }
}

/// The colour of a tile that takes its hue from the frame around it. An inner frame gets another
/// variant of that hue: the one that the tiles beside it use least.
fn inside_frame(tile: &Tile, frame: TileColor, beside: &[TileColor]) -> TileColor {
    if tile.is_leaf() {
        let role = if tile.is_rest() {
            Role::Group
        } else {
            Role::Fill(0)
        };
        return TileColor { role, ..frame };
    }
    let uses = |&variant: &usize| {
        let alike = beside
            .iter()
            .filter(|other| other.tint.variant() == variant);
        alike.count()
    };
    let variants = (0..VARIANTS).filter(|&variant| variant != frame.tint.variant());
    let variant = variants.min_by_key(uses).unwrap_or(0);
    TileColor {
        tint: frame
            .tint
            .hue()
            .map_or(frame.tint, |hue| Tint::Hue(hue, variant)),
        role: frame.role.nested(),
    }
}
