//! What the colours of a map stand for: folders, classes of files, or the matches of a search.

mod classes;
mod folders;
mod hues;

use std::collections::{BTreeSet, HashMap};

pub use classes::tint_of_class;
pub use hues::HueMemory;

use super::{Map, Subject, Tile, geometry::extent};
use crate::{
    query::{Matches, classes::ClassTotals},
    style::{ColorBy, Look, Role, SHADES, Tint},
    threads::Stop,
    tree::Tree,
};

/// For a match that lies in a neutral frame.
pub const MATCH_HUE: usize = 2;

#[derive(Clone)]
pub struct LegendEntry {
    pub name: String,
    pub tint: Tint,
    pub total: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TileColor {
    pub tint: Tint,
    pub role: Role,
}

impl TileColor {
    fn grey(tile: &Tile) -> TileColor {
        let role = if tile.is_leaf() {
            Role::Group
        } else {
            Role::Bar(tile.nesting)
        };
        TileColor {
            tint: Tint::Grey,
            role,
        }
    }
}

/// The part of a leaf that is in another class than most of it.
#[derive(Clone, Copy)]
pub struct Band {
    pub tint: Tint,
    pub share: f64,
}

#[derive(Clone, Default)]
pub struct Coloring {
    pub tiles: Vec<TileColor>,
    /// By tile, what its hue says. Without colour this is written instead.
    pub captions: HashMap<usize, String>,
    /// By tile, the smallest first.
    pub bands: HashMap<usize, Vec<Band>>,
    /// Empty while hues stand for folders.
    pub legend: Vec<LegendEntry>,
}

impl Coloring {
    /// For a report, which has one map and can wait for it.
    pub fn new(tree: &Tree, map: &Map, look: &Look, color_by: ColorBy) -> Coloring {
        let Some(by) = color_by.classes() else {
            return Coloring::by_folder(tree, map, look, &mut HueMemory::default());
        };
        let stop = Stop::default();
        let totals = ClassTotals::new(tree, by, map.request.measure, &stop);
        Coloring::by_class(tree, map, look, &totals, &stop)
    }

    /// Says nothing. It stands in while the classes are counted.
    pub fn grey(map: &Map) -> Coloring {
        Coloring {
            tiles: map.tiles.iter().map(TileColor::grey).collect(),
            ..Coloring::default()
        }
    }

    /// Gives each leaf a shade that those beside it in the same hue do not have. No line divides a
    /// leaf from the one above it, so that one counts most.
    fn shade(&mut self, map: &Map, neighbours: &[BTreeSet<usize>]) {
        for leaf in map.leaves() {
            let TileColor { tint, role } = self.tiles[leaf];
            let (with_shade, shade_count): (fn(usize) -> Role, usize) = match role {
                Role::Fill(_) => (Role::Fill, SHADES),
                Role::Solid(_) => (Role::Solid, SHADES),
                Role::Class(_) => (Role::Class, 2),
                _ => continue,
            };
            let columns = |tile: usize| extent(&map.tiles[tile].outline)[0].clone();
            let own = columns(leaf);
            // Only the neighbours that come before this leaf have their shades yet.
            let clashes = |&role: &Role| -> usize {
                let is_alike = |&&other: &&usize| {
                    self.tiles[other].role == role && self.tiles[other].tint.hue() == tint.hue()
                };
                let weight = |&other: &usize| {
                    let other = columns(other);
                    let is_above_or_below = other.start < own.end && own.start < other.end;
                    if is_above_or_below { 4 } else { 1 }
                };
                neighbours[leaf]
                    .range(..leaf)
                    .filter(is_alike)
                    .map(weight)
                    .sum()
            };
            self.tiles[leaf].role = (0..shade_count)
                .map(with_shade)
                .min_by_key(clashes)
                .unwrap_or(role);
        }
    }

    /// Leaves colour only on the tiles that hold a match, or lie in one.
    pub fn keep_matches(&mut self, tree: &Tree, map: &Map, matches: &Matches, stop: &Stop) {
        let mut in_match = Vec::with_capacity(map.tiles.len());
        for (index, tile) in map.tiles.iter().enumerate() {
            let is_match = match tile.subject {
                Subject::Entry(node) => matches.contains(tree, &tree.entry(node)),
                Subject::Group(_) => false,
            };
            let is_in_match = is_match || tile.parent.is_some_and(|parent| in_match[parent]);
            in_match.push(is_in_match);
            let holds_match = || {
                let mut entries = tile.subject.entries(tree, map.request.measure, stop);
                entries.any(|entry| matches.is_in(tree, &entry))
            };
            let is_lit = is_in_match || holds_match();
            let color = &mut self.tiles[index];
            if is_lit && tile.is_leaf() {
                color.tint = Tint::of(color.tint.hue().unwrap_or(MATCH_HUE));
                color.role = Role::Class(0);
                self.captions.insert(index, "match".to_owned());
            } else if !is_lit || color.tint == Tint::Grey {
                *color = TileColor::grey(tile);
            }
        }
    }
}
