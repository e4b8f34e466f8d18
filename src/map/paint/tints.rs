//! Gives each tile of the first level a hue, and each leaf a shade, so that neighbours differ.

use crate::map::{
    Map, Subject,
    palette::{Colors, Hue, Role, SHADES},
};

pub struct Tints {
    hues: Vec<Hue>,
    shades: Vec<usize>,
    is_rest: Vec<bool>,
}

impl Tints {
    pub fn new(map: &Map, colors: Colors) -> Tints {
        let count = map.tiles.len();
        // For each tile, the earlier ones that it must not resemble.
        let (mut beside_top, mut beside_leaf) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for pair in map.contacts(true).chain(map.contacts(false)) {
            let tops = pair.map(|tile| map.tiles[tile].top);
            let (lists, [a, b]) = if tops[0] == tops[1] { (&mut beside_leaf, pair) } else { (&mut beside_top, tops) };
            lists[a.max(b)].push(a.min(b));
        }
        let is_group = |tile: usize| matches!(map.tiles[tile].subject, Subject::Group(_));
        let only_groups = map.tops().all(is_group);
        let (mut hues, mut shades) = (vec![None; count], vec![0; count]);
        for (rank, top) in map.tops().enumerate().filter(|&(_, top)| only_groups || !is_group(top)) {
            let clashes = |&hue: &usize| beside_top[top].iter().filter(|&&other| hues[other] == Some(hue)).count();
            let hue = (rank..rank + colors.hues()).map(|hue| hue % colors.hues()).min_by_key(clashes);
            hues[top..map.tiles[top].end].fill(hue);
        }
        for leaf in 0..count {
            let clashes = |&shade: &usize| beside_leaf[leaf].iter().filter(|&&other| shades[other] == shade).count();
            shades[leaf] = (0..SHADES).min_by_key(clashes).unwrap_or(0);
        }
        let is_rest = (0..count).map(|tile| is_group(tile) && map.tiles[tile].parent.is_some()).collect();
        Tints { hues, shades, is_rest }
    }

    pub fn hue(&self, tile: usize) -> Hue {
        self.hues[tile]
    }

    pub fn role(&self, leaf: usize) -> Role {
        if self.is_rest[leaf] { Role::Rest } else { Role::Fill(self.shades[leaf]) }
    }
}
