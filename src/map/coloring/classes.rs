//! Hues that stand for owners, types or ages.

use super::{Band, Coloring, LegendEntry, TileColor};
use crate::{
    map::Map,
    query::classes::{AUDIO, By, ByClass, ClassTotals, VIDEO, add_all},
    style::{Look, Role, STEPS, Tint},
    threads::Stop,
    tree::Tree,
};

/// For each type of file, its index among the palette's hues.
const TYPE_HUES: [usize; 7] = [0, 1, 2, 3, 6, 4, 5];

impl Coloring {
    /// A leaf has the class that takes most of it, in the colour of the legend, and a band
    /// for each other class. So each colour covers as much of the map as the legend says. Frames
    /// are grey.
    pub fn by_class(
        tree: &Tree,
        map: &Map,
        look: &Look,
        totals: &ClassTotals,
        stop: &Stop,
    ) -> Coloring {
        let tints: Vec<Tint> = (0..totals.names.len())
            .map(|class| tint_of_class(totals, class, look))
            .collect();
        let mut coloring = Coloring::grey(map);
        let mut whole = ByClass::default();
        for (index, tile) in map.tiles.iter().enumerate() {
            let sizes = totals.of(tree, tile.subject.entries(tree, map.request.measure, stop));
            if tile.is_leaf() {
                coloring.color_leaf(index, sizes, &tints, &totals.names);
            }
            // The tiles of the first level hold every entry once, so they give the legend's totals.
            if tile.parent.is_none() {
                add_all(&mut whole, sizes);
            }
        }
        for (class, name) in totals
            .names
            .iter()
            .enumerate()
            .filter(|&(class, _)| whole[class] > 0)
        {
            coloring.legend.push(LegendEntry {
                name: name.clone(),
                tint: tints[class],
                total: whole[class],
            });
        }
        coloring.shade(map, &map.neighbours());
        coloring
    }

    /// Gives a leaf the tint and caption of its largest class, and a band for each other class.
    fn color_leaf(&mut self, leaf: usize, sizes: ByClass, tints: &[Tint], names: &[String]) {
        let mut classes: Vec<usize> = (0..tints.len()).filter(|&class| sizes[class] > 0).collect();
        classes.sort_by_key(|&class| sizes[class]);
        let Some(largest) = classes.pop() else {
            return;
        };
        self.tiles[leaf] = TileColor {
            tint: tints[largest],
            role: Role::Class(0),
        };
        self.captions.insert(leaf, names[largest].clone());
        let whole: f64 = sizes.iter().map(|&size| size as f64).sum();
        let band = |class: usize| Band {
            tint: tints[class],
            share: sizes[class] as f64 / whole,
        };
        self.bands
            .insert(leaf, classes.into_iter().map(band).collect());
    }
}

pub fn tint_of_class(totals: &ClassTotals, class: usize, look: &Look) -> Tint {
    // The last class holds all that belongs to no other.
    let is_rest = class + 1 == totals.names.len();
    if is_rest {
        return Tint::Grey;
    }
    // A palette of six hues has one too few for the types.
    let shares_with_video = class == AUDIO as usize && look.hues() < TYPE_HUES.len();
    Tint::of(match totals.by {
        By::Type if shares_with_video => TYPE_HUES[VIDEO as usize],
        By::Type => TYPE_HUES[class],
        // The oldest class is the first.
        By::Age => return Tint::Step(STEPS - 1 - class),
        By::Owner => class,
    })
}
