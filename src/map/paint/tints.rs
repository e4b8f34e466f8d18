//! Gives each tile of the first level a hue, each entry in it a variant of that, and each leaf a shade, so that
//! neighbours differ.

use crate::{
    look::{Colors, Role, SHADES, Tint, VARIANTS},
    map::{Class, Map, Subject},
};

pub struct Tints {
    tints: Vec<Tint>,
    roles: Vec<Role>,
    branches: Vec<usize>,
    /// What a tile's hue says, in a word.
    captions: Vec<Option<&'static str>>,
    /// Empty while hues stand for folders.
    pub legend: Vec<Class>,
}

impl Tints {
    pub fn new(map: &Map, colors: Colors) -> Tints {
        let (count, branches) = (map.tiles.len(), branches(map));
        // For each tile, the earlier ones that it must not resemble: as a top, as a branch and as a leaf.
        let mut beside = vec![[const { Vec::new() }; 3]; count];
        for leaves in map.contacts(true).chain(map.contacts(false)) {
            let pairs = [
                leaves.map(|leaf| map.tiles[leaf].top),
                leaves.map(|leaf| branches[leaf]),
                leaves,
            ];
            let differing = pairs.into_iter().enumerate().filter(|(_, [a, b])| a != b);
            let apart = pairs[0][0] != pairs[0][1];
            for (level, [a, b]) in differing.take(if apart { 1 } else { 2 }) {
                beside[a.max(b)][level].push(a.min(b));
            }
        }
        let is_group = |tile: usize| matches!(map.tiles[tile].subject, Subject::Group(_));
        let only_groups = map.tops().all(is_group);
        let (mut tints, mut roles) = (Vec::<Tint>::with_capacity(count), Vec::with_capacity(count));
        let mut next_hue = 0;
        for (index, (tile, [tops, siblings, leaves])) in map.tiles.iter().zip(&beside).enumerate() {
            let mut tint = tile
                .parent
                .map_or_else(Tint::default, |parent| tints[parent]);
            if tile.parent.is_none() && (only_groups || !is_group(index)) {
                let hues =
                    (next_hue..next_hue + colors.hues()).map(|hue| Some(hue % colors.hues()));
                tint.hue = rarest(hues, tops.iter().map(|&other| tints[other].hue));
                next_hue += 1;
            } else if branches[index] == index {
                tint.variant = rarest(
                    0..VARIANTS,
                    siblings.iter().map(|&other| tints[other].variant),
                );
            }
            let shades = (0..SHADES).map(Role::Fill);
            let role = rarest(shades, leaves.iter().map(|&other| roles[other]));
            roles.push(if is_group(index) && tile.parent.is_some() {
                Role::Rest
            } else {
                role
            });
            tints.push(tint);
        }
        Tints {
            tints,
            roles,
            branches,
            captions: vec![None; count],
            legend: Vec::new(),
        }
    }

    pub fn set_hue(&mut self, tile: usize, hue: Option<usize>, caption: Option<&'static str>) {
        (self.tints[tile], self.captions[tile]) = (Tint { hue, variant: 0 }, caption);
    }

    pub fn caption(&self, tile: usize) -> Option<&'static str> {
        self.captions[tile]
    }

    pub fn tint(&self, tile: usize) -> Tint {
        self.tints[tile]
    }

    pub fn role(&self, leaf: usize) -> Role {
        self.roles[leaf]
    }

    /// The tile of the second level that a tile lies in.
    pub fn branch(&self, tile: usize) -> usize {
        self.branches[tile]
    }
}

fn branches(map: &Map) -> Vec<usize> {
    let mut branches = Vec::with_capacity(map.tiles.len());
    for (index, tile) in map.tiles.iter().enumerate() {
        branches.push(match tile.parent {
            // A directory that fills its whole tile of the first level does not count as a level.
            Some(parent) if map.tiles[parent].outline != map.tiles[tile.top].outline => {
                branches[parent]
            }
            _ => index,
        });
    }
    branches
}

/// The first of the choices that the neighbours use least.
fn rarest<T: PartialEq + Default>(
    choices: impl Iterator<Item = T>,
    neighbours: impl Iterator<Item = T> + Clone,
) -> T {
    choices
        .min_by_key(|choice| neighbours.clone().filter(|other| other == choice).count())
        .unwrap_or_default()
}
