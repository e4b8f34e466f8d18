//! Hues that stand for owners, types or ages.

use super::{Band, Coloring, LegendEntry, TileColor};
use crate::{
    map::{Map, Subject},
    query::classes::{AUDIO, By, ByClass, ClassTotals, VIDEO},
    style::{Look, Role, Tint},
    tree::{Rankings, Scope, Tree},
};

/// From cold to hot.
const AGE_HUES: [usize; 5] = [0, 4, 1, 2, 5];
const TYPE_HUES: [usize; 7] = [0, 1, 2, 3, 6, 4, 5];

impl Coloring {
    /// A leaf has the class that takes most of it, in exactly the colour of the legend, and a band
    /// for each other class. So each colour covers as much of the map as the legend says. Frames
    /// are grey.
    pub fn by_class(tree: &Tree, map: &Map, look: &Look, totals: &ClassTotals) -> Coloring {
        let mut rankings = Rankings::default();
        let mut totals_in =
            |scope: &Scope| totals.of(tree, rankings.nodes(tree, scope, map.request.measure));
        let tints: Vec<Tint> = (0..totals.names.len())
            .map(|class| tint_of(totals, class, look))
            .collect();
        let mut coloring = Coloring::grey(map);
        for leaf in map.leaves() {
            let sizes = match &map.tiles[leaf].subject {
                Subject::Entry(node) => totals.of(tree, [*node].into_iter()),
                Subject::Group(group) => totals_in(&group.scope),
            };
            coloring.color_leaf(leaf, sizes, &tints, &totals.names);
        }
        let whole = totals_in(&map.request.scope);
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
        coloring
    }

    fn color_leaf(&mut self, leaf: usize, sizes: ByClass, tints: &[Tint], names: &[String]) {
        let mut classes: Vec<usize> = (0..tints.len()).filter(|&class| sizes[class] > 0).collect();
        classes.sort_by_key(|&class| sizes[class]);
        let Some(largest) = classes.pop() else {
            return;
        };
        self.tiles[leaf] = TileColor {
            tint: tints[largest],
            role: Role::Class,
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

fn tint_of(totals: &ClassTotals, class: usize, look: &Look) -> Tint {
    let is_rest = class + 1 == totals.names.len();
    if is_rest {
        return Tint::GREY;
    }
    // A palette of six hues has one too few for the types.
    let shares_with_video = class == AUDIO as usize && look.hues() < TYPE_HUES.len();
    Tint::of(match totals.by {
        By::Type if shares_with_video => TYPE_HUES[VIDEO as usize],
        By::Type => TYPE_HUES[class],
        By::Age => AGE_HUES[class],
        By::Owner => class,
    })
}
